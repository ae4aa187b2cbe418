"""One pass over a request's trades, which collects each one's result and the sums by currency."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from ratesmith.cashflows.legs import ACCRUING, LegRule
from ratesmith.conventions.calendars import cached_by_calendar
from ratesmith.conventions.dates import iso
from ratesmith.engines.base import Figures, PathShards
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.market.market import Market
from ratesmith.market.readouts import identify
from ratesmith.numerics.statistics import standard_error
from ratesmith.products.parts import Part
from ratesmith.products.trade_warnings import trade_warnings
from ratesmith.valuation import totals
from ratesmith.valuation.batches import Batch, Runner
from ratesmith.valuation.book import ResolvedBook, ResolvedTrade
from ratesmith.valuation.figure_report import join_options, state_figures
from ratesmith.valuation.leg_report import DistinctConventions, describe_leg
from ratesmith.valuation.measures.base import Ledger, Result
from ratesmith.valuation.measures.table import costs_of, measures_named
from ratesmith.valuation.planning import ModelSource, Planner, Task
from ratesmith.valuation.requests import PriceRequest
from ratesmith.warning_log import Notice


class NamedBook(NamedTuple):
    """By each trade's number: its id, and its place in the whole request, of which a worker may have only a share."""

    resolved: ResolvedBook
    ids: Sequence[str]
    places: Sequence[int]


class PartResult(NamedTuple):
    """What one part adds to its trade's result."""

    value: float
    used: Result  # the model, the method and the calibration
    figures: Figures
    warnings: list[Notice]


@cached_by_calendar
def _accrual_date(rule: LegRule, day: int) -> str:
    return iso(rule.schedule.accrual_day(day))


class Valuation:
    """Of the trades with these `numbers` that are not in `failures`, which it adds to."""

    def __init__(
        self,
        request: PriceRequest,
        book: NamedBook,
        numbers: Sequence[int],
        market: Market,
        records: ModelSource,
        failures: dict[int, RatesmithError],
    ) -> None:
        self._request, self._market, self.failures = request, market, failures
        self._book, self._ids, self._places = book
        self._planner = Planner(request, market, records)
        measures = measures_named(request.measures)
        self._per_trade = request.detail == "trade"
        self._runner = Runner(request.estimate_missing_fixings, self._per_trade, request.on_error == "skip", failures)
        self._results: dict[int, Result] = {}
        self._sums: dict[str, totals.Sums] = defaultdict(dict)
        self._conventions = DistinctConventions()
        self._places_by_rule: dict[tuple[LegRule, int], int] = {}
        self._options: dict[int, list[Figures]] = defaultdict(list)  # those still alive, by trade
        self._waiting: dict[int, PartResult] = {}  # by task, for the trades that have several
        self._bucketed = [measure.name for measure in measures if measure.is_bucketed and self._per_trade]
        self.costs = costs_of(request, market)
        self._with_risk = any(cost.needs_risk for cost in self.costs)
        self.tasks = [task for number in numbers for task in self._open(number, self._book.trades[number])]
        ledger = Ledger(request, market, self._runner, self.tasks, self._results, self._sums, self._per_trade)
        self._recorders = [measure.recorder(measure.name, ledger) for measure in measures]

    def _blamed(self, number: int) -> RatesmithError:
        return self.failures[number].within(f"/trades/{self._places[number]}", f"trade {self._ids[number]}")

    def raise_if_failed(self) -> None:
        if self.failures and self._request.on_error == "fail":
            raise self._blamed(min(self.failures))

    def simulate(self, shards: PathShards) -> None:
        simulated = [task for task in self.tasks if task.plan.engine.simulates]
        for _ in self._runner.run(simulated, self._market, self._with_risk, True, shards):
            pass

    def run(self, shards: PathShards | None) -> dict[str, Any]:
        known = len(self.failures)
        for batch in self._runner.run(self.tasks, self._market, self._with_risk, True, shards):
            self._record(batch)
        # In the trade's own order, since that of the batches hangs on the rest of the book.
        for task in self.tasks if self._waiting else ():
            if part := self._waiting.get(id(task)):
                self._add(task, *part)
        if len(self.failures) == known:
            for recorder in self._recorders:
                recorder.finish()
        for number in self.failures:
            error = self._blamed(number)
            self._results[number]["error"] = {"code": error.code, "detail": error.detail, "pointer": error.pointer}
        for number, options in self._options.items():
            join_options(self._results[number], options)
        return {
            "market": identify(self._market),
            "trades": list(self._results.values()),
            "places": [self._places[number] for number in self._results],
            "totals": dict(self._sums),
            "conventions": self._conventions.listed,
            "warnings": self._market.curves.warnings(self._sums),
        }

    def _open(self, number: int, resolved: ResolvedTrade) -> list[Task]:
        """Starts a trade's result, and returns its tasks."""
        result: Result = {"id": self._ids[number], "currency": resolved.currency}
        self._results[number] = result
        if resolved.error is not None:
            self.failures.setdefault(number, resolved.error)
        try:
            if number not in self.failures:
                tasks = self._planner.tasks(number, self._request.trades[number], resolved.parts)
                self._describe(result, resolved.parts[0], resolved.discount_curve)
                if len(resolved.strikes) == 1:
                    result["strike"] = resolved.strikes[0]
                result["warnings"] = trade_warnings(resolved.parts, self._market.today)
                return tasks
        except UnavailableError:
            raise
        except RatesmithError as error:
            self.failures.setdefault(number, error)
        result["warnings"] = []
        return []

    def _describe(self, result: Result, part: Part, discount: str) -> None:
        result["pv"] = 0.0
        for name in self._bucketed:
            result[name] = {}
        rule, (start, end, _) = part.legs[0].rule, part.legs[0].span
        if rule.kind != "payment":
            result["start"] = _accrual_date(rule, start)
        result["end"], result["discount_curve"] = _accrual_date(rule, end), discount
        result["conventions"] = places = []
        for leg in part.legs:
            if leg.rule.kind in ACCRUING:
                if (place := self._places_by_rule.get(key := (leg.rule, leg.span.roll_day))) is None:
                    place = self._places_by_rule[key] = self._conventions.place_of(describe_leg(*key))
                places.append(place)

    def _add(self, task: Task, value: float, used: Result, figures: Figures, warnings: list[Notice]) -> None:
        result, is_option = self._results[task.trade], task.part.kind != "linear"
        if "model" not in result:
            result.update(used)
            state_figures(result, figures)
        elif not figures.expired:
            # A trade of several parts states the model of its option, and has expired once they all have.
            result.update(used if is_option else {})
            state_figures(result, figures)
            result.pop("expired", None)
        result["pv"] += value
        if is_option and not figures.expired:
            self._options[task.trade].append(figures)
        for warning in warnings:
            if warning not in result["warnings"]:
                result["warnings"].append(warning)

    def _record(self, batch: Batch) -> None:
        plan, priced, calibrated = batch.tasks[0].plan, batch.priced, batch.calibrated
        totals.add(self._sums[plan.currency], totals.value_sums(batch))
        method, used, fit = plan.method.model_dump(exclude_none=True), Result(), None
        by_owner, resolved = batch.view.warnings.by_owner, self._book.trades
        for owner, (task, value, figures) in enumerate(zip(batch.tasks, priced.value.value.tolist(), priced.figures)):
            if (own := calibrated.report(owner)) is not fit:
                fit, used = own, {"model": own.fields, "method": method}
                used |= {"calibration": own.instruments} if own.instruments else {}
                of_fit = [*plan.warnings, *own.warnings]
            warnings = [*of_fit, *by_owner[owner]] if owner in by_owner else of_fit
            if len(resolved[task.trade].parts) == 1:
                self._add(task, value, used, figures, warnings)
            else:
                self._waiting[id(task)] = PartResult(value, used, figures, warnings)
        if priced.replicates:
            errors = standard_error(batch.samples)
            for task, error in zip(batch.tasks, errors.tolist()):
                result = self._results[task.trade]
                result["std_error"] = result.get("std_error", 0.0) + error
        for recorder in self._recorders:
            recorder.record(batch)
