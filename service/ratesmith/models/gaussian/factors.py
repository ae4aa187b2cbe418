"""The schema of a Gaussian factor, and the layout of its parameters."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ratesmith.arrays import Ints, bucket, ints
from ratesmith.conventions.dates import When
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.models.base import Parameter, Penalty, Range, Targets
from ratesmith.models.gaussian.dynamics import STEP_BUCKETS, Structure
from ratesmith.models.parameters import LayoutBuilder, Stepped
from ratesmith.schema import Number, Schema, example, refuse, vol_limit

MEAN_REVERSION_LIMITS, VOLATILITY_LIMITS = (-0.5, 5.0), (0.0, 1.0)
_TYPICAL_VOL = 0.01
VOLATILITY_BOUNDS = 1e-5, 1.0  # of a fit, by default
_RANGES = {
    "mean_reversion": Range(MEAN_REVERSION_LIMITS, (-0.1, 3.0), 0.1),
    "volatility": Range(VOLATILITY_LIMITS, VOLATILITY_BOUNDS, 1e-3),  # the least scale: larger vols are their own
}
NEVER = 1e3  # years: where the last step ends
# A step of 1 bp between vols weighs like a residual of 0.01 bp; 0.01 of mean reversion, like 0.001 bp or 0.1 bp.
_SMOOTHNESS, _WEAK_PULL, _FIRM_PULL = 1e-2, 1e-5, 1e-3

MeanReversion = Annotated[Number, Field(ge=MEAN_REVERSION_LIMITS[0], le=MEAN_REVERSION_LIMITS[1])]
Volatility = Annotated[Number, Field(ge=0), vol_limit(VOLATILITY_LIMITS[1])]
FactorParameter = Literal["mean_reversion", "volatility", "volatility_steps"]


class VolatilityStep(Schema):
    """A vol that holds from the previous step's end. The last one also holds after its own."""

    model_config = example({"until": "5Y", "value": 0.007})

    until: When
    """A tenor counts from the market date."""
    value: Volatility
    """In the unit of the model's `volatility`."""


class GaussianFactor(Schema):
    """One factor of the short rate."""

    model_config = example({"mean_reversion": 0.5, "volatility": 0.008})

    mean_reversion: MeanReversion | None = None
    """Per year. It may be zero or negative."""
    volatility: Volatility | None = None
    """Constant. It is a normal vol, but a lognormal one under `black_karasinski`."""
    volatility_steps: list[VolatilityStep] | None = Field(default=None, min_length=1, max_length=STEP_BUCKETS[-1])
    """Piecewise constant, in place of `volatility`."""

    @model_validator(mode="after")
    def _one_volatility(self) -> Self:
        if self.volatility is not None and self.volatility_steps is not None:
            raise refuse("invalid_terms", "give volatility or volatility_steps, not both")
        return self

    @property
    def has_volatility(self) -> bool:
        return self.volatility is not None or self.volatility_steps is not None

    def with_steps(self, named: Sequence[str] | None) -> list[str]:
        """What a model of this one factor fits: what is named, and a vol for each expiry if it has none."""
        return [*(named or ()), *["volatility_steps"] * (not self.has_volatility and "volatility" not in (named or ()))]


class GaussianLayout(LayoutBuilder):
    """Lays out Gaussian factors, each with its own choice of what is fitted, and puts their vols on common knots."""

    def __init__(
        self,
        market: Market,
        targets: Targets | None,
        bounds: dict[Any, list[float]],
        squared: bool,
        typical_vol: float = _TYPICAL_VOL,
    ) -> None:
        super().__init__(market, targets, _RANGES, bounds, fitted=())
        self._smoothness = _SMOOTHNESS * _TYPICAL_VOL / typical_vol / (2 * typical_vol if squared else 1)
        self._squared = squared
        self._factors: list[tuple[int, Stepped]] = []  # the mean reversion's place, and the vol

    def _checked_bounds(self, name: str) -> tuple[float, float]:
        limits, default, _ = _RANGES[name]
        lower, upper = self._bounds.get(name) or self._bounds.get(f"{name}_steps") or default
        if lower < limits[0] or upper > limits[1]:
            raise RatesmithError("invalid_terms", f"the bounds of {name} must lie within {list(limits)}")
        return lower, upper

    def add_factor(
        self, factor: GaussianFactor, prefix: str, kappa: float, fitted: Sequence[str], share: float = 1.0
    ) -> tuple[int, list[int]]:
        """The places of its mean reversion and its vols.

        `fitted` names what to calibrate. `share` is the part of the quoted vols that this factor starts with.
        """
        free_kappa, free_vol = "mean_reversion" in fitted, "volatility" in fitted or "volatility_steps" in fitted
        bounds = self._checked_bounds("mean_reversion") if free_kappa else None
        place = self.append(Parameter(f"{prefix}mean_reversion", kappa, bounds, _RANGES["mean_reversion"].scale))

        days, values = self._steps(factor, free_vol, "volatility_steps" in fitted, share)
        if free_kappa and self.targets is not None:
            # Where the vols alone can fit every quote, a loose mean reversion would swing on a tick, and vega with it.
            unpinned = free_vol and len(self.targets.days) <= len(values)
            self.penalties.append(Penalty(_FIRM_PULL if unpinned else _WEAK_PULL, place))
        bounds = self._checked_bounds("volatility") if free_vol else None
        scale = max(*values, _RANGES["volatility"].scale)
        each = Parameter(f"{prefix}volatility", values[0], bounds, scale, squared=self._squared)
        vol = self.append_steps(each, days, values)
        # One step per expiry is pinned by the quotes. Anything freer also prefers the flattest vol.
        if free_vol and (free_kappa or factor.volatility_steps or not self._squared):
            self.penalise_differences(vol.places, self._smoothness)
        self._factors.append((place, vol))
        return place, vol.places.tolist()

    def _steps(self, factor: GaussianFactor, free: bool, stepped: bool, share: float) -> tuple[Ints, list[float]]:
        """The last day of each step, none for a constant vol, and the given or starting values."""
        if factor.volatility_steps:
            return self.given_steps(factor.volatility_steps, "volatility_steps")
        targets = self.targets
        if targets is None or not free:  # a held vol may be zero, and one that nothing depends on may be missing
            return ints([]), [factor.volatility or 0.0]
        if not stepped:
            return ints([]), [factor.volatility or share * float(targets.vols.mean())]
        days, step = np.unique(targets.days, return_inverse=True)
        quoted = np.bincount(step, targets.vols) / np.bincount(step)
        return days, [factor.volatility or share * vol for vol in quoted.tolist()]

    def structure(self, correlation: Ints) -> Structure:
        ends = np.unique(np.concatenate([vol.knots for _, vol in self._factors]))
        size = bucket(len(ends) + 1, STEP_BUCKETS, "volatility steps")
        ends = np.append(ends, np.full(size - len(ends), NEVER))
        vols = np.stack([vol.places[vol.knots.searchsorted(ends)] for _, vol in self._factors])
        knots = np.append(0.0, np.maximum(ends, 0))
        return Structure(ints([kappa for kappa, _ in self._factors]), vols, correlation, knots)

    def describe(self, values: list[float]) -> list[dict[str, Any]]:
        return [
            {"mean_reversion": values[kappa], **vol.described("volatility", values)} for kappa, vol in self._factors
        ]
