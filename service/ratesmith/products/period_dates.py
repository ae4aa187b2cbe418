"""The dates between a leg's periods, and which of them a term of the trade means."""

import bisect
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import ints
from ratesmith.cashflows.legs import Leg, Span
from ratesmith.conventions import schedules
from ratesmith.conventions.dates import DAY_OF_MONTH, MONTH, day_in_month
from ratesmith.conventions.schedules import IMM, ScheduleRule

ROLL_DAYS = 7  # the most by which a roll rule moves a date from the same day of its month
_MONTH_END_DAYS = 4  # the most by which a month's last business day comes before its end
_SHORTEST_MONTH = 28


class PeriodDates(NamedTuple):
    """The start of each period, and the end of the last. A `place` counts them.

    A confirmation may name one as it was agreed or as it was adjusted, so every day from `earliest` to `latest` does.
    """

    accrual: tuple[int, ...]
    unadjusted: tuple[int, ...]
    adjusted: tuple[int, ...]  # a business day, even where accruals are not adjusted
    earliest: tuple[int, ...]
    latest: tuple[int, ...]
    roll_day: int

    @property
    def period_count(self) -> int:
        return len(self.accrual) - 1

    def first_from(self, day: int) -> int:
        """The first place that is on or after the day, by any of its names."""
        return bisect.bisect_left(self.latest, day)

    def named_by(self, day: int) -> int | None:
        place = self.first_from(day)
        return place if place <= self.period_count and self.earliest[place] <= day else None

    def nearest(self, day: int) -> int:
        after = min(bisect.bisect_left(self.unadjusted, day), self.period_count)
        is_earlier = after > 0 and day - self.unadjusted[after - 1] < self.unadjusted[after] - day
        return after - is_earlier

    def anniversary(self, of_today: int, of_spot: int) -> int | None:
        """The place that a tenor leads to, given the unadjusted days that it reaches from today and from spot."""
        place = self.nearest(of_spot)
        day = self.unadjusted[place]
        if self.roll_day == IMM:
            return place if MONTH[day] == MONTH[of_spot] else None
        slack = _MONTH_END_DAYS if DAY_OF_MONTH[day] >= _SHORTEST_MONTH else 0
        return place if of_today - slack <= day <= of_spot + slack else None


def is_plain_roll_date(leg: Leg, day: int) -> bool:
    """Whether the day is an unadjusted start in the usual kind of schedule. This spares most steps a whole table."""
    rule, (start, end, roll_day) = leg.rule.schedule, leg.span
    months = rule.frequency.months if rule.frequency else 0
    if not months or roll_day == IMM or rule.stub != "short_front" or rule.first_regular or rule.last_regular:
        return False
    in_its_month = day_in_month(MONTH[day], roll_day or DAY_OF_MONTH[end])
    return bool(start + ROLL_DAYS < day < end and day == in_its_month and (MONTH[end] - MONTH[day]) % months == 0)


def period_dates(leg: Leg, ends_only: bool = False) -> PeriodDates:
    return _period_dates(leg.rule.schedule, leg.span, ends_only)


@lru_cache(maxsize=64)  # several terms of one trade ask in turn
def _period_dates(rule: ScheduleRule, span: Span, ends_only: bool) -> PeriodDates:
    starts = [span.start] if ends_only else schedules.generate(rule, *ints(span)[:, None]).unadjusted_start.tolist()
    unadjusted, calendar = ints([*starts, span.end]), rule.calendar
    adjusted = calendar.adjust(unadjusted, "following" if rule.adjustment == "unadjusted" else rule.adjustment)
    accrual = calendar.adjust(unadjusted, rule.adjustment) if rule.adjust_accruals else unadjusted
    earliest = np.minimum(unadjusted, adjusted)
    latest = np.maximum(unadjusted, calendar.adjust(accrual, "following"))
    names = (tuple(days.tolist()) for days in (accrual, unadjusted, adjusted, earliest, latest))
    return PeriodDates(*names, span.roll_day)  # type: ignore[call-arg, arg-type]
