"""Theta: the change in value to the next business day with the quotes held, plus the cash paid meanwhile."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ratesmith.market.market import Market
from ratesmith.valuation import ageing
from ratesmith.valuation.batches import Batch, Runner
from ratesmith.valuation.cost import MeasureCost
from ratesmith.valuation.measures.base import Ledger, Measure, Recorder
from ratesmith.warning_log import Notice


class Carry(NamedTuple):
    """A task as today's valuation found it, and its next business day."""

    day: int
    valued: ageing.Valued


def carries(batch: Batch, today: int) -> Iterator[Carry]:
    calendars = [task.part.index.calendar for task in batch.tasks]
    next_day = {calendar: int(calendar.advance(today, 1)) for calendar in set(calendars)}
    for calendar, valued in zip(calendars, ageing.valued(batch, until=max(next_day.values()))):
        yield Carry(next_day[calendar], valued)


def thetas(pending: Iterable[Carry], market: Market, runner: Runner) -> ageing.PnlByTrade:
    by_day: dict[int, list[ageing.Valued]] = defaultdict(list)
    for carry in pending:
        by_day[carry.day].append(carry.valued)
    result = ageing.PnlByTrade(defaultdict(lambda: np.zeros(1)), [], {}, {})
    for day, valued in by_day.items():
        by_trade, assumptions, *_ = ageing.pnl_until(valued, market, day, runner)
        for trade, theta in by_trade.items():
            result.by_trade[trade] = result.by_trade[trade] + theta
        result.assumptions.extend(assumptions)
    return result


class _Theta(Recorder):
    def __init__(self, name: str, ledger: Ledger) -> None:
        super().__init__(name, ledger)
        self._carries: list[Carry] = []

    def record(self, batch: Batch) -> None:
        self._carries += carries(batch, self.ledger.market.today)

    def finish(self) -> None:
        name, ledger = self.name, self.ledger
        theta, assumptions, *_ = thetas(self._carries, ledger.market, ledger.runner)
        for number, code, detail in dict.fromkeys(assumptions):
            ledger.results[number]["warnings"].append(Notice(code=code, detail=detail))
        for currency, numbers in ledger.trades_by_currency().items():
            total = sum((theta[number] for number in numbers), np.zeros(1))
            ledger.sums[currency][name] = float(total.mean())
            ledger.keep_replicates(currency, name, total)
            for number in numbers if ledger.per_trade else ():
                ledger.results[number][name] = float(theta[number].mean())
                ledger.state_error(number, name, theta[number])


THETA = Measure("theta", recorder=_Theta, cost=lambda *_: MeasureCost(needs_risk=False, valuations=1))
