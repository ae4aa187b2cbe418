"""Early exercise by regression (Longstaff and Schwartz, 2001).

The rule is fitted on paths of its own, so that following it gives a true lower bound. Risk holds the rule fixed:
at an optimal boundary, moving it changes nothing to first order.
Limits: the rule is only as good as its polynomials in a few states, and the dual bound tells how good that is.
Tests: `tests/engines/simulation/test_monte_carlo.py::test_the_bounds_enclose_the_grid_tightly`.
"""

import itertools
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask
from ratesmith.autodiff.tape import Tracked
from ratesmith.engines.simulation.paths import CompiledPayoff, Paths, Simulation
from ratesmith.numerics.regression import HingedRegression, Regression
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.products.payoffs.script import Observed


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


def _shocks(simulation: Simulation, steps: Ints, paths: Paths) -> Floats:
    shocks, noises = np.tensordot(simulation.merged_steps(steps), paths.normals, 1), range(simulation.model.noises)
    if len(noises) > 2:
        return shocks
    # Their squares hedge gamma too, while that is cheap.
    pairs, moved = itertools.combinations_with_replacement(noises, 2), np.diff(steps)[:, None] > 0
    return np.concatenate([shocks, np.stack([shocks[:, i] * shocks[:, j] - moved * (i == j) for i, j in pairs], 1)], 1)


def choices(
    simulation: Simulation, program: CompiledPayoff, payoffs: Tracked, observed: Observed, paths: Paths
) -> tuple[Tracked, Choices]:
    """Also the exercise values, on the tape."""
    units, cancelling = program.script.exercise_units, program.script.cancelling
    events = program.value_events[units]
    unit, state = observed.values.value[units], program.regressors @ paths.states.value[events]
    if cancelling is None:
        return payoffs, Choices(payoffs.value, unit, state, _shocks(simulation, simulation.steps_before[events], paths))
    gains, state = cancelling.gains(observed, payoffs), np.hstack([state, cancelling.marks(observed, payoffs)[:, None]])
    return gains, Choices(gains.value, unit, state, state[:0])


def observe_choices(
    simulation: Simulation, program: CompiledPayoff, paths: Paths, smoothing: Smoothing, first_event: int = 0
) -> Choices:
    observed = program.observe(paths.states, smoothing, first_event)
    return choices(simulation, program, program.script.payoffs(observed), observed, paths)[1]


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

    def gains(self, observed: Choices) -> Floats:
        slopes = self._fit.slopes(observed.variables(self._date, slice(None))) * observed.unit[self._date]
        return np.einsum("fp,fp->p", slopes.clip(*self._limits), observed.shocks[self._date])


class Policy:
    def __init__(self) -> None:
        self._hedges: dict[int, _Hedge] = {}

    def wants(self, observed: Choices, date: int, among: Mask) -> Mask:
        raise NotImplementedError

    def follow(self, observed: Choices, hedged: bool, first_date: int = 0) -> tuple[Mask, Floats]:
        """The date on which each path exercises, if any; and the hedge's gains until then."""
        stopped, alive = np.zeros(observed.value.shape, dtype=bool), np.ones(observed.value.shape[1], dtype=bool)
        gains = np.zeros(len(alive))
        for date in range(first_date, len(stopped)):
            stopped[date] = self.wants(observed, date, alive)
            alive &= ~stopped[date]
            if hedged and date in self._hedges:
                gains += self._hedges[date].gains(observed) * alive
        return stopped, gains


class LongstaffSchwartz(Policy):
    """Exercises when that is in the money, and worth more than the regressed value of holding on.

    It also learns a hedge: how the rest of the payoff moves with the next shocks. Its gains have a mean of zero, and
    taking them off removes most of the noise, from the regressions and from the price.
    """

    def __init__(self, training: Choices) -> None:
        super().__init__()
        self._holds: dict[int, Regression] = {}
        realised, everywhere = np.maximum(training.value[-1], 0), np.ones(training.value.shape[1], dtype=bool)
        for date in reversed(range(len(training.value) - 1)):
            # Values are regressed in money, and their residuals weighed as they count in the price.
            unit, hedge = training.unit[date], _Hedge(training, date, realised)
            if hedge.helps:
                self._hedges[date], realised = hedge, realised - hedge.gains(training)
            # Only paths in the money face the choice. Where they are too few, the others lend their shape.
            fitted = training.value[date] > 0
            if fitted.sum() < 10 * Regression.size(training.state.shape[1] + 1):
                fitted = everywhere
            self._holds[date] = Regression(training.variables(date, fitted), (realised / unit)[fitted], unit[fitted])
            realised = np.where(self.wants(training, date, everywhere), training.value[date], realised)

    def wants(self, observed: Choices, date: int, among: Mask) -> Mask:
        wanted = among & (observed.value[date] > 0)
        if date in self._holds and wanted.any():
            variables = observed.variables(date, wanted)
            wanted[wanted] = variables[-1] > self._holds[date](variables)
        return wanted


class CallRule(Policy):
    """For a call whose value is not known on its date. That is regressed, and then its excess over holding on.

    The regressions only decide. A path is paid what it turns out to get, so the value stays a true lower bound.
    """

    def __init__(self, training: Choices) -> None:
        super().__init__()
        self._fits: dict[int, tuple[Regression, Regression]] = {}
        realised, everywhere = np.zeros(training.value.shape[1]), np.ones(training.value.shape[1], dtype=bool)
        for date in reversed(range(len(training.value))):
            value, unit, state = training.value[date], training.unit[date], training.state[date]
            underlying = HingedRegression(state, value / unit, unit)
            variables = np.vstack([state, underlying(state)])
            fitted = variables[-1] > 0
            if fitted.sum() < 10 * HingedRegression.size(len(variables)):
                fitted = everywhere
            excess = HingedRegression(variables[:, fitted], ((value - realised) / unit)[fitted], unit[fitted])
            self._fits[date] = underlying, excess
            realised = np.where(self.wants(training, date, everywhere), value, realised)

    def wants(self, observed: Choices, date: int, among: Mask) -> Mask:
        (underlying, excess), state, wanted = self._fits[date], observed.state[date][:, among], among.copy()
        value = underlying(state)
        wanted[among] = (value > 0) & (excess(np.vstack([state, value])) > 0)
        return wanted
