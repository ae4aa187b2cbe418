"""NumPy's functions, on the tape. Where an argument is an `Operand`, it may be tracked or a constant."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ndtr

from ratesmith.arrays import Array, Floats, Ints, Mask, floats
from ratesmith.autodiff.tape import Operand, Tracked

# From a result's cotangent to that of one operand.
_Slope = Callable[[Floats], Floats]


def _value(operand: Operand) -> Array:
    return operand.value if isinstance(operand, Tracked) else floats(operand)


def _recorded(value: Floats, *operands: tuple[Operand, _Slope]) -> Tracked:
    """`value` on the tape. The slopes of constant operands are never computed."""
    parents = [operand for operand, _ in operands if isinstance(operand, Tracked)]
    slopes = [slope for operand, slope in operands if isinstance(operand, Tracked)]
    return Tracked(value, parents, lambda bar, _: [slope(bar) for slope in slopes])


def exp(x: Tracked) -> Tracked:
    value = np.exp(x.value)
    return Tracked(value, (x,), lambda bar, _: (bar * value,))


def expm1(x: Tracked, where: Mask) -> Tracked:
    """exp(x) - 1 `where` the mask holds, and elsewhere x itself."""
    value = np.expm1(x.value, out=x.value.copy(), where=where)
    return Tracked(value, (x,), lambda bar, _: (bar * (value * where + 1),))


def log(x: Tracked) -> Tracked:
    return Tracked(np.log(x.value), (x,), lambda bar, _: (bar / x.value,))


def normal_cdf(x: Tracked) -> Tracked:
    return Tracked(ndtr(x.value), (x,), lambda bar, _: (bar * np.exp(-0.5 * x.value**2) / np.sqrt(2 * np.pi),))


def where(condition: Mask, if_true: Operand, if_false: Operand) -> Tracked:
    """The branch that is not taken gets a cotangent of zero. That does not cure a NaN in it: guard its argument."""
    if not isinstance(condition, np.ndarray):  # as `x == 1` is not, for a tracked x
        raise TypeError("where takes an array as its condition; compare a tracked array's value")
    condition = condition.copy()
    return _recorded(
        np.where(condition, _value(if_true), _value(if_false)),
        (if_true, lambda bar: np.where(condition, bar, 0.0)),
        (if_false, lambda bar: np.where(condition, 0.0, bar)),
    )


def maximum(first: Operand, second: Operand) -> Tracked:
    """At a tie, the derivative is that of `first`."""
    a, b = _value(first), _value(second)
    return _recorded(np.maximum(a, b), (first, lambda bar: bar * (a >= b)), (second, lambda bar: bar * (a < b)))


def minimum(first: Operand, second: Operand) -> Tracked:
    """At a tie, the derivative is that of `first`."""
    a, b = _value(first), _value(second)
    return _recorded(np.minimum(a, b), (first, lambda bar: bar * (a <= b)), (second, lambda bar: bar * (a > b)))


def positive_part(x: Tracked) -> Tracked:
    """max(x, 0), with no slope at zero."""
    return x * (x.value > 0)


def absolute(x: Tracked) -> Tracked:
    return x * np.sign(x.value)


def clipped(x: Tracked, lower: Operand | None, upper: Operand | None) -> Tracked:
    """None is no bound. Where the bounds cross, `upper` wins."""
    floored = x if lower is None else maximum(x, lower)
    return floored if upper is None else minimum(floored, upper)


def largest(x: Tracked, group: Ints) -> Tracked:
    """Of the rows of each group. Groups count up from zero, and none is empty. Ties share the derivative."""
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    is_top = x.value == np.maximum.reduceat(x.value, starts)[group]
    ties = np.add.reduceat(is_top, starts, dtype=float)[group]
    return (x * (is_top / ties)).sum_by(group, len(starts))


def running_maximum(x: Tracked) -> Tracked:
    """Down the rows of a (rows, paths) array."""
    count, paths = x.value.shape
    is_record = x.value == np.maximum.accumulate(x.value)
    latest_record = np.maximum.accumulate(is_record * np.arange(count)[:, None])
    return x.reshape(count * paths)[latest_record * paths + np.arange(paths)]


def stack(pieces: Sequence[Operand], axis: int = 0) -> Tracked:
    """Joins arrays of one shape along a new axis."""

    def slope(place: int) -> _Slope:
        return lambda bar: np.moveaxis(bar, axis, 0)[place]

    value = np.stack([_value(piece) for piece in pieces], axis)
    return _recorded(value, *((piece, slope(place)) for place, piece in enumerate(pieces)))


def hstack(pieces: Sequence[Operand]) -> Tracked:
    """Joins arrays along their second axis, as `concatenate` does along the first."""

    def slope(start: int, end: int) -> _Slope:
        return lambda bar: bar[:, start:end]

    values = [_value(piece) for piece in pieces]
    joined = np.concatenate(values, axis=1)
    edges = np.cumsum([0, *(value.shape[1] for value in values)])
    return _recorded(joined, *zip(pieces, map(slope, edges[:-1], edges[1:])))


def matmul(left: Operand, right: Operand) -> Tracked:
    """The product of two matrices, or of two stacks of them. All that it sums must serve one owner."""
    a, b = _value(left), _value(right)
    if a.ndim < 2 or b.ndim < 2:
        raise ValueError("matmul takes matrices; reshape a vector to one row or one column")
    return _recorded(a @ b, (left, lambda bar: bar @ b.swapaxes(-1, -2)), (right, lambda bar: a.swapaxes(-1, -2) @ bar))


def weighted_sums(x: Tracked, index: Ints, weight: Floats, group: Ints, count: int) -> Tracked:
    """`(x[index] * weight).sum_by(group, count)`, for a weight by row. Rows with columns are never copied."""
    if x.value.ndim == 1:
        return (x[index] * weight).sum_by(group, count)
    used = np.flatnonzero(weight)
    matrix = csr_array((weight[used], (group[used], index[used])), shape=(count, len(x)))
    return _recorded(matrix @ x.value, (x, lambda bar: matrix.T @ bar))
