from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.portfolio_id import PortfolioId
    from ..models.var_contribution import VarContribution


T = TypeVar("T", bound="VarReply")


@_attrs_define(repr=False)
class VarReply:
    """Losses are positive.

    Attributes:
        market (MarketId): One version of a market.
        currency (str): Of every amount.
        confidence (float): As asked for.
        horizon_dates (int): As asked for.
        pv (float): Before any move.
        var (float): Of n moves, the k-th worst loss, where k is (1 - confidence) n rounded up.
        expected_shortfall (float): The mean of the k worst.
        trades (list[VarContribution]): In the order of the request.
        dates (list[str]): On which each move ended.
        pnl (list[float]): The book's P&L in each move.
        warnings (list[Notice]): About the moves and the values. `risk_not_moved` says how much delta and vega the
            figures leave out.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
        groups (list[VarContribution] | Unset): With `group_by`: the sums of the trades' parts, with the tag's value as
            their `id`.
    """

    market: MarketId
    currency: str
    confidence: float
    horizon_dates: int
    pv: float
    var: float
    expected_shortfall: float
    trades: list[VarContribution]
    dates: list[str]
    pnl: list[float]
    warnings: list[Notice]
    portfolio: PortfolioId | Unset = UNSET
    groups: list[VarContribution] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        currency = self.currency

        confidence = self.confidence

        horizon_dates = self.horizon_dates

        pv = self.pv

        var = self.var

        expected_shortfall = self.expected_shortfall

        trades = []
        for trades_item_data in self.trades:
            trades_item = trades_item_data.to_dict()
            trades.append(trades_item)

        dates = self.dates

        pnl = self.pnl

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        groups: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.groups, Unset):
            groups = []
            for groups_item_data in self.groups:
                groups_item = groups_item_data.to_dict()
                groups.append(groups_item)

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "market": market,
                "currency": currency,
                "confidence": confidence,
                "horizon_dates": horizon_dates,
                "pv": pv,
                "var": var,
                "expected_shortfall": expected_shortfall,
                "trades": trades,
                "dates": dates,
                "pnl": pnl,
                "warnings": warnings,
            }
        )
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio
        if groups is not UNSET:
            field_dict["groups"] = groups

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.portfolio_id import PortfolioId
        from ..models.var_contribution import VarContribution

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        currency = d.pop("currency")

        confidence = d.pop("confidence")

        horizon_dates = d.pop("horizon_dates")

        pv = d.pop("pv")

        var = d.pop("var")

        expected_shortfall = d.pop("expected_shortfall")

        trades = []
        _trades = d.pop("trades")
        for trades_item_data in _trades:
            trades_item = VarContribution.from_dict(trades_item_data)

            trades.append(trades_item)

        dates = cast(list[str], d.pop("dates"))

        pnl = cast(list[float], d.pop("pnl"))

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
        groups: list[VarContribution] | Unset = UNSET
        if _groups is not UNSET:
            groups = []
            for groups_item_data in _groups:
                groups_item = VarContribution.from_dict(groups_item_data)

                groups.append(groups_item)

        var_reply = cls(
            market=market,
            currency=currency,
            confidence=confidence,
            horizon_dates=horizon_dates,
            pv=pv,
            var=var,
            expected_shortfall=expected_shortfall,
            trades=trades,
            dates=dates,
            pnl=pnl,
            warnings=warnings,
            portfolio=portfolio,
            groups=groups,
        )

        return var_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
