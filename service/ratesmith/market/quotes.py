"""The quotes that a snapshot holds, and their ids."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, TypeAdapter, model_validator

from ratesmith.cashflows.futures import Averaging
from ratesmith.conventions.dates import TenorText, When, parse_tenor
from ratesmith.schema import Date, IndexName, Label, Number, Rate, Schema, example, refuse


class Quote(Schema):
    id: Label | None = None
    """Names the quote in ticks and risk. By default it is made from the index and the quote's terms."""

    def key(self) -> str:
        """The default id, after the index's name."""
        raise NotImplementedError

    def id_on(self, index: str) -> str:
        return self.id or f"{index}/{self.key()}"

    def with_value(self, value: float) -> Self:
        """Only the value is checked again, since no rule of a quote joins it to another field."""
        moved = self.__copy__()
        vars(moved)["value"] = _value_check(type(self))(value)
        return moved


@cache
def _value_check(kind: type[Quote]) -> Callable[[float], float]:
    annotation = kind.model_fields["value"].rebuild_annotation()
    return TypeAdapter(annotation, config=ConfigDict(allow_inf_nan=False)).validator.validate_python


def _one_of(**fields: object) -> None:
    if sum(value is not None for value in fields.values()) != 1:
        raise refuse("invalid_request", f"give exactly one of {' and '.join(fields)}")


class DepositQuote(Quote):
    """A simple rate from spot: the index's own rate, unless `tenor` says otherwise. Id: `<index>/deposit`."""

    model_config = example({"type": "deposit", "value": 0.022})

    type: Literal["deposit"]
    start: When | None = None
    """Counted from the market date. By default spot, and the market date for an overnight index."""
    tenor: TenorText | None = None
    """By default the index's tenor, and one business day for an overnight index."""
    value: Rate
    """The rate, in the index's day count."""

    def key(self) -> str:
        return "deposit" + (f"/{terms}" if (terms := "x".join(filter(None, (self.start, self.tenor)))) else "")


class FraQuote(Quote):
    """The term rate that starts later. Id: `<index>/fra/<start>`."""

    model_config = example({"type": "fra", "start": "6M", "value": 0.0215})

    type: Literal["fra"]
    start: When
    """Counted from spot. The rate covers the index's tenor."""
    value: Rate
    """The forward rate."""

    def key(self) -> str:
        return f"fra/{self.start}"


class SwapQuote(Quote):
    """The par rate of the index's standard swap. Id: `<index>/swap/<tenor>`, or `<start>x<tenor or end>`."""

    model_config = example({"type": "swap", "tenor": "10Y", "value": 0.026})

    type: Literal["swap"]
    tenor: TenorText | None = None
    """The swap's length. Give this or `end`."""
    start: When | None = None
    """For a forward-starting swap, such as one between two central bank meetings. By default spot."""
    end: Date | None = None
    """The swap's last day."""
    value: Rate
    """The fixed rate."""

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        _one_of(tenor=self.tenor, end=self.end)
        return self

    def key(self) -> str:
        return f"swap/{self.start + 'x' if self.start else ''}{self.tenor or self.end}"


def _check_price(value: float) -> float:
    if not 50 <= value <= 125:
        raise refuse(
            "implausible_unit", f"{value:g} is not a futures price; write 100 less the rate in percent, as 95.5"
        )
    return value


FuturesPrice = Annotated[Number, AfterValidator(_check_price)]


class FutureQuote(Quote):
    """The price of a future on the index. Id: `<index>/future/<start>`, with `/averaged` for an averaged contract."""

    model_config = example({"type": "future", "start": "2026-09-16", "value": 96.25})

    type: Literal["future"]
    start: When
    """The first day of the contract's rate. A tenor leads to the next quarterly IMM date; or, for an averaged
    contract, to the first day of the calendar month in which it lands."""
    end: When | None = None
    """For an overnight rate. By default three months later (IMM date to IMM date), or one month if averaged."""
    averaging: Averaging = "compounded"
    """How an overnight contract combines its fixings."""
    value: FuturesPrice
    """100 less the rate in percent."""

    def key(self) -> str:
        return f"future/{self.start}" + ("/averaged" if self.averaging == "averaged" else "")


class BasisSwapQuote(Quote):
    """The spread between this curve's index and another. Id: `<index>/basis_swap/<tenor>`."""

    model_config = example({"type": "basis_swap", "tenor": "5Y", "other_index": "EUR-EURIBOR-3M", "value": 0.0008})

    type: Literal["basis_swap"]
    tenor: TenorText
    """The swap's length from spot."""
    other_index: IndexName
    """An index of the same currency that has a curve in the snapshot."""
    spread_on: Literal["this", "other"] | None = None
    """The index that the spread is added to. By default the one with the shorter tenor; on a tie, the other."""
    quoted_as: Literal["swap_rate_difference", "leg_spread"] = "swap_rate_difference"
    """The difference between the two standard swaps' rates, or a spread paid on the floating leg itself."""
    value: Rate
    """The spread."""

    def key(self) -> str:
        return f"basis_swap/{self.tenor}"


class DiscountFactorQuote(Quote):
    """A point of a ready curve. Id: `<index>/discount_factor/<date>`."""

    model_config = example({"type": "discount_factor", "date": "2031-06-16", "value": 0.885})

    type: Literal["discount_factor"]
    date: When
    """A tenor counts from the market date, modified following."""
    value: Number = Field(gt=0, le=10)
    """The value today of one unit paid on that date."""

    def key(self) -> str:
        return f"discount_factor/{self.date}"


class ZeroRateQuote(Quote):
    """A point of a ready curve. Id: `<index>/zero_rate/<tenor or date>`."""

    model_config = example({"type": "zero_rate", "tenor": "5Y", "value": 0.024})

    type: Literal["zero_rate"]
    tenor: TenorText | None = None
    """Counted from the market date, modified following. Give this or `date`."""
    date: When | None = None
    """The rate's maturity."""
    value: Rate
    """Continuously compounded, in the market's day count."""

    @model_validator(mode="after")
    def _has_maturity(self) -> Self:
        _one_of(tenor=self.tenor, date=self.date)
        return self

    def key(self) -> str:
        return f"zero_rate/{self.tenor or self.date}"


CurveQuote = Annotated[
    DepositQuote | FraQuote | SwapQuote | FutureQuote | BasisSwapQuote | DiscountFactorQuote | ZeroRateQuote,
    Field(discriminator="type"),
]


class SwaptionQuote(Quote):
    """A swaption's vol. Id: `<index>/swaption/<expiry>x<tenor>`, with `/+50bp` away from the money."""

    model_config = example({"expiry": "1Y", "tenor": "5Y", "value": 0.0075})

    expiry: TenorText
    """Counted from the market date, modified following."""
    tenor: TenorText
    """The length of the standard swap that starts the spot lag after expiry."""
    strike_offset: Rate = 0.0
    """The strike less the forward swap rate."""
    value: Number = Field(gt=0)
    """The whole vol, not a spread to the vol at the money."""

    def key(self) -> str:
        return f"swaption/{self.expiry}x{self.tenor}{_offset_label(self.strike_offset)}"


@lru_cache(maxsize=256)
def _offset_label(offset: float) -> str:
    return f"/{round(offset * 1e4, 6):+.10g}bp" if offset else ""


class SpreadQuote(Quote):
    """The normal vol of the difference of two swap rates, for an option that is paid when their swaps start.

    Id: `<index>/spread/<expiry>x<tenor>-<minus_tenor>`, with `/+50bp` away from the money.
    """

    model_config = example({"expiry": "5Y", "tenor": "10Y", "minus_tenor": "2Y", "value": 0.0035})

    expiry: TenorText
    """Counted from the market date, modified following."""
    tenor: TenorText
    """Of the swap whose rate is added."""
    minus_tenor: TenorText
    """Of the swap whose rate is taken off."""
    strike_offset: Rate = 0.0
    """The strike less the expected spread, convexity included."""
    value: Number = Field(gt=0)
    """The whole vol."""

    @model_validator(mode="after")
    def _longer_first(self) -> Self:
        if not parse_tenor(self.tenor).years > parse_tenor(self.minus_tenor).years > 0:
            raise refuse("invalid_terms", "a spread is quoted as the longer tenor less the shorter, its minus_tenor")
        return self

    def key(self) -> str:
        return f"spread/{self.expiry}x{self.tenor}-{self.minus_tenor}{_offset_label(self.strike_offset)}"


class CapQuote(Quote):
    """The flat vol of a cap from spot. Id: `<index>/cap/<tenor>/<strike>%`."""

    model_config = example({"tenor": "5Y", "strike": 0.03, "value": 0.008})

    tenor: TenorText
    """A whole number of caplet periods: the index's tenor, or quarters on an overnight rate."""
    strike: Rate
    """The cap rate."""
    value: Number = Field(gt=0)
    """The one vol that prices all the cap's caplets."""

    def key(self) -> str:
        return f"cap/{self.tenor}/{round(self.strike * 100, 8) + 0.0:.10g}%"
