"""The market as a model with a curve of its own sees it."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields

import numpy as np

from ratesmith.arrays import Floats, Ints, ints
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.context import Lookups
from ratesmith.market.market import Market
from ratesmith.market.view import CurveView

LogDiscounts = Callable[[Floats, Ints], Tracked]  # of times and their owners


def discount_codes(market: Market) -> Callable[[int], int]:
    """From a curve's code to that of the curve that discounts its currency."""
    return lambda code: market.curves.discount_index(market.conventions.index_of_curve(code).currency).curve.code


@dataclass
class OwnCurveView(CurveView):
    """The model's curve replaces the currency's discount curve. Every other keeps its spread to that one."""

    own: LogDiscounts = field(kw_only=True)
    discount_of: Callable[[int], int] = field(kw_only=True)  # see `discount_codes`

    @classmethod
    def over(cls, view: CurveView, own: LogDiscounts, discount_of: Callable[[int], int]) -> CurveView:
        given = {one.name: getattr(view, one.name) for one in fields(CurveView) if one.init}
        return cls(**given, own=own, discount_of=discount_of)

    def log_discounts(self, curves: Ints, days: Ints, owner: Ints, kept: Lookups | None = None) -> Tracked:
        codes, which = np.unique(curves, return_inverse=True)
        discount = ints([self.discount_of(code) for code in codes.tolist()])[which]
        value, other = self.own(self.time(days), owner), np.flatnonzero(curves != discount)
        if not len(other):
            return value
        market = super().log_discounts
        spread = market(curves[other], days[other], owner[other]) - market(discount[other], days[other], owner[other])
        return value + spread.sum_by(other, len(days))
