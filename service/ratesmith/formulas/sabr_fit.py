"""Fits SABR's rho and nu to one smile's normal vols, by least squares. Alpha keeps the vol at the money exact.

Tests: `tests/market/vols/test_sabr_fit.py`, against SciPy's least squares and by bumping.
"""

from functools import partial

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, Mask
from ratesmith.autodiff.kernels import Kernel, kernel
from ratesmith.autodiff.tape import Shared, Tracked
from ratesmith.formulas import hagan_sabr
from ratesmith.numerics import least_squares, two_parameter_fit

STRIKE_BUCKETS = (16, 64, 512, 10_000)
# One size, so that a smile's rounding never hangs on how many others are fitted with it. A block waits for its slowest.
_ROWS = (32,)
_BOUNDS = np.array([[-0.99, 1e-3], [0.99, 10.0]])
_START_NU, _MOST_START_NU = 0.6, 2.0  # at one year, and at any expiry
_STRAYED = 0.15  # in rho or nu
_PULL = 1e-6  # toward the start, to decide rho and nu where a smile has a single quote


def _start(time: jax.Array) -> jax.Array:
    return jnp.stack([0 * time, jnp.minimum(_START_NU / jnp.sqrt(time), _MOST_START_NU)])


def _reach(parameters: jax.Array) -> jax.Array:
    """Of one step. Nu keeps well clear of zero, where rho has no effect."""
    return jnp.stack([0.5, 0.6 * parameters[1] + 0.002])


def _residuals(
    forward: jax.Array,
    atm: jax.Array,
    quoted: jax.Array,
    offsets: jax.Array,
    beta: jax.Array,
    time: jax.Array,
    parameters: jax.Array,
) -> tuple[jax.Array, jax.Array]:
    rho, nu = parameters
    alpha = hagan_sabr.alpha_from_atm.function(forward, atm, rho, nu, beta=beta, time=time)
    vols = hagan_sabr.normal_vol.function(forward, forward + offsets, alpha, beta, rho, nu, time=time)
    return (vols - quoted) * (offsets != 0), (parameters - _start(time)) * _PULL


@kernel(_ROWS, differentiable=False)
def fit(
    forward: jax.Array,
    atm: jax.Array,
    quoted: jax.Array,
    *,
    offsets: jax.Array,
    beta: jax.Array,
    time: jax.Array,
    near: jax.Array,
) -> jax.Array:
    """Rho and nu at the least sum of (normal_vol(forward + offset) - quoted)^2, or NaN; that sum; and its Hessian.

    forward          ()          the shifted rate, as a decimal
    atm              ()          the normal vol at the money
    quoted, offsets  (strikes,)  normal vols, and their strikes less the forward. An offset of zero is padding.
    beta, time       ()          as in `hagan_sabr.normal_vol`
    near             (2,)        rho and nu of a like smile to start from, or NaN
    """
    residuals, is_near = partial(_residuals, forward, atm, quoted, offsets, beta, time), near[1] > 0
    start = jnp.where(is_near, near, _start(time))
    solution, squares, hessian = two_parameter_fit.minimise(residuals, start, is_near, jnp.asarray(_BOUNDS), _reach)
    pulls = (solution - _start(time)) * _PULL
    return jnp.hstack([solution, jnp.maximum(squares - pulls @ pulls, 0), hessian])


# Searches from a like smile's fit all take about three steps, so a larger block waits for none.
_fit_nearby = Kernel(fit.function, (128,), differentiable=False)


def _searched(forward: Floats, atm: Floats, quoted: Floats, offsets: Floats, beta: Floats, time: Floats) -> Floats:
    """Rho and nu by the general solver, which is slow but follows a narrow valley."""
    count, width = offsets.shape
    smile, place = offsets.nonzero()
    forward, atm, beta, years = forward[smile], atm[smile], beta[smile], time[smile]

    def residuals(parameters: Shared) -> Tracked:
        rho, nu = parameters.take(2 * smile, place), parameters.take(2 * smile + 1, place)
        alpha = hagan_sabr.alpha_from_atm(forward, atm, rho, nu, beta=beta, time=years)
        vols = hagan_sabr.normal_vol(forward, forward + offsets[smile, place], alpha, beta, rho, nu, time=years)
        return (vols - quoted[smile, place]).sum_by(smile * width + place, count * width)

    start = np.stack([np.zeros(count), np.minimum(_START_NU / np.sqrt(time), _MOST_START_NU)], 1)
    lower, upper = (np.tile(bound, (count, 1)) for bound in _BOUNDS)
    return least_squares.solve(least_squares.Problem(residuals, start, lower, upper, np.ones((count, 2))))


def solve(
    forward: Floats, atm: Floats, quoted: Floats, *, offsets: Floats, beta: Floats, time: Floats, near: Floats
) -> Floats:
    """As `fit`, with a row for each smile, and with the result of the usual start whatever is `near`.

    A smile that fits badly may have several minima, so a search that strays from `near` is made again without it.
    One that fails starts again from what the general solver finds.
    """

    def search(rows: Mask, near: Floats, searcher: Kernel = fit) -> Floats:
        constants = {"offsets": offsets[rows], "beta": beta[rows], "time": time[rows], "near": near}
        return searcher(forward[rows], atm[rows], quoted[rows], **constants).value

    found = search(np.ones(len(near), dtype=bool), near, fit if np.isnan(near).all() else _fit_nearby).copy()
    stays = (np.abs(found[:, :2] - near) < _STRAYED).all(1)
    if (strays := ~np.isnan(near[:, 1]) & ~stays).any():
        found[strays] = search(strays, np.nan * near[strays])
    if (failed := np.isnan(found[:, 0])).any():
        found[failed] = search(failed, _searched(*(own[failed] for own in (forward, atm, quoted, offsets, beta, time))))
    return found


@kernel((32, 128))
def fitted(
    forward: jax.Array,
    atm: jax.Array,
    quoted: jax.Array,
    *,
    offsets: jax.Array,
    beta: jax.Array,
    time: jax.Array,
    found: jax.Array,
) -> jax.Array:
    """x - H^-1 g at the solution x, where g = 0 is the cost's gradient and H its Hessian. This carries the risk.

    found  (6,)  the result of `fit`
    forward, atm, quoted, offsets, beta, time: as there
    """
    residuals = partial(_residuals, forward, atm, quoted, offsets, beta, time)
    return two_parameter_fit.at_minimum(residuals, found[:2], found[3:], jnp.asarray(_BOUNDS))
