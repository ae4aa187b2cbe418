"""A market under many shifts of its quotes at once: the scenario is one more axis of every array.

Each scenario's figures equal those on `Market.shifted`, which `tests/risk/test_stacks.py` holds to 1e-9.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ratesmith.arrays import Floats, Mask, floats
from ratesmith.autodiff.scenarios import Scenarios
from ratesmith.autodiff.tape import Held, Node, Shared, Solved, Tracked, own_gradients
from ratesmith.interruption import checkpoint
from ratesmith.market.bootstrap import CurveGroup
from ratesmith.market.curves import Curves
from ratesmith.market.market import Market, Surface
from ratesmith.market.quote_vectors import VolSection, vol_vector
from ratesmith.market.snapshot import HIGHEST_VOL, Curve

# For each quote that moves, its shift in each scenario: of its rate, or of its vol.
Shifts = dict[str, Floats]

_SOLVED, _MOST_STEPS = 1e-14, 40


def _table(ids: Sequence[str], shifts: Shifts, count: int) -> Floats:
    """A row for each of these quotes."""
    table = np.zeros((len(ids), count))
    for row, name in enumerate(ids):
        if name in shifts:
            table[row] = shifts[name]
    return table


class _StackedCurves(Curves):
    """Where a scenario is not `solved`, it has the market's own curves."""

    def __init__(self, market: Market, shifts: Shifts, count: int) -> None:
        super().__init__(market.date, market.snapshot, market.conventions, None, False, like=market.curves)
        self.scenarios, self.solved = Scenarios(count, is_stack=True), np.ones(count, dtype=bool)
        # A group was solved after those that it reads.
        for group in sorted(market.curves.groups(), key=lambda group: group.parameters.order):
            solution = self._solution(group, _table(group.quotes.ids, shifts, count))
            self._built |= group.curves_at(Solved(solution, partial(self._jacobians, group, solution)))

    def _rates(self, group: CurveGroup, parameters: Shared) -> Tracked:
        curves = self._built | group.curves_at(parameters)
        with np.errstate(all="ignore"):
            return group.instruments.rates(replace(self.view(), curve=curves.__getitem__))

    def _solution(self, group: CurveGroup, shifts: Floats) -> Floats:
        """Newton's method from the market's own solution, and with its Jacobian."""
        start, wanted = group.parameters.value[:, None], group.quotes.value[:, None] + shifts
        if group.is_fit:  # which has several minima, and is searched for
            self.solved[:] = False
            return start.repeat(self.scenarios.count, axis=1)
        inverse = group.inverse_jacobian
        solution = start + inverse @ shifts
        for _ in range(_MOST_STEPS):
            checkpoint()
            residuals = self._rates(group, Shared(solution)).value - wanted
            is_solved = np.abs(residuals).max(0) < _SOLVED
            # A solved scenario stays as it is, so that its rounding does not hang on the others.
            solution = np.nan_to_num(solution - inverse @ (residuals * ~is_solved)).clip(start - 1, start + 1)
            if is_solved.all():
                break
        self.solved &= is_solved
        return np.where(is_solved, solution, start)

    def _jacobians(self, group: CurveGroup, solution: Floats) -> dict[Node, Floats]:
        """By the implicit function theorem, in each scenario."""
        gradients = own_gradients(self._rates(group, parameters := Shared(solution)))
        inverse = np.linalg.inv(gradients.pop(parameters))
        return {group.quotes: floats(inverse), **{quotes: -inverse @ own for quotes, own in gradients.items()}}


class MarketStack(Market):
    """It gives values and delta, but no vega. Its `snapshot` is the unshifted one."""

    curves: _StackedCurves

    def __init__(self, market: Market, shifts: Shifts, count: int) -> None:
        super().__init__(market.date, market.snapshot, like=market)
        self._market, self._shifts = market, shifts
        self.curves = _StackedCurves(market, shifts, count)

    def _vols(self, section: VolSection, ids: Sequence[str]) -> Floats:
        return vol_vector(section, ids).value[:, None] + _table(ids, self._shifts, self.curves.scenarios.count)

    def _surface(self, kind: type[Surface], field: str, sections: Sequence[VolSection], index: str) -> Surface:
        def build() -> Surface:
            surface = self._market._surface(kind, field, sections, index)
            section = next(section for section in sections if section.index == index)
            return surface.moved(Held(self._vols(section, surface.ids)), self.curves)

        return self._surfaces.get((field, index), build)

    def release(self) -> None:
        """Its parts refer to each other, and their arrays must not wait for the garbage collector."""
        vars(self.curves).clear()
        vars(self).clear()


def has_usable_vols(market: Market, shifts: Shifts, count: int) -> Mask:
    """Whether each scenario leaves every vol one that a snapshot may hold."""
    usable = np.ones(count, dtype=bool)
    curve_quotes = {name for group in market.curves.groups() for name in group.quotes.ids}
    quoted = market.snapshot.by_id() if shifts.keys() - curve_quotes else {}
    for name, (quote, section) in quoted.items():
        if name in shifts and not isinstance(section, Curve):
            usable &= (quote.value + shifts[name] > 0) & (quote.value + shifts[name] <= HIGHEST_VOL[section.unit])
    return usable
