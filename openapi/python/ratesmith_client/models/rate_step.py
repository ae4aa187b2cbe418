from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="RateStep")


@_attrs_define(repr=False)
class RateStep:
    """A rate that applies from a date on.

    Attributes:
        date (str): Applies to the periods that start on or after it, adjusted or not. A tenor counts from the trade's
            start.
        value (float): As a decimal.
    """

    date: str
    value: float

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        value = self.value

        field_dict: dict[str, Any] = {}

        field_dict.update({"date": date, "value": value})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        date = d.pop("date")

        value = d.pop("value")

        rate_step = cls(date=date, value=value)

        return rate_step

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
