"""What options will be worth on future days, learned from what is left of their payoffs on each path.

One reverse sweep gives a payoff's derivative to the state on every day. That to the log of the deflator is the
part of the payoff that is still to come, since every later value is proportional to the deflator. A running overnight
coupon also accrues as the deflator falls: that share is taken off, and what it has accrued is regressed on.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask, floats, ints
from ratesmith.autodiff.tape import Tracked, concatenate, constant, sweep
from ratesmith.engines.simulation.estimator import Estimator
from ratesmith.engines.simulation.methods import BLOCK
from ratesmith.engines.simulation.paths import Paths, advanced
from ratesmith.errors import RatesmithError
from ratesmith.exposure.accrued import Accrued
from ratesmith.exposure.burn_in import BurnIn
from ratesmith.exposure.setup import SimulatedPortfolio
from ratesmith.exposure.sharpening import sharpened
from ratesmith.models.simulator import InitialDispersion
from ratesmith.numerics.learning.differential_regression import EstimatorSettings, Fitted, Samples, learn
from ratesmith.numerics.normals import Normals
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.products.parts import Part
from ratesmith.products.parts.protocol import ExposureTerms

MAX_NUMBERS = 100_000_000
# In years, for one state and for several, which need longer to spread in every direction.
_BURN_IN, _WIDENING = (0.05, 0.25), 1.5
_FEWEST_PATHS, _SLOPE_WEIGHT = 64, 10.0
_OPEN = -1


class Outcome(NamedTuple):
    """One part on some paths, which are the last axis. Amounts are over the numeraire.

    `adjoint` is the payoff's derivative to the raw state, and `is_open` whether nothing has been exercised or hit,
    both by day. `exercise` is the place among the script's days of the one that is taken, or -1. `accrued` are the
    amounts of `Accrued`, and `accrued_slopes` the payoff's derivatives to them.
    """

    payoff: Floats
    adjoint: Floats
    is_open: Mask
    rows: Floats
    exercise: Ints
    accrued: Floats
    accrued_slopes: Floats

    def to_come(self, day: int) -> Floats:
        """The part of the payoff that is observed after this day."""
        return floats(self.adjoint[day, -1] + self.accrued_slopes[day].sum(0))

    def regime(self, day: int) -> Ints:
        """Paths in one regime have the same payments to come. Each date of exercise leaves its own."""
        return ints(np.where(self.is_open[day], _OPEN, self.exercise.clip(0)))


class Expectation(NamedTuple):
    """On one day, by path: the means of an `Outcome`'s `to_come` and `adjoint`."""

    to_come: Floats
    adjoint: Floats


def followed(terms: ExposureTerms) -> Part:
    if terms.obstacle == "path_dependent":
        detail = "its value depends on past rates as well as on the model's state, which is all that is regressed on"
        raise RatesmithError("unsupported_trade", f"a path-dependent trade cannot be followed through time: {detail}")
    return terms.followed


class FutureValues:
    """The programs of `parts` come first in the book, and then those of `more`, which must observe all the `days`."""

    def __init__(
        self, portfolio: SimulatedPortfolio, parts: Sequence[object], more: Sequence[object], days: Ints, paths: int
    ) -> None:
        self._seed, self._count = portfolio.method.seed, len(parts)
        self.simulation = simulation = portfolio.simulation(
            [*parts, *more], InitialDispersion(max(_BURN_IN), _WIDENING), bank_account=True
        )
        self.days, self.times = days, portfolio.view.time(days)
        self.events = simulation.programs[0].event_at(self.times)
        if paths * len(simulation.initial) * (len(simulation.events) + len(days) * len(parts)) > MAX_NUMBERS:
            raise RatesmithError("limit_exceeded", "too many dates x paths x options x states; lower one of them")
        self._estimator = Estimator(simulation, portfolio.method)
        self.accrued = [Accrued(program, self.events) for program in simulation.programs[: len(parts)]]

    def onward(self, state: Tracked, first: int, last: int, normals: Floats) -> Tracked:
        """From one event to a later one, on the normals of the steps between."""
        steps = slice(self.simulation.steps_before[first], self.simulation.steps_before[last])
        return advanced(self.simulation.model, self.simulation.coefficients.value[steps], state, normals)

    def _outcome(self, number: int, paths: Paths, nudges: Sequence[Tracked], smoothing: Smoothing) -> Outcome:
        program = self.simulation.programs[number]
        script, observed = program.script, program.observe(paths.states, smoothing)
        growth_nudge, accrued = constant(np.zeros_like(observed.growths.value)), self.accrued[number]
        observed = observed._replace(growths=observed.growths + growth_nudge)
        weighted = self._estimator.plain(number, program, observed, paths)[0]
        found = sweep(weighted, 1) if nudges else {}
        adjoint = np.concatenate([np.zeros((0, *paths.raw.shape[1:])), *(found.get(n, 0 * n.value) for n in nudges)])
        rows, taken = weighted[-1 if script.cancelling else 0][0].value, weighted[0][1] != 0
        is_open = np.ones((len(self.times), observed.paths), dtype=bool)
        if script.exercise_units is not None:
            is_open = (
                script.observations.value_times[script.exercise_units] <= self.times[:, None] + 1e-9
            ) * 1.0 @ taken == 0
        elif script.untouched is not None:
            is_open = script.untouched(observed, self.times) > 0.5
        exercise = np.full(observed.paths, -1)
        if len(script.days) and script.untouched is None:
            exercised = taken if script.cancelling else taken & (rows > 0)
            exercise = np.where(exercised.any(0), exercised.argmax(0), -1)
        payoff = sum((own.value * weights).sum(0) for own, weights in weighted)
        slopes = accrued.slopes(found.get(growth_nudge, growth_nudge.value))
        return Outcome(np.asarray(payoff), adjoint, is_open, rows, exercise, accrued.amounts(paths), slopes)

    def run(self, normals: Floats, starts: Floats | None, smoothing: Smoothing) -> tuple[Floats, list[Outcome]]:
        """The raw states at all events, and each part's outcome."""
        simulation = self.simulation
        state = constant((simulation.initial.value[:, None].repeat(BLOCK, 1) if starts is None else starts)[None])
        pieces, nudges = [], {}
        for event, step in enumerate(simulation.steps_before):
            pieces.append(state)
            nudges[event] = constant(np.zeros_like(state.value))
            if event + 1 < len(simulation.events):
                state = self.onward(
                    state + nudges[event], event, event + 1, normals[step : simulation.steps_before[event + 1]]
                )
        raw = concatenate(pieces)
        paths = Paths(normals, simulation.model.coordinates(raw), raw.value)
        wanted = [nudges[e] for e in self.events.tolist()]
        return raw.value, [self._outcome(number, paths, wanted, smoothing) for number in range(self._count)]

    def _joined(self, blocks: list[tuple[Floats, list[Outcome]]]) -> tuple[Floats, list[Outcome]]:
        raw, outcomes = zip(*blocks)
        joined = [Outcome._make(np.concatenate(own, axis=-1) for own in zip(*part)) for part in zip(*outcomes)]
        return np.concatenate(raw, axis=-1), joined

    def training(self, paths: int, smoothing: Smoothing) -> tuple[Floats, list[Outcome]]:
        """From a burn-in, so that even today's states differ."""
        blocks = BurnIn(self.simulation, _BURN_IN[len(self.simulation.initial) > 2], self._seed).blocks(
            paths // BLOCK, _WIDENING, 30
        )
        return self._joined([self.run(normals, starts, smoothing) for starts, normals in blocks])

    def testing(self, paths: int) -> tuple[Floats, list[Outcome]]:
        """From today's state. Every block is its own scramble."""
        points = Normals(self.simulation.steps, self.simulation.model.noises, (self._seed, 31), sobol=True).next_block(
            BLOCK
        )
        return self._joined([self.run(points(block), None, Smoothing("none")) for block in range(paths // BLOCK)])


class ValueRegressor:
    """Learns one part's value day by day, apart in each regime. `sharpens` mends the values, and not their slopes."""

    def __init__(
        self, states: Floats, outcome: Outcome, learner: EstimatorSettings, seed: int, sharpens: bool = False
    ) -> None:
        self._states, self._outcome, self._learner, self._seed = states, outcome, learner, seed
        self._sharpens = sharpens
        self._latest: dict[int, Fitted] = {}

    def __call__(self, day: int, states: Floats, outcome: Outcome) -> Expectation:
        """On other paths, which have these raw states and this outcome."""
        own, lesson = self._states[day], self._outcome
        deflator, accrued = np.exp(own[-1]), slice(len(own) - 1, None)
        samples = Samples(
            np.vstack([own[:-1], lesson.accrued[day]]).T,
            lesson.to_come(day) / deflator,
            (np.vstack([lesson.adjoint[day, :-1], lesson.accrued_slopes[day]]) / deflator).T,
        )
        inputs = np.vstack([states[:-1], outcome.accrued[day]]).T
        values, slopes = np.zeros(len(inputs)), np.zeros(inputs.shape)
        deflators = np.exp(states[-1])
        payoffs, regimes, known_regimes = outcome.to_come(day) / deflators, outcome.regime(day), lesson.regime(day)
        for regime in np.unique(regimes).tolist():
            known, wanted = known_regimes == regime, regimes == regime
            is_rare_call = regime != _OPEN and outcome.exercise.max() >= 0 and known.sum() < _FEWEST_PATHS
            if is_rare_call:  # little is left to come, so the path's own payments serve
                values[wanted] = payoffs[wanted]
            if is_rare_call or not samples.values[known].any():
                continue
            if known.sum() >= _FEWEST_PATHS:
                self._latest[regime] = learn(
                    samples.where(known), self._learner, self._seed + day, self._latest.get(regime), _SLOPE_WEIGHT
                )
            if (fitted := self._latest.get(regime)) is None:
                continue
            values[wanted], slopes[wanted] = fitted(inputs[wanted])
            if self._sharpens:
                direction = inputs[wanted] @ fitted.whitening @ fitted.turn[:, 0]
                values[wanted] = sharpened(values[wanted], payoffs[wanted], direction, deflators[wanted])
        adjoint = np.vstack([slopes[:, : accrued.start].T, values - slopes[:, accrued].sum(1)])
        return Expectation(values * deflators, adjoint * deflators)
