"""The schema of the market model, and the grids that its calibration fills."""

from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ratesmith.arrays import Floats, Ints, floats, ints
from ratesmith.autodiff.tape import Shared
from ratesmith.conventions.dates import When, iso, parse_tenor
from ratesmith.market.market import Market
from ratesmith.models.base import (
    MAIN_GRID,
    Bounds,
    ChosenQuotes,
    DiscountCurve,
    Effort,
    FittedSpec,
    ParameterLayout,
    Range,
    Targets,
    check_bounds,
)
from ratesmith.models.libor_market import correlation
from ratesmith.models.libor_market.correlation import RateCorrelation
from ratesmith.models.libor_market.dynamics import GRID_BUCKETS, LiborMarketModel, Surface
from ratesmith.models.parameters import LayoutBuilder, step_days
from ratesmith.models.stochastic_variance import fields as variance_fields
from ratesmith.models.stochastic_variance.fields import VarianceTerms
from ratesmith.schema import Count, Flag, Number, Schema, Shift, example, refuse

MarketModelParameter = Literal[
    "volatility", "skew", "vol_of_variance", "variance_reversion", "long_correlation", "correlation_decay"
]
RANGES = {
    **variance_fields.RANGES,
    **correlation.RANGES,
    "volatility": Range((0, 5), (0.001, 3), 0.15),
    "skew": Range((-2, 2), (-1, 1.5), 1.0),
}
_FITTED_SHIFT, _FITTED_SKEW = 0.03, 0.5
# Where a fitted grid's steps end and its columns stand, in years, as far as the quotes reach.
_GRIDS = {
    "volatility": ((1 / 12, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30), (0, 1, 2, 3, 5, 7, 10, 15, 20, 30)),
    "skew": ((2, 10, 30), (0, 5, 15)),
}
_SMOOTHNESS = {"volatility": 1.0, "skew": 0.5}  # times `smoothness`


class ParameterGrid(Schema):
    """A parameter of each rate through time. It is flat beyond the grid."""

    model_config = example({"until": ["2Y", "10Y"], "years_ahead": [0, 10], "values": [[0.2, 0.15], [0.17, 0.13]]})

    until: list[When] = Field(min_length=1, max_length=GRID_BUCKETS[-1])
    """Each row holds from the previous one's end to this date."""
    years_ahead: list[Annotated[Number, Field(ge=0, le=100)]] = Field(min_length=1, max_length=GRID_BUCKETS[-1])
    """How long after the current period a column's rate starts, rising. Values are linear between the columns."""
    values: list[list[Number]] = Field(max_length=GRID_BUCKETS[-1])
    """A row for each of `until`, and a column for each of `years_ahead`."""

    @model_validator(mode="after")
    def _rectangular(self) -> Self:
        if list(map(len, self.values)) != [len(self.years_ahead)] * len(self.until):
            raise refuse("invalid_terms", f"values must be {len(self.until)} by {len(self.years_ahead)}")
        if (np.diff(self.years_ahead) <= 0).any():
            raise refuse("invalid_terms", "list years_ahead in rising order, each once")
        return self


class LiborMarket(RateCorrelation, VarianceTerms, FittedSpec):
    """Forward rates with dL = volatility (L(0) + shift + skew (L - L(0))) dW, on correlated factors.

    Without a volatility, grids of vols and skews are fitted to the swaptions up to 10 years in expiry and tenor.
    """

    model_config = example({"type": "libor_market", "factor_count": 1, "volatility": 0.2, "skew": 1})
    family: ClassVar[str] = "frozen"
    reads_curve: ClassVar[bool] = True

    type: Literal["libor_market"]
    factor_count: Count = Field(default=3, ge=1, le=8)
    """The principal components of the correlation that are kept."""
    period: Literal["3M", "6M", "1Y"] = "6M"
    """Of the rates, which follow each other from the market date. A trade may span 252 of them."""
    volatility: Number | None = RANGES["volatility"].field()
    """Of every rate, relative to today's forward plus the shift: 0.2 is 20% a year."""
    volatility_grid: ParameterGrid | None = None
    """In place of `volatility`."""
    skew: Number | None = RANGES["skew"].field()
    """1 is lognormal in the rate plus the shift, and 0 is normal. By default fitted with the vols, or else 1."""
    skew_grid: ParameterGrid | None = None
    """In place of `skew`."""
    shift: Shift | None = None
    """Today's forwards plus it must be positive. By default 0.03 where the vols are left out, and otherwise 0."""
    calibrate: list[Literal[MarketModelParameter, "volatility_grid", "skew_grid", "vol_of_variance_steps"]] | None = (
        Field(default=None, max_length=9)
    )
    """More parameters to fit, starting from their given values. There is no stochastic variance unless it is given,
    or named here. Naming a correlation adds the market's spread quotes to the instruments."""
    bounds: dict[MarketModelParameter, Bounds] | None = None
    """[lower, upper] for what is fitted. The manual lists the defaults."""
    smoothness: Number = Field(default=5e-4, ge=1e-6, le=1)
    """A jump of 0.15 between all neighbouring fitted vols weighs like a residual of this on every quote."""
    keep_feller: Flag = True
    """Whether a fit keeps 2 variance_reversion at or above vol_of_variance^2. Simulated risk needs that."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_bounds(self.bounds, RANGES)
        for name in _GRIDS:
            grid, (lower, upper) = getattr(self, f"{name}_grid"), RANGES[name].limits
            if grid and getattr(self, name) is not None:
                raise refuse("invalid_terms", f"give {name} or {name}_grid, not both")
            if grid and not lower <= np.min(grid.values) <= np.max(grid.values) <= upper:
                raise refuse("invalid_terms", f"the values of {name}_grid must lie between {lower} and {upper}")
        if (self.correlation or self.history) and correlation.RANGES.keys() & set(self.calibrate or ()):
            raise refuse("invalid_terms", "a correlation that is given, or comes from a history, cannot be calibrated")
        return self

    @property
    def _has_volatility(self) -> bool:
        return self.volatility is not None or self.volatility_grid is not None

    @property
    def fitted(self) -> list[str]:
        names: list[str] = list(self.calibrate or ())
        for name in () if self._has_volatility else _GRIDS:
            if getattr(self, name) is None and getattr(self, f"{name}_grid") is None and name not in names:
                names.append(f"{name}_grid")
        return self.with_reversion(names)

    @property
    def needs_fit(self) -> bool:
        return bool(self.fitted)

    @property
    def chosen_quotes(self) -> ChosenQuotes:
        return self.calibrate_to or MAIN_GRID

    @property
    def rate_factors(self) -> int:
        return self.factor_count

    @property
    def fits_correlation(self) -> bool:
        return bool(correlation.RANGES.keys() & set(self.fitted))

    @property
    def effort(self) -> Effort:
        return Effort(4, 2, 3, is_stepped=True)

    def _add_surface(
        self, made: LayoutBuilder, name: str, start: float
    ) -> tuple[Surface, Callable[[list[float]], Any]]:
        label, given, today = f"{name}_grid", getattr(self, f"{name}_grid"), made.market.today
        pull = variance_fields.PULL * (name == "skew")  # to its start, for a market that has no smiles
        if given:
            days, years, values = step_days(given.until, today, label), floats(given.years_ahead), given.values
        elif made.targets and label in made.fitted:
            days, years = _fitted_axes(name, made.targets, today)
            values = np.full((len(days), len(years)), start).tolist()
        else:
            place = made.add(name, start, pull)
            return Surface(ints([[place]]), floats([]), floats([0])), lambda found: {name: found[place]}
        places = made.add_grid(name, label, values, self.smoothness * _SMOOTHNESS[name], pull)

        def describe(found: list[float]) -> dict[str, Any]:
            axes = {"until": [iso(day) for day in days.tolist()], "years_ahead": years.tolist()}
            return {label: axes | {"values": floats(found)[places].tolist()}}

        return Surface(places, made.market.curves.view().time(days[:-1]), years), describe

    def layout(self, market: Market, targets: Targets | None) -> ParameterLayout:
        made, given = LayoutBuilder(market, targets, RANGES, self.bounds, self.fitted), self._has_volatility
        shift = (0.0 if given else _FITTED_SHIFT) if self.shift is None else self.shift
        start = float(targets.vols.mean() / max(targets.strikes.mean() + shift, 0.005)) if targets else 0.0
        vol, vol_fields = self._add_surface(made, "volatility", start if self.volatility is None else self.volatility)
        skew, skew_fields = self._add_surface(
            made, "skew", (1.0 if given else _FITTED_SKEW) if self.skew is None else self.skew
        )
        variance, table, first = self.add_variance(made), self.correlation_table(), len(made.parameters)
        for name, default in correlation.DEFAULTS.items() if table is None else ():
            made.add(name, default if getattr(self, name) is None else getattr(self, name), variance_fields.PULL)
        fixed = table and Shared(correlation.given_loadings(*table, self.factor_count))

        def bind(vector: Shared, curve: DiscountCurve) -> LiborMarketModel:
            loadings = fixed or correlation.parametric_loadings(vector, first, self.factor_count)
            return LiborMarketModel(vector, curve, parse_tenor(self.period).years, shift, vol, skew, variance, loadings)

        def describe(values: list[float]) -> dict[str, Any]:
            fields = {"type": self.type, "factor_count": self.factor_count, "period": self.period, "shift": shift}
            fields |= vol_fields(values) | skew_fields(values) | variance.described(values)
            if table is None:
                return fields | dict(zip(correlation.DEFAULTS, values[first:]))
            return fields | {"correlation_years": table[0].tolist(), "correlation": table[1].tolist()}

        constraints = variance.feller(made) if self.keep_feller else None
        return ParameterLayout(made.parameters, bind, describe, made.penalties, constraints=constraints)


def _fitted_axes(name: str, targets: Targets, today: int) -> tuple[Ints, Floats]:
    """Each step ends on the expiry nearest to its usual end. Columns reach as far as a swap of ten years would."""
    ends, ahead = map(floats, _GRIDS[name])
    expiries = np.unique(targets.days)
    years = (expiries - today) / 365
    nearest = np.abs(np.log(years / ends[:, None])).argmin(1)
    last_days = expiries[np.unique(np.append(nearest[:-1], len(years) - 1))]
    return last_days, ahead[: ahead.searchsorted(years[-1] + 9.9) + 1]
