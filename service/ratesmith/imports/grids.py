"""Vol matrices: swaptions at the money by expiry and tenor, and caps by tenor and strike."""

import re

from ratesmith.imports import scales
from ratesmith.imports.draft import Document, Draft, Part
from ratesmith.imports.limits import HEADER_WITHIN
from ratesmith.imports.numerals import is_missing, readings, scale_named
from ratesmith.imports.spellings import tenor_of
from ratesmith.imports.table import Row, Table, shown


def _is_axis(cell: str) -> bool:
    return bool(tenor_of(cell) or readings(cell))


def _corner(header: Row, below: list[Row]) -> int | None:
    """The column that holds the rows' tenors, under a heading that is neither a tenor nor a strike."""
    width = max(len(row.cells) for row in (header, *below))
    labelled = (place for place in range(width) if any(tenor_of(row.at(place)) for row in below))
    return next((place for place in labelled if not _is_axis(header.at(place))), None)


def find_header(table: Table) -> int | None:
    for place, row in enumerate(table.rows[:HEADER_WITHIN]):
        below = table.rows[place + 1 : place + 3]
        tenors, figures = (sum(bool(parse(cell)) for cell in row.cells) for parse in (tenor_of, readings))
        if tenors and figures:  # a row of data, so no header is above it
            return None
        axes = tenors + figures
        fits = below and len(row.cells) >= len(below[0].cells) - 1 and any(map(readings, below[-1].cells))
        if fits and axes and 2 * axes >= sum(map(bool, row.cells)) and _corner(row, below) is not None:
            return place
    return None


def read(table: Table, draft: Draft) -> None:
    header = table.header
    if not table.rows or (corner := _corner(header, table.rows[:2])) is None:
        raise table.error("unknown_layout", "the grid has no column of tenors; put them in the first", header)
    places = _value_columns(table, corner)
    words = f"{header.at(corner)} {table.title}".lower()
    part: Part = "swaption_vols" if any(tenor_of(header.at(place)) for place in places) else "cap_vols"
    across: list[str] | list[float]
    if part == "swaption_vols":
        down, along = _orientation(table, corner)
        across = [table.tenor(header, place) for place in places]
    else:
        down, along, across = "tenor", "strike", _strikes(table, places, words)
    quotes: list[tuple[Document, scales.Cell]] = []
    for row in table.rows:
        if draft.wants(part, table, row):
            tenor = table.tenor(row, corner)
            filled = [(term, place) for term, place in zip(across, places) if not is_missing(row.at(place))]
            quotes += [({down: tenor, along: term}, (row, place)) for term, place in filled]
            table.about["blank_cells"] += len(places) - len(filled)
            if not filled:
                table.skip(row, "no_value", "the row has no value")
    if quotes:
        units = {table.headings[place].removeprefix(header.at(place)) for place in places}
        if len(set(map(scale_named, units))) > 1:
            raise table.error("ambiguous_unit", "the columns have different units; give them all the same", header)
        heading = f"{table.headings[corner]} {min(units)}"
        draft.add_vols(part, draft.index(table, header), table, quotes, heading, {})


def _value_columns(table: Table, corner: int) -> list[int]:
    places = []
    for place in table.columns.values():
        heading = table.header.at(place)
        if _is_axis(heading):
            places.append(place)
        elif heading.upper().startswith("ATM"):
            table.warn(
                "atm_caps_left_out", f"the column {heading[:40]} was left out, as a cap quote needs a fixed strike"
            )
        elif place != corner and any(readings(row.at(place)) for row in table.rows):
            detail = f"{shown(heading)} is neither a tenor nor a strike; correct it, or list it in ignore_columns"
            raise table.error("unknown_column", detail, table.header)
    table.keep(corner, *places)
    return places


def _orientation(table: Table, corner: int) -> tuple[str, str]:
    """The fields down the rows and along the columns. The corner may name them, in that order."""
    named = re.findall(r"expir|option|tenor", table.header.at(corner).lower())
    if named == ["tenor"]:
        detail = "the corner may name either axis; write expiry/tenor if the rows are expiries, or else tenor/expiry"
        raise table.error("ambiguous_layout", detail, table.header)
    return ("tenor", "expiry") if named[:1] == ["tenor"] else ("expiry", "tenor")


def _strikes(table: Table, places: list[int], words: str) -> list[float]:
    figures = [table.figure(table.header, place) for place in places]
    may_be_years = all(
        figure.scale is None and figure.number >= 1 and float(figure.number) % 1 == 0 for figure in figures
    )
    if "swaption" in words or (may_be_years and not re.search(r"\b(caps?|floors?|strikes?)\b", words)):
        detail = (
            "the headings may be swap tenors or cap strikes; write tenors as 5Y and strikes as 3%, "
            "and give swaption smiles one quote to a row"
        )
        raise table.error("ambiguous_layout", detail, table.header)
    largest = max((abs(float(figure.number)) for figure in figures if figure.scale is None), default=0.0)
    scale = table.options.rates_in or ("percent" if largest > scales.LARGEST_DECIMAL else "decimal")
    if not table.options.rates_in and scale == "percent":
        table.warn("unit_inferred", f"strikes such as {largest:g} were read as percent; set rates_in if they are not")
    return [table.scaled(figure, scale) for figure in figures]
