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
    from ..models.estimator_settings import EstimatorSettings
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
    from ..models.surrogate_accuracy import SurrogateAccuracy
    from ..models.surrogate_input import SurrogateInput
    from ..models.surrogate_test import SurrogateTest
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="Surrogate")


@_attrs_define(repr=False)
class Surrogate:
    """A trained pricer, and its test.

    Attributes:
        id (str): The same request on the same market gives the same id.
        market (MarketId): One version of a market.
        currency (str): Of every amount.
        estimator (EstimatorSettings): How a value is learned.
        inputs (list[SurrogateInput]): In the order that `predict` takes them.
        accuracy (SurrogateAccuracy): Against a separate simulation from each test state. Amounts are root mean squares.
        model (Bachelier | Black | BlackKarasinski | Cev | Cir | Displaced | GaussianFactors | HullWhite | LiborMarket |
            LocalVolatility | MarketVols | QuasiGaussian | Sabr | StochasticVolatility | TrolleSchwartz | Vasicek):
        test (SurrogateTest): The test states.
        warnings (list[Notice]): Approximations and poor fits.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
        index (str | Unset): The book's leading index, which gave the calendar and any default quotes for the fit.
    """

    id: str
    market: MarketId
    currency: str
    estimator: EstimatorSettings
    inputs: list[SurrogateInput]
    accuracy: SurrogateAccuracy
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
    test: SurrogateTest
    warnings: list[Notice]
    portfolio: PortfolioId | Unset = UNSET
    index: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        market = self.market.to_dict()

        currency = self.currency

        estimator = self.estimator.to_dict()

        inputs = []
        for inputs_item_data in self.inputs:
            inputs_item = inputs_item_data.to_dict()
            inputs.append(inputs_item)

        accuracy = self.accuracy.to_dict()

        model = write_union(self.model)

        test = self.test.to_dict()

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
                "id": id,
                "market": market,
                "currency": currency,
                "estimator": estimator,
                "inputs": inputs,
                "accuracy": accuracy,
                "model": model,
                "test": test,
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
        from ..models.estimator_settings import EstimatorSettings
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
        from ..models.surrogate_accuracy import SurrogateAccuracy
        from ..models.surrogate_input import SurrogateInput
        from ..models.surrogate_test import SurrogateTest
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        id = d.pop("id")

        market = MarketId.from_dict(d.pop("market"))

        currency = d.pop("currency")

        estimator = EstimatorSettings.from_dict(d.pop("estimator"))

        inputs = []
        _inputs = d.pop("inputs")
        for inputs_item_data in _inputs:
            inputs_item = SurrogateInput.from_dict(inputs_item_data)

            inputs.append(inputs_item)

        accuracy = SurrogateAccuracy.from_dict(d.pop("accuracy"))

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

        test = SurrogateTest.from_dict(d.pop("test"))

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

        surrogate = cls(
            id=id,
            market=market,
            currency=currency,
            estimator=estimator,
            inputs=inputs,
            accuracy=accuracy,
            model=model,
            test=test,
            warnings=warnings,
            portfolio=portfolio,
            index=index,
        )

        return surrogate

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
