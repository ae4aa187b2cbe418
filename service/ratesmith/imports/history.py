"""Histories of rates and levels: a date on each row, and a series in each column."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from statistics import median

from ratesmith.conventions.indices import built_in_index
from ratesmith.imports import series
from ratesmith.imports.limits import MAX_CELLS, MAX_COLUMNS, check_size
from ratesmith.imports.options import Scale
from ratesmith.imports.replies import ImportedSeries
from ratesmith.imports.series import Series
from ratesmith.imports.spellings import index_mentioned, tenor_of
from ratesmith.imports.tables.numerals import scale_named
from ratesmith.imports.tables.table import Row, Table, shown
from ratesmith.imports.words import headings
from ratesmith.imports.words.headings import Reading
from ratesmith.imports.words.vocabulary import names_level, topic, topics, words
from ratesmith.schema import check_rate

_REMEDY = "list the column in ignore_columns, or give it a heading that is not a tenor"
_RATE = Reading("the rate of that tenor", remedy=_REMEDY).allowing(
    "currency", "benchmark", "instrument", "averaging", "compounding", "side", words=("curve", "treasury", "maturity")
)
_VOL = Reading("normal swaption vols at the money", remedy=_REMEDY).allowing(
    "currency", "benchmark", "instrument", "vol", "swaption", "side", words=("atm", "payer", "receiver", "straddle")
)
# What may stand beside the tenor of an outright rate. An average looks back, so its length is no maturity.
_OUTRIGHT = _RATE._replace(topics=_RATE.topics - {"averaging"}).minding("price", "prices")
_OUTRIGHT = _OUTRIGHT.allowing(
    words=(
        "term",
        "constant",
        "cmt",
        "ust",
        "treasuries",
        "note",
        "government",
        "govt",
        "gilt",
        "bund",
        "jgb",
        "deposit",
    )
)
_FRED_CODE = re.compile(r"\b(?:DGS|DSWP)(\d\d?)(MO)?\b")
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
    places, names = series.numeric_columns(table), series.names_column(table)
    table.keep(table.required(*series.DATES), names, *places)
    # A column of names splits the rows into several sets of series.
    groups = {row.at(names): row for row in table.rows}
    check_size(len(groups) * len(places), MAX_COLUMNS, "series")
    values: dict[Series, _Values] = {}
    rates: dict[Series, list[Row]] = {}
    described: dict[Series, ImportedSeries] = {}
    for group, row in groups.items():
        for place in places:
            heading = " ".join(unicodedata.normalize("NFKC", table.words(table.header, place)).split())[:200]
            name = f"{table.words(row, names)[:64]} {heading}" if names is not None and len(groups) > 1 else heading
            one = _described(table, name, heading, Series(group, place), is_alone=len(places) == 1)
            values[Series(group, place)] = found.setdefault(name, (one, {}))[1]
            described[Series(group, place)] = one
            if one["kind"] != "level":
                rates[Series(group, place)] = []
    rows = list(series.filled_rows(table, places))
    for row, _, filled in rows:
        for place in filled:
            rates.get(Series(row.at(names), place), []).append(row)
    units = series.series_scales(table, {one: own for one, own in rates.items() if own})
    for row, date, filled in rows:
        for place in filled:
            key = Series(row.at(names), place)
            here = _observed(table, row, place, units.get(key)), row
            first = values[key].setdefault(date, here)
            if first is here or table.is_first(f"the value of {date}", here, first, place):
                table.use(row)
    filled_series = {key: one for key, one in described.items() if rates.get(key)}
    for key, one in filled_series.items():
        if one["kind"] == "swaption_vol":
            text = f"{table.headings[key.place]}\n{table.title}"
            headings.check_annual(table, text, "normal", median(value for value, _ in values[key].values()))
    _warn_of_tenors(table, [one for one in filled_series.values() if one["kind"] == "rate"])


def _warn_of_tenors(table: Table, rates: Sequence[ImportedSeries]) -> None:
    """A VaR or an estimation takes the rates as one curve, with a series for each tenor."""
    names: dict[str | None, list[str]] = {}
    for one in rates:
        names.setdefault(one.get("tenor"), []).append(shown(one["name"]))
    for tenor, own in names.items():
        listed = ", ".join(own[:20])
        if tenor is None:
            detail = (
                f"no tenor was read for {listed}, and a VaR or an estimation needs one for each rate; "
                "head the column with its tenor, as in 10Y (%), or list it in ignore_columns"
            )
            table.warn("unread_words", detail)
        elif len(own) > 1:
            table.warn("unread_words", f"{listed} all have the tenor {tenor}; for a VaR or an estimation, keep one")


def _described(table: Table, name: str, heading: str, key: Series, is_alone: bool) -> ImportedSeries:
    """A series with a tenor moves that point of a market, so its words must say no more. Others keep their name."""
    one = ImportedSeries(name=name, kind="rate", values=[])
    if _is_level(table, key, is_alone):
        one["kind"] = "level"
    if tenor := tenor_of(re.sub(r" ?[(\[].*", "", heading)):
        one["tenor"] = tenor
        reading = _RATE.allowing(words=[tenor])
    elif swaption := _SWAPTION.search(heading):
        if not scale_named(table.headings[key.place]) or "lognormal" in topics(f"{heading} {table.title}"):
            detail = "a history holds normal vols, with their unit in the heading, as in 1Yx10Y (bp)"
            raise table.error("ambiguous_unit", detail, table.header, key.place)
        one["kind"], one["expiry"], one["tenor"] = "swaption_vol", swaption[1].upper(), swaption[2].upper()
        reading = _VOL.allowing(words=(one["expiry"], one["tenor"]))
        headings.check_no_strike(table, f"{table.headings[key.place]}\n{table.title}")
    else:
        if one["kind"] == "rate" and (tenor := _tenor_among_words(table, key)):
            one["tenor"] = tenor
        return one
    if one["kind"] != "level":
        of_its_index = words(index_mentioned(heading) or "")
        headings.check_heading(table, key.place, reading.allowing(words=of_its_index))
        has_vols = any(map(_SWAPTION.search, table.header.cells))
        in_title = (
            reading.allowing("tenor", "vol", "swaption", words=["atm"]) if has_vols else reading.allowing("tenor")
        )
        headings.check_title(table, in_title)
    return one


def _tenor_among_words(table: Table, key: Series) -> str | None:
    """`10Y` for "10Y swap rate", but none for a spread, a forward or whatever else is not that tenor's rate."""
    text = f"{key.name} {table.headings[key.place]}"
    text = _FRED_CODE.sub(lambda code: code[1] + ("M" if code[2] else "Y"), text)
    tenors = [word for word in words(text) if topic(word) == "tenor"]
    if len(tenors) != 1 or headings.unexplained(table, text, _OUTRIGHT.allowing(words=tenors)):
        return None
    in_title = headings.unexplained(table, table.title, _OUTRIGHT.allowing("tenor", "number", "unknown"))
    has_vols = any(map(_SWAPTION.search, table.header.cells))
    return None if any(not has_vols or topic(word) not in ("vol", "swaption") for word in in_title) else tenors[0]


def _is_level(table: Table, key: Series, is_alone: bool) -> bool:
    """By its heading; or, in a column such as `value`, by its row's name or else the title."""
    heading = table.headings[key.place]
    if key.name and is_alone and {"index", "level"} & set(words(heading)) and not topics(heading) & {"benchmark"}:
        return names_level(key.name)  # `index_value` is the value of whichever index the row names
    if names_level(heading):
        return True
    if not is_alone or scale_named(heading) or "tenor" in topics(heading):
        return False
    if table.about["layout"] == "ore_fixings":  # whose rates are named as USD-SIFMA is
        return names_level(key.name) or not (built_in_index(key.name) or re.match(r"[A-Za-z]{3}-", key.name))
    return names_level(key.name) if key.name else "indexlevel" in words(table.title) and "rate" not in words(heading)


def _observed(table: Table, row: Row, place: int, scale: Scale | None) -> float:
    figure = table.figure(row, place)
    if scale is None:
        return figure.scaled("decimal")
    try:
        return check_rate(table.scaled(figure, scale))
    except ValueError:
        detail = f"{row.at(place)} read as {scale} is no plausible rate; correct it, set rates_in, or ignore_columns"
        raise table.error("implausible_unit", detail, row, place) from None
