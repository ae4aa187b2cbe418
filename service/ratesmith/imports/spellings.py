"""Dates, tenors and the names of indices, as files spell them."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from ratesmith.conventions.indices import built_in_index
from ratesmith.imports.options import DateOrder
from ratesmith.schema import FIRST_YEAR

ORDERS: tuple[DateOrder, ...] = ("day_first", "month_first")

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_CLOCK = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|[-+]\d\d:?\d\d)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?|[a-z]{3,9})[-/. ](\d\d?)|(\d{4})(\d\d)(\d\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?[-/. ]*\b(\d\d?|[a-z]{3,9})[-/., ]+(\d\d|\d{4})", re.ASCII)
_RUN_TOGETHER = re.compile(r"^(\d\d?)([a-z]{3})(\d+)$")
_SERIAL_ZERO = datetime.date(1899, 12, 30)
_TENOR_PART = r"(\d{1,4}(?:\.\d{1,2})?)[ -]?(d(?:ays?)?|w(?:ks?|eeks?)?|m(?:os?|ths?|onths?)?|y(?:rs?|ears?)?) ?"


def is_serial(text: str) -> bool:
    """Whether it is a spreadsheet's count of days."""
    return bool(re.fullmatch(r"[0-9]{5}(\.0+)?", text))


def _date(year: str, month: str, day: str) -> datetime.date | None:
    named = [number for number, name in enumerate(_MONTHS, 1) if name.startswith(month)]
    full_year = int(year) if len(year) == 4 else FIRST_YEAR + (int(year) - FIRST_YEAR) % 100
    with suppress(ValueError):
        return datetime.date(full_year, named[0] if named else int(month), int(day))
    return None


@lru_cache(maxsize=1 << 14)
def _dates(text: str) -> dict[DateOrder, datetime.date]:
    text = _RUN_TOGETHER.sub(r"\1 \2 \3", _CLOCK.sub("", unicodedata.normalize("NFKC", text).lower()))
    if is_serial(text):
        found = [_SERIAL_ZERO + datetime.timedelta(int(text[:5])), None]
    elif match := _YEAR_FIRST.fullmatch(text):
        found = [_date(*filter(None, match.groups())), None]
    elif match := _YEAR_LAST.fullmatch(text):
        first, second, year = match.groups()
        found = [_date(year, second, first), _date(year, first, second)]
        if first.isdigit() and second.isdigit():
            return {order: date for order, date in zip(ORDERS, found) if date}
    else:
        return {}
    return dict.fromkeys(ORDERS, date) if (date := found[0] or found[1]) else {}


def date_readings(text: str) -> dict[DateOrder, datetime.date]:
    """What the text means under each order that it can have. Two-digit years are 1970 to 2069."""
    return _dates(str(text)) if 5 <= len(text) <= 40 else {}


def orders_shown(cells: Iterable[str]) -> set[DateOrder]:
    return {order for cell in cells if len(found := date_readings(cell)) == 1 for order in found}


def tenor_of(text: str) -> str | None:
    """`18M` for "18m", "18 Mo" or "1.5 years"."""
    text = unicodedata.normalize("NFKC", text[:40]).lower()
    if not re.fullmatch(f"({_TENOR_PART}){{1,2}}", text, re.ASCII):
        return None
    parts = [(float(count), unit[0].upper()) for count, unit in re.findall(_TENOR_PART, text)]
    if len(parts) == 1 and not parts[0][0].is_integer():
        count, unit = parts[0]  # the Treasury calls its six-week bill "1.5 Month"
        parts = [(12 * count, "M") if unit == "Y" else (6, "W") if (count, unit) == (1.5, "M") else parts[0]]
    return "".join(f"{count:.0f}{unit}" for count, unit in parts) if all(c % 1 == 0 for c, _ in parts) else None


def index_mentioned(heading: str) -> str | None:
    """The one built-in index that a heading or a title names."""
    words = re.findall(r"[\w€]+", heading[:1000])
    named = {built_in_index("".join(words[start : start + size])) for start in range(len(words)) for size in (1, 2)}
    named.discard(None)
    return named.pop() if len(named) == 1 else None
