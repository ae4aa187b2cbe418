"""Caps, floors and European swaptions that are knocked in or out by a rate, or by the swap's value."""

from typing import ClassVar, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from ratesmith.conventions.dates import LAST_DAY, When, day_number
from ratesmith.conventions.day_counts import year_fraction
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.market.view import View
from ratesmith.numerics import pathwise
from ratesmith.numerics.arrays import Floats, Ints, ints
from ratesmith.numerics.tape import Tracked, concatenate
from ratesmith.products.caps import CAP_EXAMPLE, Struck
from ratesmith.products.exercise import Exercise
from ratesmith.products.parts import Kind, Optionlet, Part, Product, Right, Strip
from ratesmith.products.payoffs import right_script, strip_script, swap_rate
from ratesmith.products.scripts import Growths, Rows, Script, Seen, Watch, script
from ratesmith.products.swaps import SWAP_EXAMPLE, SwapTerms
from ratesmith.products.swaptions import swap_right
from ratesmith.products.terms import Position
from ratesmith.schema import Amount, Count, Date, Flag, Number, Schema, check_rate, example, refuse
from ratesmith.vanilla.caplets import last_move
from ratesmith.vanilla.floating import index_end
from ratesmith.vanilla.legs import Leg

MAX_OBSERVATIONS = 2600
_BRIDGE_STEPS = 16, 128  # continuous monitoring takes weekly steps, within these bounds

_BARRIER = {"direction": "up", "knock": "out", "level": 0.045, "monitoring": "continuous"}


class Barrier(Schema):
    """A level that is watched from the market date, or from `first_date`, until each option's expiry."""

    model_config = example(_BARRIER)

    direction: Literal["up", "down"]
    """Whether the barrier is hit from below or from above."""
    knock: Literal["in", "out"]
    """Whether a hit starts the option or cancels it."""
    level: Amount
    """A rate; or, on the swap's value, an amount."""
    on: Literal["rate", "value"] = "rate"
    """A swaption watches its forward swap rate or its swap's value. A cap watches its index."""
    monitoring: Literal["expiry", "dates", "continuous"] | None = None
    """By default `dates` if `dates` or `count` is given, else `expiry`: there each caplet sees only its own rate."""
    dates: list[When] | None = Field(default=None, min_length=1, max_length=MAX_OBSERVATIONS)
    """The days on which it is watched. Tenors count from the market date."""
    count: Count | None = Field(default=None, ge=1, le=MAX_OBSERVATIONS)
    """In place of `dates`: this many evenly spaced times, the last of them at the last expiry."""
    first_date: When | None = None
    """The barrier is not watched before this day."""
    rebate: Number = Field(default=0.0, ge=0, le=1e15)
    """Paid to the holder in place of each option that is cancelled or never starts, when that option would pay."""
    triggered: Flag | None = None
    """Whether it has been hit since the last fixing. By default not, with a warning if it could have been."""
    triggered_on: Date | None = None
    """The day of an earlier hit, which also applies to a period that has fixed since and is not yet paid."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        listed = (self.dates is not None) + (self.count is not None)
        if listed > 1 or (self.monitoring is not None and (self.monitoring == "dates") != bool(listed)):
            raise refuse(
                "invalid_terms", "monitoring on dates takes either dates or count, and other monitoring neither"
            )
        if self.on == "rate":
            check_rate(self.level)
        return self

    @property
    def style(self) -> str:
        return self.monitoring or ("dates" if self.dates or self.count else "expiry")


class Knocked(NamedTuple):
    """`inner`, subject to a barrier that is watched from `first`, on `days` if those are listed."""

    index: Index  # type: ignore[assignment]
    inner: Strip | Right
    terms: Barrier
    first: int
    days: tuple[int, ...]
    hit: int  # the day of a known hit

    @property
    def kind(self) -> Kind:
        return "barrier"

    @property
    def legs(self) -> tuple[Leg, ...]:
        return self.inner.legs


def knocked(inner: Strip | Right, barrier: Barrier, today: int) -> Knocked:
    calendar = inner.index.calendar
    first = calendar.settle(barrier.first_date, today) if barrier.first_date else 0
    days = sorted({day for when in barrier.dates or () if (day := calendar.settle(when, today)) >= first})
    hit = day_number(barrier.triggered_on) if barrier.triggered_on else today if barrier.triggered else LAST_DAY
    if barrier.triggered_on and (hit > today or barrier.triggered is False):
        raise RatesmithError("invalid_terms", "triggered_on must be a hit on or before the market date", "/barrier")
    return Knocked(inner.index, inner, barrier, first, tuple(days), hit)


class _Monitor(NamedTuple):
    days: Ints
    times: Floats


def _monitor(part: Knocked, expiries: Ints, view: View) -> _Monitor:
    """When to look. Times may fall between days, and then take their rates' periods from the day before."""
    first, last, terms = max(part.first, view.today), int(expiries.max()), part.terms
    if terms.dates or last < first:
        days = ints([day for day in part.days if first <= day <= last])
        times, kept = np.unique(view.time(days), return_index=True)
        return _Monitor(days[kept], times)
    begins, ends = view.time(ints([first, last]))
    times = np.linspace(begins, ends, (terms.count or int(np.clip(52 * (ends - begins), *_BRIDGE_STEPS))) + 1)
    times = np.unique(times[1:] if terms.count else np.append(times, view.time(expiries[expiries >= first])))
    calendar_days = np.arange(first, last + 1)
    return _Monitor(calendar_days[view.time(calendar_days).searchsorted(times + 1e-9) - 1], times)


def index_rate(index: Index, watch: Watch, days: Ints, times: Floats) -> Rows:
    """The index as it fixes at these times."""
    view, calendar = watch.view, index.calendar
    start = calendar.advance(calendar.adjust(days, "following"), index.terms.spot_lag if index.tenor else 0)
    end = index_end(index, start) if index.tenor else calendar.advance(start, 1)
    known = watch.known(watch.discounts(index.number, start) / watch.discounts(index.number, end))
    shift, each = times - view.time(days), np.arange(len(days))
    growths = watch.growths(
        len(days), Growths(each, times, view.time(start) + shift, view.time(end) + shift, 1.0 + 0 * times)
    )
    return lambda seen: seen.rate(known, growths, year_fraction(index.terms.day_count, start, end))


def _watched(part: Knocked, view: View, owner: int) -> tuple[Script, Rows, Ints, Ints, _Monitor | None, float]:
    """The plain option's script, what is watched, each option's expiry and payment, when, and the level's scale."""
    inner, at_expiry = part.inner, part.terms.style == "expiry"
    if isinstance(inner, Strip):
        made, fixed = strip_script(inner, view, owner)
        assert made.coupons is not None
        paid = made.coupons.coupons.terms.payment
        expiries = last_move(made.coupons, np.arange(len(paid)))
        if at_expiry or not len(paid):
            return made, fixed.rate, expiries, paid, None, 1.0
        monitor = _monitor(part, expiries, view)
        return made, index_rate(inner.index, made.watch, *monitor), expiries, paid, monitor, 1.0

    made, rows = right_script(inner, view, owner)
    looks = None if at_expiry or not len(rows.days) else _monitor(part, rows.days, view)
    days, times = looks or (rows.days, rows.time)
    if part.terms.on == "rate":
        return made, swap_rate(rows.swaps, made.watch, times, 0 * days), rows.days, rows.days, looks, 1.0
    values = made.watch.values(times, rows.swaps.terms(view), 0 * days)
    units, notional = made.watch.units(inner.legs[0].discount, days, times), abs(inner.legs[0].notional)
    return made, lambda seen: seen.values[values] / seen.values[units] / notional, rows.days, rows.days, looks, notional


@script.register
def _knocked(part: Knocked, view: View, owner: int) -> Script:
    terms, (made, watched, expiries, paid, monitor, scale) = part.terms, _watched(part, view, owner)
    plain, times = made.payoffs, view.time(expiries)
    holder = np.sign(part.legs[0].notional) if isinstance(part.inner, Strip) else 1.0
    rebates = made.watch.bonds(times.clip(0), view.time(paid), made.watch.discounts(part.legs[0].discount, paid))
    was_watched = (
        any(day < view.today for day in part.days) or 0 < part.first < view.today or (expiries < view.today).any()
    )
    if terms.triggered is None and part.hit == LAST_DAY and terms.style != "expiry" and was_watched:
        view.notes.add(
            owner, "barrier_history", "the barrier is taken as not hit before the market date; state triggered"
        )

    def room_left(seen: Seen) -> Tracked:
        return (watched(seen) - terms.level / scale) * (1.0 if terms.direction == "down" else -1.0)

    def survival(seen: Seen, times: Floats = times) -> Tracked:
        """For each option, the chance that the barrier is not hit by its expiry; or by other times."""
        room = room_left(seen)
        if monitor is None:
            unwatched = (expiries < part.first)[:, None]
            return seen.smoothing.above_zero(room) * ~unwatched + unwatched
        previous = np.maximum(np.arange(len(room)) - 1, 0)
        later = (np.arange(len(room)) > 0)[:, None]
        if terms.style == "continuous" and len(room) > 1:
            # The bridge falls to zero at the barrier by itself, so only the first look needs smoothing.
            passes = concatenate([seen.smoothing.above_zero(room[:1]), pathwise.stays_positive(room[:-1], room[1:])])
        else:
            passes = seen.smoothing.above_zero(room, room - room[previous] * later)
        return pathwise.running_product(passes)[monitor.times.searchsorted(times + 1e-9)]

    def payoffs(seen: Seen) -> Tracked:
        untouched = survival(seen) * (expiries < part.hit)[:, None]
        alive = untouched if terms.knock == "out" else -untouched + 1.0
        return plain(seen) * alive + seen.values[rebates] * (-alive + 1.0) * (terms.rebate * holder)

    made.payoffs, made.times = payoffs, None
    if monitor is not None:
        made.untouched = lambda seen, until: survival(seen, until).value
    if monitor is not None and (monitor.times[:1] == 0).any():
        made.tomorrow = lambda seen: (
            part if room_left(seen).value[0, 0] > 1e-13 else part._replace(hit=min(part.hit, view.today))
        )
    return made


class _OnStrip(Struck):
    kinds: ClassVar[tuple[Kind, ...]] = ("barrier",)

    barrier: Barrier
    """Once hit, it applies to every period that has not yet fixed."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        if self.barrier.on == "value":
            raise RatesmithError("invalid_terms", "the barrier of a cap or a floor is on its rate", "/barrier/on")
        return [knocked(self.strip(index, discount, curves), self.barrier, curves.today)]


class BarrierCap(_OnStrip):
    """A cap that is knocked in or out by its index."""

    model_config = example({"type": "barrier_cap", **CAP_EXAMPLE, "strike": 0.03, "barrier": _BARRIER})

    type: Literal["barrier_cap"]

    def options(self) -> tuple[Optionlet, ...]:
        return (Optionlet(self.strike, 1.0, 1.0),)


class BarrierFloor(_OnStrip):
    """A floor that is knocked in or out by its index."""

    model_config = example({"type": "barrier_floor", **CAP_EXAMPLE, "strike": 0.02, "barrier": _BARRIER})

    type: Literal["barrier_floor"]

    def options(self) -> tuple[Optionlet, ...]:
        return (Optionlet(self.strike, -1.0, 1.0),)


class BarrierSwaption(Product):
    """A European swaption that is knocked in or out by its swap's rate or value."""

    model_config = example({"type": "barrier_swaption", "underlying": SWAP_EXAMPLE, "barrier": _BARRIER})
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

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        exercise = Exercise(dates=[self.expiry] if self.expiry else None)
        return [
            knocked(
                swap_right(self.underlying, exercise, self.position, index, discount, curves),
                self.barrier,
                curves.today,
            )
        ]
