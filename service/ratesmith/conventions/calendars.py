"""Business-day calendars as lookup tables over day numbers."""

import datetime
import itertools
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any, Literal, TypeVar

import numpy as np
from dateutil.easter import easter

from ratesmith.arrays import Ints, Mask
from ratesmith.conventions import dates
from ratesmith.conventions.dates import ALL_DAYS, MONTH, WEEKDAY, Days, Tenor
from ratesmith.schema import FIRST_YEAR, LAST_YEAR

Adjustment = Literal["modified_following", "following", "preceding", "modified_preceding", "unadjusted"]

_YEARS = range(FIRST_YEAR, LAST_YEAR + 2)
_SIFMA_ANNOUNCED = 2026


_OWN_CALENDARS = 32
_memos: list[Any] = []
_made = itertools.count(1)
Function = TypeVar("Function", bound=Callable[..., Any])


def cached_by_calendar(function: Function) -> Function:
    """For arguments that hold a calendar. Those take megabytes, so these caches are emptied as users make new ones."""
    _memos.append(lru_cache(maxsize=1 << 15)(function))
    return _memos[-1]


class Calendar:
    """`business_days[rank[day]]` is the last business day on or before `day`."""

    def __init__(self, name: str, is_open: Mask) -> None:
        self.name = name
        self.is_open = is_open
        self.business_days: Ints = np.flatnonzero(is_open)
        self.rank: Ints = is_open.cumsum() - 1
        self._adjusted: dict[Adjustment, Ints] = {"unadjusted": ALL_DAYS}

    def adjust(self, day: Days, rule: Adjustment = "modified_following") -> Days:
        if rule not in self._adjusted:
            before = self.business_days.take(self.rank, mode="clip")
            after = self.business_days.take(self.rank + ~self.is_open, mode="clip")
            usual, other = (after, before) if rule.endswith("following") else (before, after)
            self._adjusted[rule] = np.where(MONTH[usual] == MONTH, usual, other) if "modified" in rule else usual
        return self._adjusted[rule][day]

    def advance(self, day: Days, count: int) -> Days:
        """Moves by business days. From a holiday, the next or the previous business day is the first step."""
        on_holiday = ~self.is_open[day] if count <= 0 else 0
        return self.business_days[self.rank[day] + on_holiday + count]

    @cached_by_calendar
    def spot(self, today: int, lag: int, fixes_ahead: bool = True) -> int:
        """The start of a swap that is traded today: `lag` business days later.

        From a closed day, a rate that `fixes_ahead` of that start would have fixed already. Such a swap counts as
        traded on the next business day.
        """
        traded = self.adjust(today, "following") if fixes_ahead else today
        return int(self.advance(traded, lag))

    def is_month_end(self, day: Days) -> Any:
        """Whether the month has no later business day."""
        return MONTH[self.business_days[self.rank[day] + 1]] != MONTH[day]

    def add(self, day: Days, tenor: Tenor, month_ends: bool = False) -> Days:
        """The unadjusted date one tenor later. With `month_ends`, a month's last business day leads to a month end."""
        if tenor.business_days:
            return self.advance(day, tenor.business_days)
        if not tenor.months:
            return day + 7 * tenor.weeks
        later = dates.add_months(day, tenor.months)
        return later + (dates.month_end(later) - later) * self.is_month_end(day) if month_ends else later

    @cached_by_calendar
    def locate(self, when: str, origin: int) -> int:
        """A date as it is, or a tenor counted from `origin`, unadjusted."""
        parsed = dates.parse_when(when)
        return dates.in_range(self.add(origin, parsed)) if isinstance(parsed, Tenor) else parsed

    def settle(self, when: str, origin: int) -> int:
        """A date as it is, or a tenor counted from `origin` and rolled to a business day."""
        day = self.locate(when, origin)
        return int(self.adjust(day)) if isinstance(dates.parse_when(when), Tenor) else day


def _published(code: str) -> list[datetime.date]:
    import holidays  # slow to import, and generic indices never need it

    # The package stops at 2100. Its rules are simply carried on, for century bonds.
    rules = type(holidays.financial_holidays(code))
    return list(type(code, (rules,), {"end_year": _YEARS[-1]})(years=_YEARS))


def _from_easter(*offsets: int) -> list[datetime.date]:
    return [easter(year) + datetime.timedelta(offset) for year in _YEARS for offset in offsets]


def _london() -> list[datetime.date]:
    import holidays

    # The exchange's calendar starts in 2000, and SONIA in 1997.
    return [*holidays.country_holidays("GB", "ENG", range(FIRST_YEAR, 2000)), *_published("XLON")]


def _government_bonds() -> list[datetime.date]:
    """SIFMA recommends only an early close on a Good Friday with the employment report: April's first Friday.

    The package has the years that SIFMA has announced. Later ones are taken to follow suit.
    """
    with_report = {day for day in _from_easter(-2) if day.year > _SIFMA_ANNOUNCED and day.month == 4 and day.day <= 7}
    return [day for day in _published("USGS") if day not in with_report]


def _zurich() -> list[datetime.date]:
    # The banks' days. The exchange's calendar also closes on 24 and 31 December, when SARON is fixed.
    fixed = [(1, 1), (1, 2), (5, 1), (8, 1), (12, 25), (12, 26)]
    return [datetime.date(year, *day) for year in _YEARS for day in fixed] + _from_easter(-2, 1, 39, 50)


HOLIDAYS: dict[str, Callable[[], list[datetime.date]]] = {
    "TARGET": lambda: _published("XECB"),
    "US-SOFR": lambda: _published("USGS") + _from_easter(-2),
    "US-GOVERNMENT-BONDS": _government_bonds,
    "NEW-YORK": lambda: _published("USNY"),
    "LONDON": _london,
    "TOKYO": lambda: _published("XJPX"),
    "ZURICH": _zurich,
    "WEEKDAYS": list,
    "ALL-DAYS": list,
}


def _open_days(weekend: Iterable[int], holidays: Iterable[datetime.date]) -> Mask:
    is_open = ~np.isin(WEEKDAY, list(weekend))
    is_open[[dates.day_number(day) for day in holidays]] = False
    return is_open


@cache
def built_in(name: str) -> Calendar:
    return Calendar(name, _open_days(() if name == "ALL-DAYS" else (5, 6), HOLIDAYS[name]()))


@cached_by_calendar
def combined(
    name: str, members: tuple[Calendar, ...], weekend: tuple[int, ...] = (), holidays: tuple[datetime.date, ...] = ()
) -> Calendar:
    """Open when every member is, except on the further weekend days and holidays."""
    if next(_made) % _OWN_CALENDARS == 0:
        for memo in _memos:
            memo.cache_clear()
    return Calendar(name, np.logical_and.reduce([_open_days(weekend, holidays), *(m.is_open for m in members)]))
