"""Backward induction over rights' exercise dates, whatever the number of factors.

Values are deflated by the bond that matures with the last payment. The state, less its mean under that bond's
measure, is then Gaussian, and the only time steps are from one exercise date to the next.
"""

from typing import Any, NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, ints
from ratesmith.autodiff.recurrences import Recurrence
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.cashflows.swap_rates import BondTerms
from ratesmith.errors import RatesmithError
from ratesmith.memo import cached_property

# A bond whose log has a larger standard deviation draws its value from beyond the grid.
_LARGEST_EXPOSURE = 3.0


class Dates(NamedTuple):
    """A row for each exercise date of each right. `previous` is the row before, or the same for a right's first."""

    terms: BondTerms
    time: Floats
    horizon: Floats
    owner: Ints
    previous: Ints

    @property
    def follows(self) -> Floats:
        """1 where the right has an earlier date, and 0 otherwise."""
        return (self.previous < np.arange(len(self.previous))).astype(np.float64)

    def by_right(self) -> list[Ints]:
        """The rows of each right that has any."""
        order = self.owner.argsort(kind="stable")
        return np.split(order, np.flatnonzero(np.diff(self.owner[order])) + 1) if len(order) else []


class Solution(NamedTuple):
    """Of the rights that have these `rows` of the dates. `warning` warns of a grid that is too coarse."""

    rows: Ints
    induction: "Induction"
    warning: str | None = None
    unit_values: Floats | float = 1.0  # by row, the slope to the payoff that a sure exercise would have


def require_within_grid(exposure: Floats) -> None:
    if (exposure > _LARGEST_EXPOSURE).any():
        raise RatesmithError(
            "model_too_volatile", "bond prices spread too far for the grid; check the model's volatility"
        )


class Induction:
    """V_(k-1) = payments_(k-1) + E[max(V_k, payoff_k)], from the last date back, on a grid of `shape`.

    `step(continuation, payoff, link)` is that expectation. V_k is the continuation value. Date 0 is today.
    payoffs   (dates, ...)         the deflated value of exercise, one right after another
    links     (dates, ...)         what `step` needs to know of the move from the date before
    counts    (rights,)            how many dates each has. By default there is one right.
    payments  (dates + 1, *shape)  for one right, what holding on from each date to the next brings, as of the former
    """

    def __init__(
        self,
        step: Recurrence,
        shape: tuple[int, ...],
        payoffs: Tracked,
        links: Tracked,
        counts: Ints | None = None,
        payments: Tracked | None = None,
    ) -> None:
        self._counts = counts = ints([len(payoffs)]) if counts is None else counts
        self._parents = (payoffs, links) if payments is None else (payoffs, links, payments)
        # The steps take the dates in reverse, so each right ends on its first.
        has_dates, is_last = counts > 0, np.zeros(len(payoffs), dtype=bool)
        is_last[counts.cumsum()[has_dates] - 1] = True
        firsts = len(payoffs) - 1 - (counts.cumsum() - counts)[has_dates]
        self._centre: Any = tuple(size // 2 for size in shape)
        self._today: Any = (firsts, *self._centre)
        added = np.broadcast_to(0.0, (len(payoffs), *shape)) if payments is None else constant(payments.value[:0:-1])
        self._steps = step(added, constant(payoffs.value[::-1]), constant(links.value[::-1]), continues=~is_last[::-1])
        self.nodes, self.values = shape[0], np.zeros(len(counts))
        self.values[has_dates] = self._steps.value[self._today]
        if payments is not None:
            self.values += payments.value[0][self._centre]

    @cached_property
    def _slopes(self) -> list[Floats]:
        """Of each right's value to its rows of the parents."""
        assert self._steps.pullback is not None
        bar = np.zeros(self._steps.value.shape)
        bar[self._today] = 1
        *to_payments, to_payoffs, to_links = (slope[::-1] for slope in self._steps.pullback(bar, 1))
        to_first_payment = np.zeros((1, *bar.shape[1:]))
        to_first_payment[0][self._centre] = 1
        return [to_payoffs, to_links, *(np.concatenate([to_first_payment, later]) for later in to_payments)]

    @property
    def value(self) -> Tracked:
        """Of each right."""

        # By hand, so that one pass back through the steps serves both the risk and the probabilities.
        def pullback(bar: Floats, _: int) -> list[Floats]:
            by_row = bar.repeat(self._counts) if len(bar) > 1 else bar
            return [(slope.T * by_row).T for slope in self._slopes]

        return Tracked(self.values, self._parents, pullback)

    @property
    def probabilities(self) -> Floats:
        """Of exercise on each date: the value's derivative to that date's payoff."""
        return self._slopes[0].sum(axis=tuple(range(1, self._slopes[0].ndim)))
