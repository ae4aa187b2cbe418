"""Resolves floating rates into what is already known and what the curves must project.

With g_i = P(start_i) / P(end_i) - 1 for each observation i on its curve, a coupon's rate is

    compounded:  (exp(known) prod(1 + weight_i g_i) - 1) / basis
    otherwise:   (known + sum(weight_i g_i)) / basis

A term rate, or a plain overnight period, telescopes into one observation of weight 1.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask, expand, floats
from ratesmith.cashflows.context import Context
from ratesmith.cashflows.legs import RateRule
from ratesmith.conventions.dates import iso
from ratesmith.conventions.day_counts import DAYS_IN_YEAR, year_fraction
from ratesmith.conventions.indices import Index
from ratesmith.conventions.schedules import Periods
from ratesmith.errors import RatesmithError

MAX_DAILY_OBSERVATIONS = 5_000_000


class Rates(NamedTuple):
    """A row per coupon. The rate covers `start` to `end`, and is known after the fixing of the day `fixing`.

    `last_move` is that day for a term rate, and the day on which an overnight rate's last fixing is published.
    """

    known: Floats
    basis: Floats
    compounded: Mask
    overnight: Mask
    fixing: Ints
    start: Ints
    end: Ints
    last_move: Ints


class Observations(NamedTuple):
    coupon: Ints
    curve: Ints
    start: Ints
    end: Ints
    weight: Floats


Table = TypeVar("Table", bound=tuple)  # type: ignore[type-arg]


def stacked(tables: Sequence[Table]) -> Table:
    """Joins tables of columns, row after row."""
    return tables[0] if len(tables) == 1 else type(tables[0])(*map(np.concatenate, zip(*tables)))


def no_rates(days: Ints) -> tuple[Rates, Observations]:
    no, none = np.zeros(len(days), dtype=bool), days[:0]
    rates = Rates(np.zeros(len(days)), np.ones(len(days)), no, no, days, days, days, days)
    return rates, Observations(none, none, none, none, np.zeros(0))


def resolve_rates(rule: RateRule, periods: Periods, owner: Ints, context: Context) -> tuple[Rates, Observations]:
    if rule.index.tenor is None:
        return _overnight(rule, periods.start, periods.end, owner, context)
    return _term(rule, periods, owner, context)


def index_end(index: Index, value_date: Ints) -> Ints:
    """The end of the deposit that a term rate stands for."""
    assert index.tenor is not None
    unadjusted = index.calendar.add(value_date, index.tenor, index.terms.end_of_month)
    return index.calendar.adjust(unadjusted, index.terms.business_day_convention)


def _term(rule: RateRule, periods: Periods, owner: Ints, context: Context) -> tuple[Rates, Observations]:
    index, calendar = rule.index, rule.index.calendar
    lag = rule.fixing_lag
    fixing = calendar.advance(periods.start, -lag) if lag else calendar.adjust(periods.start, "preceding")
    start = periods.start if rule.own_period else calendar.advance(fixing, index.terms.spot_lag)
    interpolated = (periods.stub != 0) & bool(rule.stub_indices)
    end = np.where(interpolated | rule.own_period, np.maximum(periods.end, start + 1), index_end(index, start))
    context.warnings.add_where(
        (periods.stub == 0) & (np.abs((periods.end - periods.start) - (end - start)) > 10),
        owner,
        "period_mismatch",
        lambda at: f"the period from {iso(periods.start[at])} is not as long as {index.name}, whose one fixing it pays",
    )
    basis = np.maximum(year_fraction(index.terms.day_count, start, end), 1 / 365)  # 30/360 can count no days
    known, compounded = np.zeros(len(start)), np.zeros(len(start), dtype=bool)

    def observe(source: Index, coupon: Ints, last: Ints, share: Floats) -> Observations:
        """Adds `share` of the source's rate to these coupons."""
        fixed = np.full(len(coupon), np.nan)
        if not rule.ignore_fixings:
            fixed = context.fixings.lookup(source, fixing[coupon], context.today, estimate=False)[0]
        projected = np.isnan(fixed)
        known[coupon] += np.where(projected, 0.0, fixed) * share * basis[coupon]
        coupon, last = coupon[projected], last[projected]
        length = np.maximum(year_fraction(source.terms.day_count, start[coupon], last), 1 / 365)
        weight = share[projected] * basis[coupon] / length
        return Observations(coupon, source.curve.column(len(coupon)), start[coupon], last, weight)

    plain = np.flatnonzero(~interpolated)
    tables = [observe(index, plain, end[plain], np.ones(len(plain)))]
    compounded[tables[0].coupon] = True
    if len(stubs := np.flatnonzero(interpolated)):
        short, long = (index_end(source, start[stubs]) for source in rule.stub_indices)
        if (outside := (end[stubs] < short - 5) | (end[stubs] > long + 5)).any():
            at = stubs[outside.argmax()]
            raise RatesmithError(
                "invalid_terms",
                f"the stub from {iso(start[at])} to {iso(end[at])} does not lie between the tenors of stub_indices; "
                "name the indices on either side of its length",
            )
        share = np.clip((end[stubs] - short) / (long - short), 0, 1)
        tables += map(observe, rule.stub_indices, (stubs, stubs), (short, long), (1 - share, share))
    return Rates(known, basis, compounded, np.zeros_like(compounded), fixing, start, end, fixing), stacked(tables)


def _overnight(rule: RateRule, start: Ints, end: Ints, owner: Ints, context: Context) -> tuple[Rates, Observations]:
    index, calendar, today = rule.index, rule.index.calendar, context.today
    year, lookback = DAYS_IN_YEAR[index.terms.day_count], rule.lookback
    if rule.observation_shift and lookback:
        start, end, lookback = calendar.advance(start, -lookback), calendar.advance(end, -lookback), 0
        end = np.maximum(end, calendar.advance(start, 1))
    business, count = calendar.business_days, len(start)
    first, last = calendar.rank[start], calendar.rank[end - 1]
    final = np.maximum(last - rule.lockout, first) - lookback

    # The days up to today are taken one by one, and the rest telescope if the contract allows.
    telescopes = not (lookback or rule.lockout or rule.averaged) and calendar.is_open[start] & calendar.is_open[end]
    daily = np.where(telescopes, np.maximum(np.minimum(calendar.rank[today], last) + 1 - first, 0), last + 1 - first)
    rest = np.flatnonzero(first + daily <= last)
    curve = index.curve.column(len(rest))
    tables = [Observations(rest, curve, business[(first + daily)[rest]], end[rest], np.ones(len(rest)))]
    known = np.zeros(count)
    if daily.sum() > MAX_DAILY_OBSERVATIONS:
        raise RatesmithError("limit_exceeded", f"the coupons observe over {MAX_DAILY_OBSERVATIONS:,} daily rates")
    if daily.any():
        coupon, place = expand(daily)
        day = first[coupon] + place
        days_held = np.minimum(business[day + 1], end[coupon]) - np.maximum(business[day], start[coupon])
        read = np.minimum(day - lookback, final[coupon])
        fixed, estimated = np.full(len(day), np.nan), np.zeros(len(day), dtype=bool)
        if not rule.ignore_fixings:
            fixed, estimated = context.fixings.lookup(index, business[read], today, context.estimate_fixings)
        context.warnings.add_where(
            estimated,
            owner[coupon],
            "estimated_fixing",
            lambda at: f"the {index.name} fixing for {iso(business[read[at]])} is estimated as the one before it",
        )
        projected = np.isnan(fixed)
        interest = np.where(projected, 0.0, fixed) * days_held / year
        known = floats(np.bincount(coupon, interest if rule.averaged else np.log1p(interest), count))
        opens, closes = business[read[projected]], business[read[projected] + 1]
        curve = index.curve.column(len(opens))
        tables.append(Observations(coupon[projected], curve, opens, closes, days_held[projected] / (closes - opens)))

    covered = business[first - lookback], business[last - lookback + 1]
    compounded, overnight = np.full(count, not rule.averaged), np.ones(count, dtype=bool)
    rates = Rates(known, (end - start) / year, compounded, overnight, business[final], *covered, business[final + 1])
    return rates, stacked(tables)
