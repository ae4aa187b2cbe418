"""Prices a request and puts its reply together."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ratesmith.conventions.dates import iso
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.market.market import Market
from ratesmith.market.readouts import identify
from ratesmith.numerics.statistics import standard_error
from ratesmith.products.parts import Part
from ratesmith.schema import Notice
from ratesmith.validation import validate
from ratesmith.valuation import revaluation, totals
from ratesmith.valuation.batches import Batch, Runner
from ratesmith.valuation.planning import CalibrationSource, Planner, Task, book, no_calibrations
from ratesmith.valuation.replies import PriceReply, describe_leg
from ratesmith.valuation.requests import PriceRequest
from ratesmith.vanilla.legs import LegRule

Result = dict[str, Any]


def price(request: PriceRequest, market: Market, calibrations: CalibrationSource = no_calibrations) -> PriceReply:
    ids = trade_ids(request)
    failures: dict[int, RatesmithError] = {}
    while True:
        known = len(failures)
        result = _Valuation(request, ids, market, calibrations, failures).reply()
        if failures and request.on_error == "fail":
            raise blamed(min(failures), ids, failures)
        if len(failures) == known:
            return result
        # Some parts of a failed trade may be in the totals already, so the rest is valued again without it.


def price_inline(document: Mapping[str, Any]) -> PriceReply:
    request = validate(PriceRequest, document)
    if request.market.snapshot is None:
        raise RatesmithError("invalid_request", "without a server, give the market's snapshot inline", "/market")
    try:
        market = Market(request.market.date, request.market.snapshot).check()
    except RatesmithError as error:
        raise error.within("/market/snapshot") from None
    return price(request, market)


def trade_ids(request: PriceRequest) -> list[str]:
    ids = [trade.id or str(place) for place, trade in enumerate(request.trades)]
    if len(set(ids)) < len(ids):
        twice = Counter(ids).most_common(1)[0][0]
        pointer = f"/trades/{ids.index(twice, ids.index(twice) + 1)}/id"
        raise RatesmithError("duplicate_name", f"two trades have the id {twice}; give each its own", pointer)
    return ids


def blamed(number: int, ids: list[str], failures: dict[int, RatesmithError]) -> RatesmithError:
    return failures[number].within(f"/trades/{number}", f"trade {ids[number]}")


@lru_cache(maxsize=1 << 15)
def _accrual_date(rule: LegRule, day: int) -> str:
    return iso(rule.schedule.accrual_day(day))


class _Valuation:
    """One pass over the trades that have not failed so far."""

    def __init__(
        self,
        request: PriceRequest,
        ids: list[str],
        market: Market,
        calibrations: CalibrationSource,
        failures: dict[int, RatesmithError],
    ) -> None:
        self._request, self._ids, self._market, self._failures = request, ids, market, failures
        self._planner = Planner(request, market, calibrations)
        self._measures = set(request.measures)
        self._first_order = [measure for measure in totals.FIRST_ORDER if measure in self._measures]
        self._per_trade = request.detail == "trade"
        self._runner = Runner(request.estimate_missing_fixings, self._per_trade, request.on_error == "skip", failures)
        self._results: list[Result] = []
        self._sums: dict[str, totals.Sums] = defaultdict(dict)
        self._conventions: dict[tuple[LegRule, int], int] = {}
        self._tasks_by_quote: dict[str, list[Task]] = defaultdict(list)
        self._bounded: list[Result] = []  # whose bounds are still distances from their values
        self._carries: list[revaluation.Carry] = []

    def reply(self) -> Any:
        tasks = [task for number in range(len(self._ids)) for task in self._open(number)]
        with_risk = bool(self._first_order) or "gamma" in self._measures
        known = len(self._failures)
        for batch in self._runner.run(tasks, self._market, with_risk, details=True):
            self._record(batch)
        if len(self._failures) == known:
            self._revalue()
        for number in self._failures:
            error, result = blamed(number, self._ids, self._failures), self._results[number]
            result["error"] = {"code": error.code, "detail": error.detail, "pointer": error.pointer}
            self._sums[result["currency"]].setdefault("excluded", []).append(result["id"])
        for result in self._bounded:
            result.update({end: result["pv"] + result[end] for end in ("lower_bound", "upper_bound") if end in result})
        return {
            "market": identify(self._market),
            "trades": self._results,
            "totals": {currency: totals.finished(sums, self._first_order) for currency, sums in self._sums.items()},
            "conventions": [describe_leg(*key) for key in self._conventions],
            "warnings": self._market.curves.notices(self._sums),
        }

    def _open(self, number: int) -> list[Task]:
        """Starts a trade's result, and returns its tasks."""
        trade, result = self._request.trades[number], {"id": self._ids[number], "currency": "XXX"}
        self._results.append(result)
        try:
            index = trade.main_index(self._market.curves)
            result["currency"] = index.currency
            if number not in self._failures:
                discount, parts = book(trade, index, self._market)
                tasks = self._planner.tasks(number, trade, parts)
                self._describe(result, parts[0], discount.name)
                return tasks
        except UnavailableError:
            raise
        except RatesmithError as error:
            self._failures.setdefault(number, error)
        result["warnings"] = []  # type: ignore[assignment]
        return []

    def _describe(self, result: Result, part: Part, discount: str) -> None:
        result["pv"] = 0.0
        if self._per_trade:
            for measure in self._first_order:
                result[measure] = {}
        rule, (start, end, _) = part.legs[0][:2]
        if rule.kind != "payment":
            result["start"] = _accrual_date(rule, start)
        result["end"], result["discount_curve"] = _accrual_date(rule, end), discount
        result["conventions"] = places = []
        for leg in part.legs:
            if leg.rule.kind in ("fixed", "float"):
                places.append(self._conventions.setdefault((leg.rule, leg.span.roll_day), len(self._conventions)))
        result["warnings"] = []

    def _record(self, batch: Batch) -> None:
        plan, priced, bound = batch.tasks[0].plan, batch.priced, batch.bound
        totals.add(self._sums[plan.currency], totals.batch_sums(batch, self._first_order))
        used: Result = {"model": bound.fields, "method": plan.method.model_dump(exclude_none=True)}
        if bound.instruments:
            used["calibration"] = bound.instruments
        shared = [*plan.notices, *bound.notices]
        for owner, (task, value, details) in enumerate(zip(batch.tasks, priced.value.value.tolist(), priced.details)):
            result = self._results[task.trade]
            if "model" not in result:
                result.update(used, **details)
            elif "expired" not in details:
                # A trade of several parts states the model of its option, and has expired once they all have.
                result.update(used if task.part.kind != "linear" else {}, **details)
                result.pop("expired", None)
            result["pv"] += value
            if shared or owner in batch.notes.by_owner:
                notices: list[Notice] = [*shared, *batch.notes.by_owner.get(owner, ())]
                result["warnings"] += [
                    n for place, n in enumerate(notices) if n not in [*result["warnings"], *notices[:place]]
                ]
        if priced.replicates:
            errors = standard_error(np.stack([value.value for value in priced.replicates]))
            for task, error, details in zip(batch.tasks, errors.tolist(), priced.details):
                result = self._results[task.trade]
                result["std_error"] = result.get("std_error", 0.0) + error
                self._bounded += [result] if details.keys() & {"lower_bound", "upper_bound"} else []
        if self._per_trade:
            self._record_risk(batch)
        if "cashflows" in self._measures:
            self._record_cashflows(batch)
        if "theta" in self._measures:
            self._carries += revaluation.carries(batch, self._market.today)
        if "gamma" in self._measures and "delta" in batch.risk:
            for name in batch.risk["delta"].names:
                self._tasks_by_quote[name] += batch.tasks

    def _record_cashflows(self, batch: Batch) -> None:
        results = [self._results[task.trade] for task in batch.tasks]
        for result in results:
            result.setdefault("cashflows", [])
        for name, tables in (("cashflows", batch.priced.flows), ("underlying_cashflows", batch.priced.underlying)):
            for flows in tables:
                for result, listed in zip(results, flows.listed(len(results))):
                    if listed:
                        result[name] = sorted([*result.get(name, ()), *listed], key=lambda flow: flow["payment_date"])

    def _record_risk(self, batch: Batch) -> None:
        for measure in self._first_order:
            if (risk := batch.risk.get(measure)) is None:
                continue
            for row, task in enumerate(batch.tasks):
                result, named = self._results[task.trade], risk.named(risk.matrix[row])
                if result[measure]:
                    totals.add(result[measure], named)
                else:
                    result[measure] = named
                if risk.replicates is not None:
                    totals.add(result, {f"{measure}_std_error": risk.named(risk.errors[row])})

    def _revalue(self) -> None:
        priced: dict[str, list[int]] = defaultdict(list)
        for number, result in enumerate(self._results if self._measures & {"gamma", "theta"} else ()):
            if "pv" in result:
                priced[result["currency"]].append(number)
        if "gamma" in self._measures:
            gamma = revaluation.CrossGamma(self._tasks_by_quote, self._market, self._runner)
            for currency, numbers in priced.items():
                self._sums[currency]["gamma"] = gamma.of(numbers if self._per_trade else [currency])
                for number in numbers if self._per_trade else ():
                    self._results[number]["gamma"] = gamma.of([number])
        if "theta" in self._measures:
            theta = revaluation.thetas(self._carries, self._market, self._runner)
            for currency, numbers in priced.items():
                self._sums[currency]["theta"] = sum(theta[number] for number in numbers)
                for number in numbers if self._per_trade else ():
                    self._results[number]["theta"] = theta[number]
