"""Options on floating coupons."""

from typing import NamedTuple

import numpy as np

from ratesmith.numerics.arrays import Floats, Ints
from ratesmith.numerics.tape import Tracked
from ratesmith.vanilla.context import Context
from ratesmith.vanilla.coupons import Values
from ratesmith.vanilla.options import Options


class Caplets(NamedTuple):
    """Options on rates that cover `start` to `end` and stop moving at `fixing`, all in years.

    An overnight rate moves until its `end`. `annuity` is notional x accrual x discount factor, and the rate is
    (growth - 1) / `basis`.
    """

    options: Options
    annuity: Tracked
    fixing: Floats
    start: Floats
    end: Floats
    basis: Floats
    owner: Ints


def last_move(values: Values, coupon: Ints) -> Ints:
    """The day on which each coupon's rate stops moving."""
    rates = values.coupons.rates
    return np.where(rates.overnight, rates.end, rates.fixing)[coupon]


def variance_time(values: Values, coupon: Ints, context: Context) -> Floats:
    """The time to a term rate's fixing, and zero for a rate that is known.

    An overnight rate's vol decays linearly through its period (Lyashenko and Mercurio, Looking Forward to
    Backward-Looking Rates, 2019): before the period starts, that adds a third of its length.
    """
    rates = values.coupons.rates
    fixing, start, end = (context.time(day[coupon]) for day in (rates.fixing, rates.start, rates.end))
    begun = np.maximum(start, 0)
    decaying = begun + np.maximum(end - begun, 0) ** 3 / (3 * np.maximum(end - start, 1e-3) ** 2)
    return np.where(rates.overnight[coupon], decaying, np.maximum(fixing, 0)) * values.coupons.projected[coupon]


def caplets_on(values: Values, coupon: Ints, strike: Tracked, context: Context) -> Caplets:
    coupons, rates = values.coupons, values.coupons.rates
    return Caplets(
        Options(values.rate[coupon], strike, variance_time(values, coupon, context)),
        values.discount[coupon] * coupons.weight[coupon],
        context.time(last_move(values, coupon)),
        context.time(rates.start[coupon]),
        context.time(rates.end[coupon]),
        rates.basis[coupon],
        coupons.owner[coupon],
    )
