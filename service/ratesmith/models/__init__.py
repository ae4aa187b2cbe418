"""Dynamics and closed forms. Models know no product."""

from ratesmith.models import (  # noqa: F401 (each of the `_paths` registers a simulator)
    black_karasinski,
    black_karasinski_paths,
    cev,
    cir,
    displaced,
    gaussian_paths,
    hull_white,
    libor_market_paths,
    libor_market_spec,
    local_volatility,
    multi_factor,
    quasi_gaussian,
    quasi_gaussian_paths,
    smile,
    trolle_schwartz_paths,
    trolle_schwartz_spec,
    vasicek,
)
from ratesmith.models.base import ModelSpec

MODELS: tuple[type[ModelSpec], ...] = (
    smile.MarketVols,
    smile.Bachelier,
    smile.Black,
    smile.Sabr,
    cev.Cev,
    displaced.Displaced,
    displaced.StochasticVolatility,
    local_volatility.LocalVolatility,
    hull_white.HullWhite,
    multi_factor.GaussianFactors,
    vasicek.Vasicek,
    trolle_schwartz_spec.TrolleSchwartz,
    quasi_gaussian.QuasiGaussian,
    libor_market_spec.LiborMarket,
    cir.Cir,
    black_karasinski.BlackKarasinski,
)
