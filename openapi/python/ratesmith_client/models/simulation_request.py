from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..models.simulation_measure import SimulationMeasure, check_simulation_measure
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.bachelier import Bachelier
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.bond_price import BondPrice
    from ..models.calibration_ref import CalibrationRef
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.displaced import Displaced
    from ..models.estimation_ref import EstimationRef
    from ..models.gaussian_factors import GaussianFactors
    from ..models.hull_white import HullWhite
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_ref import MarketRef
    from ..models.market_vols import MarketVols
    from ..models.monte_carlo import MonteCarlo
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.sabr import Sabr
    from ..models.short_rate import ShortRate
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.swap_rate import SwapRate
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="SimulationRequest")


@_attrs_define(repr=False)
class SimulationRequest:
    """What to simulate. A model that is not fully given is fitted to the index's swaptions at the money.

    Attributes:
        market (MarketRef): A stored market by its name, or an inline one by its date and snapshot.
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Vasicek):
        dates (list[str]): Tenors count from the market date.
        estimate_missing_fixings (bool | Unset): Lets yesterday's overnight fixing, if it is not yet published, repeat
            the one before, with a warning.
        index (str | Unset): Gives the currency and the swaps. By default the market's last curve, if it has a single
            currency.
        method (MonteCarlo | Unset): Simulation, with pathwise risk. Trades that share a model and these settings share
            their paths.
        observables (list[BondPrice | ShortRate | SwapRate] | Unset): What to report on each date. Times the dates, at
            most 2,000.
        quantiles (list[float] | Unset): The levels to report.
        returned_paths (int | Unset): How many of the paths to return whole. Times the dates and observables, at most a
            million.
        measures (list[SimulationMeasure] | Unset): Sensitivities of the means.
    """

    market: MarketRef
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
        | Vasicek
    )
    dates: list[str]
    estimate_missing_fixings: bool | Unset = UNSET
    index: str | Unset = UNSET
    method: MonteCarlo | Unset = UNSET
    observables: list[BondPrice | ShortRate | SwapRate] | Unset = UNSET
    quantiles: list[float] | Unset = UNSET
    returned_paths: int | Unset = UNSET
    measures: list[SimulationMeasure] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        model = write_union(self.model)

        dates = self.dates

        estimate_missing_fixings = self.estimate_missing_fixings

        index = self.index

        method: dict[str, Any] | Unset = UNSET
        if not isinstance(self.method, Unset):
            method = self.method.to_dict()

        observables: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.observables, Unset):
            observables = []
            for observables_item_data in self.observables:
                observables_item = write_union(observables_item_data)

                observables.append(observables_item)

        quantiles: list[float] | Unset = UNSET
        if not isinstance(self.quantiles, Unset):
            quantiles = self.quantiles

        returned_paths = self.returned_paths

        measures: list[str] | Unset = UNSET
        if not isinstance(self.measures, Unset):
            measures = []
            for measures_item_data in self.measures:
                measures_item: str = measures_item_data
                measures.append(measures_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market, "model": model, "dates": dates})
        if estimate_missing_fixings is not UNSET:
            field_dict["estimate_missing_fixings"] = estimate_missing_fixings
        if index is not UNSET:
            field_dict["index"] = index
        if method is not UNSET:
            field_dict["method"] = method
        if observables is not UNSET:
            field_dict["observables"] = observables
        if quantiles is not UNSET:
            field_dict["quantiles"] = quantiles
        if returned_paths is not UNSET:
            field_dict["returned_paths"] = returned_paths
        if measures is not UNSET:
            field_dict["measures"] = measures

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.bachelier import Bachelier
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.bond_price import BondPrice
        from ..models.calibration_ref import CalibrationRef
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.displaced import Displaced
        from ..models.estimation_ref import EstimationRef
        from ..models.gaussian_factors import GaussianFactors
        from ..models.hull_white import HullWhite
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_ref import MarketRef
        from ..models.market_vols import MarketVols
        from ..models.monte_carlo import MonteCarlo
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.sabr import Sabr
        from ..models.short_rate import ShortRate
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.swap_rate import SwapRate
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        market = MarketRef.from_dict(d.pop("market"))

        model = read_union(
            d.pop("model"),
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

        dates = cast(list[str], d.pop("dates"))

        estimate_missing_fixings = d.pop("estimate_missing_fixings", UNSET)

        index = d.pop("index", UNSET)

        _method = d.pop("method", UNSET)
        method: MonteCarlo | Unset
        if isinstance(_method, Unset):
            method = UNSET
        else:
            method = MonteCarlo.from_dict(_method)

        _observables = d.pop("observables", UNSET)
        observables: list[BondPrice | ShortRate | SwapRate] | Unset = UNSET
        if _observables is not UNSET:
            observables = []
            for observables_item_data in _observables:
                observables_item = read_union(observables_item_data, ShortRate, BondPrice, SwapRate)

                observables.append(observables_item)

        quantiles = cast(list[float], d.pop("quantiles", UNSET))

        returned_paths = d.pop("returned_paths", UNSET)

        _measures = d.pop("measures", UNSET)
        measures: list[SimulationMeasure] | Unset = UNSET
        if _measures is not UNSET:
            measures = []
            for measures_item_data in _measures:
                measures_item = check_simulation_measure(measures_item_data)

                measures.append(measures_item)

        simulation_request = cls(
            market=market,
            model=model,
            dates=dates,
            estimate_missing_fixings=estimate_missing_fixings,
            index=index,
            method=method,
            observables=observables,
            quantiles=quantiles,
            returned_paths=returned_paths,
            measures=measures,
        )

        return simulation_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
