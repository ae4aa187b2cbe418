"""Splits trades into parts, and gives each part its model and engine."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

from pydantic import TypeAdapter

from ratesmith.calibration.fitting import CalibrationPlan, fits_quickly
from ratesmith.cashflows.legs import Leg
from ratesmith.cashflows.timing import may_be_convex
from ratesmith.conventions.indices import Index
from ratesmith.engines import registry
from ratesmith.engines.analytic.convexity import MATERIAL, NoConvexity
from ratesmith.engines.base import Method
from ratesmith.errors import NotFoundError, RatesmithError
from ratesmith.market.market import Market
from ratesmith.memo import cached_property
from ratesmith.models.base import FittedSpec, ModelSpec
from ratesmith.models.smile.basic import MarketVols
from ratesmith.products.parts import Kind, Part
from ratesmith.schema import type_of
from ratesmith.valuation.book import resolve_trade
from ratesmith.valuation.requests import (
    AnyModel,
    CalibrationRef,
    CalibrationRequest,
    Earlier,
    ModelChoice,
    PriceRequest,
    Trade,
)
from ratesmith.warning_log import Notice

MODEL_ADAPTER: TypeAdapter[ModelSpec] = TypeAdapter(AnyModel)
_DEFAULT_METHODS = {type_of(method): method(type=type_of(method)) for method in registry.METHODS}
_CONVEX_BATCH = 256  # every day of an overnight rate is then laid out
_IMMATERIAL = MATERIAL / 2  # the estimate that is held against it is rough
# Their options have a convexity under any model, so their legs take one even if none is named.
_ON_COUPONS: tuple[Kind, ...] = ("cap", "coupons", "quanto", "callable_coupons")


@cache
def _default_model(kind: Kind, method: str | None) -> ModelSpec:
    able = registry.combinations(kind)
    name = next((name for name, way in able if way == method), able[0][0])
    # Coupons and co-terminals are two strips of options, which one vol per expiry cannot fit alone.
    more = {"calibrate": ["mean_reversion"]} if kind in ("callable_coupons", "structured") else {}
    return MODEL_ADAPTER.validate_python({"type": name, **more})


class StoredModel(NamedTuple):
    """What an earlier fit found. A calibration also has its request, its market's version and its currency."""

    fitted: ModelSpec
    request: CalibrationRequest | None = None
    version: str | None = None
    currency: str | None = None


ModelSource = Callable[[Earlier], StoredModel]


def no_records(earlier: Earlier) -> StoredModel:
    raise NotFoundError(f"unknown_{earlier.type}", f"there is no {earlier.type} {earlier.id} without a server")


class Plan(NamedTuple):
    """How some parts are priced. Those that share one go to the engine together.

    With `takes_convexity`, the model sets the convexity of averaged and mistimed coupons. Otherwise it is warned of.
    """

    engine: registry.Engine
    calibration: CalibrationPlan
    method: Method
    currency: str
    warnings: tuple[Notice, ...] = ()
    takes_convexity: bool = False

    @property
    def is_cash(self) -> bool:
        """Whether its parts are simply discounted."""
        return self.engine.kinds == ("linear",)

    @property
    def is_plain_cash(self) -> bool:
        """Whether they also read no model."""
        return self.is_cash and not self.takes_convexity


class Task(NamedTuple):
    trade: int
    part: Part
    plan: Plan


@lru_cache(maxsize=64)
def cash_plan(currency: str) -> Plan:
    spec = _default_model("linear", None)
    engine = registry.choose("linear", spec, None)
    return Plan(engine, CalibrationPlan(spec), _DEFAULT_METHODS[engine.method], currency)


def cash_under(plan: Plan) -> Plan:
    """For cash that takes its curve and its convexity from the model of another plan."""
    cash = cash_plan(plan.currency)
    engine = cash.engine._replace(batch=_CONVEX_BATCH)
    return cash._replace(engine=engine, calibration=plan.calibration, warnings=plan.warnings, takes_convexity=True)


def without_convexity(plan: Plan) -> Plan:
    """For parts whose model turns out to give none."""
    if plan.is_cash and not plan.calibration.spec.own_curve:
        return cash_plan(plan.currency)
    return plan._replace(takes_convexity=False)


def is_convex(part: Part, today: int) -> bool:
    """Whether any of its coupons may need a model."""
    return any(may_be_convex(leg, today) for leg in part.legs)


def moves_bonds(engine: registry.Engine) -> bool:
    """Paths, and a short rate's grid, bring a part of the convexity themselves. Only a Gaussian model tells which."""
    return engine.simulates or (engine.family == "short_rate" and engine.kinds != ("cap",))


def _takes_convexity(kind: Kind, spec: ModelSpec, engine: registry.Engine, is_named: bool) -> bool:
    if moves_bonds(engine):
        return spec.family == "gaussian"
    return is_named or kind in _ON_COUPONS


def plan_for_request(request: CalibrationRequest, market: Market) -> CalibrationPlan:
    if not isinstance(request.model, FittedSpec):
        raise RatesmithError("unsupported_model", "this model has nothing to calibrate; try hull_white", "/model")
    if request.trade is None:
        return CalibrationPlan(request.model, always_report=True)
    try:
        index = request.trade.main_index(market.curves)
        parts = resolve_trade(request.trade, index, market)[1]
        part = next((part for part in parts if part.kind != "linear"), None)
        if part is None:
            raise RatesmithError("invalid_terms", "it holds no option to calibrate to")
    except RatesmithError as error:
        raise error.within("/trade", "the trade") from None
    estimate = request.estimate_missing_fixings
    return CalibrationPlan(request.model, None, index.name, estimate, always_report=True).for_option(part, market)


def plan_for_model(
    model: ModelChoice, index: Index, market: Market, records: ModelSource, estimate_fixings: bool
) -> tuple[CalibrationPlan, tuple[Notice, ...]]:
    """How to get a model for this index, and the warning that is due if it has no vega."""
    if isinstance(model, ModelSpec):
        given = not model.needs_fit and type_of(type(model)) != "market"
        warning = Notice(code="no_vega", detail="the model's parameters are given, so there is no vega; see model_risk")
        return CalibrationPlan(model, index=index.name, estimate_fixings=estimate_fixings), (warning,) * given
    stored = records(model)
    if stored.request is None:
        return plan_for_model(stored.fitted, index, market, records, estimate_fixings)
    if stored.currency != index.currency:
        raise RatesmithError("invalid_terms", f"the calibration is of {stored.currency} rates, not {index.currency}")
    if stored.version == market.version:
        return plan_for_request(stored.request, market), ()
    detail = "the calibration was made on another market: its parameters are held, so there is no vega"
    return CalibrationPlan(stored.fitted, index=index.name), (Notice(code="no_vega", detail=detail),)


class Planner:
    def __init__(self, request: PriceRequest, market: Market, records: ModelSource) -> None:
        self._request, self._market, self._source = request, market, records
        self._plans: dict[tuple[object, ...], Plan] = {}

    @cached_property
    def _records(self) -> ModelSource:
        return cache(self._source)

    @cached_property
    def _size(self) -> Callable[[str, tuple[Leg, ...]], float]:
        """Of the convexity of some legs in a currency."""
        estimator = cache(partial(NoConvexity, self._market))
        return cache(lambda currency, legs: float(estimator(currency).size(legs)))

    def tasks(self, number: int, trade: Trade, parts: list[Part]) -> list[Task]:
        model, method, tasks = trade.model or self._request.model, trade.method or self._request.method, []
        if model is None and method is None and len(parts) == 1 and parts[0].kind == "linear":  # most of a large book
            return [Task(number, parts[0], cash_plan(parts[0].index.currency))]
        own_curve = model is not None and self._spec(model).own_curve
        for part in parts:
            # Beside an option, or delivered by one, cash is simply discounted: the method is meant for the option.
            is_cash, way = part.kind == "linear", method
            if is_cash and method and (method.type == "analytic" or trade.kinds != ("linear",)):
                way = None
            plain = is_cash and way is None and not own_curve
            tasks.append(
                Task(
                    number,
                    part,
                    cash_plan(part.index.currency) if plain else self._plan(number, trade, part, model, way),
                )
            )
        if not own_curve:
            tasks = [self._with_convexity(task, trade, model, tasks) for task in tasks]
        return tasks

    def _with_convexity(self, task: Task, trade: Trade, model: ModelChoice | None, tasks: list[Task]) -> Task:
        """A leg that is not plain takes the model, and beside an option that option's fit, so that the two agree."""
        number, part, plan = task
        if plan is not cash_plan(plan.currency) or not is_convex(part, self._market.today):
            return task
        if options := [other.plan for other in tasks if other.part.kind != "linear"]:
            plan = options[0]
            if not plan.takes_convexity and (model is None or not self._is_material(part)):
                return task
        elif model is None or not self._is_worth_its_cost(self._spec(model), part):
            return task
        else:
            try:
                plan = self._plan(number, trade, part, model, None)
            except RatesmithError:  # as for a calibration of another currency, which a plain swap would ignore
                return task
        return task._replace(plan=self._plans.setdefault(("cash", id(plan)), cash_under(plan)))

    def _is_worth_its_cost(self, spec: ModelSpec, part: Part) -> bool:
        """Whether cash that needs the model for nothing else takes its convexity from it."""
        if isinstance(spec, MarketVols):
            return self._market.quotes("cap_vols", part.index.name) and self._is_material(part)
        if spec.needs_fit:
            snapshot = self._market.snapshot
            has_vols = bool(snapshot.swaption_vols or snapshot.cap_vols)
            return has_vols and fits_quickly(spec) and self._is_material(part)
        return spec.effort.option == 1 or self._is_material(part)

    def _is_material(self, part: Part) -> bool:
        """Judged once, on the request's own market, so that no bump or passing day changes the plan."""
        legs = [leg for leg in part.legs if may_be_convex(leg, self._market.today)]
        if not legs:
            return False
        # Neither a spread nor the trade's size matters, so a book's like trades share one estimate.
        scale = 1 / (legs[0].notional or 1)
        shapes = tuple(leg.scaled(scale)._replace(rate=0.0, rate_steps=()) for leg in legs)
        try:
            return self._size(part.index.currency, shapes) > _IMMATERIAL
        except RatesmithError:  # which pricing will report
            return False

    def _spec(self, model: ModelChoice) -> ModelSpec:
        return model if isinstance(model, ModelSpec) else self._records(model).fitted

    def _plan(self, number: int, trade: Trade, part: Part, model: ModelChoice | None, method: Method | None) -> Plan:
        choices = [own and own.model_dump_json() for own in (trade.model, trade.method)]
        key = (part.kind, part.index.name, method is None, *choices)
        if (plan := self._plans.get(key)) is None:
            plan = self._plans[key] = self._plan_of_kind(part.kind, part.index, model, method)
        # A stored calibration brings its own instruments.
        if plan.calibration.spec.needs_fit and not isinstance(model, CalibrationRef):
            plan = plan._replace(calibration=plan.calibration.for_option(part, self._market))
            if plan.calibration.part is not None:
                if plan.takes_convexity and part.kind != "cap" and self._is_material(part):
                    plan = plan._replace(calibration=replace(plan.calibration, covers_coupons=True))
                return self._plans.setdefault((*key, number), plan)  # the options of one trade share a fit
        if plan.engine.simulates:  # parts of any kind can share paths
            paths = (plan.calibration.key, plan.currency, plan.method.model_dump_json(), bool(plan.warnings))
            return self._plans.setdefault((*paths, plan.takes_convexity), plan)
        return self._plans.setdefault((*key, None), plan)

    def _plan_of_kind(self, kind: Kind, index: Index, model: ModelChoice | None, method: Method | None) -> Plan:
        """It holds nothing of any one trade."""
        request, way, is_named = self._request, method.type if method else None, model is not None
        model = model or _default_model(kind, way)
        calibration, warnings = plan_for_model(
            model, index, self._market, self._records, request.estimate_missing_fixings
        )
        engine = registry.choose(kind, calibration.spec, way)
        warned = warnings if "vega" in request.measures or isinstance(model, CalibrationRef) else ()
        convexity = _takes_convexity(kind, calibration.spec, engine, is_named)
        return Plan(engine, calibration, method or _DEFAULT_METHODS[engine.method], index.currency, warned, convexity)
