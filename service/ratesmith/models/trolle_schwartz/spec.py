"""The schema of the Trolle-Schwartz model, and where its calibration starts."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ratesmith.arrays import ints
from ratesmith.market.market import Market
from ratesmith.models.base import (
    MAIN_SMILES,
    Bounds,
    ChosenQuotes,
    Effort,
    FittedSpec,
    Parameter,
    ParameterLayout,
    Penalty,
    Range,
    Targets,
    check_bounds,
)
from ratesmith.models.own_curve import discount_codes
from ratesmith.models.stochastic_variance import feller
from ratesmith.models.trolle_schwartz.dynamics import PAPER_STATES, PARAMETERS, TrolleSchwartzModel
from ratesmith.models.trolle_schwartz.factor import Hump
from ratesmith.schema import Flag, Number, Rate, Schema, example, refuse

MAX_FACTORS = 3

HumpParameter = Literal["kappa", "theta", "sigma", "alpha0", "alpha1", "gamma", "rho", "v0"]
State = Annotated[Number, Field(ge=-1e6, le=1e6)]

RANGES = {
    "kappa": Range((0, 20), (0.01, 10), 1.0),
    "theta": Range((0, 100), (0.01, 20), 1.0),
    "sigma": Range((0, 10), (0.01, 5), 1.0),
    "alpha0": Range((-0.5, 0.5), (-0.1, 0.1), 0.01),
    "alpha1": Range((-0.5, 0.5), (-0.2, 0.2), 0.01),
    "gamma": Range((0, 10), (0.005, 5), 0.5),
    "rho": Range((-1, 1), (-0.95, 0.95), 0.5),
    "v0": Range((0, 100), (0.01, 20), 1.0),
}
# By the number of factors: each one's kappa, gamma and rho, and its alpha0 and alpha1 as shares of the quoted vols.
# They are far apart, since equal factors are a saddle point that a fit does not leave.
_STARTS = (
    ((0.3, 0.1, 0.0, 1.0, 0.07),),
    ((0.15, 0.06, 0.5, 0.7, 0.04), (1.0, 0.4, -0.5, 0.5, 0.3)),
    ((0.15, 0.04, 0.5, 0.5, 0.02), (0.5, 0.3, 0.5, 0.0, 0.5), (1.5, 0.35, -0.5, 0.8, 0.1)),
)
_PULL = 3e-5  # a move of one typical size weighs like a residual of 0.3 bp on every instrument
PAPER_FACTOR = {"kappa": 0.0553, "sigma": 0.3325, "alpha0": 0.0045, "alpha1": 0.0131, "gamma": 0.3341, "rho": 0.4615}


class TrolleSchwartzFactor(Schema):
    """Forward rates `t` years ahead have the normal vol (alpha0 + alpha1 t) exp(-gamma t) sqrt(v), where
    dv = kappa (theta - v) dt + sigma sqrt(v) dZ."""

    model_config = example({**PAPER_FACTOR, "theta": 1, "v0": 1})

    kappa: Number | None = RANGES["kappa"].field()
    """The variance's mean reversion, per year."""
    theta: Number | None = RANGES["theta"].field()
    """The variance's long-run level. By default 1, since the alphas already set the scale."""
    sigma: Number | None = RANGES["sigma"].field()
    """The vol of the variance."""
    alpha0: Number | None = RANGES["alpha0"].field()
    """The short rate's vol at a variance of 1."""
    alpha1: Number | None = RANGES["alpha1"].field()
    """The hump. It may be zero."""
    gamma: Number | None = RANGES["gamma"].field()
    """The decay of the vol with maturity, per year. It may be zero."""
    rho: Number | None = RANGES["rho"].field()
    """The correlation of the factor with its variance."""
    v0: Number | None = RANGES["v0"].field()
    """Today's variance."""
    x: State | None = None
    """With `long_rate`: today's state of the curve. By default 0."""
    phi: list[State] | None = Field(default=None, min_length=6, max_length=6)
    """With `long_rate`: the six auxiliary states of Trolle and Schwartz. By default zeros."""

    @property
    def state(self) -> list[float]:
        return [self.x or 0.0, *(self.phi or [0.0] * 6)]


class TrolleSchwartz(FittedSpec):
    """A Heath-Jarrow-Morton model with humped vols and unspanned stochastic volatility.

    What a factor leaves out is calibrated, by default to the smiles of 1, 2, 5 and 10 years in expiry and tenor.
    """

    model_config = example({"type": "trolle_schwartz", "factors": [{**PAPER_FACTOR, "theta": 1, "v0": 1}]})
    family: ClassVar[str] = "frozen"

    type: Literal["trolle_schwartz"]
    factors: list[TrolleSchwartzFactor] = Field(default=[TrolleSchwartzFactor()], min_length=1, max_length=MAX_FACTORS)
    """Independent of each other. By default one, calibrated."""
    long_rate: Rate | None = None
    """Chooses the time-homogeneous form: the model's own curve, from this flat continuous rate and the factors' `x`
    and `phi`, replaces the market's discount curve."""
    calibrate: list[HumpParameter] | None = Field(default=None, max_length=PARAMETERS)
    """More parameters to fit, in every factor, starting from their given values."""
    bounds: dict[HumpParameter, Bounds] | None = None
    """[lower, upper] for what is fitted. The manual lists the defaults."""
    keep_feller: Flag = True
    """Whether a fit keeps 2 kappa theta at or above sigma^2. Simulated risk needs that."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_bounds(self.bounds, RANGES)
        if self.long_rate is None and any(any(factor.state) for factor in self.factors):
            raise refuse(
                "invalid_terms", "x and phi shape the model's own curve; give long_rate too, or leave them out"
            )
        return self

    def fitted(self, factor: TrolleSchwartzFactor) -> list[str]:
        left_out = [name for name in Hump._fields if name != "theta" and getattr(factor, name) is None]
        return [*left_out, *(self.calibrate or ())]

    @property
    def effort(self) -> Effort:
        return Effort(2.5 * len(self.factors), len(self.factors), 2 * len(self.factors), is_stepped=True)

    @property
    def rate_factors(self) -> int:
        return len(self.factors)

    @property
    def own_curve(self) -> bool:
        return self.long_rate is not None

    @property
    def needs_fit(self) -> bool:
        return any(map(self.fitted, self.factors))

    @property
    def chosen_quotes(self) -> ChosenQuotes:
        """Quotes at the money say nothing of sigma and rho."""
        return self.calibrate_to or MAIN_SMILES

    def on_the_markets_curve(self) -> Self:
        factors = [factor.model_copy(update={"x": None, "phi": None}) for factor in self.factors]
        return self.model_copy(update={"factors": factors, "long_rate": None})

    def parameters(self, vol: float, fitting: bool) -> list[Parameter]:
        """Each factor's `Hump`, as given or else at its start for normal vols of about `vol`."""
        found = []
        for number, (factor, shape) in enumerate(zip(self.factors, _STARTS[len(self.factors) - 1])):
            values = {"theta": 1.0, "v0": 1.0, **dict(zip(("kappa", "gamma", "rho"), shape))}
            values |= {"alpha0": shape[3] * vol, "alpha1": shape[4] * vol} | factor.model_dump(exclude_none=True)
            values.setdefault("sigma", float(np.sqrt(values["kappa"] * values["theta"])))
            for name in Hump._fields:
                lower, upper = (self.bounds or {}).get(name, RANGES[name].bounds)  # type: ignore[call-overload]
                bounds = (lower, upper) if fitting and name in self.fitted(factor) else None
                found.append(Parameter(f"factors/{number}/{name}", values[name], bounds, RANGES[name].scale))
        return found

    def held(self, values: Sequence[float]) -> dict[str, Any]:
        """The fields of this model with the parameters, and perhaps the states and the long rate, of a vector."""
        size = len(self.factors)
        factors: list[dict[str, Any]] = [dict(zip(Hump._fields, values[n * PARAMETERS :])) for n in range(size)]
        if len(values) == size * PARAMETERS:
            return {"type": self.type, "factors": factors}
        for number, factor in enumerate(factors):
            factor["x"], *factor["phi"] = values[size * PARAMETERS + number * PAPER_STATES :][:PAPER_STATES]
        return {"type": self.type, "factors": factors, "long_rate": values[-1]}

    def layout(self, market: Market, targets: Targets | None) -> ParameterLayout:
        size = len(self.factors)
        parameters = self.parameters(float(targets.vols.mean()) if targets else 0, bool(targets))
        if self.long_rate is not None:
            names = ["x", *(f"phi/{place}" for place in range(6))]
            for number, factor in enumerate(self.factors):
                parameters += [Parameter(f"factors/{number}/{n}", value) for n, value in zip(names, factor.state)]
            parameters.append(Parameter("long_rate", self.long_rate))
        layout = ParameterLayout(
            parameters, lambda vector: TrolleSchwartzModel(vector, size, discount_codes(market)), self.held
        )
        if targets:
            firmness, layout.rugged = len(targets.days) ** 0.5, True
            layout.penalties = [Penalty(_PULL * firmness / p.scale, n) for n, p in enumerate(parameters) if p.bounds]
            places = ints([[n * PARAMETERS + place for place in range(3)] for n in range(size)])
            places = places[[any(parameters[place].bounds for place in own) for own in places]]
            if self.keep_feller and len(places):
                layout.constraints = feller.constraint(places, firmness)
        return layout
