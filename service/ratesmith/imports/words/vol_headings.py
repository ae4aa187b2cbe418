"""What the title and the headings of a file of vols say about them."""

import re
from collections.abc import Collection

from ratesmith.imports.options import Scale
from ratesmith.imports.spellings import tenor_of
from ratesmith.imports.tables.numerals import Figure, readings, scale_named
from ratesmith.imports.tables.table import Table, shown
from ratesmith.imports.words import headings
from ratesmith.imports.words.headings import Reading
from ratesmith.imports.words.vocabulary import plain, topics

_NUMBER = r"(?<!\d)(?:\d{1,3}(?:[.,]\d{1,6})?|\.\d{1,6})(?![.,]?\d| ?(?:[dwmy]|yrs?|years?|months?)\b)"
_FIGURE = rf"{_NUMBER}(?: ?(?:%|bps?\b|percent\b))?"
_TENOR = r"\b\d{1,3} ?-?(?:years?|yrs?|months?|mos?|weeks?|[ymw])\b"
_OFFSET = re.compile(
    rf"(?:\batm|\bforward|\bfwd)[ :(]{{0,2}}([-+] ?{_FIGURE}|(?:plus|minus) {_FIGURE})"
    rf"|\boffset(?: of)?[ :=]*([-+]? ?{_FIGURE})"
    rf"|(?<![\w/+])([-+]{_NUMBER} ?bps?\b)"
)
_SHIFT = re.compile(
    rf"\b(?:shift(?:ed)?|displace(?:d|ment))(?: of| by)?[ :=(]*({_FIGURE})|({_FIGURE})[ -](?:shift(?:ed)?|displaced)\b"
)
_SWAP_TENOR = re.compile(
    rf"\b(?:tenor|into|tail|underlying)[ :=]*({_TENOR})|({_TENOR}) (?:tenor|swap|tail|underlying)\b"
)
_EXPIRY = re.compile(rf"\bexpiry[ :=]*({_TENOR})|({_TENOR}) (?:expiry|option)\b")
_STRIKE_UNIT = re.compile(r"\b(strikes?|offsets?)(?: are)?(?: in | ?[(\[](?:in )?| )(%|percent|bps?|decimals?)[)\]]?")
_SMALLEST_BARE_BP = 5  # "ATM+1" may as well be a percent

# A payer and a receiver at one strike have one vol, by put-call parity.
_ANY_VOL = (
    *("atm", "expiry", "expiries", "tenor", "tenors", "maturity", "maturities", "option", "options", "underlying"),
    *("grid", "matrix", "surface", "cube", "smile", "smiles", "skew", "flat", "absolute", "strike", "strikes"),
    *("payer", "payers", "receiver", "receivers", "straddle", "straddles", "compounded", "annual"),
)


class Description:
    """The words about some vols. A phrase that is honoured is taken out, and what remains must say nothing more."""

    def __init__(self, table: Table, heading: str) -> None:
        self.table, self.heading = table, plain(heading)
        self.title = "\n".join(map(plain, table.title.splitlines()))
        self.shift = self._take_shift()

    @property
    def text(self) -> str:
        return f"{self.heading}\n{self.title}"

    def _take(self, pattern: re.Pattern[str], what: str) -> str | None:
        found = {next(filter(None, match.groups())) for match in pattern.finditer(self.text)}
        if len(found) > 1:
            detail = f"the title has more than one {what}: {shown(', '.join(sorted(found)))}; give each its own file"
            raise self.table.error("ambiguous_layout", detail)
        self.heading, self.title = pattern.sub(" ", self.heading), pattern.sub(" ", self.title)
        return found.pop() if found else None

    def take_offset(self) -> float | None:
        """0.01 for "ATM+100bp"."""
        if (text := self._take(_OFFSET, "offset")) is None:
            return None
        figure = _figure(text.replace("plus", "+").replace("minus", "-"))
        if figure.scale is None and 0 < abs(figure.number) < _SMALLEST_BARE_BP:
            raise self.table.error("ambiguous_unit", f"nothing says what unit the offset {text} is in; add bp or %")
        if figure.scale is None and figure.number:
            self.table.warn("unit_inferred", f"the offset {text} was read as basis points")
        if figure.number:  # brokers quote such a grid as its difference from the one at the money
            whole = Reading(f"whole vols at the offset {text}", remedy="add the vols at the money to them")
            headings.check_without(self.table, self.text, ("skew", "skews", "atm"), whole)
        return figure.scaled("basis_points")

    def _take_shift(self) -> float | None:
        """0.02 for "shift 2%". A figure with no unit is left to the option."""
        if (text := self._take(_SHIFT, "shift")) is None:
            return None
        self.heading += " shifted"
        figure = _figure(text)
        return figure.scaled("decimal") if figure.scale or not figure.number else None

    def take_swap_tenor(self) -> str | None:
        return tenor_of(self._take(_SWAP_TENOR, "tenor") or "")

    def take_expiry(self) -> str | None:
        return tenor_of(self._take(_EXPIRY, "expiry") or "")

    def take_strike_scale(self) -> Scale | None:
        """The unit in "strikes in %", which is not that of the vols."""
        stated = _STRIKE_UNIT.search(self.text)
        self.heading, self.title = _STRIKE_UNIT.sub(r"\1", self.heading), _STRIKE_UNIT.sub(r"\1", self.title)
        return scale_named(stated[2]) if stated else None

    def check_no_strike(self) -> None:
        headings.check_no_strike(self.table, self.text)

    def check(self, reading: Reading) -> None:
        headings.check_title(self.table, reading.allowing(words=["term"]), self.heading, "the heading")
        headings.check_title(self.table, reading, self.title)


def _figure(text: str) -> Figure:
    return next(iter(readings(text.replace("percent", "%").replace(" ", "")).values()))


def reading_of(parts: Collection[str], indices: Collection[str], text: str) -> Reading:
    """Whole vols of swaptions, or flat vols of caps, or both."""
    kinds = {"swaption_vols": "swaption vols", "cap_vols": "flat cap vols"}
    what = f"whole {' and '.join(name for part, name in kinds.items() if part in parts)} of {', '.join(indices)}"
    reading = Reading(what, remedy="give mid vols, with the index that they are on and each strike in full")
    reading = reading.on(*indices).allowing("vol", "lognormal", "instrument", "shift", words=_ANY_VOL)
    if "vol" not in text:  # premiums are in basis points too, and "normal" may be their model
        reading = reading.minding("price", "prices")
    names_both = topics(text) >= {"swaption", "cap"}  # a title that a workbook's sheets share
    if "swaption_vols" in parts or names_both:
        reading = reading.allowing("swaption")
    if "cap_vols" in parts or names_both:
        on_overnight = any("tenor" not in topics(index) for index in indices)  # whose caplets are quarterly
        reading = reading.allowing("cap", words=("3M", "quarterly") if on_overnight else ())
    return reading
