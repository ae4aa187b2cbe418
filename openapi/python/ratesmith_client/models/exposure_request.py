from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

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
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.structured_note import StructuredNote
    from ..models.structured_swap import StructuredSwap
    from ..models.swap import Swap
    from ..models.swaption import Swaption
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="ExposureRequest")


@_attrs_define(repr=False)
class ExposureRequest:
    """A netting set without collateral.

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
        dates (list[str] | Unset): Tenors count from the market date. By default today and 40 even steps to the last
            payment.
        confidence (float | Unset): Of the potential future exposure.
        estimator (EstimatorSettings | Unset): How a value is learned.
        training_paths (int | Unset): For the options. Rounded up to a multiple of 1,024.
        paths (int | Unset): Rounded up to a multiple of 1,024.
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
    dates: list[str] | Unset = UNSET
    confidence: float | Unset = UNSET
    estimator: EstimatorSettings | Unset = UNSET
    training_paths: int | Unset = UNSET
    paths: int | Unset = UNSET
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

        dates: list[str] | Unset = UNSET
        if not isinstance(self.dates, Unset):
            dates = self.dates

        confidence = self.confidence

        estimator: dict[str, Any] | Unset = UNSET
        if not isinstance(self.estimator, Unset):
            estimator = self.estimator.to_dict()

        training_paths = self.training_paths

        paths = self.paths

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
        if dates is not UNSET:
            field_dict["dates"] = dates
        if confidence is not UNSET:
            field_dict["confidence"] = confidence
        if estimator is not UNSET:
            field_dict["estimator"] = estimator
        if training_paths is not UNSET:
            field_dict["training_paths"] = training_paths
        if paths is not UNSET:
            field_dict["paths"] = paths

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

        dates = cast(list[str], d.pop("dates", UNSET))

        confidence = d.pop("confidence", UNSET)

        _estimator = d.pop("estimator", UNSET)
        estimator: EstimatorSettings | Unset
        if isinstance(_estimator, Unset):
            estimator = UNSET
        else:
            estimator = EstimatorSettings.from_dict(_estimator)

        training_paths = d.pop("training_paths", UNSET)

        paths = d.pop("paths", UNSET)

        exposure_request = cls(
            market=market,
            estimate_missing_fixings=estimate_missing_fixings,
            steps_per_year=steps_per_year,
            variance_scheme=variance_scheme,
            rate_scheme=rate_scheme,
            portfolio=portfolio,
            trades=trades,
            model=model,
            seed=seed,
            dates=dates,
            confidence=confidence,
            estimator=estimator,
            training_paths=training_paths,
            paths=paths,
        )

        return exposure_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
