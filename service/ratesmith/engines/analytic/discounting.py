"""Linear trades: each coupon is worth its expected rate, discounted.

Prices: swaps, FRAs, futures, bonds and free legs, under any model.
Limits: a rate is its forward, but for a future's own convexity and for what `convexity.py` adds to a coupon that is
averaged or paid off its index's end. A projection curve keeps a certain spread to the discount curve.
Tests: `tests/products/test_linear.py`, against QuantLib.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from scipy.sparse import csr_array

from ratesmith.arrays import Floats, Mask
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.accrued import accrued_share
from ratesmith.cashflows.coupons import Coupons, Values
from ratesmith.engines.base import Figures, Priced
from ratesmith.engines.cashflows import Flows
from ratesmith.errors import RatesmithError
from ratesmith.interruption import checkpoint
from ratesmith.market.view import CurveView
from ratesmith.memo import cached_property
from ratesmith.products.parts import LinearLegs, Part

_MOST_NETTED = 8192  # parts in one table


def _coupons(parts: Sequence[Part], view: CurveView) -> Coupons:
    owner = np.arange(len(parts)).repeat([len(part.legs) for part in parts])
    return Coupons([leg for part in parts for leg in part.legs], owner, view)


class NettedCash:
    """Parts at their forward rates, for many markets of one date. A coupon that they share is valued once."""

    def __init__(self, parts: Sequence[Part], view: CurveView, with_annuities: bool = False) -> None:
        coupons = _coupons(parts, view)
        self._distinct, place = coupons.distinct()

        def by_part(amounts: Floats) -> csr_array:
            table = csr_array((amounts, (coupons.owner, place)), (len(parts), len(self._distinct)))
            table.eliminate_zeros()
            return table

        self._known = by_part(coupons.weight * coupons.terms.spread)
        self._floating = by_part(coupons.weight * coupons.terms.gearing)
        self._annuity = by_part(coupons.weight * coupons.of_kind("fixed")) if with_annuities else None

    @classmethod
    def in_blocks(
        cls, parts: Sequence[Part], view: CurveView, with_annuities: bool = False, first: int = 0
    ) -> Iterator[tuple[range, "NettedCash | None"]]:
        """With the places of each block's parts. One that cannot be laid out is a block of its own, with None."""
        checkpoint()
        netted = None
        if len(parts) <= _MOST_NETTED:
            with suppress(RatesmithError):  # as for too many periods in one table
                netted = cls(parts, view, with_annuities)
        if netted or len(parts) == 1:
            yield range(first, first + len(parts)), netted
        else:
            middle = len(parts) // 2
            yield from cls.in_blocks(parts[:middle], view, with_annuities, first)
            yield from cls.in_blocks(parts[middle:], view, with_annuities, first + middle)

    @cached_property
    def _summed(self) -> tuple[Floats, Floats]:
        return self._known.sum(0), self._floating.sum(0)

    def coupons(self, view: CurveView) -> Values:
        return self._distinct.value(view)

    def values(self, coupons: Values) -> Floats:
        """A row for each part, and on a stack a column for each scenario."""
        discount = coupons.discount.value
        return self._known @ discount + self._floating @ (discount * coupons.rate.value)

    def total(self, coupons: Values) -> Tracked:
        """Of all the parts, under one owner."""
        known, floating = self._summed
        return (coupons.discount * (coupons.rate * floating + known)).sum_by(self._distinct.owner, 1)

    def annuities_and_fixed_legs(self, coupons: Values) -> tuple[Floats, Floats]:
        """Each part's value of a fixed rate of 1, and of its fixed coupons as they are."""
        assert self._annuity is not None
        discount = coupons.discount.value
        return self._annuity @ discount, self._known @ (discount * self._distinct.of_kind("fixed"))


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
