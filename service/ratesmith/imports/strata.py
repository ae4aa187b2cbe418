"""Strata's quotes by ticker, with the file of curve nodes that says what each ticker is."""

import re
from collections.abc import Sequence

from ratesmith.conventions.dates import parse_tenor
from ratesmith.conventions.indices import built_in_index
from ratesmith.imports import days
from ratesmith.imports.draft import Document, Draft
from ratesmith.imports.tables.numerals import is_missing, scale_named
from ratesmith.imports.tables.table import Row, Table, shown
from ratesmith.imports.words import headings
from ratesmith.imports.words.headings import Reading

# Only the conventions that are the standard swaps of the built-in indices.
_SWAP = re.compile(r"([A-Z]{3})-FIXED-(?:1Y|TERM)-(.+?)(?:-OIS)?")
_BASIS = re.compile(r"EUR-FIXED-1Y-(EURIBOR-\d+M)-(EURIBOR-\d+M)")

_Ticker = tuple[str, ...]


def is_quotes_header(names: list[str], _: list[Row]) -> bool:
    return {"ticker", "value"} <= set(names) and "type" not in names


def is_nodes_header(names: list[str], _: list[Row]) -> bool:
    return {"curve_name", "ticker", "type", "convention"} <= set(names)


def _ticker(table: Table, row: Row) -> _Ticker:
    field = row.at(table.column("field_name")) or "MarketValue"
    return row.at(table.required("ticker")).upper(), field.upper()


def read(quote_files: Sequence[Table], node_files: Sequence[Table], draft: Draft) -> None:
    if not (quote_files and node_files):
        table = (quote_files or node_files)[0]
        detail = "Strata's quotes and its curve nodes go together; send both files, as multipart/form-data over HTTP"
        raise table.error("missing_file", detail)
    quotes = _quotes(quote_files, draft)
    for table in node_files:
        read_columns = ("curve_name", "symbology", "ticker", "field_name", "type", "convention", "time", "spread")
        table.keep(*map(table.column, read_columns))
        nodes = [(row, node) for row in table.rows if draft.wants("curves", table, row) and (node := _node(table, row))]
        curve = table.required("curve_name")
        outright = {row.at(curve): index for row, (index, terms) in nodes if "other_index" not in terms}
        for row, (index, terms) in nodes:
            # The spread is paid with the first index, whichever curve the node is on.
            if terms.get("other_index") == outright.get(row.at(curve), ""):
                index, terms = terms["other_index"], {**terms, "other_index": index, "spread_on": "other"}
            if (ticker := _ticker(table, row)) not in quotes:
                detail = f"no quote of the market date has the ticker {shown(ticker[0])}; add it, or remove the node"
                raise table.error("missing_quote", detail, row)
            value, source, source_row = quotes[ticker]
            if (spread := table.column("spread")) is not None and row.at(spread):
                value += table.figure(row, spread).scaled(scale_named(table.headings[spread]) or "decimal")
            draft.add("curves", index, {**terms, "value": value}, table, row, {})
            source.use(source_row)


def _quotes(tables: Sequence[Table], draft: Draft) -> dict[_Ticker, tuple[float, Table, Row]]:
    quotes: dict[_Ticker, tuple[float, Table, Row]] = {}
    for table in tables:
        place, date = table.required("value"), table.column("valuation_date", "date")
        table.keep(place, date, *map(table.column, ("symbology", "ticker", "field_name")))
        headings.check_brackets(table, place, Reading("mid quotes"))
        scale = scale_named(table.headings[place]) or scale_named(table.title) or "decimal"
        for row in table.rows:
            if is_missing(row.at(place)):
                table.skip(row, "no_value", "the row has no value")
            elif draft.is_current(table, row, date):
                ticker, value = _ticker(table, row), table.scaled(table.figure(row, place), scale)
                first, _, first_row = quotes.setdefault(ticker, (value, table, row))
                if table.is_first(ticker[0][:60], (value, row), (first, first_row)):  # skipped until a node uses it
                    table.skip(row, "no_node", f"no curve node uses {ticker[0][:60]}")
    return quotes


def _node(table: Table, row: Row) -> tuple[str, Document] | None:
    kind, convention = (row.at(table.required(name)).upper()[:80] for name in ("type", "convention"))
    place = table.required("time")
    times = [part.strip().removeprefix("P") for part in row.at(place).upper().split("X")]
    swap, basis, index = _SWAP.fullmatch(convention), _BASIS.fullmatch(convention), built_in_index(convention)
    if kind == "FIX" and index:
        return index, {"type": "deposit"}
    if kind == "FRA" and index:
        return index, _fra(table, row, place, times, index)
    if kind in ("OIS", "IRS") and swap and (index := built_in_index(swap[1] + swap[2])):
        start = {"start": days.tenor(table, row, place, times[0], is_calendar=True)} if len(times) > 1 else {}
        return index, {"type": "swap", **start, "tenor": days.tenor(table, row, place, times[-1], is_calendar=True)}
    if kind == "BS3" and basis and (index := built_in_index(basis[1])) and (other := built_in_index(basis[2])):
        return index, {
            "type": "basis_swap",
            "tenor": days.tenor(table, row, place, times[-1], is_calendar=True),
            "other_index": other,
            "spread_on": "this",
        }
    table.skip(row, "unsupported", f"{kind} nodes on {convention} are not read")
    table.warn("nodes_left_out", "some curve nodes are of kinds that are not read, so the curves differ from Strata's")
    return None


def _fra(table: Table, row: Row, place: int, times: list[str], index: str) -> Document:
    months = [int(time.removesuffix("M")) for time in times if re.fullmatch(r"[0-9]{1,3}M?", time)]
    tenor = re.search(r"\d+M$", index)
    if len(months) != 2 or not tenor or months[1] - months[0] != parse_tenor(tenor[0]).months:
        detail = f"{shown(row.at(place))} is not one period of {index}, as 6Mx12M is of a six-month rate"
        raise table.error("malformed_tenor", detail, row, place)
    return {"type": "fra", "start": f"{months[0]}M"}
