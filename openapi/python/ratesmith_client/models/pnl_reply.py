from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.pnl_by_currency import PnlByCurrency
    from ..models.pnl_reply_groups import PnlReplyGroups
    from ..models.portfolio_id import PortfolioId
    from ..models.trade_pnl import TradePnl


T = TypeVar("T", bound="PnlReply")


@_attrs_define(repr=False)
class PnlReply:
    """A portfolio's P&L.

    Attributes:
        market (MarketId): One version of a market.
        from_market (MarketId): One version of a market.
        totals (PnlByCurrency):
        trades (list[TradePnl]): Those of the first date, and then the new ones.
        warnings (list[Notice]): About the trades on the last date, and what is assumed of the days in between.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
        from_portfolio (PortfolioId | Unset): A version of a stored portfolio.
        groups (PnlReplyGroups | Unset): With `group_by`: by the tag's latest value, and then by currency.
    """

    market: MarketId
    from_market: MarketId
    totals: PnlByCurrency
    trades: list[TradePnl]
    warnings: list[Notice]
    portfolio: PortfolioId | Unset = UNSET
    from_portfolio: PortfolioId | Unset = UNSET
    groups: PnlReplyGroups | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        from_market = self.from_market.to_dict()

        totals = self.totals.to_dict()

        trades = []
        for trades_item_data in self.trades:
            trades_item = trades_item_data.to_dict()
            trades.append(trades_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        from_portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.from_portfolio, Unset):
            from_portfolio = self.from_portfolio.to_dict()

        groups: dict[str, Any] | Unset = UNSET
        if not isinstance(self.groups, Unset):
            groups = self.groups.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"market": market, "from_market": from_market, "totals": totals, "trades": trades, "warnings": warnings}
        )
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio
        if from_portfolio is not UNSET:
            field_dict["from_portfolio"] = from_portfolio
        if groups is not UNSET:
            field_dict["groups"] = groups

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.pnl_by_currency import PnlByCurrency
        from ..models.pnl_reply_groups import PnlReplyGroups
        from ..models.portfolio_id import PortfolioId
        from ..models.trade_pnl import TradePnl

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        from_market = MarketId.from_dict(d.pop("from_market"))

        totals = PnlByCurrency.from_dict(d.pop("totals"))

        trades = []
        _trades = d.pop("trades")
        for trades_item_data in _trades:
            trades_item = TradePnl.from_dict(trades_item_data)

            trades.append(trades_item)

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

        _from_portfolio = d.pop("from_portfolio", UNSET)
        from_portfolio: PortfolioId | Unset
        if isinstance(_from_portfolio, Unset):
            from_portfolio = UNSET
        else:
            from_portfolio = PortfolioId.from_dict(_from_portfolio)

        _groups = d.pop("groups", UNSET)
        groups: PnlReplyGroups | Unset
        if isinstance(_groups, Unset):
            groups = UNSET
        else:
            groups = PnlReplyGroups.from_dict(_groups)

        pnl_reply = cls(
            market=market,
            from_market=from_market,
            totals=totals,
            trades=trades,
            warnings=warnings,
            portfolio=portfolio,
            from_portfolio=from_portfolio,
            groups=groups,
        )

        return pnl_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
