"""The random tree of Broadie and Glasserman (1997), which brackets a callable's value without any regression.

A leaf is an ordinary path that shares its earlier normals with its siblings. The high estimator decides on the same
branches that it is valued on. The low one decides on one half of the branches and is valued on the other, each half
being its own scrambled Sobol set.

Prices: Bermudan rights, under any model of the term structure.
Limits: five exercise dates and 2^20 leaves, since the work grows as branches^dates.
Tests: `tests/engines/simulation/test_monte_carlo.py::test_the_random_tree_brackets_the_grid`.
"""

from collections.abc import Sequence

import numpy as np

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.tape import Tracked
from ratesmith.engines.base import Figures, Priced, PricingNeeds
from ratesmith.engines.simulation import common
from ratesmith.engines.simulation.accumulator import PathAccumulator
from ratesmith.engines.simulation.methods import BATCHES, BLOCK, RandomTree
from ratesmith.engines.simulation.paths import CompiledPayoff, Paths, Simulation
from ratesmith.engines.simulation.probabilities import ExerciseMeasure
from ratesmith.errors import RatesmithError
from ratesmith.market.view import CurveView
from ratesmith.numerics.normals import Normals
from ratesmith.numerics.smoothing import Smoothing

MOST_DATES, _USUAL_LEAVES, _MOST_LEAVES = 5, 1 << 15, 1 << 20


def _weights(values: Floats, branches: int) -> tuple[Floats, Floats]:
    """For the low and the high estimator: the share of each (date, leaf) that is exercised."""
    dates = len(values)
    nodes = [values[date].reshape(branches ** (date + 1), -1)[:, 0] for date in range(dates)]
    low = high = np.maximum(nodes[-1], 0)
    takes = [(nodes[-1] > 0, nodes[-1] > 0)]
    for node in reversed(nodes[:-1]):
        halves = low.reshape(-1, 2, branches // 2).mean(2)
        by_half, continuation = node[:, None] > halves[:, ::-1], high.reshape(-1, branches).mean(1)
        low, high = np.where(by_half, node[:, None], halves).mean(1), np.maximum(node, continuation)
        takes.insert(0, (by_half.ravel(), node > continuation))
    weights = np.zeros((2, *values.shape))
    for estimator, by_date in enumerate(weights):
        alive = np.ones(values.shape[1], dtype=bool)
        for date, taken in enumerate(takes):
            by_date[date] = alive & taken[estimator].repeat(len(alive) // len(taken[estimator]))
            alive &= by_date[date] == 0
    return weights[0], weights[1]


def _payoffs(program: CompiledPayoff, paths: Paths) -> Tracked:
    return program.script.payoffs(program.observe(paths.states, Smoothing()))


class _Tree:
    def __init__(self, simulation: Simulation, steps: Ints, branches: int, seed: int) -> None:
        self.leaves, self._branches = branches ** len(steps), branches
        spans = zip([0, *steps[:-1]], steps)
        self._stages = [
            Normals(simulation.steps[first:last], simulation.model.noises, (seed, 5, date), sobol=True).next_block(128)
            for date, (first, last) in enumerate(spans)
        ]

    def blocks(self, batch: int) -> list[tuple[Ints, Floats]]:
        """The leaves of each block, repeated if they do not fill it, with their normals."""
        half = self._branches // 2
        stages = [np.concatenate([stage(2 * batch + side)[..., :half] for side in (0, 1)], 2) for stage in self._stages]
        found = []
        for first in range(0, self.leaves, BLOCK):
            leaves = (first + np.arange(BLOCK)) % self.leaves
            branch = np.unravel_index(leaves, (self._branches,) * len(stages))
            found.append((leaves, np.concatenate([stage[..., own] for stage, own in zip(stages, branch)])))
        return found


def price_on_tree(
    parts: Sequence[object], model: object, method: RandomTree, view: CurveView, needs: PricingNeeds
) -> Priced:
    simulation = common.simulation_of(parts, model, method, view)
    (program,), accumulator = simulation.programs, PathAccumulator(simulation, needs)
    script, dates = program.script, len(program.script.days)
    branches = method.branches or min(1 << (_USUAL_LEAVES.bit_length() - 1) // max(dates, 1), 256)
    if dates > MOST_DATES or branches**dates > _MOST_LEAVES:
        limits = f"a tree takes at most {MOST_DATES} exercise dates and {_MOST_LEAVES:,} leaves"
        raise RatesmithError("limit_exceeded", f"{limits}; with {dates} dates, use fewer branches or monte_carlo")
    figures = Figures(method=common.method_used(method, simulation, branches=branches))
    if not dates:
        return common.result(simulation, accumulator, [np.zeros(0)], [figures], view.today)

    tree = _Tree(
        simulation, simulation.steps_before[program.value_events[script.exercise_units]], branches, method.seed
    )
    estimates, probabilities = np.zeros((2, BATCHES)), np.zeros(dates)
    measure = ExerciseMeasure(simulation, program)

    def values_and_density(normals: Floats) -> Floats:
        paths = simulation.paths(normals)
        return np.vstack([_payoffs(program, paths).value, measure.density(paths)])

    for batch in range(BATCHES):
        blocks = tree.blocks(batch)
        at_leaves = np.hstack([values_and_density(normals) for _, normals in blocks])[:, : tree.leaves]
        values, density = at_leaves[:-1], at_leaves[-1]
        low, high = _weights(values, branches)
        estimates[:, batch] = (low * values).sum() / tree.leaves, (high * values).sum() / tree.leaves
        probabilities += (low + high) @ density / density.sum() / (2 * BATCHES)
        if not needs.risk:
            accumulator.paths[batch], accumulator.sums[batch] = 1, script.position * estimates[:, batch].mean()
            continue
        for leaves, normals in blocks:
            weights = (low[:, leaves] + high[:, leaves]) * (script.position / 2)
            accumulator.add(batch, normals, lambda _, own, paths, weights=weights: [(_payoffs(own, paths), weights)])  # type: ignore[misc]
    figures.bounds = common.bounds(estimates[0], estimates[1], float(accumulator.means.mean()), script.position)
    return common.result(simulation, accumulator, [probabilities], [figures], view.today)
