"""The curves as one computation sees them."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.scenarios import LONE_MARKET, Scenarios
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.context import Lookups
from ratesmith.cashflows.coupons import Values
from ratesmith.cashflows.fixings import Fixings
from ratesmith.cashflows.timing import Convexity, convex_coupons
from ratesmith.conventions.curve_ids import CurveId, rows_by_curve
from ratesmith.conventions.dates import iso
from ratesmith.conventions.day_counts import SimpleDayCount, year_fraction
from ratesmith.market.readings import BuiltCurve, Points, Reading, StackReading
from ratesmith.warning_log import WarningLog

# A payment lag or an index's own end date can pass the last node by a few days, which is not worth a warning.
_GRACE_DAYS = 7


@dataclass
class CurveView:
    """This is the `Context` that coupons are valued in."""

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

    def log_discounts(self, curves: Ints, days: Ints, owner: Ints, kept: Lookups | None = None) -> Tracked:
        kept = {} if kept is None else kept
        if (by_curve := kept.get("rows")) is None:
            by_curve = kept["rows"] = rows_by_curve(curves)
        readings = []
        for code, chosen in by_curve:
            curve = self.curve(code)
            if (points := kept.get(code)) is None or points.shape is not curve.shape:
                points = kept[code] = self._on_days(curve, days[chosen])
            if points.beyond is not None:
                detail = f"the {curve.name} curve is extrapolated past its last node, {iso(int(curve.node_days[-1]))}"
                self.warnings.add_where(points.beyond, owner[chosen], "curve_extrapolated", detail)
            readings.append(
                (chosen, (StackReading if self.scenarios.is_stack else Reading)(curve, points, owner[chosen]))
            )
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
        shape, built = (len(owner), times.shape[-1]), self.curve(curve.code)
        distinct, point = np.unique(times, return_inverse=True)
        point = np.broadcast_to(point.reshape(times.shape), shape).ravel()
        reading = Reading(built, Points(built.shape, distinct, point), owner.repeat(shape[1]))
        parents = (reading.curve.parameters,)
        return Tracked(reading.value.reshape(shape), parents, lambda bar, owners: (reading.pull(bar.ravel(), owners),))

    def _on_days(self, curve: BuiltCurve, days: Ints) -> Points:
        """A book repeats its dates, so each distinct day is interpolated once."""
        beyond, point = days > curve.node_days[-1] + _GRACE_DAYS, np.arange(len(days))
        if len(days) > 256:
            first = days.min()
            used = np.zeros(days.max() - first + 1, dtype=bool)
            used[days - first] = True
            point, days = (used.cumsum() - 1)[days - first], used.nonzero()[0] + first
        return Points(curve.shape, self.time(days), point, beyond if beyond.any() else None)
