"""The scripts of cash flows, caps and rights."""

from typing import NamedTuple

import numpy as np

from ratesmith.conventions.dates import Tenor
from ratesmith.errors import RatesmithError
from ratesmith.market.view import View
from ratesmith.numerics.arrays import Floats, Ints, expand, floats, ints
from ratesmith.numerics.pathwise import positive_part
from ratesmith.numerics.tape import Tracked, constant
from ratesmith.products.deliveries import Deliveries
from ratesmith.products.exercise import live_dates
from ratesmith.products.parts import Cash, Right, Strip
from ratesmith.products.scripts import Growths, Rows, Script, Seen, Watch, script
from ratesmith.vanilla.caplets import last_move
from ratesmith.vanilla.coupons import Coupons, Values
from ratesmith.vanilla.swaps import Swaps, at_par_yield

# An overnight period is compounded over this many pieces, by the trapezoid rule. That leaves out 0.7% of the
# variance that the rate gains within its period.
_PIECES = 6


@script.register
def _cash(part: Cash, view: View, owner: int) -> Script:
    """Each payment is observed when its amount is set."""
    values = Coupons(part.legs, np.full(len(part.legs), owner), view).value(view)
    part.warn(view.notes, owner)
    each, watch = np.arange(len(values.coupons)), Watch(view, owner)
    terms = Swaps(values, 0 * each, each, np.ones(1)).terms(view)
    times, row = np.unique(np.maximum(np.minimum(terms.start, terms.payment), 0), return_inverse=True)
    rows = watch.values(times, terms._replace(row=row))
    return Script(watch, lambda seen: seen.values[rows], coupons=values, times=times)


class Fixed(NamedTuple):
    """Floating coupons on paths: each one's rate, and the value of a rate of 1 on it, as of `times`."""

    rate: Rows
    annuity: Ints
    times: Floats  # negative if past
    controls: Rows


def fixed_coupons(values: Values, watch: Watch) -> Fixed:
    coupons, rates, view = values.coupons, values.coupons.rates, watch.view
    each = np.arange(len(coupons))
    times, paid = view.time(last_move(values, each)), view.time(coupons.terms.payment)
    start, end = np.maximum(view.time(rates.start), 0), view.time(rates.end)

    term = (coupons.projected & ~rates.overnight).nonzero()[0]
    items = [Growths(term, np.maximum(times[term], 0), start[term], end[term], np.ones(len(term)))]
    coupon, piece = expand(_PIECES * (coupons.projected & rates.overnight))
    length, ones = (end - start)[coupon] / _PIECES, np.ones(len(coupon))
    first, second, third = (start[coupon] + (piece + later) * length for later in range(3))
    # A piece grows at its rate from the start, plus half of the revision that the next piece's rate gets meanwhile.
    items += [
        Growths(coupon, first, first, second, ones),
        Growths(coupon, second, second, third, ones / 2),
        Growths(coupon, first, second, third, -ones / 2),
    ]
    growths = watch.growths(len(each), Growths(*map(np.concatenate, zip(*items))))
    known, forward = watch.known(values.rate * rates.basis + 1.0), watch.known(values.rate)
    annuity = watch.bonds(times.clip(0, paid), paid, values.discount * coupons.weight)

    def rate(seen: Seen) -> Tracked:
        return seen.rate(known, growths, rates.basis)

    return Fixed(
        rate, annuity, times, lambda seen: (rate(seen) - seen.known[forward].spread(seen.paths)) * seen.values[annuity]
    )


def strip_script(part: Strip, view: View, owner: int) -> tuple[Script, Fixed]:
    values, watch = Coupons(part.legs, ints([owner]), view).value(view), Watch(view, owner)
    fixed = fixed_coupons(values, watch)

    def payoffs(seen: Seen) -> Tracked:
        rate = fixed.rate(seen)
        paid = constant(np.zeros_like(rate.value))
        for strike, sign, weight, digital in part.options:
            excess = (rate - strike) * sign
            paid = paid + (seen.smoothing.above_zero(excess) if digital else positive_part(excess)) * weight
        return paid * seen.values[fixed.annuity]

    times = fixed.times if part.index.tenor else None
    return Script(watch, payoffs, controls=fixed.controls, coupons=values, pays_options=True, times=times), fixed


@script.register
def _strip(part: Strip, view: View, owner: int) -> Script:
    return strip_script(part, view, owner)[0]


def swap_rate(swaps: Swaps, watch: Watch, times: Floats, source: Ints) -> Rows:
    """The forward rate of swap `source` at each time."""
    if (swaps.annuity.value <= 0).any():
        raise RatesmithError("invalid_dates", "the exercise delivers no fixed period, so it has no swap rate")
    floating = watch.values(times, swaps.terms(watch.view, constant(np.zeros(swaps.count))), source)
    annuity = watch.values(times, swaps.annuity_terms(watch.view), source)
    return lambda seen: seen.values[floating] / seen.values[annuity]


def right_script(part: Right, view: View, owner: int) -> tuple[Script, Deliveries]:
    rows, watch = Deliveries([part], [live_dates(part, view.today)], view, owner), Watch(view, owner)
    delivered = watch.values(rows.time, rows.swaps.terms(view))
    made = Script(
        watch,
        lambda seen: positive_part(seen.values[delivered]),
        part.position,
        lambda seen: seen.surprise(delivered),
        rows.days,
        underlying=rows.swaps.values,
        times=rows.time,
    )
    if part.kind == "callable" and len(delivered):
        made.payoffs = lambda seen: seen.values[delivered]
        made.exercise_units = watch.units(part.legs[0].discount, rows.days)
    if part.kind == "cash_settled_european" and len(delivered):
        made.payoffs = _cash_settled(part, rows, watch)
    if part.window and len(delivered):
        view.notes.add(owner, "approximation", f"American exercise is sampled on {len(delivered)} dates, a lower bound")
    return made, rows


@script.register
def _right(part: Right, view: View, owner: int) -> Script:
    return right_script(part, view, owner)[0]


def _cash_settled(part: Right, rows: Deliveries, watch: Watch) -> Rows:
    swaps, fixed = rows.swaps, part.legs[0]
    coupon, coupons = swaps.coupon[swaps.is_fixed], swaps.values.coupons
    rate = swap_rate(swaps, watch, rows.time, ints([0]))
    settled = watch.bonds(rows.time, watch.view.time(swaps.start), watch.discounts(fixed.discount, swaps.start))
    period, elapsed = (fixed.rule.schedule.frequency or Tenor(12)).years, coupons.terms.accrual[coupon].cumsum()
    weight = floats(np.abs(coupons.weight[coupon]))[:, None]

    def payoffs(seen: Seen) -> Tracked:
        forward = rate(seen)
        annuity = (at_par_yield(forward[0 * coupon], 0.0, period=period, time=elapsed) * weight).sum_by(0 * coupon, 1)
        return positive_part((forward - fixed.rate) * part.sign) * annuity * seen.values[settled]

    return payoffs
