"""Resolves legs into one flat table of coupons, and values it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, get_args

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, Ints, Mask, floats, ints
from ratesmith.autodiff.kernels import MANY_ROWS, kernel
from ratesmith.autodiff.ops import exp, expm1
from ratesmith.autodiff.scenarios import Scenarios
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.context import Context, Lookups
from ratesmith.cashflows.floating import Observations, Rates, no_rates, resolve_rates, stacked
from ratesmith.cashflows.legs import ACCRUING, Leg, LegKind, LegRule, Span, Steps
from ratesmith.cashflows.windows import Windows, fixing_windows
from ratesmith.conventions import schedules
from ratesmith.conventions.dates import LAST_DAY
from ratesmith.conventions.schedules import Periods, ScheduleRule
from ratesmith.memo import cached_property

KINDS = get_args(LegKind)

# The two legs of an overnight swap have the same periods, which are then generated once.
_Generated = dict[ScheduleRule, tuple[tuple[Span, ...], Periods, Ints]]


class Terms(NamedTuple):
    """A row per unpaid coupon. The rows of one leg are together and in order."""

    leg: Ints
    kind: Ints
    start: Ints
    end: Ints
    payment: Ints
    accrual: Floats
    notional: Floats
    gearing: Floats
    spread: Floats
    discount: Ints
    in_advance: Mask


class Coupons:
    """Legs resolved on the host. `owner` names each leg's owner on the way in, and each coupon's afterwards.

    `groups` are the rows that share each rule.
    """

    def __init__(self, legs: Sequence[Leg], owner: Ints, context: Context) -> None:
        groups: dict[LegRule, list[int]] = defaultdict(list)
        for number, leg in enumerate(legs):
            groups[leg.rule].append(number)
        resolved, count = [], 0
        generated: _Generated = {}
        self.groups: list[tuple[LegRule, slice]] = []
        for rule, numbers in groups.items():
            terms, rates, seen = _resolve(
                rule, [legs[number] for number in numbers], ints(numbers), owner, context, generated
            )
            resolved.append((terms, rates, seen._replace(coupon=seen.coupon + count)))
            self.groups.append((rule, slice(count, count + len(terms.leg))))
            count += len(terms.leg)
            schedules.check_total(count)
        self.terms: Terms = stacked([group[0] for group in resolved])
        self.rates: Rates = stacked([group[1] for group in resolved])
        self.observations: Observations = stacked([group[2] for group in resolved])
        self.owner: Ints = owner[self.terms.leg]
        self._windows: Windows | None = None

    def __len__(self) -> int:
        return len(self.owner)

    def of_kind(self, kind: LegKind) -> Mask:
        return self.terms.kind == KINDS.index(kind)

    @cached_property
    def projected(self) -> Mask:
        """Which coupons still depend on a curve for their rate."""
        return np.bincount(self.observations.coupon, minlength=len(self)) > 0

    @cached_property
    def weight(self) -> Floats:
        return self.terms.notional * self.terms.accrual

    def windows(self, context: Context) -> Windows:
        """When each rate is fixed. Only options and convexity ask, as it takes every day of an overnight rate."""
        if self._windows is None:
            self._windows = fixing_windows(self.rates, self.observations, self.groups, context)
        return self._windows

    @cached_property
    def readings(self) -> tuple[Ints, Ints]:
        """The curves and days of the payments, and then of the observations' starts and ends."""
        terms, seen = self.terms, self.observations
        curves = np.concatenate([terms.discount, seen.curve, seen.curve])
        return curves, np.concatenate([terms.payment, seen.start, seen.end])

    @cached_property
    def _lookups(self) -> Lookups:
        return {}

    @cached_property
    def _is_telescoped(self) -> bool:
        """Whether every observation's growth simply compounds."""
        seen = self.observations
        return bool((self.rates.compounded[seen.coupon] & (seen.weight == 1)).all())

    def value(self, context: Context) -> "Values":
        terms, rates, seen, scenarios = self.terms, self.rates, self.observations, context.scenarios
        count, observed, observer = len(self), len(seen.coupon), self.owner[seen.coupon]
        logs = context.log_discounts(*self.readings, np.concatenate([self.owner, observer, observer]), self._lookups)
        growth = logs[count : count + observed] - logs[count + observed :]
        if not self._is_telescoped:
            weight, compounded = scenarios.repeated(seen.weight), scenarios.repeated(rates.compounded[seen.coupon])
            growth = scenarios.columns(_weighted_growth(scenarios.rows(growth), weight=weight, compounded=compounded))
        column = scenarios.column
        growth = growth.sum_by(seen.coupon, count) + column(rates.known)
        rate = expm1(growth, column(rates.compounded)) / column(rates.basis)
        discount = exp(logs[:count])
        if terms.in_advance.any():
            discount = discount / (rate * column(terms.accrual * terms.in_advance) + 1.0)
        return Values(self, discount, rate)

    def distinct(self) -> tuple["Coupons", Ints]:
        """One of each that differs in more than its amounts, under one owner; and every coupon's place among those."""
        terms, rates, seen = self.terms, self.rates, self.observations
        group = np.arange(len(self.groups)).repeat([rows.stop - rows.start for _, rows in self.groups])
        key = (group * (LAST_DAY + 1) + terms.start) * (LAST_DAY + 1) + terms.end
        _, first, kind = np.unique(key, return_index=True, return_inverse=True)
        # A rule and a period nearly always settle the rest. A stub or a future's convexity may not.
        twin, is_alike = first[kind], np.ones(len(self), dtype=bool)
        for column in (terms.payment, terms.discount, terms.accrual, *rates):
            is_alike &= column == column[twin]
        kept, place = np.unique(np.where(is_alike, twin, np.arange(len(self))), return_inverse=True)
        observations = np.flatnonzero(kept[place[seen.coupon]] == seen.coupon)
        chosen = Coupons.__new__(Coupons)
        chosen.terms = Terms._make(column[kept] for column in terms)
        chosen.rates = Rates._make(column[kept] for column in rates)
        seen = Observations._make(column[observations] for column in seen)
        chosen.observations = seen._replace(coupon=place[seen.coupon])
        chosen.owner = np.zeros(len(kept), dtype=np.int64)
        return chosen, place


class Values(NamedTuple):
    """Each coupon's discount factor and floating rate. Those that are `adjusted` include a convexity.

    On a stack, both have a column for each scenario.
    """

    coupons: Coupons
    discount: Tracked
    rate: Tracked
    adjusted: Mask | None = None

    @property
    def scenarios(self) -> Scenarios:
        return Scenarios.of(self.discount)

    def present_values(self) -> Tracked:
        terms, weight, column = self.coupons.terms, self.coupons.weight, self.scenarios.column
        return self.discount * (self.rate * column(weight * terms.gearing) + column(weight * terms.spread))


@kernel(MANY_ROWS)
def _weighted_growth(log_growth: jax.Array, *, weight: jax.Array, compounded: jax.Array) -> jax.Array:
    """One observation's part in a coupon: the interest w (exp(g) - 1), or log(1 + that) where interest compounds.

    log_growth  ()  g: log P(start) - log P(end) over the observed period
    weight      ()  w: the accrual that the rate is paid for, over that of its own period
    compounded  ()  1 or 0
    """
    interest = weight * jnp.expm1(log_growth)
    return jnp.where(compounded, jnp.log1p(interest * compounded), interest)


def _resolve(
    rule: LegRule, legs: list[Leg], numbers: Ints, owner: Ints, context: Context, generated: _Generated
) -> tuple[Terms, Rates, Observations]:
    (
        _,
        spans,
        discounts,
        notionals,
        spreads,
        gearings,
        notional_steps,
        rate_steps,
        from_days,
        until,
        broken,
        convexity,
    ) = zip(*legs)
    if rule.schedule not in generated or generated[rule.schedule][0] != spans:
        start, end, roll_day = map(ints, zip(*spans))
        generated[rule.schedule] = spans, schedules.generate(rule.schedule, start, end, roll_day), roll_day
    _, periods, roll_day = generated[rule.schedule]
    notional, spread = _stepped(notionals, notional_steps, periods), _stepped(spreads, rate_steps, periods)
    if rule.kind == "principal":
        notional = notional - np.where(periods.is_last, 0.0, np.roll(notional, -1))

    paid = _payment_days(rule, periods, context.today)
    keep = (paid > context.today) | (rule.settlement == "margin")
    if any(from_days):
        from_day, is_broken = ints(from_days)[periods.leg], np.array(broken)[periods.leg]
        keep &= np.where(is_broken, (periods.start < from_day) & (from_day < periods.end), periods.start >= from_day)
        periods = periods._replace(
            start=np.maximum(periods.start, from_day), stub=np.where(is_broken, -1, periods.stub)
        )
    if min(until) < LAST_DAY:
        keep &= periods.start < ints(until)[periods.leg]
    if rule.kind == "principal":
        keep &= notional != 0
    if not keep.all():
        periods, paid, notional, spread = periods.where(keep), paid[keep], notional[keep], spread[keep]

    leg, count = periods.leg, len(paid)
    accrual = np.ones(count)
    if rule.kind in ACCRUING and rule.settlement != "margin":
        accrual = schedules.accruals(rule.day_count, rule.schedule.frequency, periods, roll_day[leg])
    if rule.rate is None:
        rates, observations = no_rates(paid)
    else:
        rates, observations = resolve_rates(rule.rate, periods, owner[numbers[leg]], context)
        if any(convexity):
            rates = rates._replace(known=rates.known + floats(convexity)[leg])
    kind, in_advance = np.full(count, KINDS.index(rule.kind)), np.full(count, rule.settlement == "advance")
    amounts = accrual, notional, floats(gearings)[leg], spread
    discount = ints([curve.code for curve in discounts])[leg]
    terms = Terms(numbers[leg], kind, periods.start, periods.end, paid, *amounts, discount, in_advance)
    return terms, rates, observations


def _payment_days(rule: LegRule, periods: Periods, today: int) -> Ints:
    if rule.settlement == "margin":
        return np.full(len(periods.end), today)
    schedule = rule.schedule
    day = periods.start if rule.settlement == "advance" else periods.end
    if rule.payment_lag:
        return schedule.calendar.advance(day, rule.payment_lag)
    # Money moves on business days, even where accruals are not adjusted.
    return schedule.calendar.adjust(day, "following" if schedule.adjustment == "unadjusted" else schedule.adjustment)


def _stepped(initial: Sequence[float], steps: Sequence[Steps], periods: Periods) -> Floats:
    values = floats(initial)[periods.leg]
    if any(steps):
        # A confirmation may name a period by its adjusted or its unadjusted start.
        start = np.maximum(periods.start, periods.unadjusted_start)
        leg, day, value = zip(*((leg, day, value) for leg, listed in enumerate(steps) for day, value in listed))
        latest = (ints(leg) << 20 | ints(day)).searchsorted(periods.leg << 20 | start, side="right") - 1
        values = np.where((latest >= 0) & (ints(leg)[latest] == periods.leg), floats(value)[latest], values)
    return values
