from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.rate_scheme import RateScheme, check_rate_scheme
from ..models.variance_scheme import VarianceScheme, check_variance_scheme
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.bachelier import Bachelier
    from ..models.barrier_cap import BarrierCap
    from ..models.barrier_floor import BarrierFloor
    from ..models.barrier_swaption import BarrierSwaption
    from ..models.basket_swaption import BasketSwaption
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.bond_option import BondOption
    from ..models.bond_price import BondPrice
    from ..models.calibration_ref import CalibrationRef
    from ..models.callable_bond import CallableBond
    from ..models.cancellable_swap import CancellableSwap
    from ..models.cap import Cap
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.cms_cap import CmsCap
    from ..models.cms_floor import CmsFloor
    from ..models.collar import Collar
    from ..models.digital_cap import DigitalCap
    from ..models.digital_floor import DigitalFloor
    from ..models.displaced import Displaced
    from ..models.estimation_ref import EstimationRef
    from ..models.estimator_settings import EstimatorSettings
    from ..models.fixed_bond import FixedBond
    from ..models.flexi_swap import FlexiSwap
    from ..models.floor import Floor
    from ..models.forward_straddle import ForwardStraddle
    from ..models.fra import Fra
    from ..models.gaussian_factors import GaussianFactors
    from ..models.hull_white import HullWhite
    from ..models.legs import Legs
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_ref import MarketRef
    from ..models.market_vols import MarketVols
    from ..models.portfolio_ref import PortfolioRef
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.rate_future import RateFuture
    from ..models.sabr import Sabr
    from ..models.short_rate import ShortRate
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.structured_note import StructuredNote
    from ..models.structured_swap import StructuredSwap
    from ..models.swap import Swap
    from ..models.swap_rate import SwapRate
    from ..models.swaption import Swaption
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="SurrogateRequest")


@_attrs_define(repr=False)
class SurrogateRequest:
    """A fast pricer to train: the book's value today, as a function of the model's state or of market rates.

    Attributes:
        market (MarketRef): A stored market by its name, or an inline one by its date and snapshot.
        estimate_missing_fixings (bool | Unset): Lets yesterday's overnight fixing, if it is not yet published, repeat
            the one before, with a warning.
        steps_per_year (int | Unset): At least this many, for a model that is not simulated exactly. By default 12, or
            one for each period of a
            market model.
        variance_scheme (VarianceScheme | Unset):
        rate_scheme (RateScheme | Unset):
        portfolio (PortfolioRef | Unset): A stored portfolio.
        trades (list[BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption | ZeroCouponBond]
            | Unset): Of one currency, and without a model or a method of their own. They are required, unless `portfolio`
            is given.
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        seed (int | Unset): The same seed gives the same numbers.
        estimator (EstimatorSettings | Unset): How a value is learned.
        observables (list[BondPrice | ShortRate | SwapRate] | Unset): The inputs, to which any stochastic variances are
            added. By default the inputs are the model's states.
        training_paths (int | Unset): Each from a state of its own. Rounded up to a multiple of 1,024.
        burn_in_years (float | Unset): The years for which the model runs to give the states.
        widening (float | Unset): Multiplies the burn-in's shocks for the training states, and not for the test states.
        test_states (int | Unset): States that it is not trained on, and is checked on.
        test_paths (int | Unset): For the simulation that values each of those. Rounded up to a multiple of 1,024.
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
    estimate_missing_fixings: bool | Unset = UNSET
    steps_per_year: int | Unset = UNSET
    variance_scheme: VarianceScheme | Unset = UNSET
    rate_scheme: RateScheme | Unset = UNSET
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
    seed: int | Unset = UNSET
    estimator: EstimatorSettings | Unset = UNSET
    observables: list[BondPrice | ShortRate | SwapRate] | Unset = UNSET
    training_paths: int | Unset = UNSET
    burn_in_years: float | Unset = UNSET
    widening: float | Unset = UNSET
    test_states: int | Unset = UNSET
    test_paths: int | Unset = UNSET
    portfolio: PortfolioRef | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        estimate_missing_fixings = self.estimate_missing_fixings

        steps_per_year = self.steps_per_year

        variance_scheme: str | Unset = UNSET
        if not isinstance(self.variance_scheme, Unset):
            variance_scheme = self.variance_scheme

        rate_scheme: str | Unset = UNSET
        if not isinstance(self.rate_scheme, Unset):
            rate_scheme = self.rate_scheme

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        trades: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.trades, Unset):
            trades = []
            for trades_item_data in self.trades:
                trades_item = write_union(trades_item_data)

                trades.append(trades_item)

        model = write_union(self.model)

        seed = self.seed

        estimator: dict[str, Any] | Unset = UNSET
        if not isinstance(self.estimator, Unset):
            estimator = self.estimator.to_dict()

        observables: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.observables, Unset):
            observables = []
            for observables_item_data in self.observables:
                observables_item = write_union(observables_item_data)

                observables.append(observables_item)

        training_paths = self.training_paths

        burn_in_years = self.burn_in_years

        widening = self.widening

        test_states = self.test_states

        test_paths = self.test_paths

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market})
        if estimate_missing_fixings is not UNSET:
            field_dict["estimate_missing_fixings"] = estimate_missing_fixings
        if steps_per_year is not UNSET:
            field_dict["steps_per_year"] = steps_per_year
        if variance_scheme is not UNSET:
            field_dict["variance_scheme"] = variance_scheme
        if rate_scheme is not UNSET:
            field_dict["rate_scheme"] = rate_scheme
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio
        if trades is not UNSET:
            field_dict["trades"] = trades
        if model is not UNSET:
            field_dict["model"] = model
        if seed is not UNSET:
            field_dict["seed"] = seed
        if estimator is not UNSET:
            field_dict["estimator"] = estimator
        if observables is not UNSET:
            field_dict["observables"] = observables
        if training_paths is not UNSET:
            field_dict["training_paths"] = training_paths
        if burn_in_years is not UNSET:
            field_dict["burn_in_years"] = burn_in_years
        if widening is not UNSET:
            field_dict["widening"] = widening
        if test_states is not UNSET:
            field_dict["test_states"] = test_states
        if test_paths is not UNSET:
            field_dict["test_paths"] = test_paths

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.bachelier import Bachelier
        from ..models.barrier_cap import BarrierCap
        from ..models.barrier_floor import BarrierFloor
        from ..models.barrier_swaption import BarrierSwaption
        from ..models.basket_swaption import BasketSwaption
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.bond_option import BondOption
        from ..models.bond_price import BondPrice
        from ..models.calibration_ref import CalibrationRef
        from ..models.callable_bond import CallableBond
        from ..models.cancellable_swap import CancellableSwap
        from ..models.cap import Cap
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.cms_cap import CmsCap
        from ..models.cms_floor import CmsFloor
        from ..models.collar import Collar
        from ..models.digital_cap import DigitalCap
        from ..models.digital_floor import DigitalFloor
        from ..models.displaced import Displaced
        from ..models.estimation_ref import EstimationRef
        from ..models.estimator_settings import EstimatorSettings
        from ..models.fixed_bond import FixedBond
        from ..models.flexi_swap import FlexiSwap
        from ..models.floor import Floor
        from ..models.forward_straddle import ForwardStraddle
        from ..models.fra import Fra
        from ..models.gaussian_factors import GaussianFactors
        from ..models.hull_white import HullWhite
        from ..models.legs import Legs
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_ref import MarketRef
        from ..models.market_vols import MarketVols
        from ..models.portfolio_ref import PortfolioRef
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.rate_future import RateFuture
        from ..models.sabr import Sabr
        from ..models.short_rate import ShortRate
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.structured_note import StructuredNote
        from ..models.structured_swap import StructuredSwap
        from ..models.swap import Swap
        from ..models.swap_rate import SwapRate
        from ..models.swaption import Swaption
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek
        from ..models.zero_coupon_bond import ZeroCouponBond

        d = dict(src_dict)
        market = MarketRef.from_dict(d.pop("market"))

        estimate_missing_fixings = d.pop("estimate_missing_fixings", UNSET)

        steps_per_year = d.pop("steps_per_year", UNSET)

        _variance_scheme = d.pop("variance_scheme", UNSET)
        variance_scheme: VarianceScheme | Unset
        if isinstance(_variance_scheme, Unset):
            variance_scheme = UNSET
        else:
            variance_scheme = check_variance_scheme(_variance_scheme)

        _rate_scheme = d.pop("rate_scheme", UNSET)
        rate_scheme: RateScheme | Unset
        if isinstance(_rate_scheme, Unset):
            rate_scheme = UNSET
        else:
            rate_scheme = check_rate_scheme(_rate_scheme)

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

        seed = d.pop("seed", UNSET)

        _estimator = d.pop("estimator", UNSET)
        estimator: EstimatorSettings | Unset
        if isinstance(_estimator, Unset):
            estimator = UNSET
        else:
            estimator = EstimatorSettings.from_dict(_estimator)

        _observables = d.pop("observables", UNSET)
        observables: list[BondPrice | ShortRate | SwapRate] | Unset = UNSET
        if _observables is not UNSET:
            observables = []
            for observables_item_data in _observables:
                observables_item = read_union(observables_item_data, ShortRate, BondPrice, SwapRate)

                observables.append(observables_item)

        training_paths = d.pop("training_paths", UNSET)

        burn_in_years = d.pop("burn_in_years", UNSET)

        widening = d.pop("widening", UNSET)

        test_states = d.pop("test_states", UNSET)

        test_paths = d.pop("test_paths", UNSET)

        surrogate_request = cls(
            market=market,
            estimate_missing_fixings=estimate_missing_fixings,
            steps_per_year=steps_per_year,
            variance_scheme=variance_scheme,
            rate_scheme=rate_scheme,
            portfolio=portfolio,
            trades=trades,
            model=model,
            seed=seed,
            estimator=estimator,
            observables=observables,
            training_paths=training_paths,
            burn_in_years=burn_in_years,
            widening=widening,
            test_states=test_states,
            test_paths=test_paths,
        )

        return surrogate_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
