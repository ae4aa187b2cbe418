from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="DiscountFactorQuote")


@_attrs_define(repr=False)
class DiscountFactorQuote:
    """A point of a ready curve. Id: `<index>/discount_factor/<date>`.

    Attributes:
        type_ (Literal['discount_factor']):  Default: 'discount_factor'.
        date (str): A tenor counts from the market date, modified following.
        value (float): The value today of one unit paid on that date.
        id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
    """

    date: str
    value: float
    type_: Literal["discount_factor"] = "discount_factor"
    id: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        date = self.date

        value = self.value

        id = self.id

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "date": date, "value": value})
        if id is not UNSET:
            field_dict["id"] = id

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["discount_factor"], d.pop("type"))
        if type_ != "discount_factor":
            raise ValueError(f"type must match const 'discount_factor', got '{type_}'")

        date = d.pop("date")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        discount_factor_quote = cls(type_=type_, date=date, value=value, id=id)

        return discount_factor_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
