"""Tables with a date on each row, from publishers or plain, and the fixings in them."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ratesmith.conventions.dates import parse_tenor
from ratesmith.conventions.indices import built_in_index
from ratesmith.imports.draft import Draft
from ratesmith.imports.limits import HEADER_WITHIN
from ratesmith.imports.options import Scale
from ratesmith.imports.spellings import date_readings, index_mentioned, tenor_of
from ratesmith.imports.tables import scales
from ratesmith.imports.tables.numerals import is_missing, readings, scale_named
from ratesmith.imports.tables.table import Row, Table
from ratesmith.imports.words import headings, stated_conventions
from ratesmith.imports.words.headings import Reading
from ratesmith.imports.words.vocabulary import names_level, topics, words

DATES = ("date", "effective_date", "fixing_date", "observation_date", "time_period", "day")
NAMES = ("rate_type", "index", "index_name", "index_id", "reference")
_VALUES = ("value", "rate", "fixing", "index_value")
# Each publisher's rates are in percent, and its series are known by their codes.
_PUBLISHERS = {"ny_fed": r"rate type", "ecb": r"\(est\.b\.", "bank_of_england": r"\biud[a-z0-9]{4}\b"}
_FIXINGS = {"eu000a2x2a25.wt": "EUR-ESTR", "iudsoia": "GBP-SONIA"}
_DESCRIBING = (
    "tenor",
    "term",
    "maturity",
    "type",
    "series",
    "name",
    "description",
    "ticker",
    "currency",
    "ccy",
    "side",
)
_SPAN = re.compile(r"(?:history|\d{4} ?(?:[-\u2013]|to) ?[\d/.-]{4,10}) ?[(\[]?(\d{1,3} ?[a-z]{1,6})\b", re.IGNORECASE)
_RATES = "rates"
_LOWEST_LEVEL = 0.9  # such an index starts at 1 or at 100
_RATE_WORDS = {"rate", "rates", "fixing", "value", "dgs", "dtb", "dswp", "gs", "tb"}  # the last are in FRED's codes


class Series(NamedTuple):
    """The rows of one name, which may be empty, in one column."""

    name: str
    place: int


def start(table: Table) -> bool:
    """Finds the header, or the first line of a file that has none."""

    def is_header(names: list[str], below: list[Row]) -> bool:
        dated = [place for place, name in enumerate(names) if name in DATES]
        has_dates = not below or any(date_readings(row.at(place)) for row in below for place in dated)
        return (
            bool(dated) and len(names) > 1 and has_dates and not any(date_readings(n.replace("_", "-")) for n in names)
        )

    if (place := table.find(is_header)) is not None:
        header = " ".join(table.rows[place].cells).lower()
        table.start_at(place, next((name for name, sign in _PUBLISHERS.items() if re.search(sign, header)), "series"))
        table.usual_order = "month_first" if table.about["layout"] == "ny_fed" else None
        return True
    for place, row in enumerate(table.rows[:HEADER_WITHIN]):
        # A bad value must not turn the first line into a title.
        if date_readings(row.at(0)) and len(row.cells) <= 3 and built_in_index(row.at(1)) and _is_ores(table, place):
            table.start_at(place, "ore_fixings", ["date", "index", "value"])
            return True
        if date_readings(row.at(0)) and readings(row.cells[-1]):
            if len(row.cells) == 3 and not readings(row.at(1)):
                table.start_at(place, "ore_fixings", ["date", "index", "value"])
            elif len(row.cells) == 2 and place == 0:
                table.start_at(place, "series", ["date", "rate"])
            return bool(table.about["layout"])
    return False


def _is_ores(table: Table, place: int) -> bool:
    return any(len(row.cells) == 3 and date_readings(row.at(0)) for row in table.rows[place : place + 2])


def numeric_columns(table: Table) -> list[int]:
    """The columns of figures. One bad cell does not hide a column: it is refused when it is read."""

    def is_numeric(name: str, place: int) -> bool:
        must_be = name in _VALUES or tenor_of(name.replace("_", " ")) or any(code in name for code in _FIXINGS)
        cells = (row.at(place) for row in table.rows if not is_missing(row.at(place)))
        return any(cells if must_be else map(readings, cells))

    columns = table.columns.items()
    return [place for name, place in columns if name not in (*DATES, "footnote_id") and is_numeric(name, place)]


def names_column(table: Table) -> int | None:
    """The column that names each row's series. One of figures is a series itself, though it be called `index`."""
    place = table.column(*NAMES)
    return None if place is not None and any(readings(row.at(place)) for row in table.rows) else place


def _family(name: str) -> str:
    """Series of one family share a unit. Rates are one; spreads, vols and the rest go by their words."""
    said, named = topics(name), words(name)
    is_rate = bool(said & {"benchmark", "tenor", "instrument"} or _RATE_WORDS.intersection(named))
    if is_rate and not said & {"difference", "vol"}:
        return _RATES
    return " ".join(sorted(said & {"difference", "vol"}) or named[:1])


def series_scales(table: Table, used: Mapping[Series, Sequence[Row]]) -> dict[Series, Scale]:
    """The unit of each series of rates, from its heading, or else from the rows that are used of its family."""
    usual: Scale | None = "percent" if table.about["layout"] in _PUBLISHERS else None
    units: dict[Series, Scale] = {}
    families: dict[str, list[Series]] = {}
    followers: list[Series] = []
    for one in used:
        if scale := scale_named(table.headings[one.place]) or usual:
            units[one] = scale
        else:
            families.setdefault(_family(one.name or table.header.at(one.place)), []).append(one)
    # Figures too small to show a unit, under a name that says nothing, are like the rates beside them.
    for family in [family for family in families if family not in (_RATES, "difference", "vol")]:
        if _RATES in families and scales.are_small(table, _cells(families[family], used)):
            followers += families.pop(family)
    for family, members in families.items():
        is_value = {one.place for one in members} == {table.column("value")}
        scale = scales.series_scale(table, _cells(members, used), decimal_by_default=is_value)
        units |= dict.fromkeys(members + followers if family == _RATES else members, scale)
    return units


def _cells(members: Sequence[Series], used: Mapping[Series, Sequence[Row]]) -> list[scales.Cell]:
    return [(row, one.place) for one in members for row in used[one]]


def filled_rows(table: Table, places: Sequence[int]) -> Iterator[tuple[Row, datetime.date, list[int]]]:
    """Each row that has a value, with its date and the columns that have one."""
    dated = table.required(*DATES)
    for row in table.rows:
        date, filled = table.date(row, dated), [place for place in places if not is_missing(row.at(place))]
        if filled:
            table.about["blank_cells"] += len(places) - len(filled)
            yield row, date, filled
        else:
            table.skip(row, "no_value", f"there is no value on {date}")


def reading_of(*indices: str) -> Reading:
    remedy = (
        "term rates, averages and compounded indices are read as a history, or as the fixings of an index "
        "of your own if you set index to its name"
    )
    reading = Reading(f"fixings of {', '.join(indices)}", code="not_fixings", remedy=remedy).on(*indices)
    if indices and all(built_in_index(index) and "tenor" in topics(index) for index in indices):
        return reading.allowing(words=["term"]).minding("overnight")
    return reading


def _spans(table: Table) -> list[str]:
    """The length in "history (5Y)", if it is longer than any term rate or is about that of the file."""
    tenors = [tenor for text in _SPAN.findall(table.title) if (tenor := tenor_of(text))]
    if not tenors:
        return []
    first, last = (table.date(table.rows[place], table.required(*DATES)) for place in (0, -1))
    covered = abs((last - first).days) / 365.25
    lengths = {tenor: parse_tenor(tenor).years for tenor in tenors}
    return [tenor for tenor, years in lengths.items() if years > 1 or abs(covered - years) < years / 10]


def _coded(heading: str) -> str | None:
    return next((index for code, index in _FIXINGS.items() if code in heading.lower()), None)


def _fixing_columns(table: Table, own_index: str | None) -> dict[int, str | None]:
    """The columns of fixings, each with the index that its heading names. `own_index` is one that is not built in."""
    numeric, found = numeric_columns(table), dict[int, str | None]()
    for place in numeric:
        heading = table.header.at(place)
        if index := _coded(heading) or built_in_index(re.sub(r"[(\[].*|%", "", heading[:80])):
            found[place] = index
    if not found and (named := table.column(*_VALUES)) is not None and named in numeric:
        found[named] = None
    if not found and len(numeric) == 1 and table.about["layout"] == "series":
        found[numeric[0]] = index_mentioned(table.header.at(numeric[0]))
    if numeric and not found:
        detail = (
            "no column holds an index's fixings. Compounded indices, averages and yields are read as a history; "
            "for fixings, name the column value, or after its index"
        )
        raise table.error("not_fixings", detail, table.header)
    if own_index and len(found) == 1:
        ((place, index),) = found.items()
        if index and not _coded(heading := table.headings[place]):  # as "3M Term SOFR" is not SOFR
            found[place] = None if headings.unexplained(table, heading, reading_of(index)) else index
    return found


def _is_rate(table: Table, row: Row, name: str) -> bool:
    """Whether a row that names its series holds fixings. ORE and the New York Fed list much else."""
    if not name or built_in_index(name):
        return True
    if table.about["layout"] in ("ny_fed", "ore_fixings") or names_level(name):
        table.skip(row, "unknown_index", f"{name[:60]} is not a built-in index")
        return False
    return True


def _check_words(table: Table, used: Mapping[Series, Sequence[Row]], names: int | None) -> None:
    if not used or table.about["layout"] == "ore_fixings":
        return
    read_columns = {names, *(one.place for one in used)}
    describing = headings.describing_columns(table, _DESCRIBING, read_columns)
    describing = [place for place in describing if not any(readings(row.at(place)) for row in table.rows[:20])]
    for one, rows in used.items():
        reading = reading_of(one.name)
        if not _coded(table.header.at(one.place)):
            is_named = names is not None and "index" in words(table.header.at(one.place))  # index_name, index_value
            headings.check_heading(table, one.place, reading.allowing(words=["index"] * is_named), is_name=True)
        stated_conventions.check_words(table, table.headings[one.place], [("fixing", one.name)])
        for place in describing:
            headings.check_cells(table, rows, place, reading)
    # A title may also speak of the other columns and rows, and of the trades that the fixings are for.
    others = [table.header.at(place) for place in table.columns.values() if place not in read_columns]
    their_words = [form for word in words(" ".join(others)) for form in (word, f"{word}s")]
    reading = reading_of(*dict.fromkeys(one.name for one in used)).allowing(words=their_words)
    if names is not None:
        reading = reading.allowing("currency", "benchmark")
    if {"fixing", "fixings"} & set(words(table.title)):
        reading = reading.allowing("instrument", "swaption", "cap")
    if table.about["layout"] == "series":
        headings.check_title(table, reading.allowing(words=_spans(table)))
        stated_conventions.check_words(table, table.title, {("fixing", one.name): None for one in used})


def read_fixings(table: Table, draft: Draft) -> None:
    chosen = draft.options.index
    columns = _fixing_columns(table, chosen if chosen and not built_in_index(chosen) else None)
    names = names_column(table)
    table.keep(table.required(*DATES), names, *columns)
    if names is None and not chosen and not index_mentioned(table.title):
        for place in (place for place, index in columns.items() if index is None):  # before asking for the index
            for unwanted in ("averaging", "level"):
                headings.check_topic(table, table.headings[place], unwanted, reading_of()._replace(what="fixings"))
    used: dict[Series, list[Row]] = {}
    fixings: list[tuple[Series, datetime.date, Row]] = []
    for row, date, filled in filled_rows(table, list(columns)):
        if _is_rate(table, row, row.at(names)) and draft.wants("fixings", table, row):
            for place in filled:
                one = Series(columns[place] or draft.index(table, row, names), place)
                if draft.takes_fixing(one.name, date, table, row):
                    used.setdefault(one, []).append(row)
                    fixings.append((one, date, row))
    _check_words(table, used, names)
    _check_no_levels(table, fixings)
    units = series_scales(table, used)
    for one, date, row in fixings:
        draft.add_fixing(one.name, date, table.scaled(table.figure(row, one.place), units[one]), table, row)


def _check_no_levels(table: Table, fixings: Sequence[tuple[Series, datetime.date, Row]]) -> None:
    """In "SOFR index fixings", only the figures tell rates from a compounded index, which has eight decimals."""
    if "index" not in words(table.title):
        return
    numbers = [table.figure(row, one.place).number for one, _, row in fixings]
    finer = [number for number in numbers if number > _LOWEST_LEVEL and abs(number - round(number, 6)) > 1e-9]
    if 2 * len(finer) > len(numbers):
        headings.check_without(
            table, table.title, ["index"], reading_of()._replace(what="rates, not an index's levels")
        )
