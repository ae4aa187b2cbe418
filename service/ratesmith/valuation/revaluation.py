"""The measures that need another market: gamma and theta."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ratesmith.engines.base import Grid
from ratesmith.market.inputs import BASIS_POINT
from ratesmith.market.market import Market
from ratesmith.numerics.arrays import Floats
from ratesmith.products.exercise import extra_legs, live_dates
from ratesmith.products.parts import Cash, Right
from ratesmith.valuation.batches import Batch, Runner
from ratesmith.valuation.planning import Task, cash_plan
from ratesmith.valuation.replies import Gamma

Holder = int | str  # a trade's number, or a currency where risk is for the book only


def _deltas(batch: Batch) -> Iterator[tuple[Holder, Floats]]:
    holders = [task.trade for task in batch.tasks] if batch.per_trade else [batch.tasks[0].plan.currency]
    yield from zip(holders, batch.risk["delta"].matrix)


class CrossGamma:
    """Central differences of the adjoint delta, with each quote moved by one basis point and all else rebuilt."""

    def __init__(self, tasks_by_quote: dict[str, list[Task]], market: Market, runner: Runner) -> None:
        self._ids = list(tasks_by_quote)
        place = {name: number for number, name in enumerate(self._ids)}
        self.matrices: dict[Holder, Floats] = defaultdict(lambda: np.zeros((len(place), len(place))))
        for row, (name, tasks) in enumerate(tasks_by_quote.items()):
            for sign in (1, -1):
                for batch in runner.run(tasks, market.shifted(name, sign * BASIS_POINT), with_risk=True):
                    columns = [place[name] for name in batch.risk["delta"].names]
                    for holder, delta in _deltas(batch):
                        self.matrices[holder][row, columns] += sign * delta / 2

    def of(self, holders: Sequence[Holder]) -> Gamma:
        matrix = sum((self.matrices[holder] for holder in holders if holder in self.matrices), np.zeros((1, 1)))
        matrix = (matrix + matrix.T) / 2
        matrix[np.abs(matrix) < 1e-8 * np.abs(matrix).max()] = 0  # what is left of an exact zero after differencing
        rows = ({self._ids[j]: value for j, value in enumerate(row) if value} for row in matrix.tolist())
        return {"parallel": float(matrix.sum()), "cross": {name: row for name, row in zip(self._ids, rows) if row}}


class Carry(NamedTuple):
    """A task as it stands on the next business day, and the cash received by then less its value today."""

    day: int
    trade: int
    task: Task | None
    amount: float


def carries(batch: Batch, today: int) -> Iterator[Carry]:
    priced, count = batch.priced, len(batch.tasks)

    @cache
    def paid(day: int, underlying: bool) -> Floats:
        tables = priced.underlying if underlying else priced.flows
        return sum((flows.paid(today, day, count) for flows in tables), np.zeros(count))

    for owner, (task, value) in enumerate(zip(batch.tasks, priced.value.value.tolist())):
        part = task.part
        day = int(part.index.calendar.advance(today, 1))
        if isinstance(method := task.plan.method, Grid) and "method" in priced.details[owner]:
            # A change of the node count overnight would show as theta.
            pinned = method.model_copy(update={"nodes": priced.details[owner]["method"]["nodes"]})
            task = task._replace(plan=task.plan._replace(method=pinned))
        if owner not in priced.exercised_today:
            if isinstance(part, Right):  # an exercise on a closed day in between is put off, not lost
                dates = tuple(date._replace(day=day) if today < date.day < day else date for date in part.dates)
                task = task._replace(part=part._replace(dates=dates))
            yield Carry(day, task.trade, task, float(paid(day, False)[owner]) - value)
        elif isinstance(part, Right) and part.kind != "cash_settled_european":
            # From tomorrow on, the trade is what was delivered.
            date = live_dates(part, today)[0]
            legs = [leg._replace(from_day=date.delivery, until=date.until) for leg in part.legs]
            delivered = Cash(
                part.index, tuple(leg.scaled(part.position) for leg in legs + extra_legs(part, date, today))
            )
            plan = cash_plan(task.plan.currency)
            plan = plan._replace(recipe=task.plan.recipe) if task.plan.recipe.spec.own_curve else plan
            yield Carry(
                day,
                task.trade,
                Task(task.trade, delivered, plan),
                part.position * float(paid(day, True)[owner]) - value,
            )
        else:
            yield Carry(day, task.trade, None, 0.0)


def thetas(pending: Sequence[Carry], market: Market, runner: Runner) -> dict[int, float]:
    result: dict[int, float] = defaultdict(float)
    by_day: dict[int, list[Task]] = defaultdict(list)
    for carry in pending:
        result[carry.trade] += carry.amount
        if carry.task is not None:
            by_day[carry.day].append(carry.task)
    for day, tasks in by_day.items():
        for batch in runner.run(tasks, market.rolled(day, runner.estimate_fixings), with_risk=False):
            for task, value in zip(batch.tasks, batch.priced.value.value.tolist()):
                result[task.trade] += value
    return result
