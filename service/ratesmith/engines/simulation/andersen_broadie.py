"""The dual bound of an exercise rule (Andersen and Broadie, 2004).

Limits: paths branch on every date, so the work grows as the square of the dates. Their noise raises the bound.
Tests: `tests/engines/simulation/test_monte_carlo.py::test_a_poor_rule_shows_in_the_gap_and_not_in_the_upper_bound`.
"""

from collections.abc import Sequence

import numpy as np

from ratesmith.arrays import Floats
from ratesmith.autodiff.tape import constant
from ratesmith.engines.simulation.longstaff_schwartz import Choices, Policy, observe_choices
from ratesmith.engines.simulation.methods import BATCHES, BLOCK
from ratesmith.engines.simulation.paths import CompiledPayoff, Simulation
from ratesmith.numerics.normals import Normals
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.numerics.threads import in_parallel

_OUTER_PATHS, _INNER_PATHS = 32, 64  # per batch, and per outer path and date


def duality_gaps(
    simulation: Simulation,
    program: CompiledPayoff,
    rule: Policy,
    smoothing: Smoothing,
    seed: int,
    batches: Sequence[int],
) -> Floats:
    """Each batch's estimate of the most that the rule can be leaving on the table.

    With V the exercise value and C the value of following the rule from the next date, that is the mean of the
    largest, over the dates in the money, of V - (V if the rule exercises, else C) + the sum of C - V over the earlier
    dates on which it exercises. C comes from inner paths that share the outer path's past. Where V is not known on
    its date, it comes from them too, and every date counts.
    """
    events, is_known = program.value_events[program.script.exercise_units], program.script.cancelling is None
    steps, noises = simulation.steps_before[events][: len(events) - is_known], simulation.model.noises
    outer = Normals(simulation.steps, noises, (seed, 2), sobol=True).next_block(BLOCK)
    inner = [
        Normals(simulation.steps[step:], noises, (seed, 3, date), True).next_block(_INNER_PATHS)
        for date, step in enumerate(steps)
    ]
    gaps, together = np.zeros(BATCHES), BLOCK // _INNER_PATHS

    def gap(batch: int) -> float:
        past = simulation.paths(outer(batch))
        observed = Choices(
            *(array[..., :_OUTER_PATHS] for array in observe_choices(simulation, program, past, smoothing))
        )
        forgone, largest = np.zeros((2, _OUTER_PATHS))
        for date, step in enumerate(steps):
            paths, regret = ((observed.value[date] > 0) | (not is_known)).nonzero()[0], np.zeros(_OUTER_PATHS)
            future = np.tile(inner[date](batch), together) if len(paths) else None
            for first in range(0, len(paths), together):
                group = np.resize(paths[first : first + together], together)
                parent = group.repeat(_INNER_PATHS)
                normals = np.concatenate([past.normals[:step, :, parent], future])
                branches = simulation.paths(normals, constant(past.raw[: events[date] + 1, :, parent]))
                later = observe_choices(simulation, program, branches, smoothing, events[date + 1] if is_known else 0)
                stopped, gains = rule.follow(later, True, date + 1)
                now = observed.value[date, parent] if is_known else later.value[date]
                regret[group] = (now - (later.value * stopped).sum(0) + gains).reshape(together, -1).mean(1)
            exercised = rule.wants(observed, date, np.ones(_OUTER_PATHS, dtype=bool))
            largest[paths] = np.maximum(largest, forgone + regret * ~exercised)[paths]
            forgone -= regret * exercised
        return float(np.maximum(largest, forgone).mean())

    gaps[list(batches)] = in_parallel(gap, batches)
    return gaps
