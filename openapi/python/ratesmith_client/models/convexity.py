from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Convexity")


@_attrs_define(repr=False)
class Convexity:
    """The Hull-White parameters behind the gap between futures rates and forward rates.

    Attributes:
        volatility (float): Of the short rate, as a normal vol.
        mean_reversion (float | Unset): Per year.
    """

    volatility: float
    mean_reversion: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        volatility = self.volatility

        mean_reversion = self.mean_reversion

        field_dict: dict[str, Any] = {}

        field_dict.update({"volatility": volatility})
        if mean_reversion is not UNSET:
            field_dict["mean_reversion"] = mean_reversion

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        volatility = d.pop("volatility")

        mean_reversion = d.pop("mean_reversion", UNSET)

        convexity = cls(volatility=volatility, mean_reversion=mean_reversion)

        return convexity

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
