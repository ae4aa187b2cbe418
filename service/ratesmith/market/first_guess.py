"""A bootstrap's starting point, which is usually its solution too.

Where log discounts are linear in a curve's parameters x, each distinct coupon has a discount factor exp(P x + p) and a
rate expm1(G x + g) / basis. Newton's method on those few matrices takes a quarter of its time on the tape. The tape
still prices the quotes at the guess, goes on from there if they are not met, and gives all the risk.
"""

from collections.abc import Mapping

import numpy as np
from scipy.linalg.lapack import dgesv

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.tape import constant
from ratesmith.cashflows.coupons import Coupons
from ratesmith.conventions.curve_ids import rows_by_curve
from ratesmith.market.instruments import Instruments
from ratesmith.market.interpolation import Shape
from ratesmith.market.view import CurveView

_MOST_STEPS = 8
_LAST_MOVE = 1e-8  # the next would be near its square
_MOST_READINGS = 6000  # of the curves; past that, dense matrices gain nothing

# By the code of each curve that is solved for: its shape, and the place of its parameters among the group's.
Unknowns = Mapping[int, tuple[Shape, slice]]


class FirstGuess:
    """It holds dates alone, and so serves every tick."""

    def __init__(
        self, instruments: Instruments, distinct: Coupons, place: Ints, unknowns: Unknowns, view: CurveView
    ) -> None:
        coupons = instruments.coupons
        self._distinct, self._owner = distinct, np.eye(instruments.count)[:, instruments.ratio_owner]
        ratios, terms = len(instruments.ratio_owner), coupons.terms

        def by_cell(amount: Floats) -> Floats:
            table = np.zeros((2 * ratios, len(distinct)))
            np.add.at(table, (instruments.cell, place), coupons.weight * amount)
            return table

        # A row for each ratio, and a column for each distinct coupon.
        self._known, self._annuity = np.split(by_cell(terms.spread), 2)
        self._floating = by_cell(terms.gearing / coupons.rates.basis)[:ratios]
        curves, days = distinct.readings
        times, logs = view.time(days), np.zeros((len(days), instruments.count))
        self._others = []  # the curves that are only read
        for code, rows in rows_by_curve(curves):
            if code in unknowns:
                own_shape, own = unknowns[code]
                logs[rows, own] = own_shape.jacobian(np.zeros(own.stop - own.start), times[rows])
            else:
                self._others.append((code, rows, times[rows]))
        self._to_discount, self._to_growth = self._discount_and_growth(logs)

    def _discount_and_growth(self, logs: Floats) -> tuple[Floats, Floats]:
        """The logs of both, from those at the coupons' `readings`. An average is taken as if it compounded."""
        count, seen = len(self._distinct), self._distinct.observations
        growths = logs[count : count + len(seen.coupon)] - logs[count + len(seen.coupon) :]
        return logs[:count], constant((growths.T * seen.weight).T).sum_by(seen.coupon, count).value

    def solution(self, quotes: Floats, start: Floats, view: CurveView) -> Floats:
        """`start`, if plain steps do not lead from there to a root."""
        logs = np.zeros(len(self._distinct.readings[1]))
        for code, rows, times in self._others:
            curve = view.curve(code)
            logs[rows] = curve.shape.log_discounts(curve.parameters.value[curve.place], times)
        log_discount, log_growth = self._discount_and_growth(logs)
        log_growth = log_growth + self._distinct.rates.known
        x = start
        for _ in range(_MOST_STEPS):
            discount, growth = np.exp(log_discount + self._to_discount @ x), np.expm1(log_growth + self._to_growth @ x)
            amounts, annuities = self._known + self._floating * growth, self._annuity @ discount
            ratios = amounts @ discount / annuities
            slopes = (amounts - ratios[:, None] * self._annuity) * discount @ self._to_discount
            slopes += self._floating * (discount * (growth + 1)) @ self._to_growth
            _, _, move, is_singular = dgesv(self._owner / annuities @ slopes, quotes - self._owner @ ratios)
            if is_singular:
                break
            x = x + move
            if np.abs(move).max() < _LAST_MOVE:
                return x
        return start


def first_guess(instruments: Instruments, unknowns: Unknowns, view: CurveView) -> FirstGuess | None:
    """If one is worth making. Quotes of zero rates are linear already."""
    if instruments.has_zero_rates or not all(shape.is_linear for shape, _ in unknowns.values()):
        return None
    distinct, place = instruments.coupons.distinct()
    if len(distinct.readings[1]) > _MOST_READINGS:
        return None
    return FirstGuess(instruments, distinct, place, unknowns, view)
