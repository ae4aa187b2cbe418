"""The Bachelier and shifted Black formulas, and their inverses.

They work on the time value, the price of the option that is out of the money. It is the same for a call and a
put, and keeps its relative accuracy far from the money. Prices here are per unit of annuity.
Sources: Bachelier (1900) and Black (1976). N and n are the standard normal distribution and density.
"""

from typing import Literal, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.kernels import MANY_ROWS, kernel
from ratesmith.autodiff.tape import Tracked, constant, sweep
from ratesmith.errors import RatesmithError
from ratesmith.numerics.functions import newton, normal_cdf, normal_pdf

VolUnit = Literal["normal", "lognormal"]

_NO_VARIANCE = 1e-28
UNDERFLOW = 1e-200


def _out_of_the_money(forward: jax.Array, strike: jax.Array) -> jax.Array:
    """1 if the call is, -1 if the put is. The tie must break as in `intrinsic_value`, for the gradient's sake."""
    return jnp.where(strike >= forward, 1.0, -1.0)


def intrinsic_value(forward: Tracked, strike: Tracked, sign: Floats) -> Tracked:
    """`sign` is 1 for a call on the rate and -1 for a put."""
    return (forward - strike) * np.where((strike.value >= forward.value) == (sign > 0), 0.0, sign)


@kernel(MANY_ROWS)
def bachelier_time_value(forward: jax.Array, strike: jax.Array, variance: jax.Array) -> jax.Array:
    """sqrt(v) (d N(d) + n(d)), with d = -|F - K| / sqrt(v). Bachelier (1900).

    forward, strike  ()  F and K: rates as decimals, of either sign
    variance         ()  v: the normal vol squared, times the years to expiry
    """
    live = variance > _NO_VARIANCE
    deviation = jnp.sqrt(jnp.where(live, variance, 1.0))
    d = _out_of_the_money(forward, strike) * (forward - strike) / deviation
    return jnp.where(live, deviation * (d * normal_cdf(d) + normal_pdf(d)), 0.0)


@kernel(MANY_ROWS)
def black_time_value(forward: jax.Array, strike: jax.Array, variance: jax.Array) -> jax.Array:
    """s (F N(s d) - K N(s (d - sqrt(v)))), with d = log(F / K) / sqrt(v) + sqrt(v) / 2. Black (1976).

    s is 1 if K >= F, and -1 otherwise. The value is zero unless both are positive.
    forward, strike  ()  F and K: rates as decimals, already shifted
    variance         ()  v: the lognormal vol squared, times the years to expiry
    """
    live = (variance > _NO_VARIANCE) & (forward > 0) & (strike > 0)
    forward, strike, variance = (jnp.where(live, x, 1.0) for x in (forward, strike, variance))
    sign, deviation = _out_of_the_money(forward, strike), jnp.sqrt(variance)
    d = jnp.log(forward / strike) / deviation + deviation / 2
    return jnp.where(live, sign * (forward * normal_cdf(sign * d) - strike * normal_cdf(sign * (d - deviation))), 0.0)


@kernel()
def normal_deviation(time_value: jax.Array, forward: jax.Array, strike: jax.Array) -> jax.Array:
    """The sqrt(v) at which `bachelier_time_value` is this price: the normal vol times the root of time.

    The log price is concave in log sqrt(v), so Newton converges from below.
    time_value       ()  per unit of annuity
    forward, strike  ()  rates as decimals
    """
    target = jnp.maximum(time_value, UNDERFLOW)
    distance = jnp.abs(forward - strike)
    far = distance / jnp.sqrt(2 * jnp.log(jnp.maximum(distance / target, np.e)))
    start = jnp.log(jnp.maximum(jnp.maximum(target * np.sqrt(2 * np.pi), far), 1e-13))

    def gap(x: jax.Array) -> jax.Array:
        return jnp.log(bachelier_time_value.function(forward, strike, jnp.exp(2 * x))) - jnp.log(target)

    return jnp.exp(newton(gap, start, steps=7, reach=2.0))


def _rate_scale(forward: jax.Array, strike: jax.Array) -> jax.Array:
    """(F - K) / log(F / K): the ratio of normal to lognormal vol at zero time."""
    half = jnp.log(forward / strike) / 2
    small = jnp.abs(half) < 1e-4
    safe = jnp.where(small, 1.0, half)
    return jnp.sqrt(forward * strike) * jnp.where(small, 1 + half**2 / 6, jnp.sinh(safe) / safe)


@kernel()
def _to_normal(vol: jax.Array, forward: jax.Array, strike: jax.Array, *, time: jax.Array) -> jax.Array:
    """The normal vol that gives Black's price. Where that price underflows, its limit vol (F - K) / log(F / K).

    vol              ()  lognormal, per root of a year
    forward, strike  ()  F and K, already shifted
    time             ()  years to expiry
    """
    price = black_time_value.function(forward, strike, vol**2 * time)
    priced = price > UNDERFLOW
    deviation = normal_deviation.function(jnp.where(priced, price, forward), forward, strike)
    return jnp.where(priced, deviation / jnp.sqrt(jnp.where(priced, time, 1.0)), vol * _rate_scale(forward, strike))


@kernel(differentiable=False)
def _to_lognormal(vol: jax.Array, forward: jax.Array, strike: jax.Array, *, time: jax.Array) -> jax.Array:
    """The lognormal vol that gives Bachelier's price; NaN if that is min(F, K) or more, which Black's never reaches.

    vol              ()  normal, per root of a year
    forward, strike  ()  F and K, already shifted
    time             ()  years to expiry
    """
    price = bachelier_time_value.function(forward, strike, vol**2 * time)
    lower_bound = vol / _rate_scale(forward, strike)

    def gap(x: jax.Array) -> jax.Array:
        return jnp.log(black_time_value.function(forward, strike, jnp.exp(2 * x) * time) / price)

    solved = jnp.where(price > UNDERFLOW, jnp.exp(newton(gap, jnp.log(lower_bound), steps=40, reach=1.0)), lower_bound)
    return jnp.where(price < jnp.minimum(forward, strike), solved, jnp.nan)


class Options(NamedTuple):
    """Options on rates. `time` is the years over which variance builds up."""

    forward: Tracked
    strike: Tracked
    time: Floats

    def take(self, index: Ints) -> "Options":
        return Options(self.forward[index], self.strike[index], self.time[index])


class Vols(NamedTuple):
    value: Tracked
    unit: VolUnit = "normal"
    shift: float = 0.0

    def shifted(self, options: Options) -> tuple[Tracked, Tracked]:
        forward, strike = options.forward + self.shift, options.strike + self.shift
        if (refused := (forward.value <= 0) | (strike.value <= 0)).any():
            at = refused.argmax()
            raise RatesmithError(
                "below_shift",
                f"a model with a shift of {self.shift:g} cannot price a forward of "
                f"{options.forward.value[at]:.6g} and a strike of {options.strike.value[at]:.6g}; "
                "use a larger shift or a normal vol",
            )
        return forward, strike

    def time_value(self, options: Options) -> Tracked:
        variance = self.value * self.value * options.time
        if self.unit == "normal":
            return bachelier_time_value(options.forward, options.strike, variance)
        return black_time_value(*self.shifted(options), variance)

    def as_normal(self, options: Options) -> Tracked:
        if self.unit == "normal":
            return self.value
        return _to_normal(self.value, *self.shifted(options), time=options.time)

    def converted(self, options: Options, unit: VolUnit, shift: float) -> Floats:
        """The vols that give the same prices in another unit."""
        if (unit, shift) == (self.unit, self.shift):
            return self.value.value
        normal = self.as_normal(options)
        if unit == "normal":
            return normal.value
        vols = _to_lognormal(normal, *Vols(normal, unit, shift).shifted(options), time=options.time).value
        if np.isnan(vols).any():
            raise RatesmithError(
                "no_implied_vol", "the price is above what any lognormal vol gives; use a larger shift"
            )
        return vols


def implied_normal_vol(time_value: Tracked, options: Options) -> Tracked:
    return normal_deviation(time_value, options.forward, options.strike) / np.sqrt(options.time)


class Strips(NamedTuple):
    """Groups of options that are quoted at one flat vol, as the caplets of a cap are."""

    options: Options
    annuity: Tracked
    group: Ints
    size: int

    def total(self, time_values: Tracked) -> Tracked:
        return (time_values * self.annuity).sum_by(self.group, self.size)

    def time_value(self, flat: Vols) -> Tracked:
        return self.total(flat._replace(value=flat.value[self.group]).time_value(self.options))

    def _with_vega(self, flat: Vols) -> tuple[Tracked, Floats]:
        vol = constant(flat.value.value)
        price = self.time_value(flat._replace(value=vol))
        return price, sweep([(price, np.ones(self.size))], 1, only=vol)[vol]

    def solve(self, target: Floats, guess: Vols) -> Floats:
        """The flat vols that give these time values, by Newton on logarithms; NaN where there is none."""
        vol, wanted = guess.value.value, target > UNDERFLOW
        error = np.zeros(self.size)
        for _ in range(60):
            price, vega = self._with_vega(guess._replace(value=constant(vol)))
            with np.errstate(all="ignore"):
                error = np.where(wanted, np.log(price.value / target), 0.0)
                step = np.clip(np.nan_to_num(-error * price.value / (vega * vol), nan=1.0), -1, 1) * wanted
            vol = vol * np.exp(step)
            if np.abs(step).max(initial=0) < 1e-9:  # the next step would be its square
                break
        return np.where(wanted & (np.abs(error) < 1e-6) & (vol < 100), vol, np.nan)

    def implied(self, target: Tracked, solution: Vols) -> Tracked:
        """Puts a solution on the tape, by the implicit function theorem: one more Newton step with its slope held."""
        price, vega = self._with_vega(solution)
        step = (target - price) * np.divide(1.0, vega, out=np.zeros(self.size), where=vega > UNDERFLOW)
        return step + (solution.value.value - step.value)


def butterflies(strike: Floats, call: Floats, smile: Ints) -> Ints:
    """The places of the call prices that lie above the chord of their neighbours in the same smile."""
    order = np.lexsort((strike, smile))
    strike, call, smile = strike[order], call[order], smile[order]
    with np.errstate(all="ignore"):
        slope = np.diff(call) / np.diff(strike)
        return order[1:-1][(smile[2:] == smile[:-2]) & (np.diff(slope) < -1e-9)]
