"""Turns a model's schema into a model with numbers, by calibrating what the schema leaves open."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple, NotRequired

import numpy as np
from typing_extensions import TypedDict

from ratesmith.arrays import Floats, Ints, floats, ints
from ratesmith.autodiff.tape import Node, Shared, Tracked, concatenate, constant
from ratesmith.calibration.baskets import Basket
from ratesmith.calibration.deals import deal_baskets, later_coterminals, later_expiries
from ratesmith.calibration.fingerprints import fingerprint
from ratesmith.calibration.quoted import quoted_baskets, quoted_index, spread_basket
from ratesmith.calibration.search import search
from ratesmith.calibration.zero_rates import ZeroRates
from ratesmith.conventions.dates import LAST_DAY, iso
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.market.market import Market
from ratesmith.market.quote_vectors import BASIS_POINT, not_converged, some
from ratesmith.market.solutions import solve_once
from ratesmith.market.view import CurveView
from ratesmith.memo import cached_property
from ratesmith.models.base import MAIN_GRID, MAIN_SMILES, ModelSpec, ParameterLayout, Targets
from ratesmith.models.gaussian.hull_white import HullWhite
from ratesmith.numerics import least_squares
from ratesmith.products.parts import Part
from ratesmith.products.parts.protocol import FittedPart
from ratesmith.schema import reply
from ratesmith.warning_log import Notice

POOR_FIT = 0.1 * BASIS_POINT
# Beside vols, a model's own curve weighs little. Otherwise its convexity would bend the vol to fit long zero rates.
_CURVE_WEIGHT = 0.01


@reply
class InstrumentFit(TypedDict):
    """How a model prices one calibration instrument. Vols are normal, and flat for a cap.

    A model with its own curve also lists the discount curve's nodes, which have rates in place of a strike and vols.
    """

    id: str
    """A quote's id, or the dates of one of the trade's own options."""
    expiry: str
    """The last day whose model vol matters to it, or the node's date."""
    strike: NotRequired[float]
    """At most six standard deviations from the forward."""
    market_vol: NotRequired[float]
    """The target."""
    model_vol: NotRequired[float]
    """Implied by the model's price."""
    market_rate: NotRequired[float]
    """The node's continuous zero rate."""
    model_rate: NotRequired[float]
    """The same on the model's own curve."""
    residual: float
    """The model's vol or rate less the market's."""


def option_fits(
    ids: Sequence[str], days: Ints, strikes: Floats, vols: Floats, residuals: Floats
) -> list[InstrumentFit]:
    columns = zip(ids, days.tolist(), strikes.tolist(), vols.tolist(), residuals.tolist())
    return [
        InstrumentFit(id=name, expiry=iso(day), strike=strike, market_vol=vol, model_vol=vol + gap, residual=gap)
        for name, day, strike, vol, gap in columns
    ]


class FitReport(NamedTuple):
    """What a reply says of the model that priced a part. `fields` state it with every parameter held."""

    fields: dict[str, Any]
    instruments: list[InstrumentFit]
    warnings: list[Notice]


@dataclass
class CalibratedModel:
    """A model that is ready to price. `fields` state it with every parameter held."""

    layout: ParameterLayout
    vector: Shared
    held: Shared | None = None
    instruments: list[InstrumentFit] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    from_store: bool = False
    currency: str = ""
    last_day: int = LAST_DAY  # the last expiry among the quotes that it was fitted to

    def __post_init__(self) -> None:
        self.model: Any = self.layout.bind(self.vector)
        self._values = self.layout.values(self.vector.value)
        self.fields = self.layout.describe(self._values)
        self._report = FitReport(self.fields, self.instruments, self.warnings)

    @property
    def is_fitted(self) -> bool:
        return bool(self.instruments)

    def report(self, owner: int) -> FitReport:
        return self._report

    def risk(self, cotangents: dict[Node, Floats]) -> tuple[list[str], Floats] | None:
        """A held parameter moves with the others fitted again. A fitted one moves with all the others fixed."""
        if self.vector not in cotangents:
            return None
        parameters, risk = self.layout.parameters, cotangents[self.vector]
        if self.held in cotangents:
            risk = np.where([p.bounds is None for p in parameters], cotangents[self.held], risk)
        units = [p.unit * (2 * value if p.squared else 1) for p, value in zip(parameters, self._values)]
        return [p.name for p in parameters], risk * units


@dataclass(frozen=True)
class CalibrationPlan:
    """A model and all that it is fitted to: the options of `part`, or without one, the quotes of `index`.

    With `covers_coupons`, the part's coupons have a convexity, and so depend on vols after its options have ended.
    """

    spec: ModelSpec
    part: FittedPart | None = None
    index: str | None = None
    estimate_fixings: bool = False
    always_report: bool = False
    covers_coupons: bool = False

    @cached_property
    def key(self) -> str:
        """A digest of what is solved. The part has its dates, so the key means the same on every market."""
        if self.spec.needs_fit or self.always_report:
            more = ["covers_coupons"] if self.covers_coupons else []
            return fingerprint([self.spec, self.part, self.index, self.estimate_fixings, *more])
        return fingerprint([self.spec, self.index if self.spec.reads_curve else None])

    def for_option(self, part: Part, market: Market) -> "CalibrationPlan":
        """Fitted to this part's own options if it has any; or else to quotes, in a fit that other trades share."""
        if self.spec.chosen_quotes:
            return self
        if (fitted := part.fitted_part(market)) is not None:
            return replace(self, part=fitted)
        return replace(self, index=quoted_index(part.index, market))

    def view_of(self, model: Any, view: CurveView) -> CurveView:
        """The curves that the calibrated model prices on."""
        return model.own_view(view) if self.spec.own_curve else view


def fits_quickly(spec: ModelSpec) -> bool:
    """Whether a whole surface takes it a fraction of a second, so that it may be fitted for a convexity alone."""
    return spec.family == "gaussian" and spec.rate_factors == 1


def calibrated_model(plan: CalibrationPlan, market: Market) -> tuple[CalibratedModel, bool]:
    """The model, and whether it was found without solving."""
    built, key = [], plan.key

    def build() -> CalibratedModel:
        built.append(True)
        return _calibrate(plan, key, market)

    calibrated: CalibratedModel = market.models.get(key, build)
    return calibrated, calibrated.from_store or not built


class _Instruments:
    """All that a model is fitted to: options, and then the nodes of the curve."""

    def __init__(self, plan: CalibrationPlan, market: Market, view: CurveView) -> None:
        spec, wanted = plan.spec, plan.spec.needs_fit or plan.always_report
        self.baskets: Sequence[Basket] = ()
        self.warnings: list[Notice] = []
        if wanted and spec.fits_vols:
            if plan.part is None:
                usual = MAIN_SMILES if spec.deal_shape.smiles else None
                self.baskets = quoted_baskets(market, spec.chosen_quotes or usual, plan.index, view)
            else:
                self.baskets = deal_baskets(plan.part, spec.deal_shape, market, view)
                if plan.covers_coupons and self.baskets:
                    self._cover_coupons(spec, plan.part, market, view)
            name, count = self.baskets and self.baskets[0].index.name, sum(len(one.ids) for one in self.baskets)
            if (
                name
                and spec.fits_correlation
                and spec.chosen_quotes == MAIN_GRID
                and market.quotes("spread_vols", name)
            ):
                self.baskets = [*self.baskets, spread_basket(market, name, count, view)]
        self.ids = [name for basket in self.baskets for name in basket.ids]
        self.days = np.concatenate([ints([]), *(basket.days for basket in self.baskets)])
        self.vols = concatenate([basket.market_vols for basket in self.baskets] or [constant([])])
        self.strikes = np.concatenate([floats([]), *(basket.strikes for basket in self.baskets)])
        self.index = self.baskets[0].index if self.baskets else None
        self.weights = np.concatenate([floats([]), *(np.ones(len(one.ids)) * one.weights for one in self.baskets)])
        self.curve = None
        if wanted and spec.own_curve:
            self.curve = ZeroRates(market, self.index.name if self.index else plan.index, len(self.ids), view)
            self.index, self.ids = self.curve.index, self.ids + self.curve.ids
            self.weights = np.append(self.weights, np.full(len(self.curve.ids), _CURVE_WEIGHT if self.baskets else 1))

    def _cover_coupons(self, spec: ModelSpec, part: FittedPart, market: Market, view: CurveView) -> None:
        """Later swaptions only join a fit that gives each a vol of its own, so that the part's options still fit."""
        last_expiry = max(int(basket.days.max()) for basket in self.baskets)
        if not len(days := later_expiries(part, last_expiry)):
            return
        steps = isinstance(spec, HullWhite) and not spec.has_volatility and "volatility" not in (spec.calibrate or ())
        if steps and market.quotes("swaption_vols", part.index.name):
            first = sum(len(basket.ids) for basket in self.baskets)
            self.baskets = [*self.baskets, later_coterminals(part, days, first, market, view)]
        else:
            detail = f"the coupons' convexity is from a fit to expiries up to {iso(last_expiry)} only; see calibrate_to"
            self.warnings.append(Notice(code="model_extrapolated", detail=detail))

    def residuals(self, model: Any) -> Tracked:
        """Weighted."""
        residuals = [basket.model_vols(model) - basket.market_vols for basket in self.baskets]
        if self.curve is not None:
            residuals.append(self.curve.model_rates(model) - self.curve.market_rates)
        return concatenate(residuals) * self.weights

    def report(self, residuals: Floats) -> list[InstrumentFit]:
        fits = option_fits(self.ids, self.days, self.strikes, self.vols.value, residuals)
        if (curve := self.curve) is not None:
            columns = (curve.days, curve.market_rates.value, residuals[len(fits) :])
            fits += [
                {
                    "id": name,
                    "expiry": iso(day),
                    "market_rate": rate,
                    "model_rate": rate + residual,
                    "residual": residual,
                }
                for name, day, rate, residual in zip(curve.ids, *(column.tolist() for column in columns))
            ]
        return fits


def _fitted_to_quotes(plan: CalibrationPlan, part: FittedPart, market: Market) -> CalibratedModel | None:
    """The model that a swap on the part's index would take, if the market has the quotes for it."""
    to_quotes = replace(plan, part=None, index=quoted_index(part.index, market), covers_coupons=False)
    try:
        return calibrated_model(to_quotes, market)[0]
    except UnavailableError:
        raise
    except RatesmithError:
        return None


def _calibrate(plan: CalibrationPlan, key: str, market: Market) -> CalibratedModel:
    spec, view = plan.spec, market.curves.view(plan.estimate_fixings)
    wanted = _Instruments(plan, market, view)
    only_coupons = plan.covers_coupons and not wanted.baskets and fits_quickly(spec)
    if only_coupons and plan.part is not None and (shared := _fitted_to_quotes(plan, plan.part, market)):
        return shared
    layout = spec.layout(market, Targets(wanted.days, wanted.vols.value, wanted.strikes) if wanted.index else None)
    if spec.reads_curve:
        currency = (wanted.index or market.conventions.index(str(plan.index))).currency
        curve, unbound = partial(view.log_discounts_at, market.curves.discount_index(currency).curve), layout.bind
        layout.bind = lambda vector: unbound(vector, curve)
    if wanted.index is None:
        return CalibratedModel(layout, Shared(layout.vector(lambda p: p.value)))

    problem = _problem(layout, wanted)
    solved = fingerprint([key, wanted.ids, [parameter.name for parameter in layout.parameters]])
    solution, from_store = solve_once(market.curves.cache, "model", solved, lambda: search(problem, layout))
    fit = least_squares.Fit(problem, solution)
    ids, residuals = wanted.ids, fit.residuals[0, : len(wanted.ids)] / wanted.weights
    if not np.isfinite(residuals).all():
        detail = f"the model cannot price {ids[int(np.isfinite(residuals).argmin())]}; try other starting values"
        raise RatesmithError("not_calibrated", detail)

    options = len(wanted.days)
    warnings = view.warnings.merged() + _poor_fit("its instruments", "normal vol", ids[:options], residuals[:options])
    warnings += _poor_fit("the discount curve", "zero rate", ids[options:], residuals[options:])
    warnings += wanted.warnings + _warnings(layout, problem, solution, len(ids))
    if not fit.converged().all():
        warnings.append(not_converged("the model"))
    last_day = int(wanted.days.max()) if options and plan.part is None else LAST_DAY
    return CalibratedModel(
        layout,
        fit.parameters,
        fit.held,
        wanted.report(residuals),
        warnings,
        from_store,
        wanted.index.currency,
        last_day,
    )


def _problem(layout: ParameterLayout, wanted: _Instruments) -> least_squares.Problem:
    start = layout.vector(lambda p: p.value)
    lower, upper = (layout.vector(lambda p, side=side: p.bounds[side] if p.bounds else p.value) for side in (0, 1))  # type: ignore[misc]
    start = start.clip(lower, upper)
    penalties, rows = layout.penalties, len(wanted.ids) + np.arange(len(layout.penalties))
    own = ints([p.parameter for p in penalties])
    other = ints([p.parameter if p.other is None else p.other for p in penalties])
    weight, anchored = floats([p.weight for p in penalties]), own == other
    anchor = floats([start[p.parameter] if p.anchor is None else p.anchor for p in penalties]) * anchored

    def residuals(model_of: Callable[[Shared], Any], vector: Shared) -> Tracked:
        found = [wanted.residuals(model_of(vector))]
        if penalties:
            found.append((vector.take(own, rows) - vector.take(other, rows) * ~anchored - anchor) * weight)
        if layout.constraints:
            found.append(layout.constraints(vector, len(wanted.ids) + len(penalties)))
        return concatenate(found)

    arrays = (row[None] for row in (start, lower, upper, layout.vector(lambda p: p.scale)))
    sketch = partial(residuals, layout.sketch) if layout.sketch else None
    return least_squares.Problem(partial(residuals, layout.bind), *arrays, sketch=sketch, rugged=layout.rugged)


def _poor_fit(what: str, unit: str, ids: list[str], residuals: Floats) -> list[Notice]:
    if np.abs(residuals).max(initial=0) <= POOR_FIT:
        return []
    worst = int(np.abs(residuals).argmax())
    detail = (
        f"the model misses {what} by {np.sqrt((residuals**2).mean()) / BASIS_POINT:.2f} bp of {unit}, "
        f"root mean square; the worst is {ids[worst]}, by {residuals[worst] / BASIS_POINT:+.2f} bp"
    )
    return [Notice(code="poor_fit", detail=detail)]


def _warnings(
    layout: ParameterLayout, problem: least_squares.Problem, solution: Floats, instruments: int
) -> list[Notice]:
    warnings = []
    if sum(p.bounds is not None for p in layout.parameters) > instruments:
        detail = "there are more parameters than instruments, so the penalties settle the rest; add quotes"
        warnings.append(Notice(code="underdetermined", detail=detail))
    stopped = (solution <= problem.lower[0]) | (solution >= problem.upper[0])
    if names := [p.name for p, at_bound in zip(layout.parameters, stopped) if at_bound and p.bounds]:
        warnings.append(
            Notice(code="parameter_at_bound", detail=f"stopped on a bound, where risk holds it: {some(names)}")
        )
    return warnings
