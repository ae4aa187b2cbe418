from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.bachelier import Bachelier
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.displaced import Displaced
    from ..models.exposure_point import ExposurePoint
    from ..models.gaussian_factors import GaussianFactors
    from ..models.hull_white import HullWhite
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_id import MarketId
    from ..models.market_vols import MarketVols
    from ..models.notice import Notice
    from ..models.portfolio_id import PortfolioId
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.sabr import Sabr
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="ExposureReply")


@_attrs_define(repr=False)
class ExposureReply:
    """An exposure profile.

    Attributes:
        market (MarketId): One version of a market.
        currency (str): Of every amount.
        model (Bachelier | Black | BlackKarasinski | Cev | Cir | Displaced | GaussianFactors | HullWhite | LiborMarket |
            LocalVolatility | MarketVols | QuasiGaussian | Sabr | StochasticVolatility | TrolleSchwartz | Vasicek):
        confidence (float): Of the potential future exposure.
        points (list[ExposurePoint]): In order of their dates.
        warnings (list[Notice]): Approximations and poor fits.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
        index (str | Unset): The book's leading index, which gave the calendar and any default quotes for the fit.
    """

    market: MarketId
    currency: str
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
    confidence: float
    points: list[ExposurePoint]
    warnings: list[Notice]
    portfolio: PortfolioId | Unset = UNSET
    index: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        currency = self.currency

        model = write_union(self.model)

        confidence = self.confidence

        points = []
        for points_item_data in self.points:
            points_item = points_item_data.to_dict()
            points.append(points_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        index = self.index

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "market": market,
                "currency": currency,
                "model": model,
                "confidence": confidence,
                "points": points,
                "warnings": warnings,
            }
        )
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio
        if index is not UNSET:
            field_dict["index"] = index

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.bachelier import Bachelier
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.displaced import Displaced
        from ..models.exposure_point import ExposurePoint
        from ..models.gaussian_factors import GaussianFactors
        from ..models.hull_white import HullWhite
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_id import MarketId
        from ..models.market_vols import MarketVols
        from ..models.notice import Notice
        from ..models.portfolio_id import PortfolioId
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.sabr import Sabr
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        currency = d.pop("currency")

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

        confidence = d.pop("confidence")

        points = []
        _points = d.pop("points")
        for points_item_data in _points:
            points_item = ExposurePoint.from_dict(points_item_data)

            points.append(points_item)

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

        index = d.pop("index", UNSET)

        exposure_reply = cls(
            market=market,
            currency=currency,
            model=model,
            confidence=confidence,
            points=points,
            warnings=warnings,
            portfolio=portfolio,
            index=index,
        )

        return exposure_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
