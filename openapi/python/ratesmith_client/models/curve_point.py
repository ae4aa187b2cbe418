from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="CurvePoint")


@_attrs_define(repr=False)
class CurvePoint:
    """A curve on one date.

    Attributes:
        date (str): The date.
        time (float): Years from the market date, in the market's day count.
        discount_factor (float): On this index's own curve.
        zero_rate (float): Continuously compounded. On the market date, its limit.
        forward_rate (float): The index's own rate, starting on this date or on the next business day.
    """

    date: str
    time: float
    discount_factor: float
    zero_rate: float
    forward_rate: float

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        time = self.time

        discount_factor = self.discount_factor

        zero_rate = self.zero_rate

        forward_rate = self.forward_rate

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "date": date,
                "time": time,
                "discount_factor": discount_factor,
                "zero_rate": zero_rate,
                "forward_rate": forward_rate,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        date = d.pop("date")

        time = d.pop("time")

        discount_factor = d.pop("discount_factor")

        zero_rate = d.pop("zero_rate")

        forward_rate = d.pop("forward_rate")

        curve_point = cls(
            date=date, time=time, discount_factor=discount_factor, zero_rate=zero_rate, forward_rate=forward_rate
        )

        return curve_point

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
