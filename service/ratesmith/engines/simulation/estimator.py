"""Values a book's programs on blocks of paths. All that it learns, it learns on separate paths."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ratesmith.arrays import Floats, floats
from ratesmith.autodiff.tape import Tracked, concatenate, constant
from ratesmith.engines.simulation import longstaff_schwartz
from ratesmith.engines.simulation.control_variate import Proxy
from ratesmith.engines.simulation.importance import Drift
from ratesmith.engines.simulation.methods import BLOCK, MonteCarlo
from ratesmith.engines.simulation.paths import CompiledPayoff, Paths, Simulation
from ratesmith.engines.simulation.probabilities import ExerciseMeasure
from ratesmith.errors import RatesmithError
from ratesmith.numerics.normals import Normals
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.numerics.threads import in_parallel
from ratesmith.products.payoffs.script import Observed, Script

_CONTROLS, _PILOT_BLOCKS = 4, 2
_TRAINING_NUMBERS = 1 << 25  # bounds the memory of one rule's training paths

Weighted = list[tuple[Tracked, Floats]]  # rows of paths, and the weights that sum them to a value


class Estimator:
    """`proxies` has a script for each program, if they are to have a model-based control."""

    def __init__(self, simulation: Simulation, method: MonteCarlo, proxies: Sequence[Script] = ()) -> None:
        self._simulation, self._method = simulation, method
        self.smoothing = Smoothing(method.smoothing, method.smoothing_width)
        self.rules = {
            n: self._train(p) for n, p in enumerate(simulation.programs) if p.script.exercise_units is not None
        }
        self._measures = {number: ExerciseMeasure(simulation, simulation.programs[number]) for number in self.rules}
        self._drift = self._fit_drift() if method.importance_sampling and len(simulation.steps) else None
        self._instruments = method.sequence != "sobol" if method.control_variates is None else method.control_variates
        self._slopes: dict[int, Floats] = {}
        self._proxies: list[Proxy] = []
        if self._instruments or proxies:
            self._fit_controls(proxies)

    def normals(self, stream: int) -> Normals:
        method, simulation = self._method, self._simulation
        return Normals(
            simulation.steps,
            simulation.model.noises,
            (method.seed, stream),
            method.sequence == "sobol",
            method.antithetic,
        )

    def drifted(self, normals: Floats) -> Floats:
        return normals if self._drift is None else normals + self._drift.shift

    def _train(self, program: CompiledPayoff) -> longstaff_schwartz.Policy:
        simulation, normals = self._simulation, self.normals(1)
        most = _TRAINING_NUMBERS // (
            len(program.script.days) * (program.regressors.shape[1] + simulation.model.noises + 8)
        )
        blocks = in_parallel(
            lambda block: longstaff_schwartz.observe_choices(
                simulation, program, simulation.paths(block(0)), self.smoothing
            ),
            [normals.next_block(BLOCK) for _ in range(max(min(self._method.training_paths, most) // BLOCK, 1))],
        )
        training = longstaff_schwartz.Choices(*(np.concatenate(arrays, axis=-1) for arrays in zip(*blocks)))
        return (
            longstaff_schwartz.CallRule(training)
            if program.script.cancelling
            else longstaff_schwartz.LongstaffSchwartz(training)
        )

    def _fit_drift(self) -> Drift:
        if self.rules:
            raise RatesmithError("unsupported_model", "a callable takes no importance_sampling; leave it out")
        simulation, (program,) = self._simulation, self._simulation.programs

        def payoff(normals: Floats) -> Floats:
            return program.script.payoffs(program.observe(simulation.paths(normals).states, self.smoothing)).value.sum(
                0
            )

        return Drift(simulation.steps, self.normals(7), payoff)

    def _likelihood(self, paths: Paths) -> Floats:
        return np.ones(paths.normals.shape[2]) if self._drift is None else self._drift.likelihood(paths.normals)

    def _controls(self, number: int, program: CompiledPayoff, observed: Observed, paths: Paths) -> Tracked:
        """Rows with a mean of zero. A swaption's rule has a hedge instead of instruments."""
        script, found = program.script, [constant(np.zeros((0, observed.paths)))]
        if self._instruments and script.controls and (number not in self.rules or script.cancelling):
            found.append(script.controls(observed))
        if self._proxies:
            found.append(constant(self._proxies[number].surprises(paths)))
        grouped = [rows.sum_by(np.arange(len(rows)) * _CONTROLS // len(rows), _CONTROLS) for rows in found if len(rows)]
        return concatenate(grouped or found[:1])

    def _fit_controls(self, proxies: Sequence[Script]) -> None:
        simulation, normals = self._simulation, self.normals(4)
        blocks = [normals.next_block(BLOCK)(0) for _ in range(_PILOT_BLOCKS)]
        self._proxies = [Proxy(script, simulation, simulation.paths(blocks[0])) for script in proxies]
        pilot = [simulation.paths(self.drifted(block)) for block in blocks]
        paired = self._method.sequence != "sobol" and self._method.antithetic
        for number, program in enumerate(simulation.programs):
            samples = []
            for paths in pilot:
                observed = program.observe(paths.states, self.smoothing)
                value = sum(
                    (rows.value * weights).sum(0) for rows, weights in self.plain(number, program, observed, paths)[0]
                )
                rows = np.vstack(
                    [value, self._controls(number, program, observed, paths).value * self._likelihood(paths)]
                )
                samples.append(rows.reshape(len(rows), 2, -1).mean(1) if paired else rows)  # a pair is one sample
            rows = np.hstack(samples)
            rows -= rows.mean(1, keepdims=True)
            varies = len(rows) > 1 and rows[1:].std() > 1e-9 * np.abs(program.inputs.weights.value).sum()
            if varies and np.isfinite(rows).all():
                self._slopes[number] = np.linalg.lstsq(rows[1:].T, rows[0], rcond=1e-6)[0]

    def plain(self, number: int, program: CompiledPayoff, observed: Observed, paths: Paths) -> tuple[Weighted, Floats]:
        """The value without controls. Also, by row, the sum of the paths that exercise and then of the payoffs."""
        script, likelihood = program.script, self._likelihood(paths)
        payoffs, position = script.payoffs(observed), script.position
        if number not in self.rules:
            return [(payoffs, np.tile(likelihood * position, (len(payoffs), 1)))], payoffs.value @ likelihood
        values, options = longstaff_schwartz.choices(self._simulation, program, payoffs, observed, paths)
        stopped, gains = self.rules[number].follow(options, self._method.control_variates is not False)
        weighted: Weighted = [
            (values, floats(stopped * position)),
            (constant(gains[None]), -position * likelihood[None]),
        ]
        density = self._measures[number].density(paths)
        exercised = stopped @ density / density.mean()
        if script.cancelling is None:
            return weighted, exercised
        return [*weighted, (payoffs, np.ones_like(payoffs.value))], np.append(exercised, payoffs.value.sum(1))

    def __call__(self, by_row: list[Any], number: int, program: CompiledPayoff, paths: Paths) -> Weighted:
        """Also adds the sums of the script's rows to `by_row`."""
        observed = program.observe(paths.states, self.smoothing)
        weighted, sums = self.plain(number, program, observed, paths)
        by_row[number] = by_row[number] + sums
        if number in self._slopes:
            slopes = np.outer(-self._slopes[number], self._likelihood(paths))
            weighted.append((self._controls(number, program, observed, paths), slopes))
        return weighted
