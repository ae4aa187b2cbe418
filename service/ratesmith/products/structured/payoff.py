"""The script of a structured trade: its coupons and other payments, for as long as it lives."""

from collections.abc import Callable

import numpy as np

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.ops import minimum, running_maximum
from ratesmith.autodiff.tape import Tracked, concatenate, constant
from ratesmith.cashflows.timing import convex_coupons
from ratesmith.market.view import CurveView
from ratesmith.products.payoffs.overnight import coupons_when_set
from ratesmith.products.payoffs.script import SAME_TIME, Cancelling, ObservationRequest, Observed, Script, script
from ratesmith.products.payoffs.vanilla import Fixed, fixed_coupons
from ratesmith.products.structured.coupon_paths import Jump, coupon_rates, on_days
from ratesmith.products.structured.resolved import Structured
from ratesmith.products.structured.timeline import Timeline

# From the coupons' rates: what each period pays, and whether the trade is alive for it and for one after the last.
Ending = Callable[[Observed, Tracked], tuple[Tracked, Tracked]]


def _survival(line: Timeline, observed: Observed) -> Jump:
    """Kernel smoothing, unless the coupons jump too."""
    if line.part.coupon.digital or line.part.coupon.range:
        return observed.smoothing.above_zero
    return lambda room: observed.smoothing.kernel_indicator(room, lumpy=True)


def _after(first: float, rows: Tracked, count: int = 1) -> Tracked:
    return concatenate([constant(np.full((count, rows.value.shape[1]), first)), rows])


def _on_target(line: Timeline) -> Ending:
    target, accrual = line.part.target, line.periods.accrual[:, None]
    assert target is not None

    def ending(observed: Observed, rates: Tracked) -> tuple[Tracked, Tracked]:
        total = (rates * accrual).cumsum()
        highest = running_maximum(total)  # a coupon may be negative
        survives = _survival(line, observed)
        alive = _after(1.0, survives(target.total - highest))
        # What has been paid if the last coupon is capped. This is continuous, so it needs no smoothing.
        capped = _after(0.0, minimum(highest, target.total) + (total - highest) * alive[1:])
        if target.last_coupon == "capped":
            paid = (capped[1:] - capped[:-1]) / accrual
        elif target.last_coupon == "full":
            paid = rates * alive[:-1]
        else:
            paid = rates * alive[1:]
        if target.guaranteed:
            shortfall = target.total - capped[-1:]
            paid = paid + _after(0.0, shortfall / accrual[-1], line.count - 1)
        return paid, alive

    return ending


def _on_trigger(line: Timeline, observations: ObservationRequest) -> tuple[Ending, Floats]:
    """Also the time by which each period's look is known."""
    part, terms = line.part, line.part.knock_out
    assert terms is not None
    looks = np.flatnonzero(line.periods.end[:-1] >= part.watched_from)
    trigger = on_days(part.trigger_rates, line.fixings(part.trigger_rates[0], True, looks), observations)
    times = np.full(line.count, -np.inf)
    times[looks] = trigger.times

    def ending(observed: Observed, rates: Tracked) -> tuple[Tracked, Tracked]:
        fixing = trigger.rows(observed)
        beyond = fixing - terms.level if terms.direction == "up" else terms.level - fixing
        least_room = -running_maximum(beyond)
        survives = _survival(line, observed)
        alive = _after(1.0, survives(least_room), line.count - len(looks))
        return rates * alive, concatenate([alive, alive[-1:]])

    return ending, times


def _cancelling(
    line: Timeline, known: Floats, annuity: Ints, position: float, observations: ObservationRequest
) -> Cancelling:
    """The mark is the latest coupon that is known, which tells the next ones if they remember it."""
    cash, count = line.call_cash(observations), len(line.calls)
    latest = known.searchsorted(observations.view.time(line.call_days) + SAME_TIME) - 1

    def gains(observed: Observed, payoffs: Tracked) -> Tracked:
        removed = payoffs.sum_by(count - line.calls_before, count + 1).cumsum()[count - 1 :: -1]
        return observed.values[cash] - removed * position

    def marks(observed: Observed, payoffs: Tracked) -> Floats:
        worth = observed.values.value[annuity[latest]]
        wanted = (latest >= 0)[:, None] & (worth != 0)
        return np.divide(payoffs.value[line.rows[latest]], worth, out=np.zeros_like(worth), where=wanted)

    return Cancelling(gains, marks)


def _followed(line: Timeline, rows: Ints, since: Floats, observations: ObservationRequest) -> Fixed:
    """Funding that is followed through its fixings, as the coupons are, and valued no earlier than `since`."""
    fixed = fixed_coupons(line.values, observations, rows)
    times = np.maximum(fixed.times, since)
    return fixed._replace(annuity=line.annuities(rows, times, observations), times=times)


@script.register
def _structured(part: Structured, view: CurveView, owner: int) -> Script:
    # Paths bring the funding's convexity where the model has no formula for it, or where they bring the coupons'.
    follows = view.convexity is not None and (view.convexity.is_partial or part.compounds) and not part.seen_late
    line, observations = Timeline(part, view, owner, at_forwards=follows), ObservationRequest(view, owner)
    coupons, (rates, known) = line.values.coupons, coupon_rates(line, observations)
    ending: Ending | None = _on_target(line) if part.target and line.count else None
    if part.knock_out and line.count:
        ending, looked = _on_trigger(line, observations)
        known = np.maximum(known, looked)
    known = np.maximum.accumulate(known)

    early = np.flatnonzero(coupons.of_kind("payment"))
    accruing = np.intersect1d(line.others, np.flatnonzero(coupons.rates.overnight & part.seen_late))
    convex = np.flatnonzero(convex_coupons(coupons) & follows)
    others = np.setdiff1d(line.others, np.concatenate([early, accruing, convex]))
    funding = [coupons_when_set(coupons.value(view), accruing, observations)] if len(accruing) else []
    since = np.append(0.0, known.clip(0))[line.period_of] if ending else line.decided
    followed = _followed(line, convex, since[convex], observations) if len(convex) else None
    annuity = line.annuities(line.rows, known[line.paid :], observations)
    payments = line.payments(others, since[others], observations)
    ends = line.period_of[early]
    redeemed, notional = line.annuities(early, known[ends], observations), np.append(line.periods.notional, 0)
    outstanding = np.divide(notional[ends + 1], notional[ends], out=np.zeros(len(ends)), where=notional[ends] != 0)
    order = np.concatenate([line.rows, accruing, others, early, convex]).argsort()

    def payoffs(observed: Observed) -> Tracked:
        paid, rest = rates(observed), [observed.values[payments]]
        if ending:
            paid, alive = ending(observed, paid)
            redemption = (alive[ends] - alive[ends + 1]) * observed.values[redeemed] * outstanding[:, None]
            rest = [rest[0] * alive[line.period_of[others]], redemption]
        if followed:
            rate = followed.rate(observed) * coupons.terms.gearing[convex, None] + coupons.terms.spread[convex, None]
            worth = rate * observed.values[followed.annuity]
            rest.append(worth * alive[line.period_of[convex]] if ending else worth)
        structured = paid[line.paid :] * observed.values[annuity]
        overnight = [rows(observed) for rows in funding]
        return concatenate([structured, *overnight, *rest])[order]

    with_known_means = np.append(annuity, payments)

    def controls(observed: Observed) -> Tracked:
        surprises = observed.surprise(with_known_means)
        if not followed:
            return surprises
        return concatenate([surprises, followed.controls(observed), observed.surprise(followed.annuity)])

    made = Script(
        observations,
        payoffs,
        controls=controls,
        coupons=line.values,
        is_contingent=True,
    )
    made.valued_at = view.time(coupons.terms.payment)
    made.valued_at[np.append(line.rows, others)] = observations.value_times[with_known_means]
    if part.call and line.calls:
        made.position, made.days = part.call.position, line.call_days
        made.cancelling = _cancelling(line, known[line.paid :], annuity, made.position, observations)
        made.exercise_units = observations.units(part.legs[0].discount, line.call_days)
    return made
