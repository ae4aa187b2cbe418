"""Estimates of a request's work, in seconds of one core. They are good to a factor of about three.

They decide what is too long for a direct request, and how a job is cut up.
"""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from ratesmith.engines.base import Grid
from ratesmith.engines.simulation.methods import MonteCarlo
from ratesmith.engines.simulation.monte_carlo import DEFAULT_PATHS, MOST_DATES_FOR_A_BOUND
from ratesmith.engines.simulation.paths import MAX_STEPS
from ratesmith.errors import TooLargeError
from ratesmith.market.market import Market
from ratesmith.models.simulator import STEPS_PER_YEAR
from ratesmith.products.parts.workload import Workload, periods_left
from ratesmith.valuation.grouping import by_plan, can_stack, own_right
from ratesmith.valuation.planning import Plan, Task, is_convex

_CASH, _CLOSED_FORM, _GRID_DATE, _FIT, _FIT_INSTRUMENT, _REBUILD = 5e-5, 3e-4, 5e-4, 0.01, 2e-3, 0.01
_CONVEX_COUPON, _SURFACE_QUOTE = 1e-4, 5e-4
# In one scenario of a stack: a netted swap, any other closed form, a date of a grid, a co-terminal, and the market.
_STACKED_CASH, _STACKED_FORM, _STACKED_DATE, _BOOTSTRAPPED, _STACKED_MARKET = 3e-7, 1e-5, 6e-5, 2e-5, 1e-4
_STACKED_VOLS = 1e-3  # the smiles and the caplet vols of one scenario
_PATH_STEP, _PATH_TERM = 6e-8, 5e-9

WITH_RISK = 2.5  # a valuation with its reverse sweep, in valuations


def _rounded(seconds: float) -> str:
    return f"{seconds:,.0f}" if seconds >= 10 else f"{seconds:.2g}"


def refuse_above(seconds: float, limit: float, remedy: str) -> None:
    if seconds > limit:
        detail = f"the request would take about {_rounded(seconds)} s, and the limit is {_rounded(limit)} s; {remedy}"
        raise TooLargeError("too_expensive", detail)


def _workload(task: Task, today: int) -> Workload:
    """A model that steps between events adds those steps."""
    part, method = task.part, task.plan.method
    workload = part.workload(today, method.setting("exercises_per_year"))
    if not task.plan.calibration.spec.effort.is_stepped:
        return workload
    years = max((part.last_fixing or part.legs[0].span.end) - today, 0) / 365
    steps = years * (method.setting("steps_per_year") or STEPS_PER_YEAR)
    return workload._replace(events=workload.events + steps)


def _simulation(workload: Workload, plan: Plan, shared_steps: float) -> float:
    """Risk and exercise rules take each trade through the whole time grid of its book: `shared_steps`."""
    dates = workload.exercises
    method, paths, moves = plan.method, 2.0**19, max(workload.events, shared_steps, 4)
    if isinstance(method, MonteCarlo):
        paths = method.paths or DEFAULT_PATHS * (8 if method.target_error else 1)
        if workload.is_callable:
            moves += 2 * dates
            nested = method.dual_bound or (method.dual_bound is None and dates <= MOST_DATES_FOR_A_BOUND)
            paths += 3 * method.training_paths + 12_000 * dates * nested
    elif branches := method.setting("branches"):
        paths = 16.0 * min(branches ** min(dates, 5), 1 << 20)
    effort = plan.calibration.spec.effort
    return paths * (moves * effort.step * _PATH_STEP + workload.bonds * effort.bond * _PATH_TERM)


def _grid_dates(workload: Workload, method: Grid, factors: int) -> float:
    """In dates of one factor on 65 nodes."""
    dates = workload.exercises
    nodes = method.nodes or (65 if dates <= 30 else 129 if dates <= 120 else 257)
    return dates * (max(nodes, 65) / 65) ** 1.7 * factors**2


def _stacked(task: Task, workload: Workload) -> float:
    """In one scenario of a stack."""
    plan, factors = task.plan, task.plan.calibration.spec.rate_factors
    if plan.is_cash:
        return _STACKED_CASH
    fit = _BOOTSTRAPPED * workload.instruments * (plan.calibration.part is not None)
    if isinstance(plan.method, Grid):
        return fit + _grid_dates(workload, plan.method, factors) * (_STACKED_DATE if factors == 1 else _GRID_DATE)
    return fit + _STACKED_FORM * plan.calibration.spec.effort.option * factors**2


def _once(task: Task, workload: Workload, today: int, shared_steps: float) -> float:
    plan, part, spec = task.plan, task.part, task.plan.calibration.spec
    if plan.engine.simulates:
        seconds = _simulation(workload, plan, shared_steps)
    elif workload.integrals is not None:
        each = 10 * _GRID_DATE if isinstance(plan.method, Grid) else _CLOSED_FORM * spec.effort.option**2
        seconds = workload.integrals * each
    elif isinstance(plan.method, Grid):
        seconds = _grid_dates(workload, plan.method, spec.rate_factors) * _GRID_DATE
    elif plan.is_cash and plan.takes_convexity and is_convex(part, today):
        seconds = _CASH + periods_left(part.legs, today) * _CONVEX_COUPON * spec.effort.option
    else:
        seconds = _CASH if plan.is_cash else _CLOSED_FORM * spec.effort.option
    if plan.calibration.part is not None:  # otherwise the whole book shares one fit
        instruments = workload.instruments
        seconds += (_FIT + _FIT_INSTRUMENT * instruments * math.ceil(instruments / 40)) * spec.rate_factors**4
    return seconds


def _is_fitted_for_cash(plan: Plan) -> bool:
    """Whether its model is fitted to a surface of quotes, and then sets only a convexity."""
    calibration = plan.calibration
    is_cash = plan.is_cash and not calibration.spec.own_curve
    return is_cash and calibration.spec.needs_fit and calibration.part is None


class MeasureCost(NamedTuple):
    """What a measure asks for besides the value."""

    needs_risk: bool  # the reverse sweep, which all measures share; a simulation must know of it in advance
    valuations: float = 0  # more of them, without risk
    markets: int = 0  # each is built again, and the book valued on it with risk
    markets_per_curve_quote: int = 0
    seconds_per_part: float = 0.0


class Costs:
    def __init__(self, market: Market, measures: Collection[MeasureCost], tasks: Sequence[Task]) -> None:
        self._today = market.today
        self._by_plan = {id(own[0].plan): own for own in by_plan(tasks)}
        self._steps = {
            key: self._shared_steps(own) for key, own in self._by_plan.items() if own[0].plan.engine.simulates
        }
        self._market = market
        self._markets: dict[str, int] = {}  # how many are built again, by currency
        per_quote = sum(measure.markets_per_curve_quote for measure in measures)
        in_any_case = sum(measure.markets for measure in measures)
        for curve in market.snapshot.curves if per_quote or in_any_case else ():
            currency = market.conventions.index(curve.index).currency
            self._markets[currency] = self._markets.get(currency, in_any_case) + per_quote * len(curve.quotes)
        first = WITH_RISK if any(measure.needs_risk for measure in measures) else 1
        self._valuations = first + sum(measure.valuations for measure in measures)
        self._per_part = sum(measure.seconds_per_part for measure in measures)

    def _shared_steps(self, tasks: Sequence[Task]) -> float:
        """Trades that start together mostly share their dates."""
        by_start: dict[int, float] = {}
        for task in tasks[: tasks[0].plan.engine.batch]:
            start = task.part.legs[0].span.start
            by_start[start] = max(by_start.get(start, 0), _workload(task, self._today).events)
        return min(sum(by_start.values()), MAX_STEPS)

    def _each(self, task: Task, with_risk: bool) -> tuple[float, float]:
        """The seconds of one valuation on the market itself, and of one in a scenario."""
        if task.plan.is_plain_cash:
            return _CASH, _STACKED_CASH
        workload = _workload(task, self._today)
        shared = self._steps.get(id(task.plan), 0) * (with_risk or workload.is_callable)
        alone = _once(task, workload, self._today, shared / 2)
        if not can_stack(task, self._market):
            return alone, alone
        stacked = _stacked(task, workload)
        return (_CLOSED_FORM + 2 * stacked if own_right(task.plan, self._market) else alone), stacked

    def of(self, task: Task) -> float:
        markets = self._markets.get(task.plan.currency, 0)
        alone, in_a_scenario = self._each(task, with_risk=self._valuations > 2 or markets > 0)
        # With risk, cash is not netted.
        in_a_scenario = max(in_a_scenario, _STACKED_FORM / 4)
        return alone * self._valuations + in_a_scenario * WITH_RISK * markets + self._per_part

    def _summed(self, seconds: Callable[[Task], float]) -> float:
        """Plain cash all costs the same, and a large book is mostly that."""
        total = 0.0
        for own in self._by_plan.values():
            total += len(own) * seconds(own[0]) if own[0].plan.is_plain_cash else sum(map(seconds, own))
        return total

    def _market_seconds(self) -> float:
        """Of building one scenario's market."""
        tasks = [own[0] for own in self._by_plan.values()]
        if not all(can_stack(task, self._market) for task in tasks):
            return _REBUILD
        return _STACKED_MARKET + _STACKED_VOLS * any(not task.plan.is_cash for task in tasks)

    def in_scenarios(self, count: int) -> float:
        """Of the values alone."""
        return count * (self._market_seconds() + self._summed(lambda task: self._each(task, with_risk=False)[1]))

    @property
    def overhead(self) -> float:
        """The rebuilt markets and the fits for a convexity alone, which every piece of a job pays for again."""
        plans = [own[0].plan for own in self._by_plan.values()]
        markets = sum(self._markets.get(currency, 0) for currency in {plan.currency for plan in plans})
        seconds = markets * self._market_seconds() if markets else 0.0
        fits = {plan.calibration.key: plan for plan in plans if _is_fitted_for_cash(plan)}
        for plan in fits.values():
            markets = 1 + self._markets.get(plan.currency, 0)
            seconds += markets * _SURFACE_QUOTE * self._at_the_money(plan.calibration.index)
        return seconds

    def _at_the_money(self, index: str | None) -> int:
        sections = (section for section in self._market.snapshot.swaption_vols if section.index == index)
        return sum(not quote.strike_offset for section in sections for quote in section.quotes)

    @property
    def total(self) -> float:
        return self.overhead + self._summed(self.of)
