from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="ZeroCouponTerms")


@_attrs_define(repr=False)
class ZeroCouponTerms:
    """One payment at the end.

    Attributes:
        type_ (Literal['zero_coupon_bond']):  Default: 'zero_coupon_bond'.
        notional (float): The amount paid.
        end (str): A tenor counts from spot. A closed day moves by the index's convention.
        index (str | Unset): Sets the currency and the conventions: those of its swap's fixed leg, with no payment lag.
        currency (str | Unset): In place of `index`: stands for the index that discounts this currency.
    """

    notional: float
    end: str
    type_: Literal["zero_coupon_bond"] = "zero_coupon_bond"
    index: str | Unset = UNSET
    currency: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        notional = self.notional

        end = self.end

        index = self.index

        currency = self.currency

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "notional": notional, "end": end})
        if index is not UNSET:
            field_dict["index"] = index
        if currency is not UNSET:
            field_dict["currency"] = currency

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["zero_coupon_bond"], d.pop("type"))
        if type_ != "zero_coupon_bond":
            raise ValueError(f"type must match const 'zero_coupon_bond', got '{type_}'")

        notional = d.pop("notional")

        end = d.pop("end")

        index = d.pop("index", UNSET)

        currency = d.pop("currency", UNSET)

        zero_coupon_terms = cls(type_=type_, notional=notional, end=end, index=index, currency=currency)

        return zero_coupon_terms

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
