from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.detail import Detail, check_detail
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.analytic import Analytic
    from ..models.bachelier import Bachelier
    from ..models.barrier_cap import BarrierCap
    from ..models.barrier_floor import BarrierFloor
    from ..models.barrier_swaption import BarrierSwaption
    from ..models.basket_swaption import BasketSwaption
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.bond_option import BondOption
    from ..models.bucketed_shifts import BucketedShifts
    from ..models.calibration_ref import CalibrationRef
    from ..models.callable_bond import CallableBond
    from ..models.cancellable_swap import CancellableSwap
    from ..models.cap import Cap
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.cms_cap import CmsCap
    from ..models.cms_floor import CmsFloor
    from ..models.collar import Collar
    from ..models.custom_shift import CustomShift
    from ..models.digital_cap import DigitalCap
    from ..models.digital_floor import DigitalFloor
    from ..models.displaced import Displaced
    from ..models.estimation_ref import EstimationRef
    from ..models.fixed_bond import FixedBond
    from ..models.flexi_swap import FlexiSwap
    from ..models.floor import Floor
    from ..models.forward_straddle import ForwardStraddle
    from ..models.fourier import Fourier
    from ..models.fra import Fra
    from ..models.gaussian_factors import GaussianFactors
    from ..models.grid import Grid
    from ..models.hull_white import HullWhite
    from ..models.legs import Legs
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_ref import MarketRef
    from ..models.market_scenario import MarketScenario
    from ..models.market_vols import MarketVols
    from ..models.monte_carlo import MonteCarlo
    from ..models.parallel_shift import ParallelShift
    from ..models.portfolio_ref import PortfolioRef
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.random_tree import RandomTree
    from ..models.rate_future import RateFuture
    from ..models.replication import Replication
    from ..models.sabr import Sabr
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.structured_note import StructuredNote
    from ..models.structured_swap import StructuredSwap
    from ..models.swap import Swap
    from ..models.swaption import Swaption
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="ScenarioRequest")


@_attrs_define(repr=False)
class ScenarioRequest:
    """Trades to value again under each scenario, with curves, vols and models all fitted again.

    Attributes:
        market (MarketRef): A stored market by its name, or an inline one by its date and snapshot.
        estimate_missing_fixings (bool | Unset): Lets yesterday's overnight fixing, if it is not yet published, repeat
            the one before, with a warning.
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        portfolio (PortfolioRef | Unset): A stored portfolio.
        trades (list[BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption | ZeroCouponBond]
            | Unset): Of any types. Each currency has its own totals. They are required, unless `portfolio` is given.
        group_by (str | Unset): A tag. The reply's `groups` then have totals for each of its values, and under "" for
            trades without it.
        scenarios (list[BucketedShifts | CustomShift | MarketScenario | ParallelShift] | Unset): At most 20,000, once
            those by bucket are counted singly.
        detail (Detail | Unset):
    """

    market: MarketRef
    trades: (
        list[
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
        | Unset
    ) = UNSET
    scenarios: list[BucketedShifts | CustomShift | MarketScenario | ParallelShift] | Unset = UNSET
    estimate_missing_fixings: bool | Unset = UNSET
    model: (
        Bachelier
        | Black
        | BlackKarasinski
        | CalibrationRef
        | Cev
        | Cir
        | Displaced
        | EstimationRef
        | GaussianFactors
        | HullWhite
        | LiborMarket
        | LocalVolatility
        | MarketVols
        | QuasiGaussian
        | Sabr
        | StochasticVolatility
        | TrolleSchwartz
        | Unset
        | Vasicek
    ) = UNSET
    method: Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset = UNSET
    detail: Detail | Unset = UNSET
    portfolio: PortfolioRef | Unset = UNSET
    group_by: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        estimate_missing_fixings = self.estimate_missing_fixings

        model = write_union(self.model)

        method = write_union(self.method)

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        trades: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.trades, Unset):
            trades = []
            for trades_item_data in self.trades:
                trades_item = write_union(trades_item_data)

                trades.append(trades_item)

        group_by = self.group_by

        scenarios: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.scenarios, Unset):
            scenarios = []
            for scenarios_item_data in self.scenarios:
                scenarios_item = write_union(scenarios_item_data)

                scenarios.append(scenarios_item)

        detail: str | Unset = UNSET
        if not isinstance(self.detail, Unset):
            detail = self.detail

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market})
        if estimate_missing_fixings is not UNSET:
            field_dict["estimate_missing_fixings"] = estimate_missing_fixings
        if model is not UNSET:
            field_dict["model"] = model
        if method is not UNSET:
            field_dict["method"] = method
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio
        if trades is not UNSET:
            field_dict["trades"] = trades
        if group_by is not UNSET:
            field_dict["group_by"] = group_by
        if scenarios is not UNSET:
            field_dict["scenarios"] = scenarios
        if detail is not UNSET:
            field_dict["detail"] = detail

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.analytic import Analytic
        from ..models.bachelier import Bachelier
        from ..models.barrier_cap import BarrierCap
        from ..models.barrier_floor import BarrierFloor
        from ..models.barrier_swaption import BarrierSwaption
        from ..models.basket_swaption import BasketSwaption
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.bond_option import BondOption
        from ..models.bucketed_shifts import BucketedShifts
        from ..models.calibration_ref import CalibrationRef
        from ..models.callable_bond import CallableBond
        from ..models.cancellable_swap import CancellableSwap
        from ..models.cap import Cap
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.cms_cap import CmsCap
        from ..models.cms_floor import CmsFloor
        from ..models.collar import Collar
        from ..models.custom_shift import CustomShift
        from ..models.digital_cap import DigitalCap
        from ..models.digital_floor import DigitalFloor
        from ..models.displaced import Displaced
        from ..models.estimation_ref import EstimationRef
        from ..models.fixed_bond import FixedBond
        from ..models.flexi_swap import FlexiSwap
        from ..models.floor import Floor
        from ..models.forward_straddle import ForwardStraddle
        from ..models.fourier import Fourier
        from ..models.fra import Fra
        from ..models.gaussian_factors import GaussianFactors
        from ..models.grid import Grid
        from ..models.hull_white import HullWhite
        from ..models.legs import Legs
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_ref import MarketRef
        from ..models.market_scenario import MarketScenario
        from ..models.market_vols import MarketVols
        from ..models.monte_carlo import MonteCarlo
        from ..models.parallel_shift import ParallelShift
        from ..models.portfolio_ref import PortfolioRef
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.random_tree import RandomTree
        from ..models.rate_future import RateFuture
        from ..models.replication import Replication
        from ..models.sabr import Sabr
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.structured_note import StructuredNote
        from ..models.structured_swap import StructuredSwap
        from ..models.swap import Swap
        from ..models.swaption import Swaption
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek
        from ..models.zero_coupon_bond import ZeroCouponBond

        d = dict(src_dict)
        market = MarketRef.from_dict(d.pop("market"))

        estimate_missing_fixings = d.pop("estimate_missing_fixings", UNSET)

        model = read_union(
            d.pop("model", UNSET),
            MarketVols,
            Bachelier,
            Black,
            Sabr,
            Cev,
            Displaced,
            StochasticVolatility,
            LocalVolatility,
            HullWhite,
            GaussianFactors,
            Vasicek,
            TrolleSchwartz,
            QuasiGaussian,
            LiborMarket,
            Cir,
            BlackKarasinski,
            CalibrationRef,
            EstimationRef,
        )

        method = read_union(d.pop("method", UNSET), Analytic, Fourier, Grid, MonteCarlo, RandomTree, Replication)

        _portfolio = d.pop("portfolio", UNSET)
        portfolio: PortfolioRef | Unset
        if isinstance(_portfolio, Unset):
            portfolio = UNSET
        else:
            portfolio = PortfolioRef.from_dict(_portfolio)

        _trades = d.pop("trades", UNSET)
        trades: (
            list[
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
            | Unset
        ) = UNSET
        if _trades is not UNSET:
            trades = []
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

        group_by = d.pop("group_by", UNSET)

        _scenarios = d.pop("scenarios", UNSET)
        scenarios: list[BucketedShifts | CustomShift | MarketScenario | ParallelShift] | Unset = UNSET
        if _scenarios is not UNSET:
            scenarios = []
            for scenarios_item_data in _scenarios:
                scenarios_item = read_union(
                    scenarios_item_data, ParallelShift, BucketedShifts, CustomShift, MarketScenario
                )

                scenarios.append(scenarios_item)

        _detail = d.pop("detail", UNSET)
        detail: Detail | Unset
        if isinstance(_detail, Unset):
            detail = UNSET
        else:
            detail = check_detail(_detail)

        scenario_request = cls(
            market=market,
            estimate_missing_fixings=estimate_missing_fixings,
            model=model,
            method=method,
            portfolio=portfolio,
            trades=trades,
            group_by=group_by,
            scenarios=scenarios,
            detail=detail,
        )

        return scenario_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
