"""Options on floating coupons."""

from typing import NamedTuple

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.context import Context
from ratesmith.cashflows.coupons import Values
from ratesmith.cashflows.windows import Windows
from ratesmith.formulas.black_bachelier import Options


class Caplets(NamedTuple):
    """Options on rates that are fixed over `windows`.

    `annuity` is notional x accrual x discount factor, and a rate that compounds is (growth - 1) / `basis`.
    """

    options: Options
    annuity: Tracked
    windows: Windows
    basis: Floats
    owner: Ints

    @property
    def slope(self) -> Tracked:
        return rate_slope(self.options.forward, self.basis, self.windows)


def rate_slope(rate: Tracked, basis: Floats, windows: Windows) -> Tracked:
    """Of each rate in its log growth."""
    return rate * windows.reinvested + 1 / basis


def last_move(values: Values, coupon: Ints) -> Ints:
    """The day on which each coupon's rate stops moving."""
    return values.coupons.rates.last_move[coupon]


def variance_time(values: Values, coupon: Ints, context: Context) -> Floats:
    """A rate's variance over its vol squared: the time to a term rate's fixing, and zero for a rate that is known.

    An overnight rate's vol falls with the weight of the fixings that are still to come. This is the daily form of the
    linear decay in Lyashenko and Mercurio (2019).
    """
    windows = values.coupons.windows(context).take(coupon)
    return windows.equivalent_time * windows.share**2 * values.coupons.projected[coupon]


def caplets_on(values: Values, coupon: Ints, strike: Tracked, context: Context) -> Caplets:
    """On a stack, `strike` and the caplets have a row for each coupon in each scenario."""
    coupons, scenarios = values.coupons, values.scenarios
    each, time = scenarios.repeated(coupon), scenarios.repeated(variance_time(values, coupon, context))
    return Caplets(
        Options(scenarios.rows(values.rate[coupon]), strike, time),
        scenarios.rows(values.discount[coupon]) * coupons.weight[each],
        coupons.windows(context).take(each),
        coupons.rates.basis[each],
        scenarios.numbered(coupons.owner[coupon]),
    )
