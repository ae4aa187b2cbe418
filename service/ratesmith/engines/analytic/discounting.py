"""Linear trades: each coupon is worth its expected rate, discounted.

Prices: swaps, FRAs, futures, bonds and free legs, under any model.
Limits: a rate is its forward, but for a future's own convexity and for what `convexity.py` adds to a coupon that is
averaged or paid off its index's end. A projection curve keeps a certain spread to the discount curve.
Tests: `tests/products/test_linear.py`, against QuantLib.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from ratesmith.arrays import Floats, Mask
from ratesmith.cashflows.accrued import accrued_share
from ratesmith.cashflows.coupons import Coupons, Values
from ratesmith.engines.base import Figures, Priced
from ratesmith.engines.cashflows import Flows
from ratesmith.market.view import CurveView
from ratesmith.products.parts import LinearLegs, Part


def _coupons(parts: Sequence[Part], view: CurveView) -> Coupons:
    owner = np.arange(len(parts)).repeat([len(part.legs) for part in parts])
    return Coupons([leg for part in parts for leg in part.legs], owner, view)


class NettedCash:
    """Parts at their forward rates, for values alone on many markets. A coupon that they share is valued once."""

    def __init__(self, parts: Sequence[Part], view: CurveView) -> None:
        coupons = _coupons(parts, view)
        self._distinct, place = coupons.distinct()
        shape = len(parts), len(self._distinct)
        self._known = csr_array((coupons.weight * coupons.terms.spread, (coupons.owner, place)), shape)
        self._floating = csr_array((coupons.weight * coupons.terms.gearing, (coupons.owner, place)), shape)
        self._known.eliminate_zeros()
        self._floating.eliminate_zeros()

    def values(self, view: CurveView) -> Floats:
        """A row for each part, and on a stack a column for each scenario."""
        _, discount, rate, _ = self._distinct.value(view)
        return self._known @ discount.value + self._floating @ (discount.value * rate.value)


def price_cash(parts: Sequence[LinearLegs], model: object, method: object, view: CurveView) -> Priced:
    count, values = len(parts), view.with_convexity(_coupons(parts, view).value(view))
    coupons, by_coupon = values.coupons, values.present_values()
    if view.scenarios.is_stack:
        return Priced(view.scenarios.rows(by_coupon.sum_by(coupons.owner, count)), figures=[])
    fixed = coupons.of_kind("fixed")

    def total(amounts: Floats | None) -> list[float]:
        return np.bincount(coupons.owner, amounts, count).tolist()

    annuities, others = total(coupons.weight * values.discount.value * fixed), total(by_coupon.value * ~fixed)
    rates = total(values.rate.value)
    figures = [Figures() for _ in parts]
    for number, (part, own, left, annuity) in enumerate(zip(parts, figures, total(None), annuities)):
        if not left:
            own.expired = True
        elif part.summary == "swap" and annuity:
            own.par_rate = -others[number] / annuity
            own.annuity = annuity / part.legs[0].notional
        elif part.summary == "fra":
            own.par_rate = rates[number]
        elif part.summary == "future":
            own.futures_price = 100 * (1 - rates[number])
            part.warn(view.warnings, number)
        elif part.summary == "bond":
            own.accrued_interest = _accrued(part, values, fixed & (coupons.owner == number), view.today)
    return Priced(by_coupon.sum_by(coupons.owner, count), figures, [Flows(values)])


def _accrued(bond: LinearLegs, values: Values, own: Mask, today: int) -> float:
    """Interest earned up to the market date and not yet paid."""
    coupons, terms = values.coupons, values.coupons.terms
    earning = own & (terms.start < today)
    if not earning.any():
        return 0.0
    share = accrued_share(bond.legs[0], terms.start[earning], terms.end[earning], today)
    return float(coupons.weight[earning] * terms.spread[earning] @ share)
