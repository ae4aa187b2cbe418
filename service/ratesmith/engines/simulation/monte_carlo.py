"""The Monte Carlo engine. Tested against closed forms and grids, and by the coverage of its errors."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ratesmith.engines.base import Demand, Priced, Shares
from ratesmith.engines.simulation import exercise, results
from ratesmith.engines.simulation.methods import BATCHES, BLOCK, SMALL_BLOCK, MonteCarlo
from ratesmith.engines.simulation.paths import Book, Paths, Program
from ratesmith.engines.simulation.tally import Tally
from ratesmith.market.view import View
from ratesmith.numerics.arrays import Floats, floats
from ratesmith.numerics.normals import Block, Normals
from ratesmith.numerics.pathwise import Smoothing
from ratesmith.numerics.statistics import standard_error
from ratesmith.numerics.tape import Tracked, constant
from ratesmith.numerics.threads import in_parallel
from ratesmith.products.scripts import Seen

DEFAULT_PATHS, DEFAULT_LIMIT = 1 << 15, 1 << 22
MOST_DATES_FOR_A_BOUND = 24
_CONTROLS, _PILOT_BLOCKS = 4, 2
_TRAINING_NUMBERS = 1 << 25  # bounds the memory of one rule's training paths


def block_sizes(paths: int) -> list[int]:
    """The blocks of each batch."""
    whole, rest = divmod(-(-paths // (BATCHES * SMALL_BLOCK)) * SMALL_BLOCK, BLOCK)
    return [BLOCK] * whole + [SMALL_BLOCK] * (rest // SMALL_BLOCK)


class Estimator:
    """Values a book's programs on blocks of states. Exercise rules and controls are fitted on separate paths."""

    def __init__(self, book: Book, method: MonteCarlo) -> None:
        self._book, self._method = book, method
        self.smoothing = Smoothing(method.smoothing, method.smoothing_width)
        self.rules = {n: self._train(p) for n, p in enumerate(book.programs) if p.script.exercise_units is not None}
        self._slopes: dict[int, Floats] = {}
        controlled = method.sequence != "sobol" if method.control_variates is None else method.control_variates
        if controlled:
            self._fit_controls()

    def normals(self, stream: int) -> Normals:
        method, book = self._method, self._book
        return Normals(
            book.steps, book.model.noises, (method.seed, stream), method.sequence == "sobol", method.antithetic
        )

    def _train(self, program: Program) -> exercise.Rule:
        book, normals = self._book, self.normals(1)
        most = _TRAINING_NUMBERS // (len(program.script.days) * (program.regressors.shape[1] + book.model.noises + 8))
        blocks = in_parallel(
            lambda block: exercise.observe_choices(book, program, book.paths(block(0)), self.smoothing),
            [normals.next_block(BLOCK) for _ in range(max(min(self._method.training_paths, most) // BLOCK, 1))],
        )
        return exercise.Rule(exercise.Choices(*(np.concatenate(arrays, axis=-1) for arrays in zip(*blocks))))

    @staticmethod
    def _controls(program: Program, seen: Seen) -> Tracked:
        assert program.script.controls is not None
        rows = program.script.controls(seen)
        return rows.sum_by(np.arange(len(rows)) * _CONTROLS // max(len(rows), 1), _CONTROLS)

    def _fit_controls(self) -> None:
        normals = self.normals(4)
        pilot = [self._book.paths(normals.next_block(BLOCK)(0)).states for _ in range(_PILOT_BLOCKS)]
        paired = self._method.sequence != "sobol" and self._method.antithetic
        for number, program in enumerate(self._book.programs):
            if program.script.controls is None or number in self.rules:
                continue
            samples = []
            for states in pilot:
                seen = program.observe(states, self.smoothing)
                rows = np.vstack([program.script.payoffs(seen).value.sum(0), self._controls(program, seen).value])
                samples.append(rows.reshape(len(rows), 2, -1).mean(1) if paired else rows)  # a pair is one sample
            rows = np.hstack(samples)
            rows -= rows.mean(1, keepdims=True)
            if np.isfinite(rows).all() and rows[1:].std() > 1e-9 * np.abs(program.inputs.weights.value).sum():
                self._slopes[number] = np.linalg.lstsq(rows[1:].T, rows[0], rcond=1e-6)[0]

    def __call__(self, by_row: list[Any], number: int, program: Program, paths: Paths) -> list[tuple[Tracked, Floats]]:
        """Also adds the sum of each of the script's rows to `by_row`."""
        seen = program.observe(paths.states, self.smoothing)
        payoffs, position = program.script.payoffs(seen), program.script.position
        if number in self.rules:
            options = exercise.choices(self._book, program, payoffs, seen, paths)
            stopped, gains = self.rules[number].follow(options, self._method.control_variates is not False)
            by_row[number] = by_row[number] + stopped.sum(1)
            return [(payoffs, floats(stopped) * position), (constant(gains), np.full(seen.paths, -position))]
        by_row[number] = by_row[number] + payoffs.value.sum(1)
        weighted = [(payoffs, np.full(payoffs.value.shape, position))]
        if number in self._slopes:
            slopes = np.repeat(-position * self._slopes[number][:, None], seen.paths, 1)
            weighted.append((self._controls(program, seen), slopes))
        return weighted


def _wants_bound(method: MonteCarlo, program: Program) -> bool:
    return len(program.script.days) <= MOST_DATES_FOR_A_BOUND if method.upper_bound is None else method.upper_bound


def _simulate(book: Book, method: MonteCarlo, demand: Demand, tally: Tally, batches: Sequence[int]) -> dict[int, Any]:
    """Adds these batches to the tally. Returns each one's sums by row, and its duality gaps."""
    estimator, target = Estimator(book, method), method.target_error
    by_row: dict[int, list[Any]]
    normals, by_row = estimator.normals(0), {batch: [0.0] * len(book.programs) for batch in batches}

    def run(block: Block, batch: int) -> None:
        tally.add(batch, block(batch), partial(estimator, by_row[batch]))

    for used, size in enumerate(block_sizes(method.paths or (DEFAULT_LIMIT if target else DEFAULT_PATHS)), 1):
        in_parallel(partial(run, normals.next_block(size)), batches)
        # Sobol points are balanced at powers of two.
        if target and used.bit_count() == 1 and standard_error(tally.means).max() <= target:
            break
    gaps = np.zeros((len(book.programs), BATCHES))
    for number, rule in estimator.rules.items():
        if demand.details and _wants_bound(method, program := book.programs[number]):
            gaps[number] = exercise.duality_gaps(book, program, rule, estimator.smoothing, method.seed, batches)
    return {
        batch: {"rows": [row.tolist() for row in by_row[batch]], "gaps": gaps[:, batch].tolist()} for batch in batches
    }


def _all_batches(book: Book, method: MonteCarlo, demand: Demand, tally: Tally) -> list[Any]:
    """What `_simulate` returns, from other workers where they have done it."""
    shares, found = demand.shares or Shares(), {}
    for batch in range(BATCHES):
        if (done := shares.done.get(f"{demand.name}/{batch}")) is not None:
            found[batch] = done
            tally.adopt(batch, done)
    if own := shares.batches or [batch for batch in range(BATCHES) if batch not in found]:
        found |= _simulate(book, method, demand, tally, own)
    for batch in shares.batches or ():
        shares.done[f"{demand.name}/{batch}"] = found[batch] | tally.export(batch)
    return [found[batch] for batch in sorted(found)]


def price_by_simulation(
    parts: Sequence[object], model: object, method: MonteCarlo, view: View, demand: Demand
) -> Priced:
    book = results.book_of(parts, model, method, view)
    tally = Tally(book, demand)
    batches, paths = _all_batches(book, method, demand, tally), int(tally.paths.sum())
    stated = results.stated(method, book, exclude={"target_error"}) | {"paths": paths}
    details: list[dict[str, Any]] = [{"method": stated} for _ in parts]
    for number, (program, error) in enumerate(zip(book.programs, standard_error(tally.means))):
        script, values = program.script, tally.means[:, number]
        if method.target_error and error > method.target_error:
            view.notes.add(number, "target_missed", f"the error is {error:.4g} after {paths:,} paths; raise paths")
        if demand.risk and method.smoothing == "none":
            view.notes.add(number, "approximation", "without smoothing, risk misses the jumps of digitals and barriers")
        if demand.risk and book.model.risk_doubt:
            view.notes.add(number, "noisy_risk", book.model.risk_doubt)
        if script.exercise_units is None or len(batches) < BATCHES:
            continue
        low = values * script.position
        high = low + floats([batch["gaps"][number] for batch in batches]) if _wants_bound(method, program) else None
        details[number] |= results.bounds(low, high, float(values.mean()), script.position)
        if high is None and method.upper_bound is None:
            detail = f"with {len(script.days)} exercise dates it is slow; set upper_bound to get it"
            view.notes.add(number, "no_upper_bound", detail)
    by_row = [floats(rows).sum(0) / paths for rows in zip(*(batch["rows"] for batch in batches))]
    return results.result(book, tally, by_row, details, view.today)
