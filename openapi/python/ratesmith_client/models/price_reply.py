from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

if TYPE_CHECKING:
    from ..models.leg_conventions import LegConventions
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.totals_by_currency import TotalsByCurrency
    from ..models.trade_result import TradeResult


T = TypeVar("T", bound="PriceReply")


@_attrs_define
class PriceReply:
    """Values and risk.

    Attributes:
        market (MarketId): One version of a market.
        trades (list[TradeResult]): In the order of the request.
        totals (TotalsByCurrency):
        conventions (list[LegConventions]): The distinct conventions of the trades' legs.
        warnings (list[Notice]): About the curves that the trades used.
    """

    market: MarketId
    trades: list[TradeResult]
    totals: TotalsByCurrency
    conventions: list[LegConventions]
    warnings: list[Notice]

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        trades = []
        for trades_item_data in self.trades:
            trades_item = trades_item_data.to_dict()
            trades.append(trades_item)

        totals = self.totals.to_dict()

        conventions = []
        for conventions_item_data in self.conventions:
            conventions_item = conventions_item_data.to_dict()
            conventions.append(conventions_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"market": market, "trades": trades, "totals": totals, "conventions": conventions, "warnings": warnings}
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.leg_conventions import LegConventions
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.totals_by_currency import TotalsByCurrency
        from ..models.trade_result import TradeResult

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        trades = []
        _trades = d.pop("trades")
        for trades_item_data in _trades:
            trades_item = TradeResult.from_dict(trades_item_data)

            trades.append(trades_item)

        totals = TotalsByCurrency.from_dict(d.pop("totals"))

        conventions = []
        _conventions = d.pop("conventions")
        for conventions_item_data in _conventions:
            conventions_item = LegConventions.from_dict(conventions_item_data)

            conventions.append(conventions_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        price_reply = cls(market=market, trades=trades, totals=totals, conventions=conventions, warnings=warnings)

        return price_reply
