"""Tables with a date on each row, from publishers or plain, and the fixings in them."""

import datetime
import re
from collections.abc import Iterator, Sequence

from ratesmith.imports import scales
from ratesmith.imports.draft import Draft
from ratesmith.imports.limits import HEADER_WITHIN
from ratesmith.imports.numerals import is_missing, readings, scale_named
from ratesmith.imports.options import Scale
from ratesmith.imports.spellings import built_in_index, date_readings, index_mentioned, tenor_of
from ratesmith.imports.table import Row, Table

DATES = ("date", "effective_date", "fixing_date", "observation_date", "time_period", "day")
NAMES = ("rate_type", "index", "index_name", "index_id", "reference")
_VALUES = ("value", "rate", "fixing", "index_value")
# Each publisher's rates are in percent, and its series are known by their codes.
_PUBLISHERS = {"ny_fed": r"rate type", "ecb": r"\(est\.b\.", "bank_of_england": r"\biud[a-z0-9]{4}\b"}
_FIXINGS = {"eu000a2x2a25.wt": "EUR-ESTR", "iudsoia": "GBP-SONIA"}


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
        if date_readings(row.at(0)) and readings(row.cells[-1]):
            if len(row.cells) == 3 and not readings(row.at(1)):
                table.start_at(place, "ore_fixings", ["date", "index", "value"])
            elif len(row.cells) == 2 and place == 0:
                table.start_at(place, "series", ["date", "rate"])
            return bool(table.about["layout"])
    return False


def numeric_columns(table: Table) -> list[int]:
    """The columns of figures. One bad cell does not hide a column: it is refused when it is read."""

    def is_numeric(name: str, place: int) -> bool:
        must_be = name in _VALUES or tenor_of(name.replace("_", " ")) or any(code in name for code in _FIXINGS)
        cells = (row.at(place) for row in table.rows if not is_missing(row.at(place)))
        return any(cells if must_be else map(readings, cells))

    columns = table.columns.items()
    return [place for name, place in columns if name not in (*DATES, "footnote_id") and is_numeric(name, place)]


def column_scales(table: Table, places: Sequence[int]) -> dict[int, Scale]:
    usual: Scale | None = "percent" if table.about["layout"] in _PUBLISHERS else None
    named = {place: scale_named(table.headings[place]) or usual for place in places}
    unnamed = [place for place in places if not named[place]]
    cells = [(row, place) for row in table.rows for place in unnamed if not is_missing(row.at(place))]
    inferred = scales.series_scale(table, cells, decimal_by_default=unnamed == [table.column("value")])
    return {place: scale or inferred for place, scale in named.items()}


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


def _fixing_columns(table: Table) -> dict[int, str | None]:
    """The columns of fixings, each with the index that its heading names."""
    numeric, found = numeric_columns(table), dict[int, str | None]()
    for place in numeric:
        heading = table.header.at(place).lower()
        coded = next((index for code, index in _FIXINGS.items() if code in heading), None)
        if index := coded or built_in_index(re.sub(r"[(\[].*|%", "", heading[:80])):
            found[place] = index
    if not found and (named := table.column(*_VALUES)) is not None and named in numeric:
        found[named] = None
    if not found and len(numeric) == 1 and table.about["layout"] == "series":
        heading = table.header.at(numeric[0])
        found = (
            {} if re.search(r"index|average|compounded", heading.lower()) else {numeric[0]: index_mentioned(heading)}
        )
    if numeric and not found:
        detail = (
            "no column holds an index's fixings. Compounded indices, averages and yields are read as a history; "
            "for fixings, name the column value, or after its index"
        )
        raise table.error("not_fixings", detail, table.header)
    return found


def read_fixings(table: Table, draft: Draft) -> None:
    columns, names = _fixing_columns(table), table.column(*NAMES)
    table.keep(table.required(*DATES), names, *columns)
    units = column_scales(table, list(columns))
    for row, date, filled in filled_rows(table, list(columns)):
        if table.about["layout"] in ("ny_fed", "ore_fixings") and row.at(names) and not built_in_index(row.at(names)):
            table.skip(row, "unknown_index", f"{row.at(names)[:60]} is not a built-in index")
        elif draft.wants("fixings", table, row):
            for place in filled:
                value = table.scaled(table.figure(row, place), units[place])
                draft.add_fixing(columns[place] or draft.index(table, row, names), date, value, table, row)
