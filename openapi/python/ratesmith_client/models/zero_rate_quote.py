from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="ZeroRateQuote")


@_attrs_define(repr=False)
class ZeroRateQuote:
    """A point of a ready curve. Id: `<index>/zero_rate/<tenor or date>`.

    Attributes:
        type_ (Literal['zero_rate']):  Default: 'zero_rate'.
        value (float): Continuously compounded, in the market's day count.
        id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
        tenor (str | Unset): Counted from the market date, modified following. Give this or `date`.
        date (str | Unset): The rate's maturity.
    """

    value: float
    type_: Literal["zero_rate"] = "zero_rate"
    id: str | Unset = UNSET
    tenor: str | Unset = UNSET
    date: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        value = self.value

        id = self.id

        tenor = self.tenor

        date = self.date

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "value": value})
        if id is not UNSET:
            field_dict["id"] = id
        if tenor is not UNSET:
            field_dict["tenor"] = tenor
        if date is not UNSET:
            field_dict["date"] = date

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["zero_rate"], d.pop("type"))
        if type_ != "zero_rate":
            raise ValueError(f"type must match const 'zero_rate', got '{type_}'")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        tenor = d.pop("tenor", UNSET)

        date = d.pop("date", UNSET)

        zero_rate_quote = cls(type_=type_, value=value, id=id, tenor=tenor, date=date)

        return zero_rate_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
