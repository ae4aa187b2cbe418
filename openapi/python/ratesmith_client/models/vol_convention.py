from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.vol_unit import VolUnit, check_vol_unit
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="VolConvention")


@_attrs_define(repr=False)
class VolConvention:
    """A way to quote vols.

    Attributes:
        unit (VolUnit | Unset):
        shift (float | Unset): Added to forward and strike, for lognormal vols.
    """

    unit: VolUnit | Unset = UNSET
    shift: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        unit: str | Unset = UNSET
        if not isinstance(self.unit, Unset):
            unit = self.unit

        shift = self.shift

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if unit is not UNSET:
            field_dict["unit"] = unit
        if shift is not UNSET:
            field_dict["shift"] = shift

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        _unit = d.pop("unit", UNSET)
        unit: VolUnit | Unset
        if isinstance(_unit, Unset):
            unit = UNSET
        else:
            unit = check_vol_unit(_unit)

        shift = d.pop("shift", UNSET)

        vol_convention = cls(unit=unit, shift=shift)

        return vol_convention

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
