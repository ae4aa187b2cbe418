from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="SwapRate")


@_attrs_define(repr=False)
class SwapRate:
    """The par rate of the index's standard swap from spot.

    Attributes:
        type_ (Literal['swap_rate']):  Default: 'swap_rate'.
        tenor (str): The swap's length.
    """

    tenor: str
    type_: Literal["swap_rate"] = "swap_rate"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        tenor = self.tenor

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "tenor": tenor})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["swap_rate"], d.pop("type"))
        if type_ != "swap_rate":
            raise ValueError(f"type must match const 'swap_rate', got '{type_}'")

        tenor = d.pop("tenor")

        swap_rate = cls(type_=type_, tenor=tenor)

        return swap_rate

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
