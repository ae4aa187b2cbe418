from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="CopulaPoint")


@_attrs_define(repr=False)
class CopulaPoint:
    """What joins a spread's two rates on one day.

    Attributes:
        date (str): Of the fixing.
        correlation (float): Given, or interpolated between the fits to the quoted expiries.
        powers (list[float]): For `rate` and for `minus`. Both are 1 in the Gaussian copula.
    """

    date: str
    correlation: float
    powers: list[float]

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        correlation = self.correlation

        powers = self.powers

        field_dict: dict[str, Any] = {}

        field_dict.update({"date": date, "correlation": correlation, "powers": powers})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        date = d.pop("date")

        correlation = d.pop("correlation")

        powers = cast(list[float], d.pop("powers"))

        copula_point = cls(date=date, correlation=correlation, powers=powers)

        return copula_point

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
