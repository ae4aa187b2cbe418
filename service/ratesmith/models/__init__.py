"""Dynamics and closed forms. Models know no product."""

import inspect

# Each of these registers a simulator.
import ratesmith.models.gaussian.simulation
import ratesmith.models.libor_market.simulation
import ratesmith.models.quasi_gaussian.simulation
import ratesmith.models.short_rate.black_karasinski_simulation
import ratesmith.models.trolle_schwartz.simulation  # noqa: F401
from ratesmith.models.base import ModelSpec
from ratesmith.models.gaussian.hull_white import HullWhite
from ratesmith.models.gaussian.multi_factor import GaussianFactors
from ratesmith.models.gaussian.vasicek import Vasicek
from ratesmith.models.libor_market.spec import LiborMarket
from ratesmith.models.quasi_gaussian.dynamics import QuasiGaussian
from ratesmith.models.short_rate.black_karasinski import BlackKarasinski
from ratesmith.models.short_rate.cir import Cir
from ratesmith.models.smile.basic import Bachelier, Black, MarketVols, Sabr
from ratesmith.models.smile.cev import Cev
from ratesmith.models.smile.displaced import Displaced, StochasticVolatility
from ratesmith.models.smile.local_volatility import LocalVolatility
from ratesmith.models.trolle_schwartz.spec import TrolleSchwartz

MODELS: tuple[type[ModelSpec], ...] = (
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

for _model in MODELS:
    if inspect.isabstract(_model) or not hasattr(_model, "family"):
        raise TypeError(f"{_model.__name__} needs a family and a layout, and needs_fit if it can be calibrated")
