"""Reading discount factors off built curves, with their way back to the curves' parameters."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array

from ratesmith.arrays import Array, Floats, Ints
from ratesmith.autodiff.scenarios import LONE_MARKET, Scenarios
from ratesmith.autodiff.tape import Shared, Tracked, constant
from ratesmith.cashflows.coupons import Values
from ratesmith.cashflows.fixings import Fixings
from ratesmith.cashflows.timing import Convexity, convex_coupons
from ratesmith.conventions.curve_ids import CurveId, rows_by_curve
from ratesmith.conventions.dates import iso
from ratesmith.conventions.day_counts import SimpleDayCount, year_fraction
from ratesmith.market.interpolation import Shape
from ratesmith.warning_log import WarningLog

# A payment lag or an index's own end date can pass the last node by a few days, which is not worth a warning.
_GRACE_DAYS = 7


class BuiltCurve(NamedTuple):
    """`parameters[place]` are this curve's, among those of the curves that were solved with it."""

    name: str
    shape: Shape
    parameters: Shared
    place: slice
    node_days: Ints


@dataclass
class CurveView:
    """The curves as one computation sees them. This is the `Context` that coupons are valued in."""

    today: int
    day_count: SimpleDayCount
    fixings: Fixings
    curve: Callable[[int], BuiltCurve]  # by the code of its `CurveId`
    estimate_fixings: bool = False
    warnings: WarningLog = field(default_factory=WarningLog)
    convexity: Convexity | None = None  # quotes and calibration instruments take none
    scenarios: Scenarios = LONE_MARKET
    kept: dict[Hashable, Any] = field(default_factory=dict, init=False)  # by a fit, for the engine after it

    def time(self, days: Ints) -> Floats:
        return year_fraction(self.day_count, self.today, days)

    def with_convexity(self, values: Values) -> Values:
        """The values of a trade's coupons, from those at their forward rates."""
        if self.convexity is None or not (convex := convex_coupons(values.coupons)).any():
            return values
        return self.convexity.adjusted(values, np.flatnonzero(convex), self)

    def log_discounts(self, curves: Ints, days: Ints, owner: Ints) -> Tracked:
        readings = [
            (chosen, self._on_days(self.curve(code), days[chosen], owner[chosen]))
            for code, chosen in rows_by_curve(curves)
        ]
        if len(readings) == 1:
            value = readings[0][1].value
        else:
            value = np.zeros((len(days), self.scenarios.count) if self.scenarios.is_stack else len(days))
            for chosen, reading in readings:
                value[chosen] = reading.value
        parents = [reading.curve.parameters for _, reading in readings]
        return Tracked(value, parents, lambda bar, owners: [r.pull(bar[chosen], owners) for chosen, r in readings])

    def log_discounts_at(self, curve: CurveId, times: Floats, owner: Ints) -> Tracked:
        """A row for each owner, at times that are common to all or have a row each. They need not fall on days."""
        shape = (len(owner), times.shape[-1])
        distinct, point = np.unique(times, return_inverse=True)
        point = np.broadcast_to(point.reshape(times.shape), shape).ravel()
        reading = _Reading(self.curve(curve.code), distinct, point, owner.repeat(shape[1]))
        parents = (reading.curve.parameters,)
        return Tracked(reading.value.reshape(shape), parents, lambda bar, owners: (reading.pull(bar.ravel(), owners),))

    def _on_days(self, curve: BuiltCurve, days: Ints, owner: Ints) -> "_Reading":
        """A book repeats its dates, so each distinct day is interpolated once."""
        last = int(curve.node_days[-1])
        detail = f"the {curve.name} curve is extrapolated past its last node, {iso(last)}"
        self.warnings.add_where(days > last + _GRACE_DAYS, owner, "curve_extrapolated", detail)
        point = np.arange(len(days))
        if len(days) > 256:
            first = days.min()
            used = np.zeros(days.max() - first + 1, dtype=bool)
            used[days - first] = True
            point, days = (used.cumsum() - 1)[days - first], used.nonzero()[0] + first
        return (_StackReading if self.scenarios.is_stack else _Reading)(curve, self.time(days), point, owner)


class _Reading:
    """One curve at `times[point]`, each read on behalf of its owner."""

    def __init__(self, curve: BuiltCurve, times: Floats, point: Ints, owner: Ints) -> None:
        self.curve, self._times, self._point, self._owner = curve, times, point, owner
        self._parameters = curve.parameters.value[curve.place]
        self.value = self._at_points()[point]

    def _at_points(self) -> Floats:
        return self.curve.shape.log_discounts(self._parameters, self._times)

    def _by_point(self, bar: Floats, owner: Ints, point: Ints, owners: int) -> Array:
        """Each owner's cotangent at each time. If that is large, it is sparse."""
        points = len(self._times)
        if owners == 1:
            return np.bincount(point, bar, points)[None]
        if owners * points <= max(50_000, len(bar)):
            return np.bincount(owner * points + point, bar, owners * points).reshape(owners, points)
        return coo_array((bar, (owner, point)), shape=(owners, points))

    def _to_parameters(self, bar: Floats, owners: int) -> Floats:
        by_point = self._by_point(bar, self._owner, self._point, owners)
        return by_point @ self.curve.shape.jacobian(self._parameters, self._times)

    def pull(self, bar: Floats, owners: int) -> Floats:
        """By hand, for speed: owners share each day's interpolation, where `Shared.take` would repeat it for each."""
        cotangent = np.zeros((owners, len(self.curve.parameters)))
        cotangent[:, self.curve.place] = self._to_parameters(bar, owners)
        return cotangent


class _StackReading(_Reading):
    """With a column for each scenario."""

    def _at_points(self) -> Floats:
        shape, by_scenario = self.curve.shape, self._parameters.T
        if shape.is_linear:
            return shape.jacobian(by_scenario[0], self._times) @ self._parameters
        return np.column_stack([shape.log_discounts(own, self._times) for own in by_scenario])

    def _to_parameters(self, bar: Floats, owners: int) -> Floats:
        shape, by_scenario = self.curve.shape, self._parameters.T
        items = owners // len(by_scenario)
        owner = self._owner % items
        if shape.is_linear:
            # Each distinct pair of an owner and a time has a row of scenarios, and a few nodes that it leads to.
            pairs, pair = np.unique(owner * len(self._times) + self._point, return_inverse=True)
            owner, point = np.divmod(pairs, len(self._times))
            slopes = shape.jacobian(by_scenario[0], self._times)[point]
            row, node = slopes.nonzero()
            size = slopes.shape[1]
            to_nodes = coo_array((slopes[row, node], (owner[row] * size + node, row)), shape=(items * size, len(pairs)))
            by_node = to_nodes @ constant(bar).sum_by(pair, len(pairs)).value
            return by_node.reshape(items, size, -1).swapaxes(1, 2).reshape(owners, size)
        each = [
            self._by_point(column, owner, self._point, items) @ shape.jacobian(own, self._times)
            for column, own in zip(bar.T, by_scenario)
        ]
        return np.stack(each, axis=1).reshape(owners, -1)
