"""An option on several swaps at once."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from pydantic import Field

from ratesmith.cashflows.legs import Leg
from ratesmith.conventions.dates import When, iso
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.exercise import ADJUSTMENT_DAYS
from ratesmith.products.exercised import Exercisable
from ratesmith.products.parts import ExerciseDate, ExerciseRight, Kind, Part, TermWarning
from ratesmith.products.period_dates import PeriodDates, period_dates
from ratesmith.products.strikes import RelativeStrike
from ratesmith.products.swaps import SWAP_EXAMPLE, SwapTerms
from ratesmith.products.terms import SIGN, LegMaker, Position
from ratesmith.schema import Amount, example


class BasketSwaption(Exercisable):
    """The right to enter into all the swaps together, for a `fee`. Their notionals and sides are their weights."""

    model_config = example(
        {"type": "basket_swaption", "underlyings": [SWAP_EXAMPLE, {**SWAP_EXAMPLE, "side": "receiver", "end": "2Y"}]}
    )
    kinds: ClassVar[tuple[Kind, ...]] = ("basket",)

    type: Literal["basket_swaption"]
    position: Position = "long"
    """Whether the option is held or written."""
    expiry: When | None = None
    """Exercise delivers the periods that start on or after it. By default the spot lag before the first swap starts."""
    fee: Amount = 0.0
    """An amount that the holder pays on exercising: the option's strike. It may be negative."""
    underlyings: list[SwapTerms] = Field(min_length=1, max_length=50)
    """Swaps of one currency, as the holder would enter into them."""

    def main_index(self, curves: Curves) -> Index:
        return curves.conventions.index(self.underlyings[0].index)

    @property
    def has_strike_offset(self) -> bool:
        return any(terms.has_strike_offset for terms in self.underlyings)

    def relative_strikes(self, index: Index, discount: Index, curves: Curves) -> list[RelativeStrike]:
        """Each swap's is relative to its own par rate."""
        return [
            strike.within("underlyings", place)
            for place, terms in enumerate(self.underlyings)
            for strike in terms.relative_strikes(curves.conventions.index(terms.index), discount, curves)
        ]

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        legs: list[Leg] = []
        notices: list[int] = []
        in_time: list[int] = []
        for place, terms in enumerate(self.underlyings):
            if (own := curves.conventions.index(terms.index)).currency != index.currency:
                detail = f"{own.name} is not in {index.currency}; a basket has one currency"
                raise RatesmithError("invalid_terms", detail, f"/underlyings/{place}/index")
            maker = LegMaker(terms, own, discount, curves.conventions, curves.today)
            legs += terms.legs(maker, own)
            start = min(leg.rule.schedule.accrual_day(leg.span.start) for leg in legs[-2:])
            notices.append(min(start, int(maker.calendar.advance(start, -maker.spot_lag))))
            if self.expiry:
                in_time += _anniversaries(self.expiry, legs[-2:], maker)
        day = min([index.calendar.settle(self.expiry, curves.today), *in_time]) if self.expiry else min(notices)
        schedules = [period_dates(leg) for leg in legs] if self.expiry else []
        named = [periods.accrual[at] for periods in schedules if (at := periods.named_by(day)) is not None]
        date = ExerciseDate(day, min([day, *named]), day)
        warnings = tuple(_warnings(day, schedules)) if day >= curves.today else ()
        fees = ((0, self.fee),)
        return [
            ExerciseRight(index, tuple(legs), "basket", 1.0, SIGN[self.position], (date,), fees=fees, warnings=warnings)
        ]


def _anniversaries(expiry: str, legs: list[Leg], maker: LegMaker) -> Iterator[int]:
    """For a tenor, the last day that still delivers each leg's period on that anniversary."""
    for periods in map(period_dates, legs):
        place = maker.anniversary(expiry, periods)
        if place is not None and maker.calendar.settle(expiry, maker.today) > periods.latest[place]:
            yield periods.accrual[place]


def _warnings(expiry: int, schedules: list[PeriodDates]) -> Iterator[TermWarning]:
    for periods in schedules:
        place = periods.first_from(expiry)
        if place >= periods.period_count:
            detail = f"the leg that ends on {iso(periods.accrual[-1])} has no period that starts after the expiry"
            yield TermWarning("unused_term", detail)
        elif place and periods.earliest[place] > expiry + ADJUSTMENT_DAYS:
            missed, start = periods.accrual[place - 1 : place + 1]
            detail = f"exercise on {iso(expiry)} misses the period from {iso(missed)}, and delivers from {iso(start)}"
            yield TermWarning("period_skipped", detail)
