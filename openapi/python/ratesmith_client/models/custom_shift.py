from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.number_map import NumberMap


T = TypeVar("T", bound="CustomShift")


@_attrs_define(repr=False)
class CustomShift:
    """One scenario, with its own shift for each quote.

    Attributes:
        type_ (Literal['custom']):  Default: 'custom'.
        shifts (NumberMap):
        name (str | Unset): Names it in the reply. By default its place in the list.
    """

    shifts: NumberMap
    type_: Literal["custom"] = "custom"
    name: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        shifts = self.shifts.to_dict()

        name = self.name

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "shifts": shifts})
        if name is not UNSET:
            field_dict["name"] = name

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.number_map import NumberMap

        d = dict(src_dict)
        type_ = cast(Literal["custom"], d.pop("type"))
        if type_ != "custom":
            raise ValueError(f"type must match const 'custom', got '{type_}'")

        shifts = NumberMap.from_dict(d.pop("shifts"))

        name = d.pop("name", UNSET)

        custom_shift = cls(type_=type_, shifts=shifts, name=name)

        return custom_shift

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
