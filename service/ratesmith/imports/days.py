"""Lengths in days. The API's `D` counts business days, whereas "90 days" in a file counts calendar days.

The API has no tenor of calendar days, so each becomes weeks, a date or business days that end on the same day.
"""

import datetime
import re
from typing import Any

from ratesmith.conventions import dates
from ratesmith.conventions.indices import Index
from ratesmith.imports.tables.table import Row, Table, shown

Document = dict[str, Any]

_WEEK = 7  # anything shorter is overnight, tom-next or a spot lag, which markets count in business days
_SHORTEST_MONTH = 28


class CalendarDays(str):
    """A tenor such as `90D` that awaits its start. No schema admits one, so none can pass for business days."""

    __slots__ = ()

    @property
    def days(self) -> int:
        return int(self[:-1])


def tenor(table: Table, row: Row, place: int, cell: str | None = None, is_calendar: bool = False) -> str:
    """The tenor in a cell. `is_calendar` is for a format whose `D` is known to be a calendar day."""
    cell = row.at(place) if cell is None else cell
    text = table.tenor(row, place, cell)
    if not re.fullmatch(r"\d+D", text) or (count := int(text[:-1])) < _WEEK or table.options.days_in == "business":
        return text
    is_stated = is_calendar or table.options.days_in == "calendar" or "day" in cell.lower()
    if not (is_stated or _means_calendar_days(table, count)):
        return text
    return CalendarDays(text) if count % _WEEK else f"{count // _WEEK}W"


def _means_calendar_days(table: Table, count: int) -> bool:
    """Judges a bare `D`. Markets quote 7D, 30D and 360D in calendar days; a trade's columns are the API's fields."""
    is_trade = table.about["layout"] == "trades"
    is_calendar = not is_trade and (count >= _SHORTEST_MONTH or count % _WEEK == 0)
    kind = "calendar" if is_calendar else "business"
    table.warn("unit_inferred", f"{count}D was read as {kind} days; set days_in if it is not")
    return is_calendar


def has_days(terms: Document) -> bool:
    return any(isinstance(term, CalendarDays) for term in terms.values())


def in_months(length: CalendarDays) -> str | None:
    """The months that a round count of days stands for."""
    if length.days % 365 == 0:
        return f"{length.days // 365}Y"
    return None if length.days % 30 else str(dates.Tenor(months=length.days // 30))


def quote_terms(quote: Document, index: Index | None, date: datetime.date | None, table: Table, row: Row) -> Document:
    """A quote with its calendar days put in the API's terms: exactly, if the market date and the calendar are known."""
    if index and date:
        quote = _dated(quote, index, dates.day_number(date))
    rounded = {}
    for name, length in quote.items():
        if isinstance(length, CalendarDays):
            remedy = "write it in weeks or months" if date else "set date, to count them exactly"
            if not (months := in_months(length)):
                detail = f"the {name} of {length.days} calendar days is no whole number of weeks or months; {remedy}"
                raise table.error("malformed_tenor", detail, row)
            table.warn("days_as_months", f"{length.days} days were read as {months}" + ("" if date else f"; {remedy}"))
            rounded[name] = months
    return quote | rounded


def _dated(quote: Document, index: Index, today: int) -> Document:
    """Each length is counted from where its field's description says. A vol's underlying tenor has no dates."""
    terms, calendar, kind = dict(quote), index.calendar, quote.get("type")
    spot = index.spot(today)

    def date_after(origin: int, length: CalendarDays) -> str:
        return dates.iso(int(calendar.adjust(origin + length.days)))

    def business_days_after(origin: int, length: CalendarDays) -> str:
        return f"{calendar.rank[calendar.adjust(origin + length.days)] - calendar.rank[origin]}D"

    if isinstance(start := terms.get("start"), CalendarDays) and kind != "future":
        terms["start"] = date_after(spot if kind in ("swap", "fra") else today, start)
    if isinstance(maturity := terms.get("date"), CalendarDays):
        terms["date"] = date_after(today, maturity)
    if isinstance(expiry := terms.get("expiry"), CalendarDays) and not in_months(expiry):
        terms["expiry"] = business_days_after(today, expiry)
    if isinstance(length := terms.get("tenor"), CalendarDays):
        if kind == "swap" and "end" not in terms:
            del terms["tenor"]
            terms["end"] = dates.iso(dates.in_range(calendar.locate(terms.get("start", "0D"), spot) + length.days))
        elif kind == "zero_rate" and "date" not in terms:
            del terms["tenor"]
            terms["date"] = date_after(today, length)
        elif kind == "deposit":
            first = calendar.settle(terms["start"], today) if "start" in terms else spot if index.tenor else today
            terms["tenor"] = business_days_after(int(calendar.adjust(first, "following")), length)
    return terms


def settle_trade(part: Any, table: Table, row: Row) -> None:
    """Dates each `end` that is some calendar days after a dated `start`. Any other count has no known origin."""
    members = part.items() if isinstance(part, dict) else enumerate(part) if isinstance(part, list) else ()
    for name, member in members:
        if not isinstance(member, CalendarDays):
            settle_trade(member, table, row)
        elif name == "end" and re.fullmatch(r"\d{4}-\d\d-\d\d", part.get("start", "")):
            part[name] = str(datetime.date.fromisoformat(part["start"]) + datetime.timedelta(member.days))
        else:
            detail = (
                f"{shown(f'{member.days} days')} has no known first day; write a date, weeks or months, "
                "or set days_in to business"
            )
            raise table.error("malformed_tenor", detail, row)
