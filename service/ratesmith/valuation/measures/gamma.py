"""Gamma: second derivatives to the curves' quotes."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask, ints
from ratesmith.calibration.quoted import matching
from ratesmith.engines.base import PricingNeeds
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.quote_vectors import BASIS_POINT
from ratesmith.market.stack import Shifts
from ratesmith.valuation.batches import Batch
from ratesmith.valuation.cost import MeasureCost
from ratesmith.valuation.measures.base import Ledger, Measure, Recorder
from ratesmith.valuation.measures.bucketed import named_rows
from ratesmith.valuation.measures.first_order import Sensitivities
from ratesmith.valuation.planning import Task
from ratesmith.valuation.replies import Gamma
from ratesmith.valuation.requests import PriceRequest
from ratesmith.valuation.stacks import Stacks

Holder = int | str  # a trade's number, or a currency where risk is for the book only
Direction = Sequence[str]  # the quotes that move together


class DeltaChanges:
    """Central differences of the adjoint delta, for a move of one basis point in each direction, with all else rebuilt.

    `matrices` have a row for each direction and a column for each of the `ids`. For the part that is simulated,
    `replicates` have the rows' sums over the outright quotes, with a column for each replicate.
    """

    def __init__(
        self,
        ids: Sequence[str],
        directions: Sequence[Direction],
        tasks: Sequence[Task],
        reads: Mapping[int, Set[str]],
        ledger: Ledger,
    ) -> None:
        """`reads` has the quotes that each task may depend on, by its `id`."""
        self._per_trade, self._place = ledger.per_trade, {name: place for place, name in enumerate(ids)}
        self.outright = np.isin(ids, list(ledger.market.snapshot.outright_quotes()))
        self.matrices: dict[Holder, Floats] = defaultdict(lambda: np.zeros((len(directions), len(ids))))
        self.replicates: dict[Holder, Floats] = {}
        self._directions = len(directions)

        # Scenario 2k is direction k upward, and scenario 2k + 1 downward.
        shifts: Shifts = defaultdict(lambda: np.zeros(2 * len(directions)))
        for row, names in enumerate(directions):
            for name in names:
                shifts[name][2 * row : 2 * row + 2] = BASIS_POINT, -BASIS_POINT
        needs = PricingNeeds(risk=True, per_trade=ledger.per_trade, details=False)
        stacks = Stacks(ledger.market, dict(shifts), 2 * len(directions), ledger.runner.estimate_fixings, needs)
        for stacked in stacks.run(tasks):
            if stacked.delta is not None:
                self._add(stacked.tasks, stacked.scenarios, stacked.delta, stacked.valued[0])
        for scenario, left in stacks.left_over():
            moved = [task for task in left if not reads[id(task)].isdisjoint(directions[scenario // 2])]
            for batch in ledger.runner.run(moved, stacks.shifted(scenario), with_risk=True):
                self._add(batch.tasks, ints([scenario]), batch.risk["delta"], np.ones(1, dtype=bool))

    def _add(self, tasks: Sequence[Task], scenarios: Ints, delta: Sensitivities, counts: Mask) -> None:
        holders: Sequence[Holder] = [task.trade for task in tasks] if self._per_trade else [tasks[0].plan.currency]
        columns, weights = [self._place[name] for name in delta.names], np.zeros((self._directions, len(scenarios)))
        weights[scenarios // 2, np.arange(len(scenarios))] = counts * (0.5 - scenarios % 2)
        changes = weights @ delta.matrix.reshape(len(holders), len(scenarios), -1)
        for owner, holder in enumerate(holders):
            self.matrices[holder][:, columns] += changes[owner]
            if delta.replicates is not None:
                change = weights * (delta.replicates[:, owner] @ self.outright[columns])
                self.replicates[holder] = self.replicates.get(holder, 0.0) + change

    def of(self, holders: Sequence[Holder]) -> tuple[Floats, Floats]:
        """The sums of their matrices, and of their replicates."""
        matrices = (self.matrices[holder] for holder in holders if holder in self.matrices)
        replicates = (self.replicates[holder] for holder in holders if holder in self.replicates)
        return sum(matrices, np.zeros((self._directions, len(self._place)))), sum(
            replicates, np.zeros((self._directions, 1))
        )


class _SecondOrder(Recorder):
    """Each currency's trades are moved in the quotes that they read, so that no other quote costs them anything."""

    def __init__(self, name: str, ledger: Ledger) -> None:
        super().__init__(name, ledger)
        self._tasks: dict[str, list[Task]] = defaultdict(list)  # by currency
        self._ids: dict[str, dict[str, None]] = defaultdict(dict)
        self._reads: dict[int, Set[str]] = {}

    def record(self, batch: Batch) -> None:
        if "delta" in batch.risk:
            self._tasks[currency := batch.tasks[0].plan.currency] += batch.tasks
            self._ids[currency] |= dict.fromkeys(batch.risk["delta"].names)
            self._reads |= dict.fromkeys(map(id, batch.tasks), frozenset(batch.risk["delta"].names))

    @abstractmethod
    def _directions(self, ids: list[str], outright: list[str]) -> list[Direction]: ...

    @abstractmethod
    def _figure(self, ids: list[str], changes: DeltaChanges, holders: Sequence[Holder]) -> tuple[Any, Floats]:
        """With the replicates of its parallel gamma."""

    def finish(self) -> None:
        name, ledger = self.name, self.ledger
        outright = ledger.market.snapshot.outright_quotes()
        for currency, numbers in ledger.trades_by_currency().items():
            ids = list(self._ids[currency])
            directions = self._directions(ids, [quote for quote in ids if quote in outright])
            changes = DeltaChanges(ids, directions, self._tasks[currency], self._reads, ledger)
            ledger.sums[currency][name], replicates = self._figure(
                ids, changes, numbers if ledger.per_trade else [currency]
            )
            ledger.keep_replicates(currency, name, replicates)
            for number in numbers if ledger.per_trade else ():
                ledger.results[number][name], replicates = self._figure(ids, changes, [number])
                ledger.state_error(number, name, replicates)


class _ParallelGamma(_SecondOrder):
    def _directions(self, ids: list[str], outright: list[str]) -> list[Direction]:
        return [outright]

    def _figure(self, ids: list[str], changes: DeltaChanges, holders: Sequence[Holder]) -> tuple[float, Floats]:
        matrix, replicates = changes.of(holders)
        return float(matrix[0] @ changes.outright), replicates[0]


class _Gamma(_SecondOrder):
    """Of chosen quotes, the matrix does not hold the parallel gamma, which then takes one more direction."""

    def __init__(self, name: str, ledger: Ledger) -> None:
        super().__init__(name, ledger)
        self._chosen = chosen_quotes(ledger.request, ledger.market)

    def _singly(self, ids: list[str]) -> list[int]:
        return [place for place, name in enumerate(ids) if self._chosen is None or name in self._chosen]

    def _directions(self, ids: list[str], outright: list[str]) -> list[Direction]:
        return [*([ids[place]] for place in self._singly(ids)), *[outright] * (self._chosen is not None)]

    def _figure(self, ids: list[str], changes: DeltaChanges, holders: Sequence[Holder]) -> tuple[Gamma, Floats]:
        (rows, replicates), singly = changes.of(holders), self._singly(ids)
        matrix = rows[: len(singly), singly]
        matrix = (matrix + matrix.T) / 2
        matrix[np.abs(matrix) < 1e-8 * np.abs(rows).max(initial=0)] = 0  # what is left of an exact zero
        if self._chosen is None:
            parallel, replicates = changes.outright @ matrix @ changes.outright, changes.outright @ replicates
        else:
            parallel, replicates = rows[-1] @ changes.outright, replicates[-1]
        names = [ids[place] for place in singly]
        named = named_rows(Sensitivities(names, matrix))
        return {"parallel": float(parallel), "cross": {name: row for name, row in zip(names, named) if row}}, replicates


def chosen_quotes(request: PriceRequest, market: Market) -> set[str] | None:
    if request.gamma_quotes is None:
        return None
    ids = [quote.id_on(curve.index) for curve in market.snapshot.curves for quote in curve.quotes]
    try:
        return matching(request.gamma_quotes, ids, "gamma_quotes")
    except RatesmithError as error:
        raise error.within("/gamma_quotes") from None


def _gamma_cost(request: PriceRequest, market: Market) -> MeasureCost:
    if (chosen := chosen_quotes(request, market)) is None:
        return MeasureCost(needs_risk=True, markets_per_curve_quote=2)
    return MeasureCost(needs_risk=True, markets=2 * len(chosen) + 2)


GAMMA = Measure("gamma", recorder=_Gamma, cost=_gamma_cost)
PARALLEL_GAMMA = Measure(
    "parallel_gamma", recorder=_ParallelGamma, cost=lambda *_: MeasureCost(needs_risk=True, markets=2)
)
