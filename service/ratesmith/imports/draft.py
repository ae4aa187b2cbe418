"""The market that the files of one import add up to."""

import datetime
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any, Literal, get_args

from ratesmith.conventions.dates import day_number
from ratesmith.conventions.indices import BUILT_IN, Conventions, built_in_index
from ratesmith.errors import RatesmithError
from ratesmith.imports import days
from ratesmith.imports.fields import checked
from ratesmith.imports.limits import check_size
from ratesmith.imports.options import MarketOptions
from ratesmith.imports.spellings import index_mentioned
from ratesmith.imports.tables import scales
from ratesmith.imports.tables.table import Row, Table, shown
from ratesmith.imports.words import headings
from ratesmith.imports.words.vocabulary import topics
from ratesmith.imports.words.vol_headings import Description
from ratesmith.market.quotes import CapQuote, CurveQuote, Quote, SwaptionQuote
from ratesmith.market.snapshot import HIGHEST_VOL
from ratesmith.market.ticks import Tick
from ratesmith.schema import check_rate, check_vol, type_of
from ratesmith.validation import validate

Part = Literal["curves", "swaption_vols", "cap_vols", "fixings"]
Document = dict[str, Any]

CURVE_QUOTES: dict[str, type[Quote]] = {type_of(schema): schema for schema in get_args(get_args(CurveQuote)[0])}
VOL_QUOTES: dict[Part, type[Quote]] = {"swaption_vols": SwaptionQuote, "cap_vols": CapQuote}
MAX_QUOTES = 50_000

_BUILT_IN = {terms.name for terms in BUILT_IN}


@dataclass
class _Section:
    settings: Document = field(default_factory=dict)
    quotes: dict[str, tuple[Document, Row]] = field(default_factory=dict)


def agree(settings: Document, given: Mapping[str, Any], index: str, table: Table, row: Row) -> None:
    """Adds a row's settings to those of its index. Any one row may give a setting."""
    for key, value in given.items():
        if settings.setdefault(key, value) != value:
            detail = f"{index} has the {key} {value} here and {settings[key]} before; keep one"
            raise table.error("conflicting_rows", detail[:600], row)


class Draft:
    """Holds the `wanted` parts of a snapshot. Lines that give another part are skipped."""

    def __init__(self, options: MarketOptions, wanted: Collection[Part]) -> None:
        self.options, self.wanted, self.date = options, wanted, options.date
        self.conventions = Conventions()
        self._sections: dict[tuple[Part, str], _Section] = {}
        self._fixings: dict[str, dict[datetime.date, tuple[float, Table, Row]]] = {}
        self._count = 0
        self.lacked_date = False  # when there were calendar days to count

    def wants(self, part: Part, table: Table, row: Row) -> bool:
        if part not in self.wanted:
            table.skip(row, "other_kind", f"the row belongs to a snapshot's {part}, which this import does not read")
        return part in self.wanted

    def is_current(self, table: Table, row: Row, place: int | None) -> bool:
        """Whether the row is of the market date, which the first row to give one sets."""
        if place is None or not row.at(place):
            return True
        date = table.date(row, place)
        self.date = self.date or date
        if date != self.date and not self.options.date:
            detail = f"there are quotes of both {self.date} and {date}; set date to choose one"
            raise table.error("several_dates", detail, row)
        if date != self.date:
            table.skip(row, "other_date", f"the row is of {date}, not {self.date}")
        return date == self.date

    def index(self, table: Table, row: Row, place: int | None = None) -> str:
        """The row's own index, else the options', else the title's."""
        if place is None or not row.at(place):
            if not (name := self.options.index or index_mentioned(table.title)):
                raise table.error(
                    "missing_index", "nothing names the index; set index, such as USD-SOFR or EUR-EURIBOR-6M", row
                )
        else:
            name = row.at(place)
        if known := built_in_index(name):
            return known
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}", name):
            raise table.error(
                "unknown_index", f"{shown(name)} is not the name of an index, such as EUR-ESTR", row, place
            )
        table.warn("unknown_index", f"{name} is not built in; define it under the snapshot's indices")
        return str(name)

    def has_curve(self, index: str) -> bool:
        return ("curves", index) in self._sections

    def with_days_counted(self, index: str, quote: Document, table: Table, row: Row) -> Document:
        if not days.has_days(quote):
            return quote
        self.lacked_date |= self.date is None
        terms = self.conventions.index(index) if index in _BUILT_IN else None
        try:
            return days.quote_terms(quote, terms, self.date, table, row)
        except ValueError as error:
            raise table.error("malformed_tenor", str(error), row) from None

    def add(self, part: Part, index: str, quote: Document, table: Table, row: Row, settings: Mapping[str, Any]) -> None:
        self._count += 1
        check_size(self._count, MAX_QUOTES, "quotes")
        quote = self.with_days_counted(index, quote, table, row)
        name = checked(VOL_QUOTES.get(part) or CURVE_QUOTES[quote["type"]], quote, table, row).id_on(index)
        if part != "curves":
            try:
                check_vol(quote["value"], HIGHEST_VOL[settings["unit"]])
            except ValueError as error:
                raise table.error("implausible_unit", f"{name}: {error}", row) from None
        section = self._sections.setdefault((part, index), _Section())
        agree(section.settings, settings, index, table, row)
        first, first_row = section.quotes.setdefault(name, (quote, row))
        if table.is_first(name, (quote["value"], row), (first["value"], first_row), alike=first == quote):
            table.use(row)

    def add_vols(
        self,
        part: Part,
        index: str,
        table: Table,
        quotes: Sequence[tuple[Document, scales.Cell]],
        description: Description,
        settings: Document,
    ) -> None:
        """Adds quotes whose values are still in their cells, since the unit is judged from all of them."""
        check_size(len(quotes), MAX_QUOTES, "quotes")
        stated_shift, cells = description.shift, [cell for _, cell in quotes]
        heading, title = description.heading, description.title
        unit, scale = scales.vol_units(table, cells, heading, title, settings.get("unit"), self.options)
        settings = {**settings, "unit": unit}
        speaks_of_shift = "shift" in topics(description.text)
        if unit == "normal" and speaks_of_shift and "lognormal" not in topics(description.text):
            shifted = headings.Reading(
                "normal vols, which have no shift", remedy="call them lognormal, or set vol_unit"
            )
            headings.check_topic(table, description.text, "shift", shifted)
        if unit == "lognormal" and "shift" not in settings:
            shift = self.options.shift if stated_shift is None else stated_shift
            if shift is None and speaks_of_shift:
                raise table.error("ambiguous_unit", "the file speaks of a shift; set shift to it as a decimal, or to 0")
            settings["shift"] = shift or 0.0
        values = [table.scaled(table.figure(*cell), scale) for cell in cells]
        headings.check_annual(table, description.text, unit, median(values))
        if all(quote.get("strike_offset") for quote, _ in quotes):
            headings.check_whole_smile(table, description.text, unit, median(values))
        for (quote, (row, _)), value in zip(quotes, values):
            self.add(part, index, {**quote, "value": value}, table, row, settings)

    def takes_fixing(self, index: str, date: datetime.date, table: Table, row: Row) -> bool:
        """Asked before the value is read, so that a row that is skipped has no say in the unit."""
        if index in _BUILT_IN and not self.conventions.index(index).calendar.is_open[day_number(date)]:
            table.skip(row, "holiday", f"{index} does not fix on {date}")
            return False
        if self.date and date > self.date:
            table.skip(row, "after_market_date", f"the fixing of {date} is later than {self.date}")
            return False
        return True

    def add_fixing(self, index: str, date: datetime.date, value: float, table: Table, row: Row) -> None:
        try:
            check_rate(value)
        except ValueError as error:
            raise table.error("implausible_unit", str(error), row) from None
        first, _, first_row = self._fixings.setdefault(index, {}).setdefault(date, (value, table, row))
        table.is_first(f"{index} on {date}", (value, row), (first, first_row))

    def fixings(self) -> dict[str, dict[datetime.date, float]]:
        """Up to the market date."""
        last = self.date or datetime.date.max
        return {
            index: known
            for index, given in self._fixings.items()
            if (known := {date: given[date][0] for date in sorted(given) if date <= last})
        }

    def finish(self) -> Document:
        """The parts that hold anything, in their JSON form."""
        for known in self._fixings.values():
            for date, (_, table, row) in known.items():
                if self.date and date > self.date:
                    table.skip(row, "after_market_date", f"the fixing of {date} is later than {self.date}")
                else:
                    table.use(row)
        document: Document = {}
        for (part, index), section in self._sections.items():
            settings = {key: value for key, value in section.settings.items() if value}
            quotes = [quote for quote, _ in section.quotes.values()]
            document.setdefault(part, []).append({"index": index, **settings, "quotes": quotes})
        if fixings := self.fixings():
            document["fixings"] = {index: {str(d): rate for d, rate in own.items()} for index, own in fixings.items()}
        try:
            validate(Tick, document)
        except RatesmithError as error:
            raise type(error)(error.code, error.detail) from None  # its pointer leads into nothing that was sent
        return document
