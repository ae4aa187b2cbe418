"""Dynamics and closed forms. Models know no product."""

from ratesmith.models import (
    gaussian_paths,  # noqa: F401 (registers a simulator)
    hull_white,
    multi_factor,
    smile,
    trolle_schwartz_paths,  # noqa: F401
    trolle_schwartz_spec,
    vasicek,
)
from ratesmith.models.base import ModelSpec

MODELS: tuple[type[ModelSpec], ...] = (
    smile.MarketVols,
    smile.Bachelier,
    smile.Black,
    smile.Sabr,
    hull_white.HullWhite,
    multi_factor.GaussianFactors,
    vasicek.Vasicek,
    trolle_schwartz_spec.TrolleSchwartz,
)
