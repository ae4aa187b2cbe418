"""Curve quotes as the instruments behind them, so that a curve is built by the code that prices trades."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ratesmith.arrays import Ints, Mask, extreme, floats, ints
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.coupons import Coupons
from ratesmith.cashflows.futures import future_leg, with_convexity
from ratesmith.cashflows.legs import Leg, RateRule, Span, leg_rule, standard_span, standard_swap
from ratesmith.conventions.curve_ids import CurveId
from ratesmith.conventions.dates import parse_tenor
from ratesmith.conventions.indices import Conventions, Index
from ratesmith.conventions.schedules import ScheduleRule
from ratesmith.errors import RatesmithError
from ratesmith.market import quotes
from ratesmith.market.snapshot import Curve
from ratesmith.market.view import CurveView
from ratesmith.memo import Memo


class Ratio(NamedTuple):
    """The value of some legs over the annuity of one. A quote is one such ratio, or the sum of two."""

    annuity: Leg
    legs: tuple[Leg, ...]


class Instrument(NamedTuple):
    """A quote as a rate. A zero rate has a `day` in place of ratios."""

    id: str
    pointer: str
    index: Index  # type: ignore[assignment]
    value: float
    to_rate: Callable[[float], float] = float
    to_value: Callable[[float], float] = float
    ratios: tuple[Ratio, ...] = ()
    day: int = 0

    @property
    def rate(self) -> float:
        return self.to_rate(self.value)


def instrument(
    quote: quotes.CurveQuote, curve: Curve, conventions: Conventions, discount: CurveId, view: CurveView
) -> Instrument:
    index = conventions.index(curve.index)
    made = Instrument(quote.id_on(index.name), "", index, quote.value)
    match quote:
        case quotes.DiscountFactorQuote():
            day = index.calendar.settle(quote.date, view.today)
            time = max(float(view.time(ints([day]))[0]), 1e-9)
            return made._replace(
                day=day, to_rate=lambda df: -math.log(df) / time, to_value=lambda z: math.exp(-z * time)
            )
        case quotes.ZeroRateQuote():
            return made._replace(day=index.calendar.settle(quote.tenor or quote.date or "", view.today))
        case quotes.FutureQuote():
            leg = future_leg(index, view.today, quote.start, quote.end, quote.averaging)
            ratios = _own_rate(with_convexity(_open_today(leg, view), curve.futures_convexity, view))
            return made._replace(
                ratios=ratios, to_rate=lambda price: 1 - price / 100, to_value=lambda rate: 100 * (1 - rate)
            )
        case quotes.SwapQuote():
            start = index.calendar.locate(quote.start or "0D", index.spot(view.today))
            span = standard_span(index, start, quote.tenor or str(quote.end))
            fixed, floating = standard_swap(index, span, discount)
            if quote.tenor and parse_tenor(quote.tenor).years <= (index.tenor.years if index.tenor else 0.003):
                floating = _open_today(floating, view)
            return made._replace(ratios=(Ratio(fixed.scaled(-1), (floating,)),))
        case quotes.BasisSwapQuote():
            return made._replace(ratios=_basis(quote, index, conventions.index(quote.other_index), discount, view))
        case _:
            return made._replace(ratios=_own_rate(_open_today(_deposit(quote, index, view.today), view)))


def _own_rate(leg: Leg) -> tuple[Ratio]:
    return (Ratio(leg, (leg,)),)


def _open_today(leg: Leg, view: CurveView) -> Leg:
    """Keeps a quote of today's own rate on the curve when today's fixing is also given."""
    rule, rate = leg.rule, leg.rule.rate
    assert rate is not None
    calendar = rate.index.calendar
    fixes_today = calendar.advance(calendar.adjust(leg.span.start, "following"), -rate.fixing_lag) == view.today
    if not fixes_today or (rate.index.tenor is None and leg.span.end > calendar.advance(leg.span.start, 1)):
        return leg
    return leg._replace(rule=rule.but(rate=rate._replace(ignore_fixings=True)))


def _deposit(quote: quotes.DepositQuote | quotes.FraQuote, index: Index, today: int) -> Leg:
    calendar, is_fra = index.calendar, isinstance(quote, quotes.FraQuote)
    if is_fra and index.tenor is None:
        raise RatesmithError("invalid_terms", f"{index.name} has no FRAs; use a swap with a start")
    if quote.start:
        start = calendar.settle(quote.start, index.spot(today) if is_fra else today)
    else:
        start = index.spot(today) if index.tenor else today
    start = int(calendar.adjust(start, "following"))
    tenor = None if isinstance(quote, quotes.FraQuote) else quote.tenor
    end = standard_span(index, start, tenor or str(index.tenor or "1D")).end
    # A deposit of another length starts when it says, and is no fixing of the index.
    own = index.tenor is not None and not is_fra and bool(quote.start or tenor)
    lag = index.terms.spot_lag if index.tenor else 0
    rate = RateRule(index, lag, own_period=own, ignore_fixings=own and start >= today)
    schedule = ScheduleRule(calendar, None, index.terms.business_day_convention)
    return Leg(
        leg_rule("float", schedule, index.terms.day_count, 0, rate, "margin"),
        Span(start, end),
        index.curve,
        1.0,
        0.0,
        1.0,
    )


def _basis(
    quote: quotes.BasisSwapQuote, this: Index, other: Index, discount: CurveId, view: CurveView
) -> tuple[Ratio, ...]:
    if other is this or other.currency != this.currency:
        raise RatesmithError("invalid_terms", f"other_index must be another {this.currency} index", "/other_index")
    lengths = [index.tenor.years if index.tenor else 0 for index in (this, other)]
    on_this = quote.spread_on == "this" if quote.spread_on else lengths[0] < lengths[1]

    def spot(index: Index) -> int:
        return index.calendar.spot(view.today, index.terms.spot_lag, fixes_ahead=any(lengths))

    (low_fixed, low), (high_fixed, high) = (
        standard_swap(index, standard_span(index, spot(index), quote.tenor), discount)
        for index in ((this, other) if on_this else (other, this))
    )
    if quote.quoted_as == "leg_spread":
        return (Ratio(low, (high, low.scaled(-1))),)
    return Ratio(high_fixed.scaled(-1), (high,)), Ratio(low_fixed, (low,))


class Instruments:
    """Instruments resolved together. Each is its own owner.

    `maturity` is the last day for which an instrument's own curve projects its rate. `last_day` is the last on which
    it reads any curve, which a payment lag makes later. A coupon adds to a `cell`: a ratio's legs, or its annuity.
    """

    def __init__(self, instruments: Sequence[Instrument], view: CurveView) -> None:
        self.count = len(instruments)
        self._index = ints([one.index.curve.code for one in instruments])
        self.last_day: Ints = ints([one.day for one in instruments])
        self.maturity: Ints = self.last_day
        self._zeros = self.last_day.nonzero()[0]
        self.has_zero_rates = len(self._zeros) > 0
        self.guesses: Memo[Any] = Memo(2)  # the bootstrap's, by its nodes
        self.is_open: Mask = self.last_day > view.today
        ratios = [(owner, ratio) for owner, one in enumerate(instruments) for ratio in one.ratios]
        self.ratio_owner = ints([owner for owner, _ in ratios])
        if not ratios:
            return
        # The annuity is the same leg at a fixed rate of 1 and no gearing.
        legs = [(n, ratio.annuity._replace(rate=1.0, gearing=0.0), 1) for n, (_, ratio) in enumerate(ratios)]
        legs += [(n, leg, 0) for n, (_, ratio) in enumerate(ratios) for leg in ratio.legs]
        ratio, all_legs, is_annuity = zip(*legs)
        self.coupons = coupons = Coupons(all_legs, self.ratio_owner[ints(ratio)], view)
        self.cell = (ints(ratio) + len(ratios) * ints(is_annuity))[coupons.terms.leg]
        seen, observer = coupons.observations, coupons.owner[coupons.observations.coupon]
        is_own = seen.curve == self._index[observer]
        self.is_open |= np.bincount(observer, is_own, self.count) > 0
        self.maturity = np.maximum(self.maturity, extreme(np.maximum, seen.end * is_own, observer, self.count, 0))
        for days, owner in ((coupons.terms.payment, coupons.owner), (seen.end, observer)):
            self.last_day = np.maximum(self.last_day, extreme(np.maximum, days, owner, self.count, 0))

    def rates(self, view: CurveView) -> Tracked:
        """The rate that the curves imply for each instrument."""
        rates = []
        if count := len(self.ratio_owner):
            totals = self.coupons.value(view).present_values().sum_by(self.cell, 2 * count)
            rates.append((totals[:count] / totals[count:]).sum_by(self.ratio_owner, self.count))
        if len(zeros := self._zeros):
            days = self.last_day[zeros]
            logs = view.log_discounts(self._index[zeros], days, zeros)
            rates.append((logs / -view.scenarios.column(floats(view.time(days)))).sum_by(zeros, self.count))
        return sum(rates[1:], rates[0])


def usable(
    quoted: list[Instrument], view: CurveView, lenient: bool, at_maturity: bool = False
) -> tuple[list[Instrument], Instruments]:
    """With `lenient`, quotes that time has overtaken are dropped instead of refused.

    `at_maturity` says that the nodes will be on the quotes' maturities, so that only those need differ.
    """
    while True:
        instruments = _resolved(quoted, view)
        unusable = _first_expired(quoted, instruments, view, lenient)
        if unusable is None and lenient:
            twins = first_twins(quoted, instruments.maturity if at_maturity else instruments.last_day, view)
            unusable = twins.second if twins else None
        if unusable is None:
            return quoted, instruments
        quoted = [one for one in quoted if one is not unusable]


def _first_expired(
    quoted: list[Instrument], instruments: Instruments, view: CurveView, lenient: bool
) -> Instrument | None:
    for one, is_open, time in zip(quoted, instruments.is_open, view.time(instruments.last_day)):
        if is_open and time > 0:
            continue
        if lenient or (one.day == view.today and one.rate == 0):  # a discount factor of 1 today says nothing
            return one
        raise RatesmithError("expired_quote", f"{one.id} is over or already fixed; remove it", one.pointer)
    return None


class Twins(NamedTuple):
    """Two quotes of one curve whose nodes would fall together."""

    first: Instrument
    second: Instrument
    day: int


def first_twins(quoted: list[Instrument], days: Ints, view: CurveView) -> Twins | None:
    taken: dict[tuple[str, float], Instrument] = {}
    for one, day, time in zip(quoted, days.tolist(), view.time(days).tolist()):
        if (first := taken.setdefault((one.index.name, time), one)) is not one:
            return Twins(first, one, day)
    return None


def _resolved(quoted: list[Instrument], view: CurveView) -> Instruments:
    try:
        return Instruments(quoted, view)
    except RatesmithError:
        for one in quoted:
            try:
                Instruments([one], view)
            except RatesmithError as error:
                raise error.within(one.pointer, one.id) from None
        raise
