from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="PortfolioVersion")


@_attrs_define(repr=False)
class PortfolioVersion:
    """A stored version of a portfolio.

    Attributes:
        name (str): The portfolio's name.
        version (str): A hash of its trades.
        sequence (int): Counts the changes to this name, from 1.
        stored_at (str): In UTC.
        trade_count (int): How many trades it holds.
        market_date (str | Unset): Of the market that the change was booked on, if it named one.
    """

    name: str
    version: str
    sequence: int
    stored_at: str
    trade_count: int
    market_date: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        version = self.version

        sequence = self.sequence

        stored_at = self.stored_at

        trade_count = self.trade_count

        market_date = self.market_date

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"name": name, "version": version, "sequence": sequence, "stored_at": stored_at, "trade_count": trade_count}
        )
        if market_date is not UNSET:
            field_dict["market_date"] = market_date

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        version = d.pop("version")

        sequence = d.pop("sequence")

        stored_at = d.pop("stored_at")

        trade_count = d.pop("trade_count")

        market_date = d.pop("market_date", UNSET)

        portfolio_version = cls(
            name=name,
            version=version,
            sequence=sequence,
            stored_at=stored_at,
            trade_count=trade_count,
            market_date=market_date,
        )

        return portfolio_version

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
