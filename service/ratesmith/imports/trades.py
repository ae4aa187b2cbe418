"""Trades, one to a row. The columns are the fields of the registered products, so a new product needs nothing here."""

import difflib
from collections.abc import Sequence
from typing import Any

from ratesmith.conventions.indices import built_in_index
from ratesmith.errors import RatesmithError
from ratesmith.imports import days
from ratesmith.imports.fields import fields_of
from ratesmith.imports.limits import check_size
from ratesmith.imports.tables.table import Row, Table, shown
from ratesmith.imports.words import headings
from ratesmith.imports.words.headings import Reading
from ratesmith.imports.words.vocabulary import CURRENCIES, topic, words
from ratesmith.schema import Schema
from ratesmith.validation import validate
from ratesmith.valuation.requests import MAX_TRADES, Trade


class _Booking(Schema):
    trade: Trade


def read(tables: Sequence[Table]) -> list[dict[str, Any]]:
    for table in tables:
        _start(table)
    check_size(sum(len(table.rows) for table in tables), MAX_TRADES, "trades")
    trades, lines = [], dict[str, Row]()
    for table in tables:
        for row in table.rows:
            trades.append(trade := _trade(table, row))
            if "id" in trade and (first := lines.setdefault(trade["id"], row)) is not row:
                detail = f"the id {shown(trade['id'])} is also on line {first.line}; give each trade its own"
                raise table.error("duplicate_name", detail, row)
            table.use(row)
    return trades


def _start(table: Table) -> None:
    known = fields_of(_Booking).names("trade")
    place = table.find(lambda names, _: "type" in names and len({name.split(".")[0] for name in names} & known) > 1)
    if place is None:
        detail = "no row is a header of trades; name the columns as the JSON fields, such as type, index and notional"
        raise table.error("unknown_layout", detail)
    table.start_at(place, "trades")
    for name, place in table.columns.items():
        # As in JSON, since a term that was passed over would change the price.
        if name.split(".")[0] not in known and any(row.at(place) for row in table.rows):
            close = "".join(f" (perhaps {match})" for match in difflib.get_close_matches(name, known, 1))
            detail = f"no trade has the field {shown(name)}; rename the column{close}, or list it in ignore_columns"
            raise table.error("unknown_column", detail, table.header)
    _check_words(table)


def _check_words(table: Table) -> None:
    """Each row states its terms, so a title can change only their size, as "in millions" does, or their side."""
    reading = Reading("they stand", remedy="write amounts in full, and give each term its own column")
    headings.check_topic(table, table.title, "multiple", reading.allowing(words=("k", "m")))
    headings.check_phrase(table, table.title, r"\bin (?:lots|contracts)\b", reading)
    ours = Reading("our own", remedy="turn each side round")
    headings.check_phrase(table, table.title, r"\b(?:counterparty|client)(?:'s)? (?:side|view|perspective)\b", ours)
    indices = {row.at(place) for name, place in table.columns.items() if name.endswith("index") for row in table.rows}
    named = [word for name in indices for word in words(built_in_index(name) or name) if topic(word) == "currency"]
    if named:
        other_currency = rf"(?!{'|'.join(named)})(?:{'|'.join(CURRENCIES)})\b"
        headings.check_phrase(table, table.title, rf"\b(?:notionals?|amounts?) (?:are )?in {other_currency}", reading)
        headings.warn_of_topic(table, table.title, "currency", reading.allowing(words=named))
    reading = reading.allowing(words=named) if named else reading.allowing("currency")
    reading = reading.allowing(words=("payer", "receiver", "pay", "receive", "years", "days", "annual", "optional"))
    for name, place in table.columns.items():
        if any(row.at(place) for row in table.rows):
            headings.check_brackets(table, place, reading.allowing(words=words(name)))


def _trade(table: Table, row: Row) -> dict[str, Any]:
    trade = fields_of(_Booking).read(table, row, table.columns, "trade")
    days.settle_trade(trade, table, row)
    try:
        validate(_Booking, {"trade": trade})
    except RatesmithError as error:
        path = (error.pointer or "").split("/")[2:]
        place = table.column(".".join(path))
        group = f"{'.'.join(path[:-1])}." if len(path) > 1 and place is None and not path[-1].isdigit() else ""
        detail = error.detail.removeprefix("trade: ")
        if place is not None:
            detail = detail.removeprefix(f"{path[-1]}: ")
        elif group and "missing field" in detail:
            group, detail = f"{group[:-1]}: ", detail[detail.index("missing field") :]
        raise table.error(error.code, group + detail, row, place) from None
    return trade
