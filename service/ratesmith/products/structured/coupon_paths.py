"""A structured coupon's rate on paths."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, extreme
from ratesmith.autodiff.ops import absolute, clipped, largest, maximum, minimum, positive_part, where
from ratesmith.autodiff.tape import Tracked, concatenate, constant
from ratesmith.products.payoffs.script import ObservationRequest, Observed, Rows
from ratesmith.products.payoffs.vanilla import fixed_coupons
from ratesmith.products.structured.coupon_terms import Ratchet
from ratesmith.products.structured.reference_rates import Sources, difference, watched
from ratesmith.products.structured.timeline import FixingSamples, Timeline

Jump = Callable[[Tracked], Tracked]

_TIE = 1e-13  # a past move this close to the shout's level has reached it, whatever the rounding


class Known(NamedTuple):
    """A row for each period, and the time by which each is known."""

    rows: Rows
    times: Floats


def on_days(rates: Sources, days: Ints, observations: ObservationRequest) -> Known:
    return Known(difference([watched(source, days, observations) for source in rates]), observations.view.time(days))


def _level(line: Timeline, observations: ObservationRequest) -> Known:
    each = []
    for source in line.part.rates:
        if source.is_overnight:
            fixed = fixed_coupons(line.compounded(source), observations)
            each.append(Known(fixed.rate, fixed.times))
        else:
            each.append(on_days((source,), line.fixings(source, line.part.coupon.timing == "arrears"), observations))
    return Known(difference([one.rows for one in each]), np.max([one.times for one in each], axis=0))


def _overshoot(looks: FixingSamples, ahead: Ints, count: int) -> Floats:
    """By how many mean absolute steps a random walk's daily maximum exceeds that of its samples, over their number.

    The mean maximum of n steps is half a mean absolute step times the sum of k^-1/2 (Spitzer's identity). Broadie,
    Glasserman and Kou's shift of a barrier is its limit.
    """
    sampled = np.bincount(looks.period[ahead], minlength=count)
    daily = np.bincount(looks.period[ahead], looks.weight[ahead], count).astype(np.int64)
    sums = np.append(0, np.arange(1, daily.max() + 1) ** -0.5).cumsum()
    return (sums[daily] * np.sqrt(sampled / daily.clip(1)) - sums[sampled]) / 2 / sampled.clip(1)


def _extremes(line: Timeline, observations: ObservationRequest) -> Rows:
    """The high less the low; or the change, raised to the cap where a shout has locked that in."""
    coupon, looks, count = line.part.coupon, line.daily(line.part.rates[0], with_end=True), len(line.open)
    rate, period = on_days(line.part.rates, looks.day, observations).rows, looks.period
    first, last = period.searchsorted(np.arange(count)), period.searchsorted(np.arange(count), "right") - 1
    ahead = np.flatnonzero((looks.day > observations.view.today) & (np.diff(period, prepend=-1) == 0))
    moving = (looks.day > observations.view.today) | np.isin(np.arange(len(period)), ahead - 1)
    overshoot = _overshoot(looks, ahead, count)[:, None]

    def measured(observed: Observed) -> Tracked:
        x = rate(observed)
        steps = absolute(x[ahead] - x[ahead - 1]).sum_by(period[ahead], count)
        missed = (steps * overshoot)[period] * moving[:, None]
        if coupon.cap is None or not coupon.shout:
            return largest(x + missed, period) + largest(missed - x, period)
        level = (coupon.cap - line.periods.spread[line.open, None]) / coupon.gearing  # the move that pays the cap
        distance = absolute(x - x[first][period])
        reached = (looks.day <= observations.view.today) & (distance.value[:, 0] > level[period, 0] - _TIE)
        has_shouted = (np.bincount(period, reached, count) > 0)[:, None]
        furthest = largest((distance + missed) * moving[:, None], period)
        shouts = where(has_shouted, 1.0, observed.smoothing.above_zero(furthest - level))
        change = distance[last]
        return change + shouts * positive_part(level - change)

    return measured


def _measured(line: Timeline, observations: ObservationRequest) -> Known:
    coupon, rates = line.part.coupon, line.part.rates
    if not rates:
        return Known(
            lambda observed: constant(np.zeros((len(line.open), observed.paths))), np.full(len(line.open), -np.inf)
        )
    if coupon.statistic == "level":
        return _level(line, observations)
    days = [line.fixings(rates[0], at_end) for at_end in (False, True)]
    if coupon.shout or coupon.statistic == "high_low":
        return Known(_extremes(line, observations), observations.view.time(days[1]))
    both, count = on_days(rates, np.concatenate(days), observations), len(line.open)

    def change(observed: Observed) -> Tracked:
        x = both.rows(observed)
        return absolute(x[count:] - x[:count])

    return Known(change, both.times[count:])


def _share_in_range(line: Timeline, observations: ObservationRequest, jump: Callable[[Observed], Jump]) -> Known:
    terms, looks = line.part.coupon.range, line.daily(line.part.range_rates[0], with_end=False)
    assert terms is not None
    rate = on_days(line.part.range_rates, looks.day, observations)

    def share(observed: Observed) -> Tracked:
        x = rate.rows(observed)
        inside = constant(np.ones_like(x.value))
        if terms.lower is not None:
            inside = inside - jump(observed)(terms.lower - x)
        if terms.upper is not None:
            inside = inside - jump(observed)(x - terms.upper)
        return (inside * looks.weight[:, None]).sum_by(looks.period, len(line.open))

    return Known(share, extreme(np.maximum, rate.times, looks.period, len(line.open), -np.inf))


def _ratcheted(rate: Tracked, previous: Tracked, ratchet: Ratchet) -> Tracked:
    if ratchet.max_fall is not None:
        rate = maximum(rate, previous - ratchet.max_fall)
    if ratchet.max_rise is not None:
        rate = minimum(rate, previous + ratchet.max_rise)
    return rate


def _remembering(line: Timeline, formula: Tracked, share: Tracked | None) -> Tracked:
    """Coupons that depend on the one before, period by period."""
    coupon, rates = line.part.coupon, []
    previous = constant(np.full((1, formula.value.shape[1]), line.agreed[-1])) if len(line.agreed) else None
    for place in range(len(formula)):
        rate = formula[place : place + 1]
        if previous is not None:
            rate = rate + coupon.previous_gearing * previous
            if coupon.ratchet:
                rate = _ratcheted(rate, previous, coupon.ratchet)
        rate = clipped(rate, coupon.floor, coupon.cap)
        if share is not None:
            rate = rate * share[place : place + 1]
        rates.append(rate)
        previous = rate
    return concatenate(rates)


def coupon_rates(line: Timeline, observations: ObservationRequest) -> Known:
    """Of all the timeline's periods."""
    part, coupon, agreed = line.part, line.part.coupon, line.agreed[:, None]
    if not len(line.open):
        return Known(lambda observed: constant(agreed + np.zeros(observed.paths)), np.full(line.count, -np.inf))

    def jump(observed: Observed) -> Jump:
        """A wide kernel would blur whatever else hangs on the same rate."""
        is_linear = not (coupon.has_memory or line.calls or part.ends_by_itself or (coupon.digital and coupon.range))
        return (
            observed.smoothing.kernel_indicator
            if is_linear and coupon.statistic == "level"
            else observed.smoothing.above_zero
        )

    measured, in_range = _measured(line, observations), coupon.range and _share_in_range(line, observations, jump)

    def rates(observed: Observed) -> Tracked:
        x = measured.rows(observed)
        share = in_range.rows(observed) if in_range else None
        if digital := coupon.digital:
            excess = x - digital.strike if digital.direction == "above" else digital.strike - x
            x = digital.payout * jump(observed)(excess)
        rate = coupon.gearing * x + line.periods.spread[line.open, None]
        if coupon.has_memory:
            rate = _remembering(line, rate, share)
        else:
            rate = clipped(rate, coupon.floor, coupon.cap)
            rate = rate if share is None else rate * share
        return concatenate([constant(agreed + np.zeros(observed.paths)), rate])

    times = np.maximum(measured.times, in_range.times) if in_range else measured.times
    return Known(rates, np.append(np.full(len(agreed), -np.inf), times))
