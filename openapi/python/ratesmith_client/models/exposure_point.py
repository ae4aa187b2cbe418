from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="ExposurePoint")


@_attrs_define(repr=False)
class ExposurePoint:
    """The netting set on one day, after that day's payments. Distributions are under the bank account's measure.

    Attributes:
        date (str): The simulated date.
        expected_value (float): The mean of its value.
        expected_exposure (float): The mean of its value where that is positive.
        expected_negative_exposure (float): The mean of its value where that is negative.
        potential_future_exposure (float): The quantile of the exposure at the confidence.
        discounted_expected_exposure (float): Today's price of the exposure: on the trades' discount curve if they share
            one, and else on the market's.
        std_error (float): Of that price, leaving aside the regressions' own error.
    """

    date: str
    expected_value: float
    expected_exposure: float
    expected_negative_exposure: float
    potential_future_exposure: float
    discounted_expected_exposure: float
    std_error: float

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        expected_value = self.expected_value

        expected_exposure = self.expected_exposure

        expected_negative_exposure = self.expected_negative_exposure

        potential_future_exposure = self.potential_future_exposure

        discounted_expected_exposure = self.discounted_expected_exposure

        std_error = self.std_error

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "date": date,
                "expected_value": expected_value,
                "expected_exposure": expected_exposure,
                "expected_negative_exposure": expected_negative_exposure,
                "potential_future_exposure": potential_future_exposure,
                "discounted_expected_exposure": discounted_expected_exposure,
                "std_error": std_error,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        date = d.pop("date")

        expected_value = d.pop("expected_value")

        expected_exposure = d.pop("expected_exposure")

        expected_negative_exposure = d.pop("expected_negative_exposure")

        potential_future_exposure = d.pop("potential_future_exposure")

        discounted_expected_exposure = d.pop("discounted_expected_exposure")

        std_error = d.pop("std_error")

        exposure_point = cls(
            date=date,
            expected_value=expected_value,
            expected_exposure=expected_exposure,
            expected_negative_exposure=expected_negative_exposure,
            potential_future_exposure=potential_future_exposure,
            discounted_expected_exposure=discounted_expected_exposure,
            std_error=std_error,
        )

        return exposure_point

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
