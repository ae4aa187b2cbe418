from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="BondPrice")


@_attrs_define(repr=False)
class BondPrice:
    """The price of a zero-coupon bond that pays 1, on the discount curve.

    Attributes:
        type_ (Literal['bond_price']):  Default: 'bond_price'.
        maturity (str): A tenor counts from each simulated date. A date must not be before the last of them.
    """

    maturity: str
    type_: Literal["bond_price"] = "bond_price"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        maturity = self.maturity

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "maturity": maturity})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["bond_price"], d.pop("type"))
        if type_ != "bond_price":
            raise ValueError(f"type must match const 'bond_price', got '{type_}'")

        maturity = d.pop("maturity")

        bond_price = cls(type_=type_, maturity=maturity)

        return bond_price

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
