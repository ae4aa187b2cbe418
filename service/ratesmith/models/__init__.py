"""Dynamics and closed forms. Models know no product."""

from ratesmith.models import hull_white, multi_factor, smile
from ratesmith.models.base import ModelSpec

MODELS: tuple[type[ModelSpec], ...] = (
    smile.MarketVols,
    smile.Bachelier,
    smile.Black,
    smile.Sabr,
    hull_white.HullWhite,
    multi_factor.GaussianFactors,
)
