"""Dates as day numbers, and tenors.

A day number indexes lookup tables, so date arithmetic on a whole book is a handful of gathers.
"""

import datetime
import re
from functools import lru_cache
from typing import Annotated, NamedTuple, TypeVar

import numpy as np
from pydantic import BeforeValidator, WithJsonSchema

from ratesmith.arrays import Ints
from ratesmith.errors import RatesmithError
from ratesmith.schema import FIRST_YEAR, LAST_YEAR, check_date, refuse

Days = TypeVar("Days", int, Ints)

# The tables reach well past the accepted years, so that lags and index tenors never leave them.
FIRST_TABLE_YEAR, LAST_TABLE_YEAR = 1860, 2310
_EPOCH = datetime.date(FIRST_TABLE_YEAR, 1, 1)
_months = np.arange(f"{FIRST_TABLE_YEAR}-01", f"{LAST_TABLE_YEAR + 1}-02", dtype="datetime64[M]")
MONTH_START: Ints = (_months.astype("datetime64[D]") - np.datetime64(_EPOCH)).astype(np.int64)
MONTH: Ints = np.arange(len(_months) - 1).repeat(np.diff(MONTH_START))
ALL_DAYS: Ints = np.arange(len(MONTH))
DAY_OF_MONTH: Ints = ALL_DAYS - MONTH_START[MONTH] + 1
WEEKDAY: Ints = (ALL_DAYS + _EPOCH.weekday()) % 7

_TENOR = r"(?:\d{1,3}[DWdw]|\d{1,4}[Mm]|\d{1,3}[Yy](?:\d{1,2}[Mm])?)"
_DATE = r"\d{4}-\d{2}-\d{2}"
_MOST_MONTHS = 1200


def day_number(date: datetime.date) -> int:
    return date.toordinal() - _EPOCH.toordinal()


def to_date(day: int) -> datetime.date:
    return datetime.date.fromordinal(int(day) + _EPOCH.toordinal())


@lru_cache(maxsize=1 << 15)
def iso(day: int) -> str:
    return to_date(day).isoformat()


FIRST_DAY, LAST_DAY = day_number(datetime.date(FIRST_YEAR, 1, 1)), day_number(datetime.date(LAST_YEAR, 12, 31))


def in_range(day: int) -> int:
    if not FIRST_DAY <= day <= LAST_DAY:
        raise RatesmithError("date_out_of_range", f"{iso(day)} is outside the years {FIRST_YEAR} to {LAST_YEAR}")
    return int(day)


def day_in_month(month: Days, day_of_month: Ints | int) -> Days:
    """That day of the month, or the month's last if it is shorter."""
    return np.minimum(MONTH_START[month] + day_of_month, MONTH_START[month + 1]) - 1


def add_months(day: Days, months: Ints | int) -> Days:
    return day_in_month(MONTH[day] + months, DAY_OF_MONTH[day])


def month_end(day: Days) -> Days:
    return MONTH_START[MONTH[day] + 1] - 1


def third_wednesday(month: Days) -> Days:
    first = MONTH_START[month]
    return first + (2 - WEEKDAY[first]) % 7 + 14


class Tenor(NamedTuple):
    """A length of time in months, weeks or business days. Only one of the three is not zero."""

    months: int = 0
    weeks: int = 0
    business_days: int = 0

    @property
    def years(self) -> float:
        return self.months / 12 + (7 * self.weeks + self.business_days) / 365.25

    def __str__(self) -> str:
        if self.months:
            return f"{self.months}M" if self.months % 12 else f"{self.months // 12}Y"
        return f"{self.weeks}W" if self.weeks else f"{self.business_days}D"


@lru_cache(maxsize=4096)
def parse_tenor(text: str) -> Tenor:
    if not re.fullmatch(_TENOR, text, re.ASCII):
        raise refuse("malformed_tenor", f"{text[:40]!r} is not a tenor such as 2D, 1W, 18M or 10Y")
    counts = {unit: int(count) for count, unit in re.findall(r"(\d+)(\D)", text.upper())}
    tenor = Tenor(12 * counts.get("Y", 0) + counts.get("M", 0), counts.get("W", 0), counts.get("D", 0))
    if tenor.months > _MOST_MONTHS:
        raise refuse("limit_exceeded", f"{text} is longer than the limit of 100Y")
    return tenor


@lru_cache(maxsize=1 << 15)
def parse_when(text: str) -> int | Tenor:
    """A day number, or a tenor that the caller counts from its own origin."""
    return parse_tenor(text) if text[-1:].isalpha() else day_number(check_date(text))


def is_tenor(when: str | None) -> bool:
    return when is not None and isinstance(parse_when(when), Tenor)


def _check_when(value: object) -> str:
    text = value if isinstance(value, str) and len(value) <= 10 else check_date(value).isoformat()
    parse_when(text)
    return text.upper()


def _check_tenor(value: object) -> str:
    if type(value) is not str or len(value) > 10 or parse_tenor(value) == (0, 0, 0):
        raise refuse("malformed_tenor", "give a tenor above zero, such as 1W, 18M or 10Y")
    return value.upper()


When = Annotated[
    str, BeforeValidator(_check_when), WithJsonSchema({"type": "string", "pattern": f"^(?:{_DATE}|{_TENOR})$"})
]
TenorText = Annotated[str, BeforeValidator(_check_tenor), WithJsonSchema({"type": "string", "pattern": f"^{_TENOR}$"})]
