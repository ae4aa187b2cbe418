"""A market as its user states it, its content hash, and the ticks that change it."""

import datetime
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, NamedTuple, Self, TypeVar

from pydantic import Field, ValidationError, model_validator

from ratesmith.cashflows.futures import Convexity
from ratesmith.conventions.day_counts import SimpleDayCount
from ratesmith.conventions.indices import CalendarDefinition, IndexDefinition
from ratesmith.conventions.spelling import Spelling
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import VolUnit
from ratesmith.market.interpolation import MAX_NODES, Interpolation
from ratesmith.market.quotes import CapQuote, CurveQuote, Quote, SpreadQuote, SwaptionQuote
from ratesmith.schema import (
    Currency,
    Date,
    IndexName,
    Number,
    Rate,
    Schema,
    Shift,
    check_vol,
    digest,
    example,
    refuse,
)
from ratesmith.validation.explaining import code_of, pointer_to
from ratesmith.validation.guesses import nearest

HIGHEST_VOL = {"normal": 0.1, "lognormal": 5.0}

FixingHistory = Annotated[dict[IndexName, Annotated[dict[Date, Rate], Field(max_length=40_000)]], Field(max_length=100)]


class Curve(Schema):
    """The quotes that one index's curve is built from."""

    model_config = example({"index": "EUR-ESTR", "quotes": [{"type": "swap", "tenor": "1Y", "value": 0.021}]})

    index: IndexName
    """The index that the curve projects."""
    interpolation: Interpolation = "log_linear_discount"
    """How the curve runs between its nodes. `nelson_siegel` and `svensson` are fits, and miss the quotes a little."""
    meeting_dates: list[Date] = Field(default=[], max_length=200)
    """For `meeting_steps`: the days on which central bank decisions take effect."""
    futures_convexity: Convexity | None = None
    """For the futures on this index, quoted or traded. Without it, futures rates are taken as forward rates."""
    quotes: list[CurveQuote] = Field(min_length=1, max_length=MAX_NODES)
    """In any order. Each puts a node on the last date that it depends on, or on its maturity if no curve fits so."""

    @model_validator(mode="after")
    def _meetings_match(self) -> Self:
        if bool(self.meeting_dates) != (self.interpolation == "meeting_steps"):
            raise refuse("invalid_terms", "meeting_dates and the interpolation meeting_steps go together")
        return self


class VolConvention(Schema):
    """A way to quote vols."""

    model_config = example({"unit": "lognormal", "shift": 0.02})

    unit: VolUnit = "normal"
    """Bachelier (0.0075 is 75 basis points) or Black (0.2 is 20%)."""
    shift: Shift = 0.0
    """Added to forward and strike, for lognormal vols."""

    @model_validator(mode="after")
    def _shift_is_lognormal(self) -> Self:
        if self.shift and self.unit == "normal":
            raise refuse("invalid_terms", "a shift belongs to lognormal vols; remove it or change the unit")
        return self


class _Vols(Schema):
    """Each subclass has a `unit` and `quotes`."""

    index: IndexName
    """The floating rate of the underlying."""

    @model_validator(mode="after")
    def _plausible(self: Any) -> Any:
        worst = max(self.quotes, key=lambda quote: quote.value)
        try:
            check_vol(worst.value, HIGHEST_VOL[self.unit])
        except ValueError as error:
            is_unstated = isinstance(self, VolConvention) and "unit" not in self.model_fields_set
            hint = '; or state "unit": "lognormal"' * is_unstated
            raise refuse("implausible_unit", f"{worst.id_on(self.index)} ({self.unit}): {error}{hint}") from None
        return self


class Smile(Schema):
    """How swaption vols run across strikes."""

    model_config = example({"type": "sabr", "beta": 0.5, "shift": 0.03})

    type: Literal["sabr", "linear"] = "sabr"
    """Shifted SABR, exact at the money and fitted elsewhere; or straight lines through every quote."""
    beta: Number = Field(default=0.5, ge=0, le=1)
    """SABR's exponent, which is held."""
    shift: Shift = 0.03
    """SABR's shift. Quotes whose strike is below minus the shift are left out and reported."""


class SwaptionVols(VolConvention, _Vols):
    """Swaption quotes on one index."""

    model_config = example({"index": "USD-SOFR", "quotes": [{"expiry": "1Y", "tenor": "5Y", "value": 0.0105}]})

    smile: Smile = Smile()
    """Used if there are quotes away from the money."""
    quotes: list[SwaptionQuote] = Field(min_length=1, max_length=10_000)
    """At least one must be at the money. The grid may have gaps."""


class CapVols(VolConvention, _Vols):
    """Cap quotes on one index."""

    model_config = example({"index": "USD-SOFR", "quotes": [{"tenor": "5Y", "strike": 0.04, "value": 0.011}]})

    quotes: list[CapQuote] = Field(min_length=1, max_length=2000)
    """Each strike may have its own tenors."""


class SpreadVols(_Vols):
    """Quotes of options on the spread between two swap rates of one index."""

    model_config = example(
        {"index": "USD-SOFR", "quotes": [{"expiry": "5Y", "tenor": "10Y", "minus_tenor": "2Y", "value": 0.004}]}
    )

    unit: Literal["normal"] = "normal"
    """A spread may have either sign, so its vol is Bachelier's."""
    quotes: list[SpreadQuote] = Field(min_length=1, max_length=500)
    """Of any pairs of tenors."""


Section = TypeVar("Section", Curve, SwaptionVols, CapVols, SpreadVols)
SECTIONS = ("curves", "swaption_vols", "cap_vols", "spread_vols")


class QuotePlace(NamedTuple):
    kind: str  # one of `SECTIONS`
    section: int
    place: int


class Quoted(Schema):
    swaption_vols: list[SwaptionVols] = Field(default=[], max_length=20)
    """One entry per index."""
    cap_vols: list[CapVols] = Field(default=[], max_length=20)
    """One entry per index."""
    spread_vols: list[SpreadVols] = Field(default=[], max_length=20)
    """One entry per index."""
    fixings: FixingHistory = Field(default={})
    """Published rates, by index and fixing date. A swap rate's are under `<index>-CMS-<tenor>`."""

    def respelled(self, spelling: Spelling) -> Self:
        """With the one spelling of each index, so that no alias enters a quote's id or a version."""
        fixings: dict[str, dict[datetime.date, float]] = {}
        for name, history in self.fixings.items():
            if fixings.setdefault(spelling.of_series(name), history) is not history:
                raise RatesmithError("duplicate_name", f"the fixings of {name} are listed twice; join them", "/fixings")
        sections = {name: [_respelled(section, spelling) for section in getattr(self, name)] for name in SECTIONS}
        return self.model_copy(update={**sections, "fixings": fixings})


def _respelled(section: Section, spelling: Spelling) -> Section:
    changes = {"index": spelling.of(section.index, "index")}
    if isinstance(section, Curve) and any(quote.type == "basis_swap" for quote in section.quotes):
        changes["quotes"] = [_with_name(quote, "other_index", spelling) for quote in section.quotes]
    return section.model_copy(update=changes)


def _with_name(item: "Checked", field: str, spelling: Spelling) -> "Checked":
    name = getattr(item, field, None)
    return item if name is None else item.model_copy(update={field: spelling.of(name, field)})


class Snapshot(Quoted):
    """The quotes of one market date."""

    model_config = example(
        {
            "curves": [{"index": "USD-SOFR", "quotes": [{"type": "swap", "tenor": "10Y", "value": 0.039}]}],
            "swaption_vols": [{"index": "USD-SOFR", "quotes": [{"expiry": "1Y", "tenor": "5Y", "value": 0.0105}]}],
        }
    )

    curves: list[Curve] = Field(min_length=1, max_length=40)
    """One entry per index."""
    discounting: dict[Currency, IndexName] = Field(default={}, max_length=40)
    """The curve that discounts a currency. By default its main overnight curve, or its only curve."""
    day_count: SimpleDayCount = "ACT/365F"
    """Turns dates into the times of curves, vols and models."""
    indices: list[IndexDefinition] = Field(default=[], max_length=50)
    """Indices besides the built-in ones."""
    calendars: list[CalendarDefinition] = Field(default=[], max_length=20)
    """Calendars besides the built-in ones."""

    @property
    def spelling(self) -> Spelling:
        return Spelling({index.name for index in self.indices}, {calendar.name for calendar in self.calendars})

    def in_one_spelling(self) -> "Snapshot":
        spelling = self.spelling
        definitions = {
            "discounting": spelling.of(self.discounting, "discounting"),
            "indices": [_with_name(index, "calendar", spelling) for index in self.indices],
            "calendars": [_with_name(calendar, "base", spelling) for calendar in self.calendars],
        }
        return self.respelled(spelling).model_copy(update=definitions)

    def sections(self) -> Iterator[tuple[str, Curve | SwaptionVols | CapVols | SpreadVols]]:
        """Each list of quotes, with its JSON pointer."""
        for name in SECTIONS:
            yield from ((f"/{name}/{place}", section) for place, section in enumerate(getattr(self, name)))

    def by_id(
        self,
    ) -> dict[
        str, tuple[CurveQuote | SwaptionQuote | CapQuote | SpreadQuote, Curve | SwaptionVols | CapVols | SpreadVols]
    ]:
        """Every quote, with the list that it is in."""
        return {q.id_on(section.index): (q, section) for _, section in self.sections() for q in section.quotes}

    def outright_quotes(self) -> set[str]:
        """Those to shift for a move of all rates. A curve on basis spreads follows the one that it is quoted on."""
        return {q.id_on(curve.index) for curve in self.curves for q in curve.quotes if q.type != "basis_swap"}

    def document(self) -> dict[str, Any]:
        """Defaults are left out, so that a new optional field never changes a version."""
        return self.model_dump(mode="json", exclude_defaults=True)

    def version(self, date: datetime.date) -> str:
        return digest([date, self.document()])

    def places(self) -> dict[str, QuotePlace]:
        return {
            quote.id_on(section.index): QuotePlace(kind, number, place)
            for kind in SECTIONS
            for number, section in enumerate(getattr(self, kind))
            for place, quote in enumerate(section.quotes)
        }

    def quote_at(self, where: QuotePlace) -> CurveQuote | SwaptionQuote | CapQuote | SpreadQuote:
        return getattr(self, where.kind)[where.section].quotes[where.place]

    def with_values(self, values: Mapping[str, float], places: Mapping[str, QuotePlace] | None = None) -> "Snapshot":
        """A copy with new values for these quote ids, checked like any other. Given its `places`, it reads no other."""
        places = self.places() if places is None else places
        changed: dict[tuple[str, int], list[Quote]] = {}
        for name, value in values.items():
            if name not in places:
                remedy = "to add one, list it under curves or the vols of its kind"
                if like := nearest(name, places):
                    remedy = f"the nearest is {like}; {remedy}"
                raise RatesmithError("unknown_quote", f"the market has no quote {name}; {remedy}", _pointer_to(name))
            kind, number, place = places[name]
            if (quotes := changed.get((kind, number))) is None:
                quotes = changed[kind, number] = list(getattr(self, kind)[number].quotes)
            try:
                quotes[place] = quotes[place].with_value(value)
            except ValidationError as failure:
                raise _refusal(failure, name) from None

        lists = {kind: list(getattr(self, kind)) for kind, _ in changed}
        for (kind, number), quotes in changed.items():
            section = lists[kind][number]
            if isinstance(section, Curve):  # only vols have a limit that hangs on their section
                lists[kind][number] = section.model_copy(update={"quotes": quotes})
            else:
                lists[kind][number] = revalidated(type(section), {**vars(section), "quotes": quotes})
        return self.model_copy(update=lists)


def _pointer_to(quote_id: str) -> str:
    return pointer_to(["quotes", quote_id]) if quote_id else ""


Checked = TypeVar("Checked", bound=Schema)


def revalidated(schema: type[Checked], fields: dict[str, Any]) -> Checked:
    try:
        return schema.model_validate(fields)
    except ValidationError as failure:
        raise _refusal(failure) from None


def _refusal(failure: ValidationError, quote_id: str = "") -> RatesmithError:
    error = failure.errors()[0]
    return RatesmithError(code_of(error), error["msg"]).within(_pointer_to(quote_id), quote_id)
