from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.barrier_cap import BarrierCap
    from ..models.barrier_floor import BarrierFloor
    from ..models.barrier_swaption import BarrierSwaption
    from ..models.basket_swaption import BasketSwaption
    from ..models.bond_option import BondOption
    from ..models.callable_bond import CallableBond
    from ..models.cancellable_swap import CancellableSwap
    from ..models.cap import Cap
    from ..models.cms_cap import CmsCap
    from ..models.cms_floor import CmsFloor
    from ..models.collar import Collar
    from ..models.digital_cap import DigitalCap
    from ..models.digital_floor import DigitalFloor
    from ..models.fixed_bond import FixedBond
    from ..models.flexi_swap import FlexiSwap
    from ..models.floor import Floor
    from ..models.forward_straddle import ForwardStraddle
    from ..models.fra import Fra
    from ..models.legs import Legs
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.portfolio_id import PortfolioId
    from ..models.rate_future import RateFuture
    from ..models.structured_note import StructuredNote
    from ..models.structured_swap import StructuredSwap
    from ..models.swap import Swap
    from ..models.swaption import Swaption
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="SolveReply")


@_attrs_define(repr=False)
class SolveReply:
    """The one solution that was found.

    Attributes:
        market (MarketId): One version of a market.
        value (float): Of the number.
        trades (list[BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption |
            ZeroCouponBond]): With that value, and with rates for any strike offsets. They can be priced or booked as they
            are.
        pv (float): Their total value.
        currency (str): Of `pv`.
        warnings (list[Notice]): Those of the trades at the solution: one of each kind.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
        std_error (float | Unset): Of a simulated `pv`.
        value_std_error (float | Unset): What that makes of `value`, to first order.
    """

    market: MarketId
    value: float
    trades: list[
        BarrierCap
        | BarrierFloor
        | BarrierSwaption
        | BasketSwaption
        | BondOption
        | CallableBond
        | CancellableSwap
        | Cap
        | CmsCap
        | CmsFloor
        | Collar
        | DigitalCap
        | DigitalFloor
        | FixedBond
        | FlexiSwap
        | Floor
        | ForwardStraddle
        | Fra
        | Legs
        | RateFuture
        | StructuredNote
        | StructuredSwap
        | Swap
        | Swaption
        | ZeroCouponBond
    ]
    pv: float
    currency: str
    warnings: list[Notice]
    portfolio: PortfolioId | Unset = UNSET
    std_error: float | Unset = UNSET
    value_std_error: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        value = self.value

        trades = []
        for trades_item_data in self.trades:
            trades_item = write_union(trades_item_data)

            trades.append(trades_item)

        pv = self.pv

        currency = self.currency

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        std_error = self.std_error

        value_std_error = self.value_std_error

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"market": market, "value": value, "trades": trades, "pv": pv, "currency": currency, "warnings": warnings}
        )
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio
        if std_error is not UNSET:
            field_dict["std_error"] = std_error
        if value_std_error is not UNSET:
            field_dict["value_std_error"] = value_std_error

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.barrier_cap import BarrierCap
        from ..models.barrier_floor import BarrierFloor
        from ..models.barrier_swaption import BarrierSwaption
        from ..models.basket_swaption import BasketSwaption
        from ..models.bond_option import BondOption
        from ..models.callable_bond import CallableBond
        from ..models.cancellable_swap import CancellableSwap
        from ..models.cap import Cap
        from ..models.cms_cap import CmsCap
        from ..models.cms_floor import CmsFloor
        from ..models.collar import Collar
        from ..models.digital_cap import DigitalCap
        from ..models.digital_floor import DigitalFloor
        from ..models.fixed_bond import FixedBond
        from ..models.flexi_swap import FlexiSwap
        from ..models.floor import Floor
        from ..models.forward_straddle import ForwardStraddle
        from ..models.fra import Fra
        from ..models.legs import Legs
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.portfolio_id import PortfolioId
        from ..models.rate_future import RateFuture
        from ..models.structured_note import StructuredNote
        from ..models.structured_swap import StructuredSwap
        from ..models.swap import Swap
        from ..models.swaption import Swaption
        from ..models.zero_coupon_bond import ZeroCouponBond

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        value = d.pop("value")

        trades = []
        _trades = d.pop("trades")
        for trades_item_data in _trades:
            trades_item = read_union(
                trades_item_data,
                Swap,
                Legs,
                Fra,
                RateFuture,
                ZeroCouponBond,
                FixedBond,
                BondOption,
                Cap,
                Floor,
                Collar,
                DigitalCap,
                DigitalFloor,
                Swaption,
                CancellableSwap,
                BasketSwaption,
                BarrierCap,
                BarrierFloor,
                BarrierSwaption,
                CallableBond,
                FlexiSwap,
                ForwardStraddle,
                StructuredSwap,
                StructuredNote,
                CmsCap,
                CmsFloor,
            )

            trades.append(trades_item)

        pv = d.pop("pv")

        currency = d.pop("currency")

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

        std_error = d.pop("std_error", UNSET)

        value_std_error = d.pop("value_std_error", UNSET)

        solve_reply = cls(
            market=market,
            value=value,
            trades=trades,
            pv=pv,
            currency=currency,
            warnings=warnings,
            portfolio=portfolio,
            std_error=std_error,
            value_std_error=value_std_error,
        )

        return solve_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
