"""The shapes that a curve can have. Each gives the integral of the forward rate, which is minus the log discount.

A shape is a function of (knots, parameters, count) that returns a function of (segment, time). `knots` start at
zero and are padded past `count` nodes with later times. Except in the two fits, the parameters are the zero rates
at the nodes. Past the last node the forward rate stays flat.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Literal, Protocol

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, Ints, bucket, floats, padded
from ratesmith.autodiff.kernels import Blocked
from ratesmith.numerics.functions import decay_integral

Interpolation = Literal[
    "log_linear_discount",
    "linear_zero",
    "natural_cubic_zero",
    "linear_forward",
    "monotone_convex",
    "meeting_steps",
    "nelson_siegel",
    "svensson",
]
Integral = Callable[[jax.Array, jax.Array], jax.Array]

MAX_NODES = 256
_NODE_BUCKETS = (32, 64, MAX_NODES)
_POINT_BUCKETS = (256, 2048)


def _integrals(knots: jax.Array, zeros: jax.Array) -> tuple[jax.Array, jax.Array]:
    """The integral up to each knot, and the average forward over each segment."""
    integral = knots * jnp.concatenate([jnp.zeros(1), zeros])
    return integral, jnp.diff(integral) / jnp.diff(knots)


def _linear_zero(knots: jax.Array, zeros: jax.Array, count: jax.Array) -> Integral:
    """The zero rate is flat before the first node."""
    zeros = jnp.concatenate([zeros[:1], zeros])
    slope = jnp.diff(zeros) / jnp.diff(knots)
    return lambda i, t: t * (zeros[i] + slope[i] * (t - knots[i]))


def _natural_cubic_zero(knots: jax.Array, zeros: jax.Array, count: jax.Array) -> Integral:
    """The spline starts at time zero from the first node's rate, and has no curvature at either end."""
    zeros, width = jnp.concatenate([zeros[:1], zeros]), jnp.diff(knots)
    slope = jnp.diff(zeros) / width
    inner = jnp.arange(1, len(width)) < count
    band = jnp.diag(2 * (width[:-1] + width[1:])) + jnp.diag(width[1:-1], 1) + jnp.diag(width[1:-1], -1)
    system = jnp.where(inner[:, None] & inner, band, jnp.eye(len(inner)))
    curvature = jnp.pad(jnp.linalg.solve(system, 6 * jnp.diff(slope) * inner), 1)

    def integral(i: jax.Array, t: jax.Array) -> jax.Array:
        left, right = t - knots[i], knots[i + 1] - t
        bend = (
            left * right * (curvature[i] * (width[i] + right) + curvature[i + 1] * (width[i] + left)) / (6 * width[i])
        )
        return t * (zeros[i] + slope[i] * left - bend)

    return integral


def _linear_forward(knots: jax.Array, zeros: jax.Array, count: jax.Array) -> Integral:
    """Carmelid (2017), 5.3: f is flat at the first zero rate, then f_i = 2 x average_i - f_(i-1)."""
    integral, average = _integrals(knots, zeros)
    sign = (-1.0) ** np.arange(len(average))
    at_end = sign * (2 * jnp.cumsum(sign * average) - average[0])
    slope = 2 * (at_end - average) / jnp.diff(knots)
    return lambda i, t: integral[i] + (t - knots[i]) * (average[i] - slope[i] * (knots[i + 1] - t) / 2)


def _monotone_convex(knots: jax.Array, zeros: jax.Array, count: jax.Array) -> Integral:
    """The monotone convex method of Hagan and West (2006), without forcing forwards to be positive."""
    integral, average = _integrals(knots, zeros)
    width = jnp.diff(knots)
    inner = (width[:-1] * average[1:] + width[1:] * average[:-1]) / (width[:-1] + width[1:])
    segment = jnp.arange(len(width))
    at_start, at_end = jnp.pad(inner, (1, 0)) - average, jnp.pad(inner, (0, 1)) - average
    opening = jnp.where(segment == 0, -at_end / 2, at_start) * (count > 1)
    closing = jnp.where(segment == count - 1, -at_start / 2, at_end) * (count > 1)

    def value(i: jax.Array, t: jax.Array) -> jax.Array:
        x = (t - knots[i]) / width[i]
        return integral[i] + width[i] * (average[i] * x + _convex_excess(opening[i], closing[i], x))

    return value


def _convex_excess(g0: jax.Array, g1: jax.Array, x: jax.Array) -> jax.Array:
    """The integral up to x of the forward's excess g over its average, given g(0) = g0 and g(1) = g1."""
    quadratic = x * (1 - x) * (g0 * (1 - x) - g1 * x)
    # Elsewhere g is two parabolas that meet with zero slope at eta, on the level `floor`. One of them may be flat.
    flat = jnp.minimum(jnp.abs(g0), jnp.abs(g1)) < 1e-14
    opposite = g0 * g1 < 0
    use_quadratic = (opposite & (jnp.abs(g1) <= 2 * jnp.abs(g0)) & (jnp.abs(g0) <= 2 * jnp.abs(g1))) | (
        jnp.maximum(jnp.abs(g0), jnp.abs(g1)) < 1e-14
    )
    a, b = jnp.where(use_quadratic | flat, 1.0, g0), jnp.where(use_quadratic | flat, 1.0, g1)
    opposite, late = a * b < 0, jnp.abs(b) > jnp.abs(a)
    below = jnp.where(opposite, b - a, a + b)
    eta = jnp.clip(jnp.where(opposite, jnp.where(late, b + 2 * a, 3 * b), b) / below, 1e-12, 1 - 1e-12)
    floor = jnp.where(opposite, jnp.where(late, a, b), -a * b / below)
    first = (a - floor) * eta / 3 * (1 - (jnp.maximum(eta - x, 0) / eta) ** 3)
    second = (b - floor) * (1 - eta) / 3 * (jnp.maximum(x - eta, 0) / (1 - eta)) ** 3
    return jnp.where(use_quadratic, quadratic, jnp.where(flat, 0.0, floor * x + first + second))


def _svensson(knots: jax.Array, parameters: jax.Array, count: jax.Array) -> Integral:
    """f(t) = level + (slope + hump k t) exp(-k t) + second_hump k2 t exp(-k2 t). Nelson-Siegel has no second hump."""
    level, slope, hump, decay, second_hump, second_decay = parameters[:6]

    def humped(rate: jax.Array, t: jax.Array) -> jax.Array:
        return decay_integral(rate, t) - t * jnp.exp(-rate * t)

    return lambda _, t: (
        level * t + slope * decay_integral(decay, t) + hump * humped(decay, t) + second_hump * humped(second_decay, t)
    )


_SHAPES = {
    "linear_zero": _linear_zero,
    "natural_cubic_zero": _natural_cubic_zero,
    "linear_forward": _linear_forward,
    "monotone_convex": _monotone_convex,
    "nelson_siegel": _svensson,
    "svensson": _svensson,
}


@cache
def _kernels(shape: Callable[..., Integral], size: int) -> tuple[Blocked, Blocked]:
    """The log discounts at a block of times, and their Jacobian to the parameters."""

    def logs(parameters: jax.Array, knots: jax.Array, count: jax.Array, i: jax.Array, t: jax.Array) -> jax.Array:
        integral, last = shape(knots, parameters, count), knots[count]
        if shape is _svensson:  # its own formula carries on
            return -integral(i, t)
        forward = jax.grad(integral, 1)(count - 1, last)
        return -jnp.where(t > last, integral(count - 1, last) + forward * (t - last), integral(i, jnp.minimum(t, last)))

    kernels = (
        Blocked(lambda *a: (logs(*a),), _POINT_BUCKETS),
        Blocked(lambda *a: (jax.jacfwd(logs)(*a),), _POINT_BUCKETS),
    )
    for blocked in kernels:
        blocked.finish_later(
            [np.zeros(0, dtype=np.int64), np.zeros(0)], (np.zeros(size), np.arange(size + 1.0), np.int64(1))
        )
    return kernels


class Shape(Protocol):
    """One curve's interpolation on its own node times."""

    is_linear: bool  # whether its log discounts are linear in its parameters

    def log_discounts(self, parameters: Floats, times: Floats) -> Floats: ...

    def at(self, times: Floats) -> Callable[[Floats], Floats]:
        """`log_discounts` at these times, for many sets of parameters."""

    def jacobian(self, parameters: Floats, times: Floats) -> Floats: ...


def shape_of(interpolation: Interpolation, times: Floats) -> Shape:
    """The same one from tick to tick, so that what was looked up on it still holds."""
    return _shape(interpolation, tuple(times.tolist()))


@lru_cache(maxsize=256)
def _shape(interpolation: Interpolation, knots: tuple[float, ...]) -> Shape:
    times = floats(knots)
    size = bucket(len(times), _NODE_BUCKETS, "nodes")
    return _Compiled(_SHAPES[interpolation], times, size) if interpolation in _SHAPES else _LogLinear(times)


class _LogLinear:
    """The usual shape is a weighted sum of two nodes, which takes less time than calling a kernel does."""

    is_linear = True

    def __init__(self, times: Floats) -> None:
        self._knots = np.append(0.0, times)

    def _weights(self, times: Floats) -> tuple[Ints, Floats, Floats]:
        """Each time's segment, and the weights of the zero rates at its ends."""
        segment = self._knots[1:-1].searchsorted(times)
        start, end = self._knots[segment], self._knots[1:][segment]
        share = (times - start) / (end - start)
        return segment, (share - 1) * start, -share * end

    def log_discounts(self, parameters: Floats, times: Floats) -> Floats:
        return self.at(times)(parameters)

    def at(self, times: Floats) -> Callable[[Floats], Floats]:
        segment, before, after = self._weights(times)
        previous = segment - 1
        return lambda parameters: before * parameters[previous] + after * parameters[segment]

    def jacobian(self, parameters: Floats, times: Floats) -> Floats:
        (segment, before, after), rows = self._weights(times), np.arange(len(times))
        matrix = np.zeros((len(times), len(parameters)))
        matrix[rows, segment - 1] = before  # zero in the first segment
        matrix[rows, segment] = after
        return matrix


class _Compiled:
    def __init__(self, shape: Callable[..., Integral], times: Floats, size: int) -> None:
        self._times, self._size = times, size
        self.is_linear = shape not in (_monotone_convex, _svensson)
        self._knots = np.concatenate([[0.0], times, times[-1] + np.arange(1, self._size - len(times) + 1)])
        self._values, self._jacobian = _kernels(shape, size)

    def _run(self, blocked: Blocked, parameters: Floats, times: Floats) -> Floats:
        segment = self._times[:-1].searchsorted(times).astype(np.int64, copy=False)
        return blocked([segment, times], (padded(parameters, self._size), self._knots, np.int64(len(self._times))))[0]

    def log_discounts(self, parameters: Floats, times: Floats) -> Floats:
        return self._run(self._values, parameters, times)

    def at(self, times: Floats) -> Callable[[Floats], Floats]:
        return lambda parameters: self.log_discounts(parameters, times)

    def jacobian(self, parameters: Floats, times: Floats) -> Floats:
        return self._run(self._jacobian, parameters, times)[:, : len(parameters)]
