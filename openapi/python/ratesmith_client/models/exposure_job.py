from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.exposure_request import ExposureRequest


T = TypeVar("T", bound="ExposureJob")


@_attrs_define(repr=False)
class ExposureJob:
    """`POST /v1/exposure` in the background.

    Attributes:
        type_ (Literal['exposure']):  Default: 'exposure'.
        request (ExposureRequest): A netting set without collateral.
    """

    request: ExposureRequest
    type_: Literal["exposure"] = "exposure"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.exposure_request import ExposureRequest

        d = dict(src_dict)
        type_ = cast(Literal["exposure"], d.pop("type"))
        if type_ != "exposure":
            raise ValueError(f"type must match const 'exposure', got '{type_}'")

        request = ExposureRequest.from_dict(d.pop("request"))

        exposure_job = cls(type_=type_, request=request)

        return exposure_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
