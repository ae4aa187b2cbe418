"""Values tasks under many shifts of a market's quotes, in blocks of scenarios and on all the cores.

Scenarios, VaR and gamma are all this one call. What a stack cannot value is left over, for one market at a time.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask
from ratesmith.calibration.hull_white_bootstrap import BootstrappedModels
from ratesmith.engines.analytic.discounting import NettedCash
from ratesmith.engines.base import PricingNeeds
from ratesmith.interruption import checkpoint
from ratesmith.market.market import Market
from ratesmith.market.stack import MarketStack, Shifts, has_usable_vols
from ratesmith.numerics.threads import CORES, in_parallel, in_waves
from ratesmith.valuation.batches import attempt
from ratesmith.valuation.grouping import Group, can_stack, grouped
from ratesmith.valuation.measures.first_order import Sensitivities
from ratesmith.valuation.planning import Task

# These bound a thread's memory: the scenarios of a stack, and the numbers in the tables of a batch on it.
_MOST_SCENARIOS, _MOST_NUMBERS = 64, 600_000
_FEWEST_FOR_A_THREAD = 8


class Stacked(NamedTuple):
    """`values` have a row for each task and a column for each of the `scenarios`. Only those that are `valued` count.

    `delta` has the rows of `Scenarios`: of each task, or of them all together if risk is not wanted by trade.
    """

    tasks: Sequence[Task]
    scenarios: Ints
    values: Floats
    valued: Mask
    delta: Sensitivities | None = None


class _Block(NamedTuple):
    scenarios: Ints
    market: MarketStack


class _Work(NamedTuple):
    group: Group
    netted: NettedCash | None = None


class Stacks:
    """Iterate `run`, and then `left_over`."""

    def __init__(self, market: Market, shifts: Shifts, count: int, estimate_fixings: bool, needs: PricingNeeds) -> None:
        self._market, self._shifts, self._count = market, shifts, count
        self._estimate_fixings, self._needs = estimate_fixings, needs
        self._left: list[tuple[Sequence[Task], Ints]] = []  # with their scenarios

    def run(self, tasks: Sequence[Task]) -> Iterator[Stacked]:
        every = np.arange(self._count)
        in_whole_waves = math.ceil(self._count / (_MOST_SCENARIOS * CORES)) * CORES
        blocks = np.array_split(every, max(min(in_whole_waves, self._count // _FEWEST_FOR_A_THREAD), 1))
        work = list(self._batches(tasks, len(blocks[0]), every)) if self._count else []
        has_options = not all(one.group.plan.is_cash for one in work)
        usable = has_usable_vols(self._market, self._shifts if has_options else {}, self._count)
        for first in range(0, len(blocks) if work else 0, CORES):
            stacks = in_parallel(self._block, blocks[first : first + CORES], CORES)
            # Neighbours are on different stacks, so that no two threads fit the same smiles.
            units = [(one, block) for one in work for block in stacks]
            for (one, block), (found, left) in zip(units, in_waves(lambda unit: self._value(*unit), units)):
                is_usable = block.market.curves.solved & (usable[block.scenarios] | one.group.plan.is_cash)
                self._left.append((left, block.scenarios))
                for stacked in found:
                    yield self._checked(stacked, is_usable)
            for block in stacks:
                block.market.release()

    def left_over(self) -> Iterator[tuple[int, list[Task]]]:
        """Each scenario that has tasks still to be valued, with those."""
        by_scenario: dict[int, list[Sequence[Task]]] = {}
        for tasks, scenarios in self._left:
            for scenario in scenarios.tolist() if tasks else ():
                by_scenario.setdefault(scenario, []).append(tasks)
        for scenario in sorted(by_scenario):
            yield scenario, [task for tasks in by_scenario[scenario] for task in tasks]

    def shifted(self, scenario: int) -> Market:
        moves = ((name, float(column[scenario])) for name, column in self._shifts.items())
        return self._market.shifted({name: shift for name, shift in moves if shift})

    def _batches(self, tasks: Sequence[Task], scenarios: int, every: Ints) -> Iterator[_Work]:
        for group in grouped(tasks, self._market):
            is_plain = group.plan.is_plain_cash
            fit = [can_stack(task, self._market) for task in group.tasks[: 1 if is_plain else None]]
            takes = np.broadcast_to(fit, len(group.tasks))
            self._left.append((group.chosen(np.flatnonzero(~takes)).tasks, every))
            if not takes.any():
                continue
            if is_plain and not self._needs.risk:
                view = self._market.curves.view(self._estimate_fixings)
                for places, netted in NettedCash.in_blocks([task.part for task in group.tasks], view):
                    yield _Work(group.chosen(places), netted)
            else:
                stacked = group.chosen(np.flatnonzero(takes))
                yield from map(_Work, stacked.batches(self._market.today, _MOST_NUMBERS / scenarios))

    def _block(self, scenarios: Ints) -> _Block:
        own = slice(scenarios[0], scenarios[-1] + 1)
        shifts = {name: column[own] for name, column in self._shifts.items()}
        return _Block(scenarios, MarketStack(self._market, shifts, len(scenarios)))

    def _value(self, work: _Work, block: _Block) -> tuple[list[Stacked], list[Task]]:
        checkpoint()
        if not block.market.curves.solved.any():
            return [], work.group.tasks
        if work.netted is not None:
            with np.errstate(all="ignore"):
                values = work.netted.values(work.netted.coupons(block.market.curves.view()))
            return [Stacked(work.group.tasks, block.scenarios, values, np.isfinite(values))], []
        batches, left = attempt(work.group, block.market, self._estimate_fixings, self._needs)
        found = []
        for batch in batches:
            values, models = batch.priced.value.value.reshape(len(batch.tasks), -1), batch.calibrated
            valued = models.solved if isinstance(models, BootstrappedModels) else np.ones(values.size, dtype=bool)
            delta = batch.risk.get("delta") if self._needs.risk else None
            found.append(Stacked(batch.tasks, block.scenarios, values, valued.reshape(values.shape), delta))
        return found, left

    def _checked(self, stacked: Stacked, is_usable: Mask) -> Stacked:
        self._left.append((stacked.tasks, stacked.scenarios[~is_usable]))
        missed = ~stacked.valued & is_usable
        for row in np.flatnonzero(missed.any(1)).tolist():
            self._left.append(([stacked.tasks[row]], stacked.scenarios[missed[row]]))
        return stacked._replace(valued=stacked.valued & is_usable)
