from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.bachelier import Bachelier
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.displaced import Displaced
    from ..models.gaussian_factors import GaussianFactors
    from ..models.hull_white import HullWhite
    from ..models.instrument_fit import InstrumentFit
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_id import MarketId
    from ..models.market_vols import MarketVols
    from ..models.notice import Notice
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.sabr import Sabr
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="CalibrationReply")


@_attrs_define(repr=False)
class CalibrationReply:
    """A fitted model, and how it fits.

    Attributes:
        id (str): For `{"type": "calibration", "id": ...}` as a model. The same request on the same market gives the
            same id.
        market (MarketId): One version of a market.
        currency (str): Of the rates that the model describes.
        model (Bachelier | Black | BlackKarasinski | Cev | Cir | Displaced | GaussianFactors | HullWhite | LiborMarket |
            LocalVolatility | MarketVols | QuasiGaussian | Sabr | StochasticVolatility | TrolleSchwartz | Vasicek):
        rms_error (float): The root mean square of the residuals, as a normal vol.
        instruments (list[InstrumentFit]): Each instrument's residual.
        cached (bool): Whether the solution was already known.
        warnings (list[Notice]): Poor fits, parameters on a bound, and extrapolation.
    """

    id: str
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
    rms_error: float
    instruments: list[InstrumentFit]
    cached: bool
    warnings: list[Notice]

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        market = self.market.to_dict()

        currency = self.currency

        model = write_union(self.model)

        rms_error = self.rms_error

        instruments = []
        for instruments_item_data in self.instruments:
            instruments_item = instruments_item_data.to_dict()
            instruments.append(instruments_item)

        cached = self.cached

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "id": id,
                "market": market,
                "currency": currency,
                "model": model,
                "rms_error": rms_error,
                "instruments": instruments,
                "cached": cached,
                "warnings": warnings,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.bachelier import Bachelier
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.displaced import Displaced
        from ..models.gaussian_factors import GaussianFactors
        from ..models.hull_white import HullWhite
        from ..models.instrument_fit import InstrumentFit
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_id import MarketId
        from ..models.market_vols import MarketVols
        from ..models.notice import Notice
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.sabr import Sabr
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        id = d.pop("id")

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

        rms_error = d.pop("rms_error")

        instruments = []
        _instruments = d.pop("instruments")
        for instruments_item_data in _instruments:
            instruments_item = InstrumentFit.from_dict(instruments_item_data)

            instruments.append(instruments_item)

        cached = d.pop("cached")

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        calibration_reply = cls(
            id=id,
            market=market,
            currency=currency,
            model=model,
            rms_error=rms_error,
            instruments=instruments,
            cached=cached,
            warnings=warnings,
        )

        return calibration_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
