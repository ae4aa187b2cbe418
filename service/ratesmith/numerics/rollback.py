"""One step of optimal stopping on a grid of a standard normal state.

The two values to choose between are cubic splines through the nodes. Their maximum is then a piecewise cubic, with
extra knots where they cross, and its expectation under a normal law is exact. So the result does not wobble as the
crossing moves between nodes, and a step may be as short as it likes.
"""

import math
from functools import cache

import jax
import jax.numpy as jnp
import numpy as np
from scipy.interpolate import CubicSpline

from ratesmith.arrays import Floats
from ratesmith.numerics.chebyshev import interpolating
from ratesmith.numerics.functions import normal_cdf, normal_pdf

WIDTH = 7.0  # standard deviations on either side
CROSSINGS = 4

# A smooth payoff is evaluated at these Chebyshev points only, and interpolated from there.
SAMPLES: Floats = WIDTH * np.polynomial.chebyshev.chebpts1(32)


def nodes(count: int) -> Floats:
    return np.linspace(-WIDTH, WIDTH, count)


@cache
def from_samples(count: int) -> Floats:
    """The matrix that takes a function at `SAMPLES` to the function at the nodes."""
    return interpolating(SAMPLES / WIDTH, nodes(count) / WIDTH)


@cache
def _to_cubics(count: int) -> Floats:
    """Takes values to the power coefficients of the piece that starts at each node. The last piece is a line."""
    z = nodes(count)
    # Between nodes a spline is on average h^4 f'''' / 720 too low. Lifting the values first cancels that.
    lifted = np.eye(count)
    lifted[2:-2] += np.diff(lifted, 4, axis=0) / 720
    spline = CubicSpline(z, lifted, bc_type="natural")
    cubics = np.stack([spline(z, order) / math.factorial(order) for order in range(4)])
    cubics[2:, -1] = 0
    return cubics


def _at(cubic: jax.Array, x: jax.Array | Floats | float) -> jax.Array:
    a, b, c, d = cubic
    return a + x * (b + x * (c + x * d))


def _moved(cubic: jax.Array, by: jax.Array | Floats | float) -> jax.Array:
    """The same cubics in powers of the distance from a point `by` further on."""
    _, b, c, d = cubic
    return jnp.stack([_at(cubic, by), b + by * (2 * c + 3 * by * d), c + 3 * by * d, d])


def _by_tail(jumps: jax.Array, deviation: jax.Array) -> tuple[jax.Array, jax.Array]:
    """E[jump(X) if X > 0] = first(x) N(x / s) + second(x) n(x / s), for X of mean x and deviation s: those cubics."""
    (a, b, c, d), variance = jumps, deviation**2
    first = jnp.stack([a + c * variance, b + 3 * d * variance, c, d])
    return first, deviation * jnp.stack([b + 2 * d * variance, c, d, 0 * d])


def _expected_jumps(jumps: jax.Array, distance: jax.Array, deviation: jax.Array) -> jax.Array:
    first, second = (_at(cubic, distance) for cubic in _by_tail(jumps, deviation))
    return first * normal_cdf(distance / deviation) + second * normal_pdf(distance / deviation)


def _past_nodes(jumps: jax.Array, link: jax.Array, deviation: jax.Array) -> jax.Array:
    """The sum of `_expected_jumps` at all the nodes, for the mean link x z of each node z.

    In powers of that mean, the sum is two matrix products. The nodes are symmetric, so half of each matrix serves.
    """
    z = nodes(jumps.shape[1])
    first, second = (_moved(cubic, -z).T for cubic in _by_tail(jumps, deviation))
    scores = (link * z[: len(z) // 2 + 1, None] - z) / deviation
    sums = normal_cdf(scores) @ jnp.hstack([first, -first[::-1]]) + normal_pdf(scores) @ jnp.hstack(
        [second, second[::-1]]
    )
    powers = jnp.vstack([sums[:, :4], first.sum(0) + sums[-2::-1, 4:]])
    return _at(powers.T, link * z)


def expected_maximum(continuation: jax.Array, exercise: jax.Array, link: jax.Array) -> jax.Array:
    """E[max(continuation(Z), exercise(Z))] for Z ~ N(link z, 1 - link^2), at each node z. Their count is odd."""
    count, deviation = len(continuation), jnp.sqrt(jnp.maximum(1 - link**2, 1e-12))
    z, step = nodes(count), 2 * WIDTH / (count - 1)
    both = jnp.dot(_to_cubics(count), jnp.stack([continuation, exercise - continuation], 1))
    gain = both[..., 1]
    taken = gain[0] > 0
    pieces = both[..., 0] + gain * taken

    # Crossings beyond the few that matter most are rounding noise in a tail, and switch at the next node instead.
    turn = jnp.diff(taken * 1.0)
    _, cell = jax.lax.top_k(
        jax.lax.stop_gradient(jnp.abs(turn * jnp.diff(gain[0])) * np.exp(-(z[1:] ** 2) / 2)), CROSSINGS
    )
    change = gain[:, cell] * turn[cell]
    frozen, root = jax.lax.stop_gradient(change), jnp.full(CROSSINGS, step / 2)
    for _ in range(5):
        value, slope = _moved(frozen, root)[:2]
        root = jnp.clip(root - value / jnp.where(slope > 1e-100, slope, 1e-100), 0, step)

    # The function is a line, plus at each knot a jump of a cubic that counts to the right of that knot.
    line = pieces[:, 0] * np.array([1, 1, 0, 0])
    before = jnp.concatenate([line[:, None], _moved(pieces[:, :-1].at[:, cell].add(change), step)], 1)
    mean = link * z
    at_nodes = _past_nodes(pieces - before, link, deviation)
    knots = jnp.asarray(z)[cell] + root
    at_crossings = _expected_jumps(_moved(change, root), mean[:, None] - knots, deviation).sum(1)
    return line[0] + line[1] * (mean - z[0]) + at_nodes + at_crossings
