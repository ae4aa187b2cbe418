from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.analytic import Analytic
    from ..models.bachelier import Bachelier
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.displaced import Displaced
    from ..models.fourier import Fourier
    from ..models.gaussian_factors import GaussianFactors
    from ..models.grid import Grid
    from ..models.hull_white import HullWhite
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_id import MarketId
    from ..models.market_vols import MarketVols
    from ..models.monte_carlo import MonteCarlo
    from ..models.notice import Notice
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.random_tree import RandomTree
    from ..models.replication import Replication
    from ..models.sabr import Sabr
    from ..models.simulated_series import SimulatedSeries
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="SimulationReply")


@_attrs_define(repr=False)
class SimulationReply:
    """Simulated rates and prices.

    Attributes:
        market (MarketId): One version of a market.
        index (str): Whose rates these are.
        model (Bachelier | Black | BlackKarasinski | Cev | Cir | Displaced | GaussianFactors | HullWhite | LiborMarket |
            LocalVolatility | MarketVols | QuasiGaussian | Sabr | StochasticVolatility | TrolleSchwartz | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication):
        series (list[SimulatedSeries]): In the order of the request's observables.
        warnings (list[Notice]): Extrapolation and poor fits.
        numeraire_maturity (float | Unset): Under the terminal numeraire: the years to that bond's maturity, which the
            dates and observables decide.
    """

    market: MarketId
    index: str
    model: (
        Bachelier
        | Black
        | BlackKarasinski
        | Cev
        | Cir
        | Displaced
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
    method: Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication
    series: list[SimulatedSeries]
    warnings: list[Notice]
    numeraire_maturity: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        index = self.index

        model = write_union(self.model)

        method = write_union(self.method)

        series = []
        for series_item_data in self.series:
            series_item = series_item_data.to_dict()
            series.append(series_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        numeraire_maturity = self.numeraire_maturity

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"market": market, "index": index, "model": model, "method": method, "series": series, "warnings": warnings}
        )
        if numeraire_maturity is not UNSET:
            field_dict["numeraire_maturity"] = numeraire_maturity

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.analytic import Analytic
        from ..models.bachelier import Bachelier
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.displaced import Displaced
        from ..models.fourier import Fourier
        from ..models.gaussian_factors import GaussianFactors
        from ..models.grid import Grid
        from ..models.hull_white import HullWhite
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_id import MarketId
        from ..models.market_vols import MarketVols
        from ..models.monte_carlo import MonteCarlo
        from ..models.notice import Notice
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.random_tree import RandomTree
        from ..models.replication import Replication
        from ..models.sabr import Sabr
        from ..models.simulated_series import SimulatedSeries
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        index = d.pop("index")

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
        )

        method = read_union(d.pop("method"), Analytic, Fourier, Grid, MonteCarlo, RandomTree, Replication)

        series = []
        _series = d.pop("series")
        for series_item_data in _series:
            series_item = SimulatedSeries.from_dict(series_item_data)

            series.append(series_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        numeraire_maturity = d.pop("numeraire_maturity", UNSET)

        simulation_reply = cls(
            market=market,
            index=index,
            model=model,
            method=method,
            series=series,
            warnings=warnings,
            numeraire_maturity=numeraire_maturity,
        )

        return simulation_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
