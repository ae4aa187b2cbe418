"""Linear interpolation on axes with gaps, flat beyond their ends. Neighbours are found on the host."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask, ints, places
from ratesmith.autodiff.tape import Operand, Tracked, concatenate, constant


class Bracket(NamedTuple):
    """The points on either side of each query, and the weight of the upper one. A direct hit has one point twice."""

    below: Ints
    above: Ints
    weight: Tracked
    outside: Mask

    def blend(self, read: Callable[[Ints], Tracked]) -> Tracked:
        low = read(self.below)
        return low + (read(self.above) - low) * self.weight


class Axes:
    """Points that each lie on one of several axes, such as the quoted strikes of each smile."""

    def __init__(self, axis: Ints, position: Floats) -> None:
        order = np.lexsort((position, axis))
        self._sizes = np.bincount(axis)
        self._points = np.zeros((len(self._sizes), self._sizes.max()), dtype=np.int64)
        self._positions = np.full(self._points.shape, np.inf)
        cell = axis[order], places(axis[order], len(self._sizes))
        self._points[cell], self._positions[cell] = order, position[order]
        self._distinct = np.unique(position)
        # For each axis, how many of its points lie below each distinct position; and last, all of them.
        self._before = np.stack([own.searchsorted(np.append(self._distinct, np.inf)) for own in self._positions])

    def bracket(self, axis: Ints, query: Tracked) -> Bracket:
        x, last = query.value, self._sizes[axis] - 1
        low = np.maximum(self._before[axis, self._distinct.searchsorted(x, "right")] - 1, 0)
        high = np.minimum(self._before[axis, self._distinct.searchsorted(x)], last)
        left, right = self._positions[axis, low], self._positions[axis, high]
        slope = np.divide(1.0, right - left, out=np.zeros(len(x)), where=high > low)
        outside = (x < self._positions[axis, 0] - 1e-9) | (x > self._positions[axis, last] + 1e-9)
        return Bracket(self._points[axis, low], self._points[axis, high], (query - left) * slope, outside)


class Axis(Axes):
    """A single axis."""

    def __init__(self, position: Floats) -> None:
        super().__init__(np.zeros(len(position), dtype=np.int64), position)

    def around(self, query: Tracked) -> Bracket:
        return self.bracket(np.zeros(len(query), dtype=np.int64), query)


class Corners(NamedTuple):
    """The four points of a `Mesh` around each query, and their weights."""

    points: Ints  # (4, queries)
    weights: Operand  # (4 x queries,)
    outside: Mask

    def blend(self, at_points: Tracked) -> Tracked:
        """From a value at each of the `points`, in any shape."""
        count = len(self.outside)
        return (at_points.reshape(4 * count) * self.weights).sum_by(np.arange(4 * count) % count, count)


class Mesh:
    """Points in rows. Linear along each row, then between rows: bilinear when no point is missing."""

    def __init__(self, row_position: Floats, column_position: Floats) -> None:
        rows, row = np.unique(row_position, return_inverse=True)
        self._rows, self._columns = Axis(rows), Axes(ints(row), column_position)

    def corners(self, row_query: Floats, column_query: Tracked) -> Corners:
        rows = self._rows.around(constant(row_query))
        columns = self._columns.bracket(np.concatenate([rows.below, rows.above]), concatenate([column_query] * 2))
        of_row = np.concatenate([1 - rows.weight.value, rows.weight.value])
        weights = concatenate([(1 - columns.weight) * of_row, columns.weight * of_row])
        return Corners(
            np.concatenate([columns.below, columns.above]).reshape(4, -1),
            weights if column_query.parents else weights.value,
            rows.outside | columns.outside.reshape(2, -1).any(0),
        )
