"""Rate indices and calendars: the built-in ones, and those that a snapshot defines."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field

from ratesmith.conventions import calendars
from ratesmith.conventions.calendars import Adjustment, Calendar
from ratesmith.conventions.curve_ids import CurveId
from ratesmith.conventions.dates import Tenor, TenorText, parse_tenor
from ratesmith.conventions.day_counts import DayCount
from ratesmith.errors import RatesmithError
from ratesmith.memo import cached_property
from ratesmith.schema import BusinessDays, Currency, Date, Flag, Name, Schema, example, of_form, refuse
from ratesmith.validation.guesses import nearest

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
CalendarName = Annotated[
    str,
    of_form(r"^[A-Za-z0-9_.-]{1,64}(\+[A-Za-z0-9_.-]{1,64}){0,5}$", "a calendar, such as TARGET or LONDON+NEW-YORK"),
]


def _check_frequency(text: str) -> str:
    if parse_tenor(text).business_days:
        raise refuse("malformed_tenor", "give a frequency in weeks, months or years")
    return text


Frequency = Annotated[TenorText, AfterValidator(_check_frequency)]


class CalendarDefinition(Schema):
    """A calendar of the snapshot's own."""

    model_config = example({"name": "DESK", "base": "TARGET", "holidays": ["2026-12-24"]})

    name: Name
    """How indices and trades refer to it."""
    base: CalendarName | None = None
    """Calendars whose closed days it inherits: built-in ones, or others of the snapshot."""
    weekend: list[Weekday] = Field(default=["saturday", "sunday"], max_length=3)
    """Days of the week on which it is closed."""
    holidays: list[Date] = Field(default=[], max_length=5000)
    """Further closed days."""


class IndexDefinition(Schema):
    """A floating rate, with the conventions of the standard swap on it."""

    model_config = example({"name": "SEK-STIBOR-3M", "currency": "SEK", "tenor": "3M", "calendar": "WEEKDAYS"})

    name: Name
    """How curves, fixings and trades refer to it."""
    currency: Currency
    """ISO code."""
    tenor: Frequency | None = None
    """The length of a term rate. Left out for an overnight rate."""
    calendar: CalendarName
    """Days on which the rate fixes and swaps settle. Join several with `+`."""
    day_count: Literal["ACT/360", "ACT/365F", "30/360"] = "ACT/360"
    """Of the rate and of the floating leg."""
    spot_lag: BusinessDays = 2
    """Business days from trading to the start of a swap, and from a term rate's fixing to its value date."""
    payment_lag: BusinessDays = 0
    """Business days from the end of a period to its payment."""
    fixed_frequency: Frequency = "1Y"
    """Of the standard swap's fixed leg, and of its floating leg too on an overnight rate."""
    fixed_day_count: DayCount = "ACT/360"
    """Of the standard swap's fixed leg."""
    business_day_convention: Adjustment = "modified_following"
    """How dates that fall on a closed day move."""
    end_of_month: Flag = True
    """Whether a tenor counted from a month's last business day ends on a month end."""

    def curve_id(self) -> CurveId:
        return CurveId(self.currency, self.name, collateral=self.currency)


def _overnight(name: str, calendar: str, day_count: str, spot_lag: int, payment_lag: int) -> IndexDefinition:
    terms = {"day_count": day_count, "fixed_day_count": day_count, "spot_lag": spot_lag, "payment_lag": payment_lag}
    return IndexDefinition.model_validate({"name": name, "currency": name[:3], "calendar": calendar, **terms})


# Within a currency, the first overnight index that has a curve discounts it.
BUILT_IN = (
    _overnight("USD-SOFR", "US-SOFR", "ACT/360", 2, 2),
    _overnight("USD-FEDFUNDS", "NEW-YORK", "ACT/360", 2, 2),
    _overnight("EUR-ESTR", "TARGET", "ACT/360", 2, 1),
    _overnight("EUR-EONIA", "TARGET", "ACT/360", 2, 1),
    _overnight("GBP-SONIA", "LONDON", "ACT/365F", 0, 0),
    _overnight("JPY-TONA", "TOKYO", "ACT/365F", 2, 2),
    _overnight("CHF-SARON", "ZURICH", "ACT/360", 2, 2),
    *(
        IndexDefinition(
            name=f"EUR-EURIBOR-{tenor}", currency="EUR", tenor=tenor, calendar="TARGET", fixed_day_count="30/360"
        )
        for tenor in ("1M", "3M", "6M", "12M")
    ),
    *(
        IndexDefinition(
            name=f"GENERIC-{tenor}",
            currency="XXX",
            tenor=tenor,
            calendar="ALL-DAYS",
            day_count="30/360",
            spot_lag=0,
            fixed_frequency=tenor,
            fixed_day_count="30/360",
        )
        for tenor in ("1M", "3M", "6M", "12M")
    ),
)

# The euro's published swap rates and quoted swaptions are on Euribor 6M, but those of up to a year are on 3M.
SHORT_SWAP_INDEX = {"EUR-EURIBOR-6M": "EUR-EURIBOR-3M"}
SHORT_SWAP_YEARS = 1


def _squeezed(name: str) -> str:
    return re.sub(r"[-_ /]", "", unicodedata.normalize("NFKC", name).upper())


_SYNONYMS = {
    "EUR-ESTR": ("ESTER", "€STR"),
    "USD-FEDFUNDS": ("FEDFUND", "EFFR"),
    "JPY-TONA": ("TONAR",),
    "EUR-EURIBOR-12M": ("EURIBOR-1Y",),
}
_INDICES = {
    _squeezed(prefix + spelling): terms.name
    for terms in BUILT_IN
    for spelling in (terms.name.removeprefix(terms.currency), *_SYNONYMS.get(terms.name, ()))
    for prefix in ("", terms.currency)
}


@lru_cache(maxsize=1024)
def built_in_index(text: str) -> str | None:
    """`EUR-ESTR` for "eur-ester" or "ESTR"."""
    return _INDICES.get(_squeezed(text))


def _in_any_case(name: str, known: Collection[str]) -> str | None:
    alike = [name] if name in known else [one for one in known if one.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else None


def index_name(name: str, own: Collection[str]) -> str:
    """The one spelling of an index. A snapshot's `own` names come before the aliases, and an unknown name stays."""
    return name if built_in_index(name) == name else _in_any_case(name, own) or built_in_index(name) or name


def calendar_name(name: str, own: Collection[str]) -> str:
    """As `index_name`, for one calendar or for several that are joined."""
    return "+".join(
        one if one in calendars.HOLIDAYS else _in_any_case(one, own) or _in_any_case(one, calendars.HOLIDAYS) or one
        for one in name.split("+")
    )


@dataclass(frozen=True, eq=False)
class Index:
    """A definition joined to its calendar. `curve` projects its rate."""

    curve: CurveId
    name: str
    currency: str
    tenor: Tenor | None
    calendar: Calendar
    terms: IndexDefinition

    @calendars.cached_by_calendar
    def spot(self, today: int) -> int:
        return self.calendar.spot(today, self.terms.spot_lag, self.tenor is not None)


@calendars.cached_by_calendar
def _index(terms: IndexDefinition, calendar: Calendar) -> Index:
    tenor = parse_tenor(terms.tenor) if terms.tenor else None
    return Index(terms.curve_id(), terms.name, terms.currency, tenor, calendar, terms)


class Conventions:
    """Looks up indices and calendars by name."""

    def __init__(self, indices: Sequence[IndexDefinition] = (), own: Sequence[CalendarDefinition] = ()) -> None:
        self.definitions = (*BUILT_IN, *indices)
        self._by_name = {terms.name: terms for terms in self.definitions}
        self._indices: dict[str, Index] = {}
        self._calendars: dict[str, Calendar] = {}
        _check_new([terms.name for terms in indices], (terms.name for terms in BUILT_IN), "/indices")
        _check_new([terms.name for terms in own], calendars.HOLIDAYS, "/calendars")
        for definition in _bases_first(own):
            members = (self.calendar(definition.base),) if definition.base else ()
            weekend = tuple(get_args(Weekday).index(day) for day in definition.weekend)
            made = calendars.combined(definition.name, members, weekend, tuple(definition.holidays))
            self._calendars[definition.name] = _workable(made)
        for place, terms in enumerate(indices):
            if terms.tenor is None and terms.day_count == "30/360":
                detail = f"the overnight index {terms.name} needs ACT/360 or ACT/365F"
                raise RatesmithError("invalid_terms", detail, f"/indices/{place}/day_count")
            self.index(terms.name)

    def index(self, name: str) -> Index:
        """By any of its spellings."""
        if name in self._indices:
            return self._indices[name]
        if (spelt := self.index_name(name)) not in self._by_name:
            meant = " or ".join(one for one in self._by_name if name.upper() in one) or nearest(name, self._by_name)
            remedy = f"did you mean {meant}? Use" if meant else "use"
            raise RatesmithError(
                "unknown_index",
                f"there is no index {name}; {remedy} one of {', '.join(self._by_name)}, "
                "or define it under the snapshot's indices",
            )
        terms = self._by_name[spelt]
        if spelt not in self._indices:
            self._indices[spelt] = _index(terms, self.calendar(terms.calendar))
        return self._indices[spelt]

    def index_name(self, name: str) -> str:
        return index_name(name, self._by_name)

    def calendar_name(self, name: str) -> str:
        return calendar_name(name, self._calendars)

    @cached_property
    def _names_by_code(self) -> dict[int, str]:
        return {terms.curve_id().code: terms.name for terms in self.definitions}

    def index_of_curve(self, code: int) -> Index:
        """The index whose `CurveId` has this code."""
        if code not in self._names_by_code:
            raise RatesmithError("unknown_index", "the trade is on an index that this market does not define")
        return self.index(self._names_by_code[code])

    def calendar(self, name: str) -> Calendar:
        name = self.calendar_name(name)
        if "+" in name:
            return _workable(calendars.combined(name, tuple(self.calendar(member) for member in name.split("+"))))
        if name in self._calendars:
            return self._calendars[name]
        if name not in calendars.HOLIDAYS:
            known = ", ".join([*calendars.HOLIDAYS, *self._calendars])
            raise RatesmithError("unknown_calendar", f"there is no calendar {name}; use one of {known}")
        return calendars.built_in(name)


def _bases_first(own: Sequence[CalendarDefinition]) -> list[CalendarDefinition]:
    by_name = {definition.name: definition for definition in own}
    bases = {definition.name: (definition.base or "").split("+") for definition in own}
    try:
        return [by_name[name] for name in TopologicalSorter(bases).static_order() if name in by_name]
    except CycleError as error:
        detail = f"the calendar {error.args[1][0]} is its own base, or that of one of its bases"
        raise RatesmithError("unknown_calendar", detail, "/calendars") from None


def _workable(calendar: Calendar) -> Calendar:
    if 3 * len(calendar.business_days) < len(calendar.is_open):
        raise RatesmithError("invalid_terms", f"the calendar {calendar.name} is closed on most days of the week")
    return calendar


def _check_new(names: list[str], taken: Iterable[str], pointer: str) -> None:
    seen = set(taken)
    for place, name in enumerate(names):
        if name in seen:
            raise RatesmithError("duplicate_name", f"{name} is already defined; rename it", f"{pointer}/{place}/name")
        seen.add(name)
