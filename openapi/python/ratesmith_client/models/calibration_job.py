from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.calibration_request import CalibrationRequest


T = TypeVar("T", bound="CalibrationJob")


@_attrs_define(repr=False)
class CalibrationJob:
    """`POST /v1/calibrations` in the background.

    Attributes:
        type_ (Literal['calibration']):  Default: 'calibration'.
        request (CalibrationRequest): A model to fit: to `calibrate_to`, else to the trade's own options, else to all
            swaptions at the money.
    """

    request: CalibrationRequest
    type_: Literal["calibration"] = "calibration"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.calibration_request import CalibrationRequest

        d = dict(src_dict)
        type_ = cast(Literal["calibration"], d.pop("type"))
        if type_ != "calibration":
            raise ValueError(f"type must match const 'calibration', got '{type_}'")

        request = CalibrationRequest.from_dict(d.pop("request"))

        calibration_job = cls(type_=type_, request=request)

        return calibration_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
