"""The exact value of plain legs on future days of a path."""

from typing import NamedTuple

import numpy as np

from ratesmith.market.view import View
from ratesmith.numerics.arrays import Ints, ints
from ratesmith.numerics.tape import Tracked
from ratesmith.products.scripts import Growths, Script, Seen, Watch, script
from ratesmith.vanilla.coupons import Coupons
from ratesmith.vanilla.floating import stacked
from ratesmith.vanilla.legs import Leg
from ratesmith.vanilla.swaps import Swaps


class Marked(NamedTuple):
    """The script has a row for each day and each run of periods that starts at one of `edges`. They are in money."""

    legs: tuple[Leg, ...]
    days: Ints
    discount: int
    edges: Ints = ints([0])


@script.register
def _marked(part: Marked, view: View, owner: int) -> Script:
    values, watch = Coupons(part.legs, np.full(len(part.legs), owner), view).value(view), Watch(view, owner)
    coupons, rates, runs = values.coupons, values.coupons.rates, len(part.edges)
    run, times = part.edges.searchsorted(coupons.terms.start, "right") - 1, view.time(part.days)
    day, coupon = np.nonzero((coupons.terms.payment > part.days[:, None]) & (run >= 0))
    row, count = day * runs + run[coupon], len(times) * runs
    set_on = np.where(rates.overnight, rates.start, rates.fixing)
    running = coupons.projected[coupon] & (set_on[coupon] < part.days[day])
    ahead = watch.values(times.repeat(runs), Swaps(values, row[~running], coupon[~running], np.ones(count)).terms(view))
    units = watch.units(part.discount, part.days).repeat(runs)

    # A term rate has fixed. An overnight rate has accrued as was expected at its start, and moves on from now.
    row, coupon, now, each = row[running], coupon[running], times[day[running]], np.arange(running.sum())
    start, end, fixed = (view.time(own[coupon]).clip(0) for own in (rates.start, rates.end, set_on))
    middle, ones = np.where(rates.overnight[coupon], np.minimum(now, end), end), np.ones(len(each))
    items = Growths(each, fixed, start, middle, ones), Growths(each, now, np.maximum(middle, now), end.clip(now), ones)
    growths, basis = watch.growths(len(each), stacked(items)), rates.basis[coupon]
    known = watch.known(values.rate[coupon] * basis + 1.0)
    annuity = watch.bonds(
        now, view.time(coupons.terms.payment[coupon]), values.discount[coupon] * coupons.weight[coupon]
    )

    def marks(seen: Seen) -> Tracked:
        rate = (
            seen.rate(known, growths, basis) * coupons.terms.gearing[coupon, None] + coupons.terms.spread[coupon, None]
        )
        return (seen.values[ahead] + (rate * seen.values[annuity]).sum_by(row, count)) / seen.values[units]

    return Script(watch, marks)
