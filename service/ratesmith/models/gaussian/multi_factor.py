"""The schema of the Gaussian model with one to four factors, and where its calibration starts."""

import itertools
from dataclasses import replace
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ratesmith.arrays import Floats, Ints, floats
from ratesmith.conventions.dates import TenorText, parse_tenor
from ratesmith.market.market import Market
from ratesmith.models.base import (
    WHOLE_SURFACE,
    Annealing,
    Bounds,
    ChosenQuotes,
    Effort,
    FittedSpec,
    Parameter,
    ParameterLayout,
    Penalty,
    Targets,
)
from ratesmith.models.correlations import check_correlation, from_partials, to_partials
from ratesmith.models.gaussian.dynamics import Gaussian, RoughGaussian
from ratesmith.models.gaussian.factors import GaussianFactor, GaussianLayout
from ratesmith.schema import Number, example, refuse

MAX_FACTORS, _MOST_ON_A_GRID = 4, 2
# Far apart, since equal factors are a saddle point that a fit does not leave.
_STARTS = ((0.03,), (0.03, 0.5), (0.03, 0.3, 1.2), (0.02, 0.15, 0.6, 1.8))
_CORRELATION_BOUNDS = (-0.99, 0.99)
_OPPOSED, _FAST = -0.9, 2.0  # the correlation of neighbours and the last mean reversion, in a second start
_WORST_CONDITION = 1e5  # of the benchmarks' loadings: a covariance loses its square to rounding
# Left alone, factors merge into huge vols that cancel. A move of 0.01 in a vol, or of 1 in a mean reversion or a
# correlation, weighs like a residual of 0.3 bp on every instrument.
_VOL_PULL, _SHAPE_PULL = 3e-3, 3e-5
_WHEN_PINNED = 0.1  # the share of that for constant vols, with at least two instruments per parameter

GaussianParameter = Literal["mean_reversion", "volatility", "volatility_steps", "correlation"]


class GaussianFactors(FittedSpec):
    """The short rate as a sum of correlated Gaussian factors, fitted to the discount curve.

    Ho-Lee, G2++ and the two-factor Cheyette model are cases of it. What a factor leaves out is calibrated.
    """

    model_config = example(
        {
            "type": "gaussian",
            "factors": [{"mean_reversion": 0, "volatility": 0.005}, {"mean_reversion": 0.5, "volatility": 0.008}],
            "correlation": [[1, -0.5], [-0.5, 1]],
        }
    )
    family: ClassVar[str] = "gaussian"

    type: Literal["gaussian"]
    factors: list[GaussianFactor] = Field(min_length=1, max_length=MAX_FACTORS)
    """A vol that is left out is fitted as a constant; with `benchmark_tenors`, as one step per expiry."""
    correlation: list[list[Number]] | None = Field(default=None, max_length=MAX_FACTORS)
    """A row per factor. If left out, the factors are independent where all else is given; otherwise it is fitted."""
    benchmark_tenors: list[TenorText] | None = Field(default=None, min_length=2, max_length=MAX_FACTORS)
    """One per factor, rising. The vols and `correlation` are then those of the forward rates this far ahead."""
    calibrate: list[GaussianParameter] | None = Field(default=None, max_length=4)
    """More parameters to fit, in every factor, starting from their given values."""
    bounds: dict[GaussianParameter, Bounds] | None = None
    """[lower, upper] for what is fitted. By default [-0.1, 3] for mean reversions, [0.00001, 1] for vols, and
    [-0.99, 0.99] for the correlation, whose bounds can be set for two factors only."""
    annealing: Annealing | None = None
    """Simulated annealing, for a fit that the usual starts leave in a poor local minimum."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        size = len(self.factors)
        if self.correlation is not None:
            check_correlation(self.correlation, size)
        if (pair := (self.bounds or {}).get("correlation")) and (size != 2 or pair[0] < -1 or pair[1] > 1):
            raise refuse("invalid_terms", "bounds of the correlation need two factors, and must lie within [-1, 1]")
        if (tenors := self._benchmarks) is not None:
            if len(tenors) != size or (np.diff(tenors) <= 0).any():
                raise refuse("invalid_terms", "give one of benchmark_tenors for each factor, in rising order")
            if np.linalg.cond(np.exp(-np.outer(tenors, self._mean_reversions))) > _WORST_CONDITION:
                detail = "the benchmark rates cannot tell the factors apart; spread the mean reversions"
                raise refuse("invalid_terms", f"{detail}, or shorten the first of benchmark_tenors")
        return self

    @property
    def effort(self) -> Effort:
        return Effort(step=len(self.factors))

    @property
    def rate_factors(self) -> int:
        return len(self.factors)

    def supports(self, method: str) -> bool:
        return method != "grid" or len(self.factors) <= _MOST_ON_A_GRID

    @property
    def _benchmarks(self) -> Floats | None:
        return floats([parse_tenor(tenor).years for tenor in self.benchmark_tenors]) if self.benchmark_tenors else None

    @property
    def _complete(self) -> bool:
        return all(factor.mean_reversion is not None and factor.has_volatility for factor in self.factors)

    @property
    def _fits_correlation(self) -> bool:
        left_out = self.correlation is None and not self._complete
        return len(self.factors) > 1 and (left_out or "correlation" in (self.calibrate or ()))

    @property
    def _mean_reversions(self) -> list[float]:
        """As given. The others start from the usual values, less those nearest to the given ones."""
        spare = list(_STARTS[len(self.factors) - 1])
        for factor in self.factors:
            if factor.mean_reversion is not None:
                del spare[int(np.abs(floats(spare) - factor.mean_reversion).argmin())]
        return [spare.pop(0) if f.mean_reversion is None else f.mean_reversion for f in self.factors]

    def _fitted(self, factor: GaussianFactor) -> list[str]:
        names: list[str] = [name for name in self.calibrate or () if name != "correlation"]
        if factor.mean_reversion is None:
            names.append("mean_reversion")
        if not factor.has_volatility and "volatility" not in names:
            names.append("volatility_steps" if self.benchmark_tenors else "volatility")
        return names

    @property
    def needs_fit(self) -> bool:
        return self._fits_correlation or any(map(self._fitted, self.factors))

    @property
    def chosen_quotes(self) -> ChosenQuotes:
        """A trade's own options have one tenor per expiry, which cannot tell how the curve's parts move together."""
        shape = self._fits_correlation or any("mean_reversion" in self._fitted(factor) for factor in self.factors)
        return self.calibrate_to or (WHOLE_SURFACE if shape or self.benchmark_tenors else None)

    def layout(self, market: Market, targets: Targets | None) -> ParameterLayout:
        size, tenors = len(self.factors), self._benchmarks
        made = GaussianLayout(market, targets, self.bounds or {}, squared=size == 1)
        pulls = []
        for number, (factor, start) in enumerate(zip(self.factors, self._mean_reversions)):
            fitted, share = self._fitted(factor) if targets else [], size**-0.5 if tenors is None else 1.0
            kappa, vols = made.add_factor(factor, f"factors/{number}/", start, fitted, share)
            anchor = None if factor.volatility or factor.volatility_steps else 0.0
            pulls += [
                Penalty(_SHAPE_PULL, kappa),
                *(Penalty(_VOL_PULL / len(vols) ** 0.5, v, None, anchor) for v in vols),
            ]
        fits_correlation = targets is not None and self._fits_correlation
        partial = fits_correlation and size > 2
        places = self._add_correlations(made, fits_correlation, partial)
        pulls += [Penalty(_SHAPE_PULL, place) for place in places[np.triu_indices(size, 1)].tolist()]
        if targets and size > 1:
            pulls = [pull for pull in pulls if made.parameters[pull.parameter].bounds]
            pinned = len(targets.days) >= 2 * len(pulls) and len(pulls) <= size * (size + 3) / 2
            firmness = len(targets.days) ** 0.5 * (_WHEN_PINNED if pinned else 1)
            made.penalties += [pull._replace(weight=pull.weight * firmness) for pull in pulls]
        structure = replace(made.structure(places), partial=partial, benchmarks=tenors)

        def describe(values: list[float]) -> dict[str, Any]:
            matrix = np.where(places >= 0, floats(values)[places], 1.0)
            if partial:
                matrix = np.where(places >= 0, from_partials(matrix[None]).value[0], 1.0)
            fields = {"type": self.type, "factors": made.describe(values), "correlation": matrix.tolist()}
            return fields | self.model_dump(mode="json", include={"benchmark_tenors"}, exclude_none=True)

        # A humped vol curve needs a fast factor that offsets a slow one. From independence, a fit drops one instead.
        opposed = dict.fromkeys(places.diagonal(1).tolist(), _OPPOSED)
        if self.factors[-1].mean_reversion is None:
            opposed[int(structure.kappa[-1])] = _FAST
        return ParameterLayout(
            made.parameters,
            lambda vector: Gaussian(vector, structure),
            describe,
            made.penalties,
            sketch=(lambda vector: RoughGaussian(vector, structure)) if size > 1 else None,
            other_starts=[opposed] if self._fits_correlation and self.correlation is None and tenors is None else [],
            annealing=self.annealing,
            rugged=size > 1,
        )

    def _add_correlations(self, made: GaussianLayout, fitted: bool, partial: bool) -> Ints:
        """Their places in the vector."""
        size, tenors = len(self.factors), self._benchmarks
        matrix = np.eye(size) if self.correlation is None else floats(self.correlation)
        if self.correlation is None and fitted and tenors is not None:
            matrix = np.exp(-0.05 * np.abs(tenors[:, None] - tenors))
        matrix = to_partials(matrix) if partial else matrix
        lower, upper = (self.bounds or {}).get("correlation", _CORRELATION_BOUNDS)
        places = np.full((size, size), -1)
        for i, j in itertools.combinations(range(size), 2):
            name = f"{'partial_' if partial and i else ''}correlation/{i}/{j}"
            parameter = Parameter(name, float(matrix[i, j]), (lower, upper) if fitted else None)
            places[i, j] = places[j, i] = made.append(parameter)
        return places
