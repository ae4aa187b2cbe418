"""Coupon periods for many legs in one vectorised pass."""

from typing import Literal, NamedTuple

import numpy as np

from ratesmith.arrays import Array, Floats, Ints, Mask, expand
from ratesmith.conventions import dates
from ratesmith.conventions.calendars import Adjustment, Calendar
from ratesmith.conventions.dates import DAY_OF_MONTH, MONTH, Tenor, iso
from ratesmith.conventions.day_counts import DayCount, year_fraction
from ratesmith.errors import RatesmithError

Stub = Literal["short_front", "long_front", "short_back", "long_back"]

# A roll day is a day of the month, or one of these.
ANCHOR_DAY, IMM, MONTH_END = 0, -1, 31
MAX_PERIODS = 1500
MAX_TOGETHER = 400_000  # bounds memory: a batch of trades that passes it is split


class ScheduleRule(NamedTuple):
    """How dates are laid between a start and an end. No `frequency` means a single period."""

    calendar: Calendar
    frequency: Tenor | None
    adjustment: Adjustment = "modified_following"
    adjust_accruals: bool = True
    stub: Stub = "short_front"
    first_regular: int | None = None
    last_regular: int | None = None

    def accrual_day(self, day: int) -> int:
        return int(self.calendar.adjust(day, self.adjustment)) if self.adjust_accruals else day


class Periods(NamedTuple):
    """Accrual periods in order, leg after leg. `stub` is -1 for a front stub, 1 for a back stub and otherwise 0."""

    leg: Ints
    start: Ints
    end: Ints
    unadjusted_start: Ints
    stub: Ints
    is_last: Mask

    def where(self, keep: Array) -> "Periods":
        return Periods(*(column[keep] for column in self))  # type: ignore[arg-type]


def generate(rule: ScheduleRule, start: Ints, end: Ints, roll_day: Ints) -> Periods:
    """The periods of legs with these unadjusted ends. A stub that adjustment shrinks to nothing joins its neighbour."""
    calendar, count = rule.calendar, len(start)
    first, last = calendar.adjust(start, rule.adjustment), calendar.adjust(end, rule.adjustment)
    if (empty := last <= first).any():
        at = int(empty.argmax())
        raise RatesmithError(
            "invalid_dates", f"the end {iso(end[at])} is not after the start {iso(start[at])} once both are adjusted"
        )
    leg, inner, front, back = _inner_dates(rule, start, end, roll_day)
    rolled = calendar.adjust(inner, rule.adjustment)
    keep = (rolled > first[leg]) & (rolled < last[leg])
    leg, inner = leg[keep], inner[keep]

    sizes = np.bincount(leg, minlength=count) + 1
    closing = sizes.cumsum() - 1
    opening = closing - sizes + 1
    slot = np.arange(len(leg)) + leg
    begins, ends = np.empty((2, len(leg) + count), dtype=np.int64)
    begins[opening], begins[slot + 1] = start, inner
    ends[closing], ends[slot] = end, inner
    stub = np.zeros(len(ends), dtype=np.int64)
    stub[closing[back]], stub[opening[front]] = 1, -1
    is_last = np.zeros(len(ends), dtype=bool)
    is_last[closing] = True
    accrual_rule = rule.adjustment if rule.adjust_accruals else "unadjusted"
    adjusted = calendar.adjust(begins, accrual_rule), calendar.adjust(ends, accrual_rule)
    return Periods(np.arange(count).repeat(sizes), *adjusted, begins, stub, is_last)


def _inner_dates(rule: ScheduleRule, start: Ints, end: Ints, roll_day: Ints) -> tuple[Ints, Ints, Mask, Mask]:
    """The unadjusted dates strictly inside each leg, and which legs have a front and a back stub."""
    none = np.zeros(len(start), dtype=bool)
    if rule.frequency is None:
        return start[:0], start[:0], none, none
    low = start if rule.first_regular is None else np.full_like(start, rule.first_regular)
    high = end if rule.last_regular is None else np.full_like(end, rule.last_regular)
    if (rule.first_regular or rule.last_regular) and not ((start <= low) & (low <= high) & (high <= end)).all():
        raise RatesmithError("invalid_dates", "the first and last regular dates must lie in order within the leg")
    backward = rule.last_regular is not None or (rule.first_regular is None and rule.stub.endswith("front"))
    anchor, far, direction = (high, low, -1) if backward else (low, high, 1)
    lattice = _Lattice(rule, anchor, roll_day, direction)

    # `steps` counts the lattice dates strictly between the anchor and the far end.
    steps = lattice.steps_to(far)
    nearest = lattice.date(np.arange(len(start)), steps)
    regular = _same_roll(rule.calendar, far, nearest, roll_day)
    steps = steps - (regular | (direction * nearest > direction * far))
    if rule.first_regular is not None and rule.last_regular is not None and not regular.all():
        raise RatesmithError("invalid_dates", f"periods of {rule.frequency} do not fill the span of the regular dates")
    if rule.stub == ("long_front" if backward else "long_back"):
        steps = steps - ~regular
    steps = np.maximum(steps, 0)
    if steps.max() >= MAX_PERIODS:
        raise RatesmithError("limit_exceeded", f"a leg has {steps.max() + 1} periods; the limit is {MAX_PERIODS}")

    check_total(int(steps.sum()))

    has_front, has_back = low > start, (high < end) & ((high > low) | (low == start))
    leg, place = expand(steps + has_front + has_back)
    place = place - has_front[leg]
    inner = lattice.date(leg, steps[leg] - place if backward else place + 1)
    if rule.first_regular or rule.last_regular:
        inner = np.where(place < 0, low[leg], np.where(place >= steps[leg], high[leg], inner))
    return leg, inner, has_front | (~regular & backward), (high < end) | (~regular & (not backward))


def check_total(periods: int) -> None:
    if periods > MAX_TOGETHER:
        detail = f"the legs, counted for each exercise date, have over {MAX_TOGETHER:,} periods; use fewer dates"
        raise RatesmithError("limit_exceeded", detail)


class _Lattice:
    """Regular dates, counted in periods from each leg's anchor."""

    def __init__(self, rule: ScheduleRule, anchor: Ints, roll_day: Ints, direction: int) -> None:
        assert rule.frequency is not None
        self._months, self._days = direction * rule.frequency.months, direction * 7 * rule.frequency.weeks
        self._anchor, self._has_imm = anchor, IMM in roll_day
        self._roll_day = np.where(roll_day == ANCHOR_DAY, DAY_OF_MONTH[anchor], roll_day)
        if self._months and roll_day.any():
            origin = self.date(np.arange(len(anchor)), np.zeros_like(anchor))
            adjusted = rule.calendar.adjust(origin, rule.adjustment)
            if (off := ~_same_roll(rule.calendar, anchor, origin, roll_day) & (anchor != adjusted)).any():
                side = "last" if direction < 0 else "first"
                raise RatesmithError(
                    "invalid_dates",
                    f"the periods count from {iso(anchor[off.argmax()])}, which is not on the roll day; "
                    f"give {side}_regular_date, or move the stub to that end",
                )

    def steps_to(self, day: Ints) -> Ints:
        """Whole periods from the anchor to the month, or the week, of `day`."""
        if self._months:
            return (MONTH[day] - MONTH[self._anchor]) // self._months
        return (day - self._anchor) // self._days

    def date(self, leg: Ints, steps: Ints) -> Ints:
        if not self._months:
            return self._anchor[leg] + steps * self._days
        month, roll_day = MONTH[self._anchor][leg] + steps * self._months, self._roll_day[leg]
        day = dates.day_in_month(month, roll_day)
        return np.where(roll_day == IMM, dates.third_wednesday(month), day) if self._has_imm else day


def _same_roll(calendar: Calendar, agreed: Ints, regular: Ints, roll_day: Ints) -> Mask:
    """Whether an agreed date stands for a regular one. 28 February and a last business day count as month ends."""
    same = agreed == regular
    if (roll_day == MONTH_END).any():
        at_end = calendar.is_month_end(agreed) | ((DAY_OF_MONTH[agreed] == 28) & (MONTH[agreed] % 12 == 1))
        same |= (roll_day == MONTH_END) & at_end & (MONTH[agreed] == MONTH[regular])
    return same


def accruals(day_count: DayCount, frequency: Tenor | None, periods: Periods, roll_day: Ints) -> Floats:
    """Each period's year fraction. `roll_day` is by period, and places the notional periods of ACT/ACT ICMA."""
    if day_count == "ACT/ACT ICMA":
        return icma_accruals(frequency, periods, roll_day, periods.end)
    return year_fraction(day_count, periods.start, periods.end, periods.is_last)


def icma_accruals(frequency: Tenor | None, periods: Periods, roll_day: Ints, until: Ints) -> Floats:
    """The year fraction under ACT/ACT ICMA from each period's start to a day within it."""
    if frequency is None or not frequency.months:
        raise RatesmithError("invalid_terms", "ACT/ACT ICMA needs a frequency in months or years")
    start, end = periods.start, periods.end
    # A stub is measured against the regular periods that would have continued the schedule.
    anchor, direction = np.where(periods.stub < 0, end, start), np.where(periods.stub < 0, -1, 1)
    day = np.where(roll_day > 0, roll_day, DAY_OF_MONTH[anchor])
    edge, share = anchor, np.zeros(len(start))
    while (np.where(periods.stub < 0, edge > start, edge < end) & (periods.stub != 0)).any():
        beyond = dates.day_in_month(MONTH[edge] + direction * frequency.months, day)
        low, high = np.minimum(edge, beyond), np.maximum(edge, beyond)
        share += np.maximum(np.minimum(until, high) - np.maximum(start, low), 0) / (high - low)
        edge = beyond
    regular = (until - start) / np.maximum(end - start, 1)
    return np.where(periods.stub == 0, regular, share) * frequency.months / 12
