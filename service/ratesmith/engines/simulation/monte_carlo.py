"""The Monte Carlo engine: the mean of a script's deflated payoffs, with risk along the paths.

Prices: every kind of part but a quanto, under any model of the term structure.
Limits: a value has a sampling error, which the reply states, and a bias from time steps unless the model is Gaussian.
Jumps are smoothed. Exercise is by the regression of Longstaff and Schwartz (2001), which gives a lower bound; the upper
one is that of Andersen and Broadie (2004).
Tests: `tests/engines/simulation/test_monte_carlo.py` and `tests/engines/test_every_model.py`, against closed forms and
grids, and by the coverage of the errors.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ratesmith.arrays import floats
from ratesmith.engines.base import Figures, PathShards, Priced, PricingNeeds
from ratesmith.engines.simulation import common
from ratesmith.engines.simulation.accumulator import PathAccumulator
from ratesmith.engines.simulation.andersen_broadie import duality_gaps
from ratesmith.engines.simulation.estimator import Estimator
from ratesmith.engines.simulation.methods import BATCHES, BLOCK, SMALL_BLOCK, MonteCarlo
from ratesmith.engines.simulation.paths import CompiledPayoff, Simulation
from ratesmith.market.view import CurveView
from ratesmith.numerics.normals import Block
from ratesmith.numerics.statistics import standard_error
from ratesmith.numerics.threads import in_parallel
from ratesmith.products.parts import Part
from ratesmith.products.payoffs.european import european_script
from ratesmith.products.payoffs.script import Script

DEFAULT_PATHS, DEFAULT_LIMIT = 1 << 15, 1 << 22
MOST_DATES_FOR_A_BOUND = 24


def block_sizes(paths: int) -> list[int]:
    """The blocks of each batch."""
    whole, rest = divmod(-(-paths // (BATCHES * SMALL_BLOCK)) * SMALL_BLOCK, BLOCK)
    return [BLOCK] * whole + [SMALL_BLOCK] * (rest // SMALL_BLOCK)


def _wants_bound(method: MonteCarlo, program: CompiledPayoff) -> bool:
    return len(program.script.days) <= MOST_DATES_FOR_A_BOUND if method.dual_bound is None else method.dual_bound


def _simulate(
    simulation: Simulation,
    method: MonteCarlo,
    needs: PricingNeeds,
    accumulator: PathAccumulator,
    proxies: Sequence[Script],
    batches: Sequence[int],
) -> dict[int, Any]:
    """Adds these batches to the accumulator. Returns each one's sums by row, and its duality gaps."""
    estimator, target = Estimator(simulation, method, proxies), method.target_error
    by_row: dict[int, list[Any]]
    normals, by_row = estimator.normals(0), {batch: [0.0] * len(simulation.programs) for batch in batches}

    def run(block: Block, batch: int) -> None:
        accumulator.add(batch, estimator.drifted(block(batch)), partial(estimator, by_row[batch]))

    for used, size in enumerate(block_sizes(method.paths or (DEFAULT_LIMIT if target else DEFAULT_PATHS)), 1):
        in_parallel(partial(run, normals.next_block(size)), batches)
        # Sobol points are balanced at powers of two.
        if target and used.bit_count() == 1 and standard_error(accumulator.means).max() <= target:
            break
    gaps = np.zeros((len(simulation.programs), BATCHES))
    for number, rule in estimator.rules.items():
        if needs.details and _wants_bound(method, program := simulation.programs[number]):
            gaps[number] = duality_gaps(simulation, program, rule, estimator.smoothing, method.seed, batches)
    return {
        batch: {"rows": [row.tolist() for row in by_row[batch]], "gaps": gaps[:, batch].tolist()} for batch in batches
    }


def _all_batches(
    simulation: Simulation,
    method: MonteCarlo,
    needs: PricingNeeds,
    accumulator: PathAccumulator,
    proxies: Sequence[Script],
) -> list[Any]:
    """What `_simulate` returns, from other workers where they have done it."""
    shards, found = needs.shards or PathShards(), {}
    for batch in range(BATCHES):
        if (done := shards.done.get(f"{needs.name}/{batch}")) is not None:
            found[batch] = done
            accumulator.adopt(batch, done)
    if own := shards.batches or [batch for batch in range(BATCHES) if batch not in found]:
        found |= _simulate(simulation, method, needs, accumulator, proxies, own)
    for batch in shards.batches or ():
        shards.done[f"{needs.name}/{batch}"] = found[batch] | accumulator.export(batch)
    return [found[batch] for batch in sorted(found)]


def _require_payment_dates(part: Part, script: Script, today: int) -> None:
    """Or else its payment would be lost to theta and explained P&L on the day that it is made."""
    if script.coupons is None and not part.exercise_dates(today):
        name = type(part).__name__
        raise NotImplementedError(f"{name} must say when it pays: by its script's coupons, or by its exercise_dates")


def price_by_simulation(
    parts: Sequence[Part], model: object, method: MonteCarlo, view: CurveView, needs: PricingNeeds
) -> Priced:
    simulation = common.simulation_of(parts, model, method, view)
    accumulator = PathAccumulator(simulation, needs)
    proxies = [european_script(part, view, owner) for owner, part in enumerate(parts) if method.control_model]
    batches, paths = _all_batches(simulation, method, needs, accumulator, proxies), int(accumulator.paths.sum())
    used = common.method_used(method, simulation, target_error=None, paths=paths)
    figures = [Figures(method=used) for _ in parts]
    for number, (program, error) in enumerate(zip(simulation.programs, standard_error(accumulator.means))):
        script, values = program.script, accumulator.means[:, number]
        if method.target_error and error > method.target_error:
            view.warnings.add(
                number, "target_error_missed", f"the error is {error:.4g} after {paths:,} paths; raise paths"
            )
        if needs.risk and method.smoothing == "none":
            view.warnings.add(
                number, "approximation", "without smoothing, risk misses the jumps of digitals and barriers"
            )
        if needs.risk and simulation.model.risk_warning:
            view.warnings.add(number, "noisy_risk", simulation.model.risk_warning)
        if script.exercise_units is None or len(batches) < BATCHES:
            continue
        low = values * script.position
        high = low + floats([batch["gaps"][number] for batch in batches]) if _wants_bound(method, program) else None
        figures[number].bounds = common.bounds(low, high, float(values.mean()), script.position)
        if high is None and method.dual_bound is None:
            detail = f"with {len(script.days)} exercise dates it is slow; set dual_bound to get it"
            view.warnings.add(number, "no_dual_bound", detail)
    by_row = [floats(rows).sum(0) / paths for rows in zip(*(batch["rows"] for batch in batches))]
    for part, program, rows in zip(parts, simulation.programs, by_row):
        if len(rows):
            _require_payment_dates(part, program.script, view.today)
    return common.result(simulation, accumulator, by_row, figures, view.today)
