from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="Quanto")


@_attrs_define(repr=False)
class Quanto:
    """For a rate of another currency. The exchange rate is the price of that currency in the trade's.

    Attributes:
        fx_volatility (float): Lognormal: 0.08 is 8% a year.
        correlation (float): Of the exchange rate with the rate that is observed.
    """

    fx_volatility: float
    correlation: float

    def to_dict(self) -> dict[str, Any]:
        fx_volatility = self.fx_volatility

        correlation = self.correlation

        field_dict: dict[str, Any] = {}

        field_dict.update({"fx_volatility": fx_volatility, "correlation": correlation})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        fx_volatility = d.pop("fx_volatility")

        correlation = d.pop("correlation")

        quanto = cls(fx_volatility=fx_volatility, correlation=correlation)

        return quanto

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
