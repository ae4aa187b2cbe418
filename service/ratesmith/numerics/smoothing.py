"""Operations on rows of paths, with the smoothing that gives jumps a pathwise derivative."""

from typing import Literal, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.ops import absolute, exp, normal_cdf, positive_part
from ratesmith.autodiff.tape import Tracked, concatenate, constant

SmoothingShape = Literal["linear", "sigmoid", "none"]

PATH_ROWS = (4, 32)
# The default width, in standard deviations of the latest move. It shifts a digital by at most 0.04% of its payout.
DEFAULT_WIDTH = 0.2
# Half the smoothing kernel's default width, in standard deviations: for its value, and for its far noisier slope.
# They shift a digital by at most 0.003% of its payout, and its delta by 0.6% of its largest.
KERNEL_WIDTHS = (0.4, 1.0)
_CHAIN, _TIE, _LUMP = 32, 1e-13, 0.005


def logs_of_growth(x: Tracked, columns: int, least: float) -> Tracked:
    """x, with log(1 + x) in the first `columns` of its second axis. NumPy's log is several times faster than XLA's."""
    growth = np.maximum(x.value + 1, least)
    growth[:, columns:] = 1
    value = np.log(growth)
    value[:, columns:] = x.value[:, columns:]
    # By hand, for speed: x is every state of every path, and slicing and joining it on the tape would copy it often.
    return Tracked(value, (x,), lambda bar, _: (bar / growth * (growth > least),))


@kernel(PATH_ROWS)
def _ramp(x: jax.Array, move: jax.Array, *, width: jax.Array, sigmoid: jax.Array) -> jax.Array:
    """The indicator of x > 0 as clip(x / w + 1 / 2, 0, 1), or as 1 / (1 + exp(-2 pi x / w)).

    x        (paths,)  the distance above the level
    move     (paths,)  the latest change in x
    width    ()        w, in the unit of x. With 0 it is `DEFAULT_WIDTH` deviations of the move.
    sigmoid  ()        1 for the second form
    """
    # A known value has no spread, and a tie then counts as not above.
    variance = move.var()
    scaled = (x - 1e-13) / jnp.where(
        (width > 0) & (variance > 1e-26), width, DEFAULT_WIDTH * jnp.sqrt(variance + 1e-28)
    )
    return jnp.where(sigmoid, jax.nn.sigmoid(2 * np.pi * scaled), jnp.clip(scaled + 0.5, 0, 1))  # equal in variance


def _kernel_indicator(x: Tracked, for_value: Floats, for_slope: Floats) -> Tracked:
    """The indicator of x > 0, spread by a kernel whose variance is zero. Its bias is of fourth order in the width."""
    for_value, for_slope = (np.maximum(half_width, _TIE / 100) for half_width in (for_value, for_slope))
    u = ((x.value - _TIE) / for_value).clip(-1, 1)

    # By hand, and deliberately not the value's derivative: the slope has a width of its own (see KERNEL_WIDTHS).
    def pullback(bar: Floats, _: int) -> tuple[Floats]:
        square = ((x.value - _TIE) / for_slope).clip(-1, 1) ** 2
        return (bar * (3 + square * (7 * square - 10)) * (15 / 32 / for_slope),)

    return Tracked(0.5 + u * (45 + u * u * (21 * u * u - 50)) / 32, (x,), pullback)


def _nearest_lump(x: Floats) -> Floats:
    """For each row, the distance from zero to the nearest value that many paths share."""
    ordered, many = np.sort(x), max(int(_LUMP * x.shape[1]), 2)
    shared = ordered[:, many:] - ordered[:, :-many] < 10 * _TIE
    return np.where(shared, np.abs(ordered[:, many:]), np.inf).min(1, keepdims=True)


class Smoothing(NamedTuple):
    shape: SmoothingShape = "linear"
    width: float | None = None
    stretch: float = 1.0  # of the default width

    def above_zero(self, x: Tracked, move: Tracked | None = None) -> Tracked:
        """The indicator of x > 0. `move` is the change since x was last looked at, and by default x itself."""
        if self.shape == "none":
            return constant(x.value > _TIE)
        move = x if move is None else move
        return _ramp(
            x,
            move if self.stretch == 1 else move * self.stretch,
            width=self.width or 0.0,
            sigmoid=self.shape == "sigmoid",
        )

    def kernel_indicator(self, x: Tracked, lumpy: bool = False) -> Tracked:
        """The same, much wider, for a payoff that is linear in it and otherwise smooth in x. It overshoots 0 and 1.

        Where x is `lumpy`, as a sum of floored coupons is, the kernel stops short of the lumps.
        """
        if self.shape == "none":
            return self.above_zero(x)
        deviation, most = x.value.std(1, keepdims=True), _nearest_lump(x.value) if lumpy else np.inf
        halves = [(deviation > _TIE) * self.width / 2 if self.width else share * deviation for share in KERNEL_WIDTHS]
        return _kernel_indicator(x, *(np.minimum(half, most) for half in halves))

    def hinge(self, x: Tracked) -> Tracked:
        return positive_part(x)


class OnNodes(Smoothing):
    """For columns that are even nodes of one state. Jumps and kinks are spread over a node or two, by a Gaussian
    kernel of the fourth order, so that a sum over the nodes does not depend on where between them they fall."""

    @staticmethod
    def _step_and_bell(x: Tracked) -> tuple[Tracked, Tracked, Tracked]:
        middle = x.value.shape[1] // 2
        width = (absolute(x[:, middle + 1] - x[:, middle]) * 0.8 + _TIE / 100).broadcast(x.value.shape[1])
        u = (x - _TIE) / width
        bell = exp(u * u * -0.5) / np.sqrt(2 * np.pi)
        return normal_cdf(u), bell / 2, width

    def above_zero(self, x: Tracked, move: Tracked | None = None) -> Tracked:
        step, bell, width = self._step_and_bell(x)
        return step + x / width * bell

    def hinge(self, x: Tracked) -> Tracked:
        step, bell, width = self._step_and_bell(x)
        return x * step + width * bell


@kernel(PATH_ROWS)
def stays_positive(before: jax.Array, after: jax.Array) -> jax.Array:
    """1 - exp(-2 a b / v): the chance that a Brownian bridge from a > 0 to b > 0 stays above zero. Glasserman (2003).

    v is the variance of b - a across the paths.
    before, after  (paths,)  a and b: distances from the barrier
    """
    return -jnp.expm1(-2 * jnp.maximum(before, 0) * jnp.maximum(after, 0) / ((after - before).var() + 1e-28))


@kernel((1,))
def _chain(start: jax.Array, factors: jax.Array) -> jax.Array:
    """Row i is start x factors[0] x ... x factors[i].

    start    (paths,)       the product so far
    factors  (rows, paths)  pure numbers
    """
    return jax.lax.scan(lambda product, factor: (product * factor,) * 2, start, factors)[1]


def running_product(factors: Tracked) -> Tracked:
    """Row i is the product of the first i rows, so there is one row more."""
    count, paths = factors.value.shape
    pieces = [constant(np.ones((1, paths)))]
    for first in range(0, count, _CHAIN):
        rows = factors[np.minimum(np.arange(first, first + _CHAIN), count - 1)]
        pieces.append(_chain(pieces[-1][-1:], rows.reshape(1, _CHAIN, paths)).reshape(_CHAIN, paths))
    return concatenate(pieces)[: count + 1]
