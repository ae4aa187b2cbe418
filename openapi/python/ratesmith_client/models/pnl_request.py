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
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.calibration_ref import CalibrationRef
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.displaced import Displaced
    from ..models.estimation_ref import EstimationRef
    from ..models.fourier import Fourier
    from ..models.gaussian_factors import GaussianFactors
    from ..models.grid import Grid
    from ..models.hull_white import HullWhite
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_ref import MarketRef
    from ..models.market_vols import MarketVols
    from ..models.monte_carlo import MonteCarlo
    from ..models.portfolio_ref import PortfolioRef
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.random_tree import RandomTree
    from ..models.replication import Replication
    from ..models.sabr import Sabr
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="PnlRequest")


@_attrs_define(repr=False)
class PnlRequest:
    """A stored portfolio, from one stored date to the date of `market`.

    Attributes:
        market (MarketRef): A stored market by its name, or an inline one by its date and snapshot.
        portfolio (PortfolioRef): A stored portfolio.
        estimate_missing_fixings (bool | Unset): Lets yesterday's overnight fixing, if it is not yet published, repeat
            the one before, with a warning.
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        group_by (str | Unset): A tag. The reply's `groups` then have totals for each of its values, and under "" for
            trades without it.
        from_market (MarketRef | Unset): A stored market by its name, or an inline one by its date and snapshot.
        from_portfolio (PortfolioRef | Unset): A stored portfolio.
        detail (Detail | Unset):
    """

    market: MarketRef
    portfolio: PortfolioRef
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
    group_by: str | Unset = UNSET
    from_market: MarketRef | Unset = UNSET
    from_portfolio: PortfolioRef | Unset = UNSET
    detail: Detail | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        portfolio = self.portfolio.to_dict()

        estimate_missing_fixings = self.estimate_missing_fixings

        model = write_union(self.model)

        method = write_union(self.method)

        group_by = self.group_by

        from_market: dict[str, Any] | Unset = UNSET
        if not isinstance(self.from_market, Unset):
            from_market = self.from_market.to_dict()

        from_portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.from_portfolio, Unset):
            from_portfolio = self.from_portfolio.to_dict()

        detail: str | Unset = UNSET
        if not isinstance(self.detail, Unset):
            detail = self.detail

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market, "portfolio": portfolio})
        if estimate_missing_fixings is not UNSET:
            field_dict["estimate_missing_fixings"] = estimate_missing_fixings
        if model is not UNSET:
            field_dict["model"] = model
        if method is not UNSET:
            field_dict["method"] = method
        if group_by is not UNSET:
            field_dict["group_by"] = group_by
        if from_market is not UNSET:
            field_dict["from_market"] = from_market
        if from_portfolio is not UNSET:
            field_dict["from_portfolio"] = from_portfolio
        if detail is not UNSET:
            field_dict["detail"] = detail

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.analytic import Analytic
        from ..models.bachelier import Bachelier
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.calibration_ref import CalibrationRef
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.displaced import Displaced
        from ..models.estimation_ref import EstimationRef
        from ..models.fourier import Fourier
        from ..models.gaussian_factors import GaussianFactors
        from ..models.grid import Grid
        from ..models.hull_white import HullWhite
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_ref import MarketRef
        from ..models.market_vols import MarketVols
        from ..models.monte_carlo import MonteCarlo
        from ..models.portfolio_ref import PortfolioRef
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.random_tree import RandomTree
        from ..models.replication import Replication
        from ..models.sabr import Sabr
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        market = MarketRef.from_dict(d.pop("market"))

        portfolio = PortfolioRef.from_dict(d.pop("portfolio"))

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

        group_by = d.pop("group_by", UNSET)

        _from_market = d.pop("from_market", UNSET)
        from_market: MarketRef | Unset
        if isinstance(_from_market, Unset):
            from_market = UNSET
        else:
            from_market = MarketRef.from_dict(_from_market)

        _from_portfolio = d.pop("from_portfolio", UNSET)
        from_portfolio: PortfolioRef | Unset
        if isinstance(_from_portfolio, Unset):
            from_portfolio = UNSET
        else:
            from_portfolio = PortfolioRef.from_dict(_from_portfolio)

        _detail = d.pop("detail", UNSET)
        detail: Detail | Unset
        if isinstance(_detail, Unset):
            detail = UNSET
        else:
            detail = check_detail(_detail)

        pnl_request = cls(
            market=market,
            portfolio=portfolio,
            estimate_missing_fixings=estimate_missing_fixings,
            model=model,
            method=method,
            group_by=group_by,
            from_market=from_market,
            from_portfolio=from_portfolio,
            detail=detail,
        )

        return pnl_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
