"""Accounts for the words around a table of quotes, whose rows state their own kinds and terms."""

import re
from collections.abc import Collection, Mapping, Sequence

from ratesmith.imports import series
from ratesmith.imports.tables.table import Row, Table
from ratesmith.imports.words import headings, vol_headings
from ratesmith.imports.words.headings import Reading
from ratesmith.imports.words.vocabulary import topic, topics, words
from ratesmith.imports.words.vol_headings import Description

RowsUsed = Mapping[tuple[str, str], Sequence[Row]]  # by the quotes' type and index

_VOL_PARTS = {"swaption": "swaption_vols", "cap": "cap_vols"}
_DESCRIBING = ("currency", "ccy", "side", "compounding", "strike", "moneyness", "offset", "expiry", "option")
_OF_LEGS = ("leg", "legs", "float", "floating", "frequency", "payments", "count", "daycount", "versus", "against")
_OF_CURVES = ("curve", "curves", "deposit", "deposits", "compounded", "continuous", "continuously", "spot", "starting")
_PAR_SWAPS = Reading("par rates of spot swaps", remedy="give each row its own type and start")
# "6M forward curve" and "Euribor 6M forwards" name the curve that the swaps build.
_STARTS_LATER = r"\b(?:forward|fwd)[ -](?:start(?:ing)?|swaps?)\b|(?<!bor )\b\d+ ?[my] (?:forward|fwd)\b(?! curve)"
_BESIDE_INDEX = re.compile(r"(\w+) (?:euribor|libor)|(?:euribor|libor)\W*(\w+)")


def _reading(kinds: Collection[str], indices: Sequence[str], text: str = "") -> Reading:
    if set(kinds) == {"fixing"}:
        return series.reading_of(*indices)
    if all(kind in _VOL_PARTS for kind in kinds):
        return vol_headings.reading_of([_VOL_PARTS[kind] for kind in kinds], indices, text)
    reading = Reading(f"mid quotes of {', '.join(indices)}", remedy="give mid quotes on the index's own conventions")
    reading = reading.on(*indices).allowing("instrument", "price", words=(*_OF_CURVES, *_OF_LEGS))
    reading = reading.allowing("vol", "lognormal", "swaption", "cap", "shift")
    if all("tenor" not in topics(index) for index in indices):  # as overnight rates are always compounded
        reading = reading.allowing(words=["arrears"])
    if "zero_rate" not in kinds:  # which is continuously compounded, and no forward rate
        reading = reading.allowing("compounding", "forward", words=["basis"])
    if "future" in kinds or "fra" in kinds:
        reading = reading.allowing("forward", words=("average", "averaged"))
    if "basis_swap" in kinds:
        reading = reading.allowing("difference", "benchmark")
    return reading


def _free_tenors(text: str, rows_name_index: bool) -> list[str]:
    """A title may mention the rows' tenors. That of an index counts, unless each row names its own."""
    of_index = [] if rows_name_index else words(" ".join(map(" ".join, _BESIDE_INDEX.findall(text))))
    return [word for word in words(text) if topic(word) == "tenor" and word not in of_index]


def check_title(description: Description, used: RowsUsed, all_kinds: Collection[str], fields: Collection[str]) -> None:
    """`all_kinds` includes those of the rows that were skipped, and `fields` are the columns that were read."""
    indices = list(dict.fromkeys(index for _, index in used))
    reading = _reading(all_kinds, indices, description.text)
    if "strike_offset" in fields or "strike" in fields:
        reading = reading.allowing("strike", "figure")
    if "index" in fields:
        reading = reading.allowing("currency", "benchmark")
    if set(all_kinds) not in ({"fixing"}, {"cap"}):  # where a tenor makes a term rate, or a swaption's expiry
        reading = reading.allowing(words=_free_tenors(description.text, "index" in fields))
    description.check(reading)
    if set(all_kinds) == {"swap"}:
        table, text = description.table, description.text
        headings.check_phrase(table, text, r"\bzero(?: coupon|-coupon)? (?:rates|yields)\b", _PAR_SWAPS)
        if "start" not in fields:
            headings.check_phrase(table, text, _STARTS_LATER, _PAR_SWAPS)


def check_columns(table: Table, used: RowsUsed, fields: Mapping[str, int], value: int) -> None:
    """The remarks in the headings of the `fields`, and the columns that describe the rows but are not read."""
    reading = _reading({kind for kind, _ in used}, list(dict.fromkeys(index for _, index in used)))
    for name, place in fields.items():
        headings.check_brackets(table, place, reading.allowing("strike", words=[*words(name), "years", "months"]))
    read_columns = (*fields.values(), value)
    for place in headings.describing_columns(table, _DESCRIBING, read_columns):
        for (kind, index), rows in used.items():
            headings.check_cells(table, rows, place, _reading([kind], [index]))
