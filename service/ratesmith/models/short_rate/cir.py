"""The Cox-Ingersoll-Ross model, shifted to fit the curve: the CIR++ of Brigo and Mercurio (2006).

    r = x + shift(t),        dx = kappa (theta - x) dt + sigma sqrt(x) dW
    P(t, t + T) = exp(A - B x) without the shift. With h = sqrt(kappa^2 + 2 sigma^2) and D = (1 - exp(-h T)) / h,
    B = D / (1 - L),    A = -2 kappa theta (T + D log(1 - L) / L) / (h + kappa),    L = sigma^2 D / (h + kappa)

The shift never appears: it is what scales each payment's value in the unshifted model to its value today.
Source of the bond: Cox, Ingersoll and Ross (1985).
"""

from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Literal, Self

import jax
import jax.numpy as jnp
import numpy as np
from pydantic import Field, model_validator

from ratesmith.arrays import Floats, Ints, extreme
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.ops import hstack
from ratesmith.autodiff.recurrences import recurrence
from ratesmith.autodiff.tape import Shared, Tracked, concatenate, constant
from ratesmith.cashflows.caplets import Caplets
from ratesmith.cashflows.swap_rates import BondTerms
from ratesmith.market.market import Market
from ratesmith.models.base import Bounds, Effort, FittedSpec, ParameterLayout, Range, Targets, check_bounds
from ratesmith.models.parameters import LayoutBuilder
from ratesmith.models.short_rate.base import ShortRateModel, reversion_stretch
from ratesmith.models.simulator import Frame, Simulator, Step, simulator
from ratesmith.models.stochastic_variance import schemes
from ratesmith.numerics import finite_differences
from ratesmith.numerics.functions import decay_integral
from ratesmith.schema import Number, example

CirParameter = Literal["mean_reversion", "long_term_rate", "volatility", "initial_rate"]
_RANGES = {
    "mean_reversion": Range((0, 5), (0.005, 3), 0.1),
    "long_term_rate": Range((0, 1), (0.001, 0.5), 0.03),
    "volatility": Range((0, 2), (1e-4, 1), 0.05),
    "initial_rate": Range((1e-6, 1), (0.001, 0.5), 0.03),
}
_DEFAULTS = {"mean_reversion": 0.1, "long_term_rate": 0.04, "initial_rate": 0.04}
_NODES, _STEPS, _PULL = 257, 32, 1e-5


def _bond(parameters: jax.Array, life: jax.Array) -> tuple[jax.Array, jax.Array]:
    """A and B of the unshifted bond exp(A - B x), in a form that has no 0 / 0 as sigma vanishes."""
    kappa, theta, sigma, _ = parameters
    speed = jnp.sqrt(kappa**2 + 2 * sigma**2 + 1e-12)
    settling = decay_integral(speed, life)
    lost = (sigma**2 + 1e-30) / (speed + kappa) * settling + 1e-100
    level = -2 * kappa * theta / (speed + kappa) * (life + settling * jnp.log1p(-lost) / lost)
    return level, settling / (1 - lost)


def _log_ratio(parameters: jax.Array, time: jax.Array, maturity: jax.Array) -> tuple[jax.Array, jax.Array]:
    """The same for the bond at `time` over the bond today."""
    (level, exposure), today = _bond(parameters, maturity - time), _bond(parameters, maturity)
    return level - today[0] + today[1] * parameters[3], exposure


def _grid(parameters: jax.Array, last: jax.Array) -> jax.Array:
    """Nodes that reach seven deviations of sqrt(x) by the `last` date, or zero. They are closest near today's."""
    kappa, theta, sigma, start = parameters
    spread = 7 * (sigma + 1e-4) / 2 * jnp.sqrt(decay_integral(kappa, last + 1e-3))
    mean = start + kappa * (theta - start) * decay_integral(kappa, last)
    ends = jnp.sqrt(jnp.stack([jnp.minimum(start, mean), jnp.maximum(start, mean)])) + spread * np.array([-1, 1])
    ends, knee = jnp.maximum(ends, 0) - jnp.sqrt(start), spread / 4
    low, high = jnp.arcsinh(ends / knee)
    return (jnp.sqrt(start) + knee * jnp.sinh(jnp.linspace(low, high, _NODES))) ** 2


@kernel((4,))
def _payoff(
    weight: jax.Array,
    parameters: jax.Array,
    *,
    time: jax.Array,
    last: jax.Array,
    start: jax.Array,
    end: jax.Array,
    payment: jax.Array,
) -> jax.Array:
    """sum_i w_i R(start_i) R(payment_i) / R(end_i) at each node, where R(T) = P(time, T) / P(0, T) without the shift.

    weight               (terms,)  w: each term's value today
    parameters           (4,)      kappa, theta, sigma and x(0)
    time, last           ()        years to this exercise date, and to the right's last, which sets the grid
    start, end, payment  (terms,)  years from today
    """
    first, second, third = (jnp.stack(_log_ratio(parameters, time, maturity)) for maturity in (start, end, payment))
    level, exposure = first - second + third
    return jnp.exp(level - exposure * _grid(parameters, last)[:, None]) @ weight


@recurrence(16)
def _step_back(continuation: jax.Array, payoff: jax.Array, link: jax.Array) -> jax.Array:
    """Solves u_t + kappa (theta - x) u_x + sigma^2 x u_xx / 2 = x u back to the date before, from the better choice.

    continuation, payoff  (nodes,)  the values of holding on and of exercise
    link                  (7,)      the four parameters; years from the date before; years to the last date; and 1 on
                                    a first date, where every node gets the value at x(0)
    """
    parameters, (length, last, is_first) = link[:4], link[4:]
    kappa, theta, sigma, start = parameters
    x = _grid(parameters, last)
    given = finite_differences.generator(x, kappa * (theta - x), sigma**2 * x, x)
    gain = payoff - continuation
    # An exercise today meets no kink, as the state is known.
    chosen = continuation + jnp.where(
        length > 0, finite_differences.positive_part(gain), gain * (jnp.interp(start, x, gain) > 0)
    )
    values = jax.lax.scan(
        lambda u, _: (finite_differences.step_back(u, given, length / _STEPS), None), chosen, length=_STEPS
    )[0]
    return jnp.where(is_first, finite_differences.cubic_at(start, x, values), values)


@dataclass(frozen=True)
class CirModel(ShortRateModel):
    vector: Shared
    nodes, step = _NODES, _step_back

    def read(self, owner: Ints) -> Tracked:
        return self.vector.take(np.broadcast_to(np.arange(4), (len(owner), 4)), owner[:, None])

    def on_grid(self, terms: BondTerms, time: Floats, owner: Ints, previous: Ints) -> tuple[Tracked, Tracked]:
        is_first = previous == np.arange(len(time))
        right = is_first.cumsum() - 1
        last, parameters = extreme(np.maximum, time, right, len(time), 0)[right], self.read(owner)
        rest = np.column_stack([time - time[previous] * ~is_first, last, is_first])
        links = hstack([parameters, rest])
        return _payoff(
            terms.weight, parameters, time=time, last=last, start=terms.start, end=terms.end, payment=terms.payment
        ), links

    def unit_values(self, time: Floats, owner: Ints) -> Floats:
        return np.exp(-_log_bond(self.read(owner), time=time, maturity=time).value[:, 0])

    def overnight_stretch(self, caplets: Caplets, delay: Floats) -> Tracked:
        return reversion_stretch(self.read(caplets.owner)[:, 0], caplets, delay)


@kernel()
def _transition(parameters: jax.Array, *, step: jax.Array, left: jax.Array) -> jax.Array:
    """A step's `schemes.coefficients`. Under a bond's measure, x reverts at kappa + sigma^2 B(left).

    parameters  (4,)  kappa, theta, sigma and x(0)
    step, left  ()    years: the step's length, and the numeraire's life from its middle, 0 for the bank account
    """
    kappa, theta, sigma, _ = parameters
    return schemes.coefficients(kappa + sigma**2 * _bond(parameters, left)[1], kappa * theta, sigma, step)


@cache
def _step(scheme: schemes.Scheme) -> Step:
    def step(given: jax.Array, state: jax.Array, normals: jax.Array) -> jax.Array:
        x = scheme(given, state[0], normals[0]).variance
        return jnp.stack([x, state[1] - given[3] * (jnp.maximum(state[0], 0) + jnp.maximum(x, 0)) / 2])

    return step


@kernel()
def _log_bond(parameters: jax.Array, *, time: jax.Array, maturity: jax.Array) -> jax.Array:
    """The loadings on (1, x, l) of log P(time, maturity) / P(0, maturity) + l, where l is minus the integral of x.

    parameters      (4,)  kappa, theta, sigma and x(0)
    time, maturity  ()    years from today
    """
    level, exposure = _log_ratio(parameters, time, maturity)
    return jnp.array([level, -exposure, 1])


class _Paths(Simulator):
    """The state is x, and minus its integral."""

    state_names = ("x",)

    def __init__(self, model: CirModel, frame: Frame) -> None:
        super().__init__(frame)
        kappa, theta, sigma, _ = model.vector.value[:, None]
        self.model, self.noises, self.step = model, 1, _step(self.variance_scheme(kappa * theta, sigma))
        self.take_steps()

    def initial(self) -> Tracked:
        return concatenate([self.model.read(self.owners(1))[:, 3], constant([0.0])])

    def coefficients(self, times: Floats) -> Tracked:
        step, horizon = np.diff(times), self.frame.horizon
        left = 0.0 if horizon is None else horizon - times[1:] + step / 2
        return _transition(self.model.read(self.owners(len(step))), step=step, left=left)

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        parameters, horizon = self.model.read(self.owners(len(time))), self.frame.horizon
        own = _log_bond(parameters, time=time, maturity=maturity)
        return own if horizon is None else own - _log_bond(parameters, time=time, maturity=horizon)


simulator.register(CirModel, _Paths)


class Cir(FittedSpec):
    """The short rate is x plus a shift that fits the discount curve, and may be negative.
    dx = mean_reversion (long_term_rate - x) dt + volatility sqrt(x) dW. Without a volatility, it is calibrated."""

    model_config = example({"type": "cir", "mean_reversion": 0.1, "long_term_rate": 0.04, "volatility": 0.04})
    family: ClassVar[str] = "short_rate"

    type: Literal["cir"]
    mean_reversion: Number | None = _RANGES["mean_reversion"].field()
    """Per year. By default 0.1."""
    long_term_rate: Number | None = _RANGES["long_term_rate"].field()
    """The level that x reverts to. By default 0.04."""
    volatility: Number | None = _RANGES["volatility"].field()
    """Times sqrt(x), it is the normal vol."""
    initial_rate: Number | None = _RANGES["initial_rate"].field()
    """Today's x. By default 0.04."""
    calibrate: list[CirParameter] | None = Field(default=None, max_length=4)
    """More parameters to fit, starting from their given values."""
    bounds: dict[CirParameter, Bounds] | None = None
    """[lower, upper] for what is fitted. The manual lists the defaults."""

    @model_validator(mode="after")
    def _plausible_bounds(self) -> Self:
        check_bounds(self.bounds, _RANGES)
        return self

    @property
    def needs_fit(self) -> bool:
        return self.volatility is None or bool(self.calibrate)

    @property
    def effort(self) -> Effort:
        return Effort(option=10, is_stepped=True)

    def layout(self, market: Market, targets: Targets | None) -> ParameterLayout:
        fitted = [*(self.calibrate or ()), *["volatility"] * (self.volatility is None)]
        made = LayoutBuilder(market, targets, _RANGES, self.bounds, fitted)
        values = _DEFAULTS | self.model_dump(exclude_none=True)
        values.setdefault(
            "volatility", float(targets.vols.mean() / np.sqrt(values["initial_rate"])) if targets else 0.0
        )
        for name in _RANGES:
            made.add(name, values[name], _PULL * (name != "volatility"))

        def describe(found: list[float]) -> dict[str, Any]:
            return {"type": self.type, **dict(zip(_RANGES, found))}

        return ParameterLayout(made.parameters, CirModel, describe, made.penalties)
