"""Operations on rows of paths, with the smoothing that gives jumps a pathwise derivative."""

from typing import Literal, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.numerics.kernels import kernel
from ratesmith.numerics.tape import Tracked, concatenate, constant

SmoothingShape = Literal["linear", "sigmoid", "none"]

PATH_ROWS = (4, 32)
# The default width, in standard deviations of the latest move. It shifts a digital by at most 0.04% of its payout.
DEFAULT_WIDTH = 0.2
_CHAIN = 32


def positive_part(x: Tracked) -> Tracked:
    return x * (x.value > 0)


def exp(x: Tracked) -> Tracked:
    value = np.exp(x.value)
    return Tracked(value, (x,), lambda bar, _: (bar * value,))


def logs_of_growth(x: Tracked, columns: int, least: float) -> Tracked:
    """x, with log(1 + x) in the first `columns` of its second axis. NumPy's log is several times faster than XLA's."""
    growth = np.maximum(x.value + 1, least)
    growth[:, columns:] = 1
    value = np.log(growth)
    value[:, columns:] = x.value[:, columns:]
    return Tracked(value, (x,), lambda bar, _: (bar / growth * (growth > least),))


@kernel(PATH_ROWS)
def _ramp(x: jax.Array, move: jax.Array, *, width: jax.Array, sigmoid: jax.Array) -> jax.Array:
    # A known value has no spread, and a tie then counts as not above.
    variance = move.var()
    scaled = (x - 1e-13) / jnp.where(
        (width > 0) & (variance > 1e-26), width, DEFAULT_WIDTH * jnp.sqrt(variance + 1e-28)
    )
    return jnp.where(sigmoid, jax.nn.sigmoid(2 * np.pi * scaled), jnp.clip(scaled + 0.5, 0, 1))  # equal in variance


class Smoothing(NamedTuple):
    shape: SmoothingShape = "linear"
    width: float | None = None

    def above_zero(self, x: Tracked, move: Tracked | None = None) -> Tracked:
        """The indicator of x > 0. `move` is the change since x was last looked at, and by default x itself."""
        if self.shape == "none":
            return constant(x.value > 1e-13)
        return _ramp(x, x if move is None else move, width=self.width or 0.0, sigmoid=self.shape == "sigmoid")


@kernel(PATH_ROWS)
def stays_positive(before: jax.Array, after: jax.Array) -> jax.Array:
    """The chance that a Brownian bridge between two values stays above zero, at the variance seen across paths."""
    return -jnp.expm1(-2 * jnp.maximum(before, 0) * jnp.maximum(after, 0) / ((after - before).var() + 1e-28))


@kernel((1,))
def _chain(start: jax.Array, factors: jax.Array) -> jax.Array:
    return jax.lax.scan(lambda product, factor: (product * factor,) * 2, start, factors)[1]


def running_product(factors: Tracked) -> Tracked:
    """Row i is the product of the first i rows, so there is one row more."""
    count, paths = factors.value.shape
    pieces = [constant(np.ones((1, paths)))]
    for first in range(0, count, _CHAIN):
        rows = factors[np.minimum(np.arange(first, first + _CHAIN), count - 1)]
        pieces.append(_chain(pieces[-1][-1:], rows.reshape(1, _CHAIN, paths)).reshape(_CHAIN, paths))
    return concatenate(pieces)[: count + 1]
