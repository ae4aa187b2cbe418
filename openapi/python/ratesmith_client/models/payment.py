from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="Payment")


@_attrs_define(repr=False)
class Payment:
    """A known amount on one date.

    Attributes:
        date (str): A tenor counts from the market date. A closed day moves to the next business day.
        amount (float): Positive if received, negative if paid.
    """

    date: str
    amount: float

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        amount = self.amount

        field_dict: dict[str, Any] = {}

        field_dict.update({"date": date, "amount": amount})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        date = d.pop("date")

        amount = d.pop("amount")

        payment = cls(date=date, amount=amount)

        return payment

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
