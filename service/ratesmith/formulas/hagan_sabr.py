"""Hagan's normal vol for the SABR model. Hagan, Kumar, Lesniewski and Woodward (2002).

    dF = a F^beta dW,        da = nu a dZ,        a(0) = alpha,        dW dZ = rho dt

Forwards and strikes arrive already shifted. The expansion can turn negative, or imply a negative density, at long
expiries and low strikes: `checked` refuses the first and reports the second.
"""

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Ints, Mask
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.tape import Tracked
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Options, bachelier_time_value
from ratesmith.numerics.functions import newton, refined
from ratesmith.warning_log import WarningLog

_ROWS = (64, 2048)


def _time_correction(level: jax.Array, beta: jax.Array, rho: jax.Array, nu: jax.Array, time: jax.Array) -> jax.Array:
    """`level` is alpha / F^(1 - beta), the lognormal vol at zero time."""
    return 1 + time * (-beta * (2 - beta) * level**2 / 24 + rho * beta * nu * level / 4 + (2 - 3 * rho**2) * nu**2 / 24)


def _z_over_x(z: jax.Array, rho: jax.Array) -> jax.Array:
    small = jnp.abs(z) < 1e-4
    safe = jnp.where(small, 1.0, z)
    square = safe * (safe - 2 * rho)
    x = jnp.log1p((square / (jnp.sqrt(1 + square) + 1) + safe) / (1 - rho))
    return jnp.where(small, 1 - rho * z / 2 + (2 - 3 * rho**2) * z**2 / 12, safe / x)


@kernel(_ROWS)
def normal_vol(
    forward: jax.Array,
    strike: jax.Array,
    alpha: jax.Array,
    beta: jax.Array,
    rho: jax.Array,
    nu: jax.Array,
    *,
    time: jax.Array,
) -> jax.Array:
    """alpha (F K)^(beta / 2) x S(m) / S((1 - beta) m) x z / X(z) x (1 + c T).

        m = log(F / K),        l = alpha (F K)^((beta - 1) / 2),        z = nu m / l
        S(m) = 1 + m^2 / 24 + m^4 / 1920,        X(z) = log((sqrt(1 - 2 rho z + z^2) + z - rho) / (1 - rho))
        c = -beta (2 - beta) l^2 / 24 + rho beta nu l / 4 + (2 - 3 rho^2) nu^2 / 24

    forward, strike  ()  F and K: shifted rates as decimals
    alpha            ()  in rate^(1 - beta) per root of a year
    beta, rho        ()  the exponent, and the correlation
    nu               ()  the lognormal vol of the vol, per root of a year
    time             ()  T: years to expiry
    """
    moneyness, middle = jnp.log(forward / strike), jnp.sqrt(forward * strike)
    level = alpha * jnp.exp((beta - 1) * jnp.log(middle))

    def series(x: jax.Array) -> jax.Array:
        return 1 + x**2 / 24 + x**4 / 1920

    backbone = level * middle * series(moneyness) / series((1 - beta) * moneyness)
    return backbone * _z_over_x(nu * moneyness / level, rho) * _time_correction(level, beta, rho, nu, time)


@kernel(_ROWS)
def alpha_from_atm(
    forward: jax.Array, atm: jax.Array, rho: jax.Array, nu: jax.Array, *, beta: jax.Array, time: jax.Array
) -> jax.Array:
    """The root of the cubic alpha F^beta (1 + c T) = atm, with c as in `normal_vol` at K = F; NaN if none is found.

    forward              ()  F: the shifted rate, as a decimal
    atm                  ()  the normal vol at the money
    rho, nu, beta, time  ()  as in `normal_vol`
    """

    def gap(ratio: jax.Array) -> jax.Array:
        return ratio * _time_correction(ratio * atm / forward, beta, rho, nu, time) - 1

    ratio = newton(gap, 1 / jnp.maximum(_time_correction(0 * atm, beta, rho, nu, time), 0.5), steps=10, reach=0.5)
    is_root = (ratio > 0) & (jnp.abs(gap(ratio)) < 1e-10)
    return jnp.where(is_root, refined(gap, ratio), jnp.nan) * atm * forward**-beta


@kernel(_ROWS, differentiable=False)
def _butterfly(
    forward: jax.Array,
    strike: jax.Array,
    alpha: jax.Array,
    beta: jax.Array,
    rho: jax.Array,
    nu: jax.Array,
    *,
    time: jax.Array,
) -> jax.Array:
    """C(0.99 K) - 2 C(K) + C(1.01 K), for calls C at `normal_vol`; NaN if one of those vols is not positive.

    forward, strike, alpha, beta, rho, nu, time: as there
    """
    strikes = strike * np.array([0.99, 1.0, 1.01])
    vols = normal_vol.function(forward, strikes, alpha, beta, rho, nu, time=time)
    calls = bachelier_time_value.function(forward, strikes, vols**2 * time) + jnp.maximum(forward - strikes, 0)
    return jnp.where((vols > 0).all(), calls[0] - 2 * calls[1] + calls[2], jnp.nan)


def negative_density(options: Options, parameters: list[Tracked]) -> Mask:
    """Where a narrow butterfly around the strike has a negative price. `parameters` are alpha, beta, rho and nu."""
    return ~(_butterfly(options.forward, options.strike, *parameters, time=options.time).value >= -1e-15)


def shifted(options: Options, shift: float, remedy: str) -> Options:
    lowest = min(options.forward.value.min(initial=1), options.strike.value.min(initial=1))
    if lowest + shift <= 0:
        raise RatesmithError(
            "below_shift", f"SABR with a shift of {shift:g} cannot price a rate of {lowest:.6g}; {remedy}"
        )
    return Options(options.forward + shift, options.strike + shift, options.time)


def positive_vol(options: Options, parameters: list[Tracked], remedy: str) -> Tracked:
    """The normal vols of options whose forwards and strikes are already shifted."""
    vol = normal_vol(options.forward, options.strike, *parameters, time=options.time)
    if (broken := ~(vol.value > 0)).any():
        raise RatesmithError(
            "sabr_breakdown",
            f"Hagan's SABR expansion gives no positive vol at {options.time[broken.argmax()]:.3g} years "
            f"and this strike; {remedy}",
        )
    return vol


def checked(options: Options, parameters: list[Tracked], owner: Ints, warnings: WarningLog, remedy: str) -> Tracked:
    """The same, with a warning where the density is negative."""
    vol = positive_vol(options, parameters, remedy)
    detail = "the SABR smile has a negative density at this strike, so prices near it hold a butterfly arbitrage"
    warnings.add_where(negative_density(options, parameters), owner, "negative_density", detail)
    return vol
