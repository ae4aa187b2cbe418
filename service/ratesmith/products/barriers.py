"""Caps, floors and European swaptions that are knocked in or out by a rate, or by the swap's value."""

from collections.abc import Iterable, Iterator
from typing import ClassVar, Literal, cast

from ratesmith.arrays import ints
from ratesmith.conventions.dates import LAST_DAY, When, day_number, iso
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.barrier_terms import BARRIER_EXAMPLE, Barrier
from ratesmith.products.caps import CAP_EXAMPLE, Struck
from ratesmith.products.exercise import Exercise, boundaries
from ratesmith.products.exercised import Exercisable
from ratesmith.products.parts import CapletStrip, ExerciseRight, Kind, Optionlet, Part, TermWarning
from ratesmith.products.parts.barrier_option import BarrierOption
from ratesmith.products.period_dates import ROLL_DAYS, period_dates
from ratesmith.products.strikes import RelativeStrike
from ratesmith.products.swaps import SWAP_EXAMPLE, SwapTerms
from ratesmith.products.swaptions import swap_right, underlying_strikes
from ratesmith.products.terms import LegMaker, Position
from ratesmith.schema import example


def _expiries(inner: CapletStrip | ExerciseRight) -> list[int]:
    """When each option's rate stops moving: a term rate at its fixing, and an overnight rate at its period's end."""
    if isinstance(inner, ExerciseRight):
        return [date.day for date in inner.dates]
    edges, rate = boundaries(inner.legs[0]), inner.legs[0].rule.rate
    assert rate is not None
    if inner.index.tenor is None:
        return list(edges[1:])
    return inner.index.calendar.advance(ints(edges[:-1]), -rate.fixing_lag).tolist()


def watched_day(when: str, inner: CapletStrip | ExerciseRight, maker: LegMaker) -> int:
    """A tenor comes in time for the option on the period that starts on that anniversary."""
    day = inner.index.calendar.settle(when, maker.today)
    if maker.anniversary(when, period_dates(inner.legs[0])) is None:
        return day
    just_missed = [expiry for expiry in _expiries(inner) if day - ROLL_DAYS <= expiry <= day]
    return max(just_missed, default=day)


def _warnings(
    inner: CapletStrip | ExerciseRight, first: int, listed: Iterable[int], today: int
) -> Iterator[TermWarning]:
    if isinstance(inner, ExerciseRight):
        yield from inner.warnings
    last = _expiries(inner)[-1]
    if first > last:
        yield TermWarning("unused_term", f"the barrier's first_date is after the last expiry, {iso(last)}")
    for day in listed:
        if day > last:
            yield TermWarning("unused_term", f"the barrier's date {iso(day)} is after the last expiry, {iso(last)}")
        elif today <= day < first:
            yield TermWarning("unused_term", f"the barrier's date {iso(day)} is before its first_date")


def with_barrier(inner: CapletStrip | ExerciseRight, barrier: Barrier, maker: LegMaker) -> BarrierOption:
    today = maker.today
    first = watched_day(barrier.first_date, inner, maker) if barrier.first_date else 0
    listed = sorted({watched_day(when, inner, maker) for when in barrier.dates or ()})
    days = tuple(day for day in listed if day >= first)
    hit = day_number(barrier.triggered_on) if barrier.triggered_on else today if barrier.triggered else LAST_DAY
    if barrier.triggered_on and (hit > today or barrier.triggered is False):
        raise RatesmithError("invalid_terms", "triggered_on must be a hit on or before the market date", "/barrier")
    return BarrierOption(inner.index, inner, barrier, first, days, hit, tuple(_warnings(inner, first, listed, today)))


class _OnStrip(Struck):
    kinds: ClassVar[tuple[Kind, ...]] = ("barrier",)

    barrier: Barrier
    """Once hit, it applies to every period that has not yet fixed."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        if self.barrier.on == "value":
            raise RatesmithError("invalid_terms", "the barrier of a cap or a floor is on its rate", "/barrier/on")
        maker = LegMaker(self, index, discount, curves.conventions, curves.today)
        return [with_barrier(self.strip(index, discount, curves), self.barrier, maker)]


class BarrierCap(_OnStrip):
    """A cap that is knocked in or out by its index."""

    model_config = example({"type": "barrier_cap", **CAP_EXAMPLE, "strike": 0.03, "barrier": BARRIER_EXAMPLE})

    type: Literal["barrier_cap"]

    def options(self) -> tuple[Optionlet, ...]:
        return (Optionlet(self.level, 1.0, 1.0),)


class BarrierFloor(_OnStrip):
    """A floor that is knocked in or out by its index."""

    model_config = example({"type": "barrier_floor", **CAP_EXAMPLE, "strike": 0.02, "barrier": BARRIER_EXAMPLE})

    type: Literal["barrier_floor"]

    def options(self) -> tuple[Optionlet, ...]:
        return (Optionlet(self.level, -1.0, 1.0),)


class BarrierSwaption(Exercisable):
    """A European swaption that is knocked in or out by its swap's rate or value."""

    model_config = example({"type": "barrier_swaption", "underlying": SWAP_EXAMPLE, "barrier": BARRIER_EXAMPLE})
    kinds: ClassVar[tuple[Kind, ...]] = ("barrier",)

    type: Literal["barrier_swaption"]
    position: Position = "long"
    """Whether the option is held or written."""
    expiry: When | None = None
    """A tenor counts from the market date. By default the spot lag before the swap starts."""
    underlying: SwapTerms
    """The swap, as the option's holder would enter into it. Its value is the holder's too."""
    barrier: Barrier
    """What starts or cancels the option."""

    def main_index(self, curves: Curves) -> Index:
        return curves.conventions.index(self.underlying.index)

    @property
    def exercise(self) -> Exercise:
        return Exercise(dates=[self.expiry] if self.expiry else None)

    @property
    def has_strike_offset(self) -> bool:
        return self.underlying.has_strike_offset

    def relative_strikes(self, index: Index, discount: Index, curves: Curves) -> list[RelativeStrike]:
        return underlying_strikes(self.underlying, self.exercise, index, discount, curves)

    def when_exercised(self, option: Part) -> Part:
        """That it was exercised says that its barrier left it alive."""
        if self.barrier.knock == "out" and (self.barrier.triggered or self.barrier.triggered_on):
            raise RatesmithError("invalid_terms", "an option that is knocked out cannot be exercised", "/exercised_on")
        return cast(BarrierOption, option).inner

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        right = swap_right(self.underlying, self.exercise, self.position, index, discount, curves)
        maker = LegMaker(self.underlying, index, discount, curves.conventions, curves.today)
        return [with_barrier(right, self.barrier, maker)]
