from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="CalibrationRef")


@_attrs_define(repr=False)
class CalibrationRef:
    """A result of `/v1/calibrations`. On any other market its parameters are held, so there is no vega.

    Attributes:
        type_ (Literal['calibration']):  Default: 'calibration'.
        id (str): From the reply to the calibration.
    """

    id: str
    type_: Literal["calibration"] = "calibration"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        id = self.id

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "id": id})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["calibration"], d.pop("type"))
        if type_ != "calibration":
            raise ValueError(f"type must match const 'calibration', got '{type_}'")

        id = d.pop("id")

        calibration_ref = cls(type_=type_, id=id)

        return calibration_ref

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
