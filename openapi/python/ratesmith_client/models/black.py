from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Black")


@_attrs_define(repr=False)
class Black:
    """One shifted lognormal vol for every option.

    Attributes:
        type_ (Literal['black']):  Default: 'black'.
        volatility (float): 0.2 is 20% a year.
        shift (float | Unset): Added to the forward and the strike.
    """

    volatility: float
    type_: Literal["black"] = "black"
    shift: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        volatility = self.volatility

        shift = self.shift

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "volatility": volatility})
        if shift is not UNSET:
            field_dict["shift"] = shift

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["black"], d.pop("type"))
        if type_ != "black":
            raise ValueError(f"type must match const 'black', got '{type_}'")

        volatility = d.pop("volatility")

        shift = d.pop("shift", UNSET)

        black = cls(type_=type_, volatility=volatility, shift=shift)

        return black

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
