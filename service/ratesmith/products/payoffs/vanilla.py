"""The scripts of cash flows, caps and rights."""

from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, expand, floats, ints
from ratesmith.autodiff.ops import expm1, positive_part, where
from ratesmith.autodiff.tape import Tracked, concatenate, constant
from ratesmith.cashflows.caplets import last_move, rate_slope
from ratesmith.cashflows.coupons import Coupons, Values
from ratesmith.cashflows.floating import stacked
from ratesmith.cashflows.swap_rates import FlatTerms, Swaps
from ratesmith.cashflows.timing import convex_coupons
from ratesmith.cashflows.windows import DAY, Windows
from ratesmith.conventions.dates import Tenor
from ratesmith.errors import RatesmithError
from ratesmith.market.view import CurveView
from ratesmith.products.parts import CapletStrip, ExerciseRight, LinearLegs
from ratesmith.products.parts.exercise_right import live_dates
from ratesmith.products.payoffs.script import Accruals, Growths, ObservationRequest, Observed, Rows, Script, script
from ratesmith.products.underlyings import ExerciseUnderlyings

# How many fixings stand for an overnight period on a path.
_SAMPLES_PER_YEAR, _FEWEST_SAMPLES, _MOST_SAMPLES = 24, 2, 5


@script.register
def _cash(part: LinearLegs, view: CurveView, owner: int) -> Script:
    """A plain payment is observed as soon as its value is set. One with a convexity is followed through its fixings."""
    values = Coupons(part.legs, np.full(len(part.legs), owner), view).value(view)
    part.warn(view.warnings, owner)
    is_convex = convex_coupons(values.coupons) & (view.convexity is not None)
    observations = ObservationRequest(view, owner)
    plain, convex = np.flatnonzero(~is_convex), np.flatnonzero(is_convex)
    terms = Swaps(values, 0 * plain, plain, np.ones(1)).terms(view)
    times, row = np.unique(np.maximum(np.minimum(terms.start, terms.payment), 0), return_inverse=True)
    rows = observations.values(times, terms._replace(row=row))
    if not len(convex):
        return Script(observations, lambda observed: observed.values[rows], coupons=values, times=times)

    fixed, table = fixed_coupons(values, observations, convex), values.coupons.terms
    own_period = (table.accrual * table.in_advance)[convex]  # over which an FRA is discounted at its own rate
    own_growth = observations.known(values.rate[convex] * own_period + 1.0)

    def payoffs(observed: Observed) -> Tracked:
        rate = fixed.rate(observed)
        paid = (rate * table.gearing[convex, None] + table.spread[convex, None]) * observed.values[fixed.annuity]
        if own_period.any():
            paid = paid * observed.on_paths(own_growth) / (rate * own_period[:, None] + 1.0)
        return concatenate([observed.values[rows], paid])

    return Script(observations, payoffs, controls=fixed.controls, coupons=values)


class Fixed(NamedTuple):
    """Floating coupons on paths: each one's rate, and the value of a rate of 1 on it, as of `times`."""

    rate: Rows
    annuity: Ints
    times: Floats  # negative if past
    controls: Rows


def _sampled_fixings(windows: Windows, row: Ints) -> Growths:
    """A few even fixings of a one-day rate for each overnight window, with its weight, variance and convexity."""
    counts = ints(np.ceil(_SAMPLES_PER_YEAR * windows.lead)).clip(_FEWEST_SAMPLES, _MOST_SAMPLES)
    window, place = expand(counts)
    own, count = windows.take(window), counts[window]
    # n fixings that lie d apart have an equivalent time d (n^2 - 1) / 6n before their mean; a window's is lead / 6.
    spacing = own.lead * count / (count**2 - 1)
    time = own.mean_time + spacing * (place - (count - 1) / 2)
    # They then spread a little wider than the window, which brings some of the convexity that `ahead` is there for.
    ahead = own.ahead - own.lead**2 / (12 * (count**2 - 1)) / own.mean_time
    # The curvature of a day's own interest is one more drift.
    ahead += (own.curvature - own.compounds) * own.weight * own.equivalent_time / (2 * own.mean_time)
    start = time + np.maximum(ahead - DAY / 2, 0)
    return Growths(row[window], time, start, start + DAY, own.weight / (count * DAY))


def fixed_coupons(values: Values, observations: ObservationRequest, coupon: Ints | None = None) -> Fixed:
    """By default all of them. `values` must hold their forward rates."""
    coupons, view = values.coupons, observations.view
    coupon = np.arange(len(coupons)) if coupon is None else coupon
    windows, count = coupons.windows(view).take(coupon), len(coupon)
    is_overnight, is_projected = coupons.rates.overnight[coupon], coupons.projected[coupon]

    term, overnight = np.flatnonzero(is_projected & ~is_overnight), np.flatnonzero(is_overnight & (windows.share > 0))
    fixing, start = windows.fixing[term].clip(0), windows.start[term].clip(0)
    single = Growths(term, fixing, start, windows.end[term], np.ones(len(term)))
    growths, daily = observations.growths(count, single), windows.take(overnight)
    samples = _sampled_fixings(daily, overnight)
    accruals = Accruals(growths[overnight], daily.start, daily.end, daily.scale, daily.lead)
    observations.accrue(accruals, samples._replace(row=growths[samples.row]))
    fixings = stacked([single, samples])

    times, paid = view.time(last_move(values, coupon)), view.time(coupons.terms.payment[coupon])
    times[overnight] = daily.end  # a coupon is valued as it stops accruing, which is after the last of its samples
    np.maximum.at(times, fixings.row, fixings.time)
    worth = values.discount[coupon] * coupons.weight[coupon]
    slope = rate_slope(values.rate[coupon], coupons.rates.basis[coupon], windows)
    forward, slopes = observations.known(values.rate[coupon]), observations.known(slope)
    annuity = observations.bonds(times.clip(0, paid), paid, worth)

    def change(observed: Observed) -> Tracked:
        growth = expm1(observed.growths[growths], windows.compounds[:, None])
        return observed.on_paths(slopes) * growth

    # Only a plain rate has its forward for a mean. The others are controlled by the deposits that they read.
    is_convex = convex_coupons(coupons)[coupon]
    read = Growths._make(column[is_convex[fixings.row]] for column in fixings)
    deposits = _deposits(read, (worth * slope)[read.row], observations)

    def controls(observed: Observed) -> Tracked:
        plain = change(observed) * observed.values[annuity]
        if not len(deposits):
            return plain
        return where(is_convex[:, None], observed.surprise(deposits).sum_by(read.row, count), plain)

    return Fixed(lambda observed: observed.on_paths(forward) + change(observed), annuity, times, controls)


def _deposits(fixings: Growths, amount: Tracked, observations: ObservationRequest) -> Ints:
    """For each fixing, bonds to its start less bonds to its end. Each side is worth `amount` x its power today."""
    each, worth = np.arange(len(amount)), amount * fixings.power
    maturity = np.append(fixings.start, fixings.end)
    terms = FlatTerms(np.tile(each, 2), concatenate([worth, -worth]), maturity, maturity, maturity)
    return observations.values(fixings.time, terms)


def strip_script(part: CapletStrip, view: CurveView, owner: int) -> tuple[Script, Fixed]:
    values, observations = Coupons(part.legs, ints([owner]), view).value(view), ObservationRequest(view, owner)
    fixed = fixed_coupons(values, observations)

    def payoffs(observed: Observed) -> Tracked:
        rate = fixed.rate(observed)
        paid = constant(np.zeros_like(rate.value))
        for strike, sign, weight, digital in part.options:
            excess = (rate - strike) * sign
            option = observed.smoothing.above_zero(excess) if digital else positive_part(excess)
            paid = paid + weight * option
        return paid * observed.values[fixed.annuity]

    times = fixed.times if part.index.tenor else None
    made = Script(observations, payoffs, controls=fixed.controls, coupons=values, pays_options=True, times=times)
    made.valued_at = observations.value_times[fixed.annuity]
    return made, fixed


@script.register
def _strip(part: CapletStrip, view: CurveView, owner: int) -> Script:
    return strip_script(part, view, owner)[0]


def swap_rate(swaps: Swaps, observations: ObservationRequest, times: Floats, source: Ints) -> Rows:
    """The forward rate of swap `source` at each time."""
    if (swaps.annuity.value <= 0).any():
        raise RatesmithError("invalid_dates", "the exercise delivers no fixed period, so it has no swap rate")
    floating = observations.values(times, swaps.terms(observations.view, constant(np.zeros(swaps.count))), source)
    annuity = observations.values(times, swaps.annuity_terms(observations.view), source)
    return lambda observed: observed.values[floating] / observed.values[annuity]


def right_script(part: ExerciseRight, view: CurveView, owner: int) -> tuple[Script, ExerciseUnderlyings]:
    rows = ExerciseUnderlyings([part], [live_dates(part, view.today)], view, owner)
    observations = ObservationRequest(view, owner)
    delivered = observations.values(rows.time, rows.swaps.terms(view))
    made = Script(
        observations,
        lambda observed: positive_part(observed.values[delivered]),
        part.position,
        lambda observed: observed.surprise(delivered),
        rows.days,
        underlying=rows.swaps.values,
        times=rows.time,
    )
    if part.kind == "callable" and len(delivered):
        made.payoffs = lambda observed: observed.values[delivered]
        made.exercise_units = observations.units(part.legs[0].discount, rows.days)
    if part.kind == "cash_settled_european" and len(delivered):
        made.payoffs = _cash_settled(part, rows, observations)
    if part.window and len(delivered):
        view.warnings.add(
            owner, "approximation", f"American exercise is sampled on {len(delivered)} dates, a lower bound"
        )
    return made, rows


@script.register
def _right(part: ExerciseRight, view: CurveView, owner: int) -> Script:
    return right_script(part, view, owner)[0]


def _cash_settled(part: ExerciseRight, rows: ExerciseUnderlyings, observations: ObservationRequest) -> Rows:
    swaps, fixed = rows.swaps, part.legs[0]
    rate = swap_rate(swaps, observations, rows.time, ints([0]))
    settled = observations.bonds(
        rows.time, observations.view.time(swaps.start), observations.discounts(fixed.discount, swaps.start)
    )
    period = floats([(fixed.rule.schedule.frequency or Tenor(12)).years])

    def payoffs(observed: Observed) -> Tracked:
        forward = rate(observed)
        annuity = swaps.cash_annuity(forward, period)
        excess = (forward - fixed.rate) * part.sign
        return positive_part(excess) * annuity * observed.values[settled]

    return payoffs
