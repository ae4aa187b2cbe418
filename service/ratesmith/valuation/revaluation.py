"""The measures that need another market: gamma and theta."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ratesmith.engines.base import Grid
from ratesmith.market.inputs import BASIS_POINT
from ratesmith.market.market import Market
from ratesmith.market.view import View
from ratesmith.numerics.arrays import Floats, floats
from ratesmith.products.deliveries import extra_legs
from ratesmith.products.exercise import live_dates
from ratesmith.products.parts import Cash, Right
from ratesmith.products.structured_part import Structured
from ratesmith.valuation.batches import Batch, Runner
from ratesmith.valuation.planning import Task, cash_plan
from ratesmith.valuation.replies import Gamma
from ratesmith.vanilla.context import Notes

Holder = int | str  # a trade's number, or a currency where risk is for the book only


def _holders(batch: Batch) -> Sequence[Holder]:
    return [task.trade for task in batch.tasks] if batch.per_trade else [batch.tasks[0].plan.currency]


class CrossGamma:
    """Central differences of the adjoint delta, with each quote moved by one basis point and all else rebuilt."""

    def __init__(self, tasks_by_quote: dict[str, list[Task]], market: Market, runner: Runner) -> None:
        self._ids = list(tasks_by_quote)
        self._outright = np.isin(self._ids, list(market.snapshot.outright_quotes()))
        place = {name: number for number, name in enumerate(self._ids)}
        self.matrices: dict[Holder, Floats] = defaultdict(lambda: np.zeros((len(place), len(place))))
        self._replicates: dict[Holder, Floats] = defaultdict(lambda: np.zeros(1))
        for row, (name, tasks) in enumerate(tasks_by_quote.items()):
            for sign in (1, -1):
                for batch in runner.run(tasks, market.shifted({name: sign * BASIS_POINT}), with_risk=True):
                    delta = batch.risk["delta"]
                    columns = [place[name] for name in delta.names]
                    for owner, holder in enumerate(_holders(batch)):
                        self.matrices[holder][row, columns] += sign * delta.matrix[owner] / 2
                        if delta.replicates is not None and self._outright[row]:
                            self._replicates[holder] = (
                                self._replicates[holder]
                                + sign * delta.replicates[:, owner] @ self._outright[columns] / 2
                            )

    def parallel_replicates(self, holders: Sequence[Holder]) -> Floats:
        """Of the simulated part, if there is one."""
        return sum((self._replicates[holder] for holder in holders), np.zeros(1))

    def of(self, holders: Sequence[Holder]) -> Gamma:
        matrix = sum(
            (self.matrices[holder] for holder in holders if holder in self.matrices), np.zeros((len(self._ids),) * 2)
        )
        matrix = (matrix + matrix.T) / 2
        # What is left of an exact zero after differencing.
        matrix[np.abs(matrix) < 1e-8 * np.abs(matrix).max(initial=0)] = 0
        rows = ({self._ids[j]: value for j, value in enumerate(row) if value} for row in matrix.tolist())
        parallel = float(self._outright @ matrix @ self._outright)
        return {"parallel": parallel, "cross": {name: row for name, row in zip(self._ids, rows) if row}}


class Carry(NamedTuple):
    """A task as it stands on the next business day, and the cash received by then less its value today."""

    day: int
    trade: int
    task: Task | None
    amount: Floats  # by replicate
    view: View


def carries(batch: Batch, today: int) -> Iterator[Carry]:
    priced, count = batch.priced, len(batch.tasks)

    @cache
    def paid(day: int, underlying: bool) -> Floats:
        tables = priced.underlying if underlying else priced.flows
        return sum((flows.paid(today, day, count) for flows in tables), np.zeros(count))

    for owner, (task, value) in enumerate(zip(batch.tasks, batch.samples.T)):
        part, plan = priced.tomorrow.get(owner, task.part), task.plan
        day = int(part.index.calendar.advance(today, 1))
        if isinstance(plan.method, Grid) and (used := priced.details[owner].get("method")):
            # A change of the node count overnight would show as theta.
            plan = plan._replace(method=plan.method.model_copy(update={"nodes": used["nodes"]}))
        if isinstance(part, Structured):
            left, *cash_due = part.tomorrow(batch.view, owner in priced.exercised_today)
            yield Carry(day, task.trade, Task(task.trade, left, plan), paid(day, False)[owner] - value, batch.view)
            for due in cash_due:
                soon = due.legs[0].notional * (today <= due.legs[0].span.end <= day)
                yield Carry(
                    day, task.trade, Task(task.trade, due, cash_plan(plan.currency)), floats([soon]), batch.view
                )
        elif owner not in priced.exercised_today:
            if isinstance(part, Right):  # an exercise on a closed day in between is put off, not lost
                part = part._replace(dates=tuple(d._replace(day=day) if today < d.day < day else d for d in part.dates))
            yield Carry(day, task.trade, Task(task.trade, part, plan), paid(day, False)[owner] - value, batch.view)
        elif isinstance(part, Right) and part.kind != "cash_settled_european":
            cash = cash_plan(plan.currency)
            plan = cash._replace(recipe=plan.recipe) if plan.recipe.spec.own_curve else cash
            amount = part.position * paid(day, True)[owner] - value
            yield Carry(day, task.trade, Task(task.trade, _delivered(part, today), plan), amount, batch.view)
        else:
            yield Carry(day, task.trade, None, np.zeros(1), batch.view)


def _delivered(right: Right, today: int) -> Cash:
    """What an exercise today turns the trade into."""
    date = live_dates(right, today)[0]
    legs = [leg._replace(from_day=date.delivery, until=date.until) for leg in right.legs]
    return Cash(right.index, tuple(leg.scaled(right.position) for leg in legs + extra_legs(right, date, today)))


def thetas(pending: Sequence[Carry], market: Market, runner: Runner) -> dict[int, Floats]:
    """By trade and replicate."""
    result: dict[int, Floats] = defaultdict(lambda: np.zeros(1))
    groups: dict[tuple[int, str], tuple[View, list[Task]]] = {}
    for carry in pending:
        result[carry.trade] = result[carry.trade] + carry.amount
        if carry.task is not None:
            # A model with its own curve also has its own idea of today's fixings.
            recipe = carry.task.plan.recipe
            groups.setdefault((carry.day, recipe.key if recipe.spec.own_curve else ""), (carry.view, []))[1].append(
                carry.task
            )
    for (day, curves_key), (view, tasks) in groups.items():
        later = market.rolled(day, replace(view, notes=Notes()), curves_key)
        for batch in runner.run(tasks, later, with_risk=False):
            for task, value in zip(batch.tasks, batch.samples.T):
                result[task.trade] = result[task.trade] + value
    return result
