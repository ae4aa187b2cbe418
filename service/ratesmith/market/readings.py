"""One curve's log discount factors at some times, with their way back to its parameters."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from ratesmith.arrays import Array, Floats, Ints, Mask
from ratesmith.autodiff.tape import Shared, constant
from ratesmith.market.interpolation import Shape


class BuiltCurve(NamedTuple):
    """`parameters[place]` are this curve's, among those of the curves that were solved with it."""

    name: str
    shape: Shape
    parameters: Shared
    place: slice
    node_days: Ints


class Points:
    """Where a curve of some shape is read: at `times[point]`, of which some may lie `beyond` its last node."""

    def __init__(self, shape: Shape, times: Floats, point: Ints, beyond: Mask | None = None) -> None:
        self.shape, self.times, self.point, self.beyond = shape, times, point, beyond
        self.log_discounts = shape.at(times)
        self._slopes: Floats | None = None

    def jacobian(self, parameters: Floats) -> Floats:
        if (slopes := self._slopes) is None:
            slopes = self.shape.jacobian(parameters, self.times)
            self._slopes = slopes if self.shape.is_linear else None
        return slopes


class Reading:
    """One curve at some points, each read on behalf of its owner."""

    def __init__(self, curve: BuiltCurve, points: Points, owner: Ints) -> None:
        self.curve, self._points, self._owner = curve, points, owner
        self._parameters = curve.parameters.value[curve.place]
        self.value = self._at_points()[points.point]

    def _at_points(self) -> Floats:
        return self._points.log_discounts(self._parameters)

    def _by_point(self, bar: Floats, owner: Ints, owners: int) -> Array:
        """Each owner's cotangent at each time. If that is large, it is sparse."""
        point, points = self._points.point, len(self._points.times)
        if owners == 1:
            return np.bincount(point, bar, points)[None]
        if owners * points <= max(50_000, len(bar)):
            return np.bincount(owner * points + point, bar, owners * points).reshape(owners, points)
        return coo_array((bar, (owner, point)), shape=(owners, points))

    def _to_parameters(self, bar: Floats, owners: int) -> Floats:
        return self._by_point(bar, self._owner, owners) @ self._points.jacobian(self._parameters)

    def pull(self, bar: Floats, owners: int) -> Floats:
        """By hand, for speed: owners share each day's interpolation, where `Shared.take` would repeat it for each."""
        own = self._to_parameters(bar, owners)
        if own.shape[1] == len(self.curve.parameters):
            return own
        cotangent = np.zeros((owners, len(self.curve.parameters)))
        cotangent[:, self.curve.place] = own
        return cotangent


class StackReading(Reading):
    """With a column for each scenario."""

    def _at_points(self) -> Floats:
        points, by_scenario = self._points, self._parameters.T
        if points.shape.is_linear:
            return points.jacobian(by_scenario[0]) @ self._parameters
        return np.column_stack([points.log_discounts(own) for own in by_scenario])

    def _to_parameters(self, bar: Floats, owners: int) -> Floats:
        points, by_scenario = self._points, self._parameters.T
        items = owners // len(by_scenario)
        owner = self._owner % items
        if not points.shape.is_linear:
            each = [
                self._by_point(column, owner, items) @ points.jacobian(own) for column, own in zip(bar.T, by_scenario)
            ]
            return np.stack(each, axis=1).reshape(owners, -1)
        # Each distinct pair of an owner and a time has a row of scenarios, and a few nodes that it leads to.
        pairs, pair = np.unique(owner * len(points.times) + points.point, return_inverse=True)
        owner, point = np.divmod(pairs, len(points.times))
        slopes = points.jacobian(by_scenario[0])[point]
        (row, node), size = slopes.nonzero(), slopes.shape[1]
        to_nodes = coo_array((slopes[row, node], (owner[row] * size + node, row)), shape=(items * size, len(pairs)))
        by_node = to_nodes @ constant(bar).sum_by(pair, len(pairs)).value
        return by_node.reshape(items, size, -1).swapaxes(1, 2).reshape(owners, size)
