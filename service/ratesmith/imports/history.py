"""Histories of rates and levels: a date on each row, and a series in each column."""

import datetime
import re
import unicodedata
from collections.abc import Sequence

from ratesmith.imports import series
from ratesmith.imports.limits import MAX_CELLS, MAX_COLUMNS, check_size
from ratesmith.imports.numerals import scale_named
from ratesmith.imports.options import Scale
from ratesmith.imports.replies import ImportedSeries
from ratesmith.imports.spellings import tenor_of
from ratesmith.imports.table import Row, Table
from ratesmith.schema import check_rate

_LEVEL = re.compile(r"\bindex\b(?! average)|volume", re.IGNORECASE)  # SONIA is an "index average"

_SWAPTION = re.compile(r"\b(\d{1,3}[MY]) ?x ?(\d{1,3}[MY])\b", re.IGNORECASE)

_Values = dict[datetime.date, tuple[float, Row]]


def read(tables: Sequence[Table]) -> tuple[list[str], list[ImportedSeries]]:
    """Series of the same name join up across files."""
    found: dict[str, tuple[ImportedSeries, _Values]] = {}
    for table in tables:
        _add(table, found)
    dates = sorted({date for _, values in found.values() for date in values})
    check_size(len(dates) * len(found), MAX_CELLS, "values in the history")
    for one, values in found.values():
        one["values"] = [values[date][0] if date in values else None for date in dates]
    return list(map(str, dates)), [one for one, values in found.values() if values]


def _add(table: Table, found: dict[str, tuple[ImportedSeries, _Values]]) -> None:
    if not series.start(table):
        raise table.error("unknown_layout", "no row is the header of a history; name the column of dates date")
    places, names = series.numeric_columns(table), table.column(*series.NAMES)
    names = None if names in places else names
    table.keep(table.required(*series.DATES), names, *places)
    units = series.column_scales(table, [place for place in places if not _LEVEL.search(table.header.at(place))])
    # A column of names splits the rows into several sets of series.
    groups = {row.at(names): row for row in table.rows}
    check_size(len(groups) * len(places), MAX_COLUMNS, "series")
    values: dict[tuple[str, int], _Values] = {}
    for group, row in groups.items():
        for place in places:
            heading = " ".join(unicodedata.normalize("NFKC", table.words(table.header, place)).split())[:200]
            name = f"{table.words(row, names)[:64]} {heading}" if names is not None and len(groups) > 1 else heading
            one = ImportedSeries(name=name, kind="rate" if place in units else "level", values=[])
            if tenor := tenor_of(re.sub(r" ?[(\[].*", "", heading)):
                one["tenor"] = tenor
            elif swaption := _SWAPTION.search(heading):
                if not scale_named(table.headings[place]) or re.search("lognormal|black", heading, re.IGNORECASE):
                    detail = "a history holds normal vols, with their unit in the heading, as in 1Yx10Y (bp)"
                    raise table.error("ambiguous_unit", detail, table.header, place)
                one["kind"], one["expiry"], one["tenor"] = "swaption_vol", swaption[1].upper(), swaption[2].upper()
            values[group, place] = found.setdefault(name, (one, {}))[1]
    for row, date, filled in series.filled_rows(table, places):
        for place in filled:
            here = _observed(table, row, place, units.get(place)), row
            first = values[row.at(names), place].setdefault(date, here)
            if first is here or table.is_first(f"the value of {date}", here, first, place):
                table.use(row)


def _observed(table: Table, row: Row, place: int, scale: Scale | None) -> float:
    figure = table.figure(row, place)
    if scale is None:
        return figure.scaled("decimal")
    try:
        return check_rate(table.scaled(figure, scale))
    except ValueError:
        detail = f"{row.at(place)} read as {scale} is no plausible rate; correct it, set rates_in, or ignore_columns"
        raise table.error("implausible_unit", detail, row, place) from None
