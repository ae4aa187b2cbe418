"""Carries resolved parts from one day to a later one: what they become, and what they pay on the way.

Theta and explained P&L are both this, and differ only in the market at the end. A part is valued again on each day on
which it may be exercised, and on the eve of each payment whose amount was not yet known.
Tested against the later prices of the trades that the parts turn into, in tests/valuation/test_ageing.py.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, ints
from ratesmith.autodiff.tape import constant
from ratesmith.calibration.fitting import calibrated_model
from ratesmith.cashflows.coupons import Coupons
from ratesmith.cashflows.futures import last_trading_day
from ratesmith.conventions.dates import iso
from ratesmith.engines.base import Grid
from ratesmith.engines.cashflows import Flows
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.interruption import checkpoint
from ratesmith.market.curves import Curves
from ratesmith.market.market import Market
from ratesmith.market.passage import Passage
from ratesmith.market.rolling import SwapRates
from ratesmith.market.view import CurveView
from ratesmith.products.parts import Part
from ratesmith.products.parts.protocol import with_discount_curve
from ratesmith.valuation.batches import Batch, Runner
from ratesmith.valuation.cost import Costs
from ratesmith.valuation.planning import Task, cash_plan, cash_under, is_convex

_STOP_SECONDS = 0.03  # to build the market of a day in between


class Payment(NamedTuple):
    day: int
    amount: float
    is_known: bool  # or else it is projected


class Valued(NamedTuple):
    """A task as one day's valuation found it."""

    task: Task
    value: Floats  # by replicate
    is_exercised: bool  # on that day
    payments: Sequence[Payment]
    view: CurveView


class Assumption(NamedTuple):
    """What was taken to have happened to a trade, where the two markets do not tell."""

    trade: int
    code: str
    detail: str


class PnlByTrade(NamedTuple):
    by_trade: dict[int, Floats]  # by replicate
    assumptions: list[Assumption]
    cash: dict[int, float]  # that was paid on the way
    left: dict[int, float]  # the value at the end


def valued(batch: Batch, until: int) -> Iterator[Valued]:
    """With the payments up to the day `until`."""
    priced, payments = batch.priced, defaultdict(list)
    for flows in priced.flows:
        coupons = flows.values.coupons
        days = coupons.terms.payment
        if len(due := np.flatnonzero((days > batch.view.today) & (days <= until))):
            is_known = ~coupons.projected & (flows.option_rate is None)
            columns = (column[due].tolist() for column in (coupons.owner, days, flows.amounts, is_known))
            for owner, *payment in zip(*columns):
                payments[owner].append(Payment(*payment))
    for owner, (task, value) in enumerate(zip(batch.tasks, batch.samples.T)):
        method = task.plan.method
        if isinstance(method, Grid) and isinstance(used := priced.figures[owner].method, Grid):
            # A change of the node count on the way would show as P&L.
            task = task._replace(plan=task.plan._replace(method=method.model_copy(update={"nodes": used.nodes})))
        yield Valued(task, value, owner in priced.exercised_today, payments.get(owner, ()), batch.view)


def pnl_until(
    book: Sequence[Valued],
    market: Market,
    day: int,
    runner: Runner,
    later: Market | None = None,
    pinned: Container[int] = (),
    holds_options: bool = False,
) -> PnlByTrade:
    """The value on `day`, plus the cash paid by then, less the value on `market`.

    The value on `day` is on `later`, or else on today's quotes. Trades that fail are left in the runner's `failures`.
    Those that are `pinned` name their discount curve, and the others take the one that `later` chooses.
    With `holds_options`, only those that are settled in cash are exercised on the way.
    """
    # A model with its own curve also has its own idea of the fixings to come.
    by_curves: dict[str, list[Valued]] = defaultdict(list)
    for one in book:
        calibration = one.task.plan.calibration
        by_curves[calibration.key if calibration.spec.own_curve else ""].append(one)

    found = PnlByTrade(defaultdict(lambda: np.zeros(1)), [], defaultdict(float), defaultdict(float))
    for curves_key, own in by_curves.items():
        passage = Passage(market, day, own[0].view, later, curves_key, swap_rates_of(own))
        aged = Aged(own, passage, runner, holds_options)
        for trade, paid in aged.cash:
            found.cash[trade] += float(np.mean(paid))
        amounts = [*aged.cash, *((one.task.trade, -one.value) for one in own)]
        tasks = aged.tasks
        if later is not None:
            tasks = [task if task.trade in pinned else _discounted_as_on(later, market, task) for task in tasks]
        elif passage.end.is_at_forwards:
            detail = f"today's quotes build no curves on {iso(day)}, so theta takes those that today's curves imply"
            found.assumptions.extend(Assumption(task.trade, "approximation", detail) for task in tasks)
        for batch in runner.run(tasks, passage.end, with_risk=False):
            for task, value in zip(batch.tasks, batch.samples.T):
                amounts.append((task.trade, value))
                (found.cash if _is_settled(task.part, day) else found.left)[task.trade] += float(value.mean())
        for trade, amount in amounts:
            found.by_trade[trade] = found.by_trade[trade] + amount
        found.assumptions.extend(aged.assumptions)
    return found


def _is_settled(part: Part, day: int) -> bool:
    """Whether it is a future whose last day has passed, so that its value is a margin that has been paid."""
    leg = part.legs[0]
    return leg.rule.settlement == "margin" and leg.rule.kind == "float" and last_trading_day(leg) < day


def swap_rates_of(book: Sequence[Valued]) -> SwapRates:
    return frozenset((name, tenor) for one in book for name, tenor in one.task.part.reference_rates if tenor)


def _discounted_as_on(later: Market, market: Market, task: Task) -> Task:
    currency, calibration = task.plan.currency, task.plan.calibration
    if not later.curves.has_currency(currency):
        return task  # which fails there, under its own name
    old, new = (own.curves.discount_index(currency).curve for own in (market, later))
    if old == new:
        return task
    if calibration.part is not None:
        calibration = replace(calibration, part=with_discount_curve(calibration.part, old, new))
        task = task._replace(plan=task.plan._replace(calibration=calibration))
    return task._replace(part=with_discount_curve(task.part, old, new))


def seconds(book: Sequence[Valued], market: Market, day: int) -> float:
    """An estimate of the work of `pnl_until`."""
    costs, total, rebuilt = Costs(market, (), [one.task for one in book]), 0.0, {day}
    for one in book:
        stops = {*_exercise_days(one.task, market.today, day), *_eves(one, day)}
        total += (len(stops) + 1) * costs.of(one.task)
        rebuilt |= stops
        rebuilt.update(one.task.part.look_days(one.view, day))
    return total + _STOP_SECONDS * len(rebuilt)


def _exercise_days(task: Task, after: int, before: int) -> list[int]:
    per_year = task.plan.method.setting("exercises_per_year")
    return [date.day for date in task.part.exercise_dates(after, per_year) if after < date.day < before]


def _eves(one: Valued, until: int) -> list[int]:
    """The business day before each payment that is still projected, by which its rate has fixed."""
    calendar = one.task.part.index.calendar
    return [int(calendar.advance(day, -1)) for day, _, is_known in one.payments if day <= until and not is_known]


class _DaysOfATask:
    """A passage as one task's part sees it: its `PassingDays`."""

    def __init__(self, one: Valued, passage: Passage, runner: Runner, assumptions: list[Assumption]) -> None:
        self._one, self._passage, self._runner, self._assumptions = one, passage, runner, assumptions
        self.first_day, self.last_day = passage.first_day, passage.last_day

    @property
    def last_curves(self) -> Curves:
        return self._passage.end.curves

    def view(self, day: int) -> CurveView:
        if day == self.first_day:
            return self._one.view
        market, calibration = self._passage.on(day, forwards_fill_gaps=True), self._one.task.plan.calibration
        view = market.curves.view(self._runner.estimate_fixings)
        if not calibration.spec.own_curve:
            return view
        return calibration.view_of(calibrated_model(calibration, market)[0].model, view)

    def fixing(self, name: str, day: int) -> float | None:
        return self._passage.fixing(name, day)

    def assume(self, day: int, detail: str) -> None:
        """What happens today is no assumption: today's price already stands on it."""
        if day > self.first_day:
            self._assumptions.append(Assumption(self._one.task.trade, "expired_between", detail))


class Aged:
    """A book at the end of a passage: the `tasks` that are left, and the `cash` that each trade has received."""

    def __init__(self, book: Sequence[Valued], passage: Passage, runner: Runner, holds_options: bool = False) -> None:
        self.tasks: list[Task] = []
        self.cash: list[tuple[int, Floats | float]] = []
        self.assumptions: list[Assumption] = []
        self._passage, self._runner, self._holds_options = passage, runner, holds_options
        self._waiting: dict[int, list[Task]] = defaultdict(list)  # by the day on which they are next valued
        rolled = [one for given in book if (one := self._rolled(given))]
        if passage.last_day == passage.first_day:
            self.tasks = [one.task for one in rolled]
            return
        self._pass(passage.first_day, rolled, [])
        while self._waiting:
            checkpoint()
            day = min(self._waiting)
            deciding, paying = list[Task](), list[Task]()
            for task in self._waiting.pop(day):
                (deciding if _exercise_days(task, day - 1, day + 1) else paying).append(task)
            self._pass(day, self._value(deciding, day, fixed=False), paying)

    def _rolled(self, one: Valued) -> Valued | None:
        """With what needs no model, such as the hit of a barrier. None if the trade fails."""
        try:
            part = one.task.part.rolled(_DaysOfATask(one, self._passage, self._runner, self.assumptions))
        except UnavailableError:
            raise
        except RatesmithError as error:
            self._runner.failures.setdefault(one.task.trade, error)
            return None
        return one if part is one.task.part else one._replace(task=one.task._replace(part=part))

    def _pass(self, day: int, deciding: Sequence[Valued], paying: Sequence[Task]) -> None:
        """Takes the day's decisions, and sends what is left on to its next stop. Payments need the day's fixings."""
        may_fix = day > self._passage.first_day or self._passage.later is not None
        again = list(paying)
        for one in deciding:
            if (delivered := self._decide(one, day)) is not None:
                again += delivered
            elif may_fix and any(eve <= day for eve in _eves(one, self._passage.last_day)):
                again.append(one.task)
            else:
                self._carry(one, day)
        for one in self._value(again, day, fixed=True):
            self._carry(one, day)

    def _decide(self, one: Valued, day: int) -> list[Task] | None:
        """What takes the task's place, if it is exercised or ends on this day."""
        task, part = one.task, one.task.part
        dates = part.exercise_dates(day)
        if not dates or (dates[0].day > day and not one.is_exercised):
            return None
        if self._holds_options and part.decided(one.view, is_worth_exercising=True).left:
            return None
        is_exercised, left = part.decided(one.view, one.is_exercised)
        days = _DaysOfATask(one, self._passage, self._runner, self.assumptions)
        if left is None:
            days.assume(day, "it is taken as held on a date on which it could be exercised")
            return None
        days.assume(day, f"it is taken as {'exercised' if is_exercised else 'not exercised'} on {iso(day)}")
        if not left:  # its value is paid: a cash settlement, a rebate or nothing
            self.cash.append((task.trade, one.value))
        return [self._task_of(own, task, day) for own in left]

    @staticmethod
    def _task_of(part: Part, origin: Task, day: int) -> Task:
        if part.kind != "linear":
            return origin._replace(part=part)
        if origin.plan.takes_convexity and is_convex(part, day):
            return Task(origin.trade, part, cash_under(origin.plan))
        plan, calibration = cash_plan(origin.plan.currency), origin.plan.calibration
        return Task(origin.trade, part, plan._replace(calibration=calibration) if calibration.spec.own_curve else plan)

    def _carry(self, one: Valued, day: int) -> None:
        """Up to the next day on which the task must be valued."""
        task, stop = one.task, self._passage.last_day
        if one.payments:
            stop = min([stop, *(eve for eve in _eves(one, stop) if eve > day)])
        stop = min([stop, *_exercise_days(task, day, stop)])
        for payment in one.payments:
            if payment.day <= stop:
                self.cash.append((task.trade, self._amount(payment, one)))
        if stop < self._passage.last_day:
            self._waiting[stop].append(task)
        else:
            self.tasks.append(task)

    def _amount(self, payment: Payment, one: Valued) -> float:
        """An FRA without a fixing lag is still projected on its eve, since it fixes on the day that it pays."""
        part = one.task.part
        if payment.is_known or part.legs[0].rule.settlement != "advance":
            return payment.amount
        values = Coupons(part.legs, ints([0]), one.view).value(one.view)
        fixing = self._passage.fixing(part.index.name, int(values.coupons.rates.fixing[0]))
        return payment.amount if fixing is None else float(Flows(values._replace(rate=constant([fixing]))).amounts[0])

    def _value(self, tasks: Sequence[Task], day: int, fixed: bool, forwards_fill_gaps: bool = False) -> list[Valued]:
        if not tasks:
            return []
        runner = Runner(self._runner.estimate_fixings, per_trade=True, skip=True, failures={})
        batches = runner.run(tasks, self._passage.on(day, fixed, forwards_fill_gaps), with_risk=False)
        found = [one for batch in batches for one in valued(batch, self._passage.last_day)]
        lacking = set()
        for trade, error in runner.failures.items():
            if error.code == "missing_fixing" and not forwards_fill_gaps:
                lacking.add(trade)
                detail = "fixings that the later market lacks are taken at today's forwards"
                self.assumptions.append(Assumption(trade, "estimated_fixing", detail))
            else:
                self._runner.failures.setdefault(trade, error)
        found = [one for one in found if one.task.trade not in runner.failures]
        retried = [task for task in tasks if task.trade in lacking]
        return found + self._value(retried, day, fixed, forwards_fill_gaps=True)
