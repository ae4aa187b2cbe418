from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.market_version import MarketVersion


T = TypeVar("T", bound="MarketPage")


@_attrs_define(repr=False)
class MarketPage:
    """The latest version of each market, by name and then by date.

    Attributes:
        markets (list[MarketVersion]): One page of them.
        next_cursor (str | Unset): Absent on the last page.
    """

    markets: list[MarketVersion]
    next_cursor: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        markets = []
        for markets_item_data in self.markets:
            markets_item = markets_item_data.to_dict()
            markets.append(markets_item)

        next_cursor = self.next_cursor

        field_dict: dict[str, Any] = {}

        field_dict.update({"markets": markets})
        if next_cursor is not UNSET:
            field_dict["next_cursor"] = next_cursor

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.market_version import MarketVersion

        d = dict(src_dict)
        markets = []
        _markets = d.pop("markets")
        for markets_item_data in _markets:
            markets_item = MarketVersion.from_dict(markets_item_data)

            markets.append(markets_item)

        next_cursor = d.pop("next_cursor", UNSET)

        market_page = cls(markets=markets, next_cursor=next_cursor)

        return market_page

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
