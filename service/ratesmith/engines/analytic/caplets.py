"""Strips of caplets: each is worth accrual x discount x (its intrinsic value + the model's time value).

Prices: caps, floors, collars and digitals, under any model that prices a caplet.
Limits: no payoff may link two periods. A digital is a spread of 0.02 bp, so it is only as good as the smile's slope.
Tests: `tests/engines/test_options.py::test_caps_under_given_vols`, against QuantLib, and
`tests/engines/test_overnight_options.py`, against day-by-day sums.
"""

from collections.abc import Sequence

import numpy as np

from ratesmith.arrays import Floats, Ints, expand, floats, ints
from ratesmith.autodiff.tape import constant
from ratesmith.cashflows.caplets import caplets_on, variance_time
from ratesmith.cashflows.coupons import Coupons
from ratesmith.engines.base import Figures, Priced
from ratesmith.engines.cashflows import Flows
from ratesmith.formulas.black_bachelier import intrinsic_value
from ratesmith.market.view import CurveView
from ratesmith.models.base import Model
from ratesmith.products.parts import CapletStrip

# A digital is the limit of a narrow spread, which also catches the slope of the smile.
HALF_SPREAD = 1e-6


def _optionlets(parts: Sequence[CapletStrip], owner: Ints) -> tuple[Ints, Floats]:
    """Each option on each coupon: the coupon, and columns of strike, sign, weight and edge.

    A digital comes twice, with the strike's distances to the two edges of its spread. Other options have no edge.
    """
    listed = [
        [
            (option.strike, option.sign, option.weight, edge)
            for option in part.options
            for edge in ((-HALF_SPREAD, HALF_SPREAD) if option.digital else (0,))
        ]
        for part in parts
    ]
    sizes = ints([len(own) for own in listed])
    coupon, place = expand(sizes[owner])
    table = floats([row for own in listed for row in own])
    return coupon, table[(sizes.cumsum() - sizes)[owner[coupon]] + place].T


def price_strips(parts: Sequence[CapletStrip], model: Model, method: object, view: CurveView) -> Priced:
    count = len(parts)
    values = Coupons([part.legs[0] for part in parts], np.arange(count), view).value(view)
    values = view.with_convexity(values)
    coupons = values.coupons
    coupon, terms = _optionlets(parts, coupons.owner)
    live, scenarios = variance_time(values, coupon, view) > 0, view.scenarios
    strike, sign, weight, edge = map(scenarios.repeated, terms)

    forward = scenarios.rows(values.rate[coupon])
    payoff = intrinsic_value(forward, constant(strike + edge), sign)
    if live.any():
        rows = scenarios.numbered(live.nonzero()[0])
        caplets = caplets_on(values, coupon[live], constant((strike + edge)[rows]), view)
        payoff = payoff + model.caplet_time_value(parts[0].index, caplets, view.warnings).sum_by(rows, len(payoff))
    # A digital that has fixed pays all or nothing, half through each of its two rows.
    digital = edge != 0
    settled = digital & ~scenarios.repeated(live)
    slope = np.where(digital, -sign / np.where(digital, 2 * edge, 1), 1.0) * ~settled
    paid = payoff * slope + settled * (sign * (forward.value - strike) > 1e-14) / 2
    rate = scenarios.columns(paid * weight).sum_by(coupon, len(coupons))
    value = (rate * values.discount * scenarios.column(coupons.weight)).sum_by(coupons.owner, count)
    if scenarios.is_stack:
        return Priced(scenarios.rows(value), figures=[])

    figures = [Figures(expired=not left) for left in np.bincount(coupons.owner, minlength=count)]
    return Priced(value, figures, [Flows(values, rate.value)])
