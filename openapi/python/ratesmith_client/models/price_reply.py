from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.leg_conventions import LegConventions
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.portfolio_id import PortfolioId
    from ..models.price_reply_groups import PriceReplyGroups
    from ..models.totals_by_currency import TotalsByCurrency
    from ..models.trade_result import TradeResult


T = TypeVar("T", bound="PriceReply")


@_attrs_define(repr=False)
class PriceReply:
    """Values and risk.

    Attributes:
        market (MarketId): One version of a market.
        trades (list[TradeResult]): In the order of the request.
        totals (TotalsByCurrency):
        conventions (list[LegConventions]): The distinct conventions of the trades' legs.
        warnings (list[Notice]): About the curves that the trades used. A `summary` adds one of each kind that the
            trades have.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
        groups (PriceReplyGroups | Unset): With `group_by`: by the tag's value, and then by currency.
    """

    market: MarketId
    trades: list[TradeResult]
    totals: TotalsByCurrency
    conventions: list[LegConventions]
    warnings: list[Notice]
    portfolio: PortfolioId | Unset = UNSET
    groups: PriceReplyGroups | Unset = UNSET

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

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        groups: dict[str, Any] | Unset = UNSET
        if not isinstance(self.groups, Unset):
            groups = self.groups.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"market": market, "trades": trades, "totals": totals, "conventions": conventions, "warnings": warnings}
        )
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio
        if groups is not UNSET:
            field_dict["groups"] = groups

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.leg_conventions import LegConventions
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.portfolio_id import PortfolioId
        from ..models.price_reply_groups import PriceReplyGroups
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

        _portfolio = d.pop("portfolio", UNSET)
        portfolio: PortfolioId | Unset
        if isinstance(_portfolio, Unset):
            portfolio = UNSET
        else:
            portfolio = PortfolioId.from_dict(_portfolio)

        _groups = d.pop("groups", UNSET)
        groups: PriceReplyGroups | Unset
        if isinstance(_groups, Unset):
            groups = UNSET
        else:
            groups = PriceReplyGroups.from_dict(_groups)

        price_reply = cls(
            market=market,
            trades=trades,
            totals=totals,
            conventions=conventions,
            warnings=warnings,
            portfolio=portfolio,
            groups=groups,
        )

        return price_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
