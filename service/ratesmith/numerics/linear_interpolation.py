"""Linear interpolation on axes with gaps, flat beyond their ends. Neighbours are found on the host."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask, ints, places
from ratesmith.autodiff.tape import Tracked, concatenate, constant


class Bracket(NamedTuple):
    """The points on either side of each query, and the weight of the upper one. A direct hit has one point twice."""

    below: Ints
    above: Ints
    weight: Tracked
    outside: Mask

    def blend(self, read: Callable[[Ints], Tracked]) -> Tracked:
        return _between(read(self.below), read(self.above), self.weight)


def _between(low: Tracked, high: Tracked, weight: Tracked) -> Tracked:
    return low + (high - low) * weight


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
    """The four points of a `Mesh` around each query. `columns` holds the brackets in the row below, and then above."""

    rows: Bracket
    columns: Bracket

    @property
    def points(self) -> Ints:
        """(4, queries)"""
        return np.concatenate([self.columns.below, self.columns.above]).reshape(4, -1)

    @property
    def outside(self) -> Mask:
        return self.rows.outside | self.columns.outside.reshape(2, -1).any(0)

    def blend(self, at_points: Tracked) -> Tracked:
        """From a value at each of the `points`, in any shape."""
        count = len(self.rows.below)
        at_points = at_points.reshape(4 * count)
        along_rows = _between(at_points[: 2 * count], at_points[2 * count :], self.columns.weight)
        return _between(along_rows[:count], along_rows[count:], self.rows.weight)


class Mesh:
    """Points in rows. Linear along each row, then between rows: bilinear when no point is missing."""

    def __init__(self, row_position: Floats, column_position: Floats) -> None:
        rows, row = np.unique(row_position, return_inverse=True)
        self._rows, self._columns = Axis(rows), Axes(ints(row), column_position)

    def corners(self, row_query: Floats, column_query: Tracked) -> Corners:
        rows = self._rows.around(constant(row_query))
        twice = concatenate([column_query, column_query])
        return Corners(rows, self._columns.bracket(np.concatenate([rows.below, rows.above]), twice))
