"""Early exercise by regression (Longstaff and Schwartz, 2001), and its dual bound (Andersen and Broadie, 2004).

The rule is fitted on paths of its own, so that following it gives a true lower bound. Risk holds the rule fixed:
at an optimal boundary, moving it changes nothing to first order.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ratesmith.engines.simulation.methods import BATCHES, BLOCK
from ratesmith.engines.simulation.paths import Book, Paths, Program
from ratesmith.numerics.arrays import Floats, Mask
from ratesmith.numerics.normals import Normals
from ratesmith.numerics.pathwise import Smoothing
from ratesmith.numerics.regression import Regression
from ratesmith.numerics.tape import Tracked
from ratesmith.numerics.threads import in_parallel
from ratesmith.products.scripts import Seen

_OUTER_PATHS, _INNER_PATHS = 32, 64  # per batch, and per outer path and date


class Choices(NamedTuple):
    """By exercise date and path. The exercise `value` and a `unit` of money are over the numeraire.

    `shocks` are functions of the Brownian increments up to the next date, with a mean of zero.
    """

    value: Floats
    unit: Floats
    state: Floats
    shocks: Floats

    def variables(self, date: int, paths: Mask | slice) -> Floats:
        return np.vstack([self.state[date][:, paths], self.value[date, paths] / self.unit[date, paths]])


def choices(book: Book, program: Program, payoffs: Tracked, seen: Seen, paths: Paths) -> Choices:
    units = program.script.exercise_units
    events, noises = program.value_events[units], range(book.model.noises)
    steps = book.steps_before[events]
    within = (np.arange(len(book.steps)) >= steps[:-1, None]) & (np.arange(len(book.steps)) < steps[1:, None])
    shares = within * book.steps
    shocks = np.tensordot(np.sqrt(shares / np.maximum(shares.sum(1, keepdims=True), 1e-300)), paths.normals, 1)
    if len(noises) <= 2:  # for the hedge of gamma, while it is cheap
        pairs = itertools.combinations_with_replacement(noises, 2)
        moved = within.sum(1, keepdims=True) > 0
        shocks = np.concatenate(
            [shocks, np.stack([shocks[:, i] * shocks[:, j] - moved * (i == j) for i, j in pairs], 1)], 1
        )
    return Choices(payoffs.value, seen.values.value[units], program.regressors @ paths.states.value[events], shocks)


def observe_choices(book: Book, program: Program, paths: Paths, smoothing: Smoothing, first_event: int = 0) -> Choices:
    seen = program.observe(paths.states, smoothing, first_event)
    return choices(book, program, program.script.payoffs(seen), seen, paths)


class _Hedge:
    """How the rest of the payoff moves with one date's shocks. A quarter of the paths is kept back to judge it."""

    def __init__(self, training: Choices, date: int, realised: Floats) -> None:
        self._date, unit = date, training.unit[date]
        seen, unseen = slice(3 * len(unit) // 4), slice(3 * len(unit) // 4, None)
        variables = training.variables(date, seen)
        self._fit = Regression(variables, (realised / unit)[seen], unit[seen], training.shocks[date][:, seen])
        # A polynomial runs wild beyond its data, so no later path may hold more than these did.
        self._limits = np.quantile(self._fit.slopes(variables) * unit[seen], [0.001, 0.999], axis=1)[..., None]
        self.helps = (realised - self.gains(training))[unseen].var() < realised[unseen].var()

    def gains(self, seen: Choices) -> Floats:
        slopes = self._fit.slopes(seen.variables(self._date, slice(None))) * seen.unit[self._date]
        return np.einsum("fp,fp->p", slopes.clip(*self._limits), seen.shocks[self._date])


class Rule:
    """Exercises when that is in the money, and worth more than the regressed value of holding on.

    It also learns a hedge: how the rest of the payoff moves with the next shocks. Its gains have a mean of zero, and
    taking them off removes most of the noise, from the regressions and from the price.
    """

    def __init__(self, training: Choices) -> None:
        self._holds: dict[int, Regression] = {}
        self._hedges: dict[int, _Hedge] = {}
        realised, everywhere = np.maximum(training.value[-1], 0), np.ones(training.value.shape[1], dtype=bool)
        for date in reversed(range(len(training.value) - 1)):
            # Values are regressed in money, and their misses weighed as they count in the price.
            unit, hedge = training.unit[date], _Hedge(training, date, realised)
            if hedge.helps:
                self._hedges[date], realised = hedge, realised - hedge.gains(training)
            # Only paths in the money face the choice. Where they are too few, the others lend their shape.
            fitted = training.value[date] > 0
            if fitted.sum() < 10 * Regression.size(training.state.shape[1] + 1):
                fitted = everywhere
            self._holds[date] = Regression(training.variables(date, fitted), (realised / unit)[fitted], unit[fitted])
            realised = np.where(self.wants(training, date, everywhere), training.value[date], realised)

    def wants(self, seen: Choices, date: int, among: Mask) -> Mask:
        wanted = among & (seen.value[date] > 0)
        if date in self._holds and wanted.any():
            variables = seen.variables(date, wanted)
            wanted[wanted] = variables[-1] > self._holds[date](variables)
        return wanted

    def follow(self, seen: Choices, hedged: bool, first_date: int = 0) -> tuple[Mask, Floats]:
        """The date on which each path exercises, if any; and the hedge's gains until then."""
        stopped, alive = np.zeros(seen.value.shape, dtype=bool), np.ones(seen.value.shape[1], dtype=bool)
        gains = np.zeros(len(alive))
        for date in range(first_date, len(stopped)):
            stopped[date] = self.wants(seen, date, alive)
            alive &= ~stopped[date]
            if hedged and date in self._hedges:
                gains += self._hedges[date].gains(seen) * alive
        return stopped, gains


def duality_gaps(
    book: Book, program: Program, rule: Rule, smoothing: Smoothing, seed: int, batches: Sequence[int]
) -> Floats:
    """Each batch's estimate of the most that the rule can be leaving on the table.

    With V the exercise value and C the value of following the rule from the next date, that is the mean of the
    largest, over the dates in the money, of V - (V if the rule exercises, else C) + the sum of C - V over the earlier
    dates on which it exercises. C comes from inner paths that share the outer path's past.
    """
    events = program.value_events[program.script.exercise_units]
    steps, noises = book.steps_before[events], book.model.noises
    outer = Normals(book.steps, noises, (seed, 2), sobol=True).next_block(BLOCK)
    inner = [
        Normals(book.steps[step:], noises, (seed, 3, date), True).next_block(_INNER_PATHS)
        for date, step in enumerate(steps[:-1])
    ]
    gaps, together = np.zeros(BATCHES), BLOCK // _INNER_PATHS

    def gap(batch: int) -> float:
        past = book.paths(outer(batch))
        seen = Choices(*(array[..., :_OUTER_PATHS] for array in observe_choices(book, program, past, smoothing)))
        forgone, largest = np.zeros((2, _OUTER_PATHS))
        for date, step in enumerate(steps[:-1]):
            paths, hold = (seen.value[date] > 0).nonzero()[0], np.zeros(_OUTER_PATHS)
            future = np.tile(inner[date](batch), together) if len(paths) else None
            for first in range(0, len(paths), together):
                group = np.resize(paths[first : first + together], together)
                parent = group.repeat(_INNER_PATHS)
                normals = np.concatenate([past.normals[:step, :, parent], future])
                branches = book.paths(normals, past.raw[: events[date] + 1, :, parent])
                later = observe_choices(book, program, branches, smoothing, events[date + 1])
                stopped, gains = rule.follow(later, True, date + 1)
                hold[group] = ((later.value * stopped).sum(0) - gains).reshape(together, -1).mean(1)
            exercised, regret = rule.wants(seen, date, np.ones(_OUTER_PATHS, dtype=bool)), seen.value[date] - hold
            largest[paths] = np.maximum(largest, forgone + regret * ~exercised)[paths]
            forgone -= regret * exercised
        return float(np.maximum(largest, forgone).mean())

    gaps[list(batches)] = in_parallel(gap, batches)
    return gaps
