"""A book's value under many shifts of the quotes, with everything rebuilt and fitted again."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, floats, ints
from ratesmith.autodiff.tape import constant
from ratesmith.engines.base import PricingNeeds
from ratesmith.errors import RatesmithError, TooLargeError
from ratesmith.interruption import report_progress
from ratesmith.market.market import Market
from ratesmith.market.stack import Shifts
from ratesmith.valuation import ageing, pricing
from ratesmith.valuation.batches import Batch, Runner
from ratesmith.valuation.book import resolve_book
from ratesmith.valuation.cost import Costs
from ratesmith.valuation.planning import ModelSource, Task
from ratesmith.valuation.requests import PriceRequest
from ratesmith.valuation.stacks import Stacks
from ratesmith.warning_log import Notice, one_of_each

MAX_VALUES = 20_000_000  # of trades in scenarios, that a reply lists or a VaR holds at once


def quote_levels(market: Market) -> dict[str, float]:
    """Every quote as a rate or a vol."""
    levels = {name: quote.value for name, (quote, _) in market.snapshot.by_id().items()}
    for group in market.curves.groups():
        levels |= dict(zip(group.quotes.ids, group.quotes.value.tolist()))
    return levels


def curve_quotes(market: Market) -> list[str]:
    return [name for group in market.curves.groups() for name in group.quotes.ids]


class Pnl(NamedTuple):
    """Of some parts of these trades, with a row for each and a column for each of these scenarios."""

    trades: Ints
    scenarios: Ints
    amounts: Floats


class Revaluer:
    """The trades keep the dates, and the choice of calibration instruments, that they have on the market itself."""

    def __init__(self, request: PriceRequest, market: Market, records: ModelSource) -> None:
        self._request, self._market, self.ids = request, market, pricing.trade_ids(request)
        self.resolved = resolve_book(request.trades, market)
        self.tasks = pricing.planned(request, market, records, self.resolved)
        self.currencies = list({task.trade: task.plan.currency for task in self.tasks}.values())
        self.base, self._base_of = np.zeros(len(self.ids)), dict[int, float]()  # by trade, and by task
        self.warnings: list[Notice] = []  # of the values before any shift
        for batch in self._batches(market, self.tasks):
            self._keep(batch)

    def runner(self) -> Runner:
        return Runner(self._request.estimate_missing_fixings, per_trade=True, skip=False, failures={})

    def raise_if_failed(self, runner: Runner) -> None:
        if runner.failures:
            number = min(runner.failures)
            raise runner.failures[number].within(f"/trades/{number}", f"trade {self.ids[number]}")

    def _batches(self, market: Market, tasks: Sequence[Task]) -> Iterator[Batch]:
        runner = self.runner()
        yield from runner.run(tasks, market, with_risk=False)
        self.raise_if_failed(runner)

    def _keep(self, batch: Batch) -> None:
        values = batch.priced.value.value
        np.add.at(self.base, [task.trade for task in batch.tasks], values)
        self._base_of.update(zip(map(id, batch.tasks), values.tolist()))
        own = [warning for warnings in batch.view.warnings.by_owner.values() for warning in warnings]
        self.warnings = one_of_each([*self.warnings, *batch.calibrated.report(0).warnings, *own])

    def valued(self, until: int) -> list[ageing.Valued]:
        """Its tasks with their payments up to that day."""
        return [one for batch in self._batches(self._market, self.tasks) for one in ageing.valued(batch, until)]

    def pnl_until(self, valued: Sequence[ageing.Valued], day: int, later: Market | None) -> ageing.PnlByTrade:
        pinned = {number for number, trade in enumerate(self._request.trades) if trade.discount_curve}
        found = ageing.pnl_until(valued, self._market, day, runner := self.runner(), later, pinned)
        self.raise_if_failed(runner)
        return found

    def seconds(self, count: int) -> float:
        return Costs(self._market, (), self.tasks).in_scenarios(count)

    def _less_base(self, tasks: Sequence[Task], values: Floats) -> tuple[Ints, Floats]:
        base = floats([self._base_of[id(task)] for task in tasks])
        return ints([task.trade for task in tasks]), values - base[:, None]

    def blocks(self, shifts: Shifts, names: Sequence[str]) -> Iterator[Pnl]:
        """The P&L of every task in every scenario, in pieces and in no fixed order."""
        needs, done = PricingNeeds(details=False), 0
        stacks = Stacks(self._market, shifts, len(names), self._request.estimate_missing_fixings, needs)
        for stacked in stacks.run(self.tasks):
            trades, amounts = self._less_base(stacked.tasks, stacked.values)
            yield Pnl(trades, stacked.scenarios, np.where(stacked.valued, amounts, 0.0))
            done += int(stacked.valued.sum())
            report_progress(done / (len(names) * len(self.tasks)))
        for scenario, tasks in stacks.left_over():
            try:
                for batch in self._batches(stacks.shifted(scenario), tasks):
                    trades, amounts = self._less_base(batch.tasks, batch.priced.value.value[:, None])
                    yield Pnl(trades, ints([scenario]), amounts)
            except RatesmithError as error:
                raise type(error)(error.code, f"in the scenario {names[scenario]}: {error.detail}") from None
            report_progress(scenario / len(names))

    def pnl(self, shifts: Shifts, names: Sequence[str], row: Ints | None = None) -> Floats:
        """A column for each scenario; and a row for each trade, or else the sums of the trades that share a `row`."""
        if row is None and len(names) * len(self.ids) > MAX_VALUES:
            detail = f"scenarios x trades exceed the limit of {MAX_VALUES:,} for a P&L by trade; ask for the total"
            raise TooLargeError("too_large", detail)
        row = np.arange(len(self.ids)) if row is None else row
        table = np.zeros((row.max() + 1, len(names)))
        for trades, scenarios, amounts in self.blocks(shifts, names):
            rows, own = np.unique(row[trades], return_inverse=True)
            table[np.ix_(rows, scenarios)] += constant(amounts).sum_by(own, len(rows)).value
        return table
