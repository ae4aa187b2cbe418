"""Turns a model's schema into a model with numbers, by calibrating what the schema leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from typing_extensions import TypedDict

from ratesmith.calibration.baskets import Basket, quoted_baskets
from ratesmith.calibration.deals import deal_baskets
from ratesmith.conventions.dates import iso
from ratesmith.errors import RatesmithError
from ratesmith.market.inputs import BASIS_POINT, not_converged, some
from ratesmith.market.market import Market
from ratesmith.market.snapshot import digest
from ratesmith.market.solutions import solve_once
from ratesmith.models.base import Layout, ModelSpec, Targets
from ratesmith.numerics import least_squares
from ratesmith.numerics.arrays import Floats, floats, ints
from ratesmith.numerics.tape import Node, Shared, Tracked, concatenate
from ratesmith.products.parts import Part
from ratesmith.schema import Notice, reply

POOR_FIT = 0.1 * BASIS_POINT


@reply
class InstrumentFit(TypedDict):
    """How a model prices one calibration instrument. Vols are normal, and flat for a cap."""

    id: str
    """A quote's id, or the dates of one of the trade's own options."""
    expiry: str
    """The last day whose model vol matters to it."""
    strike: float
    """At most six standard deviations from the forward."""
    market_vol: float
    """The target."""
    model_vol: float
    """Implied by the model's price."""
    residual: float
    """`model_vol` less `market_vol`."""


@dataclass
class Bound:
    """A model that is ready to price. `fields` state it with every parameter held."""

    layout: Layout
    vector: Shared
    held: Shared | None = None
    instruments: list[InstrumentFit] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    from_store: bool = False
    currency: str = ""

    def __post_init__(self) -> None:
        self.model: Any = self.layout.bind(self.vector)
        self._values = self.layout.values(self.vector.value)
        self.fields = self.layout.describe(self._values)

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
class Recipe:
    """A model and what to fit it to. `deal` names `part` in cache keys, and is empty if the quotes are chosen."""

    spec: ModelSpec
    part: Part | None = None
    deal: str = ""
    index: str | None = None
    estimate_fixings: bool = False
    always_report: bool = False

    @cached_property
    def key(self) -> str:
        fitted = self.spec.needs_fit or self.always_report
        return digest([self.spec.model_dump(mode="json"), fitted and [self.deal, self.index, self.estimate_fixings]])


def bind(recipe: Recipe, market: Market) -> tuple[Bound, bool]:
    """The model, and whether it was found without solving."""
    built, key = [], recipe.key

    def build() -> Bound:
        built.append(True)
        return _calibrate(recipe, key, market)

    bound: Bound = market.models.get(key, build)
    return bound, bound.from_store or not built


def _calibrate(recipe: Recipe, key: str, market: Market) -> Bound:
    spec, view = recipe.spec, market.curves.view(recipe.estimate_fixings)
    baskets: Sequence[Basket] = ()
    if spec.needs_fit or recipe.always_report:
        if recipe.part is None or spec.chosen_quotes:
            baskets = quoted_baskets(market, spec.chosen_quotes, recipe.index, view)
        else:
            baskets = deal_baskets(recipe.part, market, view)
    if not baskets:
        layout = spec.layout(market, None)
        return Bound(layout, Shared(layout.vector(lambda p: p.value)))

    market_vols = concatenate([basket.market_vols for basket in baskets])
    days = np.concatenate([basket.days for basket in baskets])
    layout = spec.layout(market, Targets(days, market_vols.value))
    problem = _problem(layout, baskets, market_vols)
    solution, from_store = solve_once(market.curves.cache, "model", key, lambda: least_squares.solve(problem))
    fit = least_squares.Fit(problem, solution)
    ids, misses = [name for basket in baskets for name in basket.ids], fit.residuals[0, : len(days)]
    if not np.isfinite(misses).all():
        detail = f"the model cannot price {ids[int(np.isfinite(misses).argmin())]}; try other starting values"
        raise RatesmithError("not_calibrated", detail)

    strikes = np.concatenate([basket.strikes for basket in baskets])
    instruments: list[InstrumentFit] = [
        {"id": name, "expiry": iso(day), "strike": strike, "market_vol": vol, "model_vol": vol + miss, "residual": miss}
        for name, day, strike, vol, miss in zip(ids, *(a.tolist() for a in (days, strikes, market_vols.value, misses)))
    ]
    notices = view.notes.merged() + _findings(layout, problem, solution, ids, misses)
    if not fit.converged().all():
        notices.append(not_converged("the model"))
    return Bound(layout, fit.parameters, fit.held, instruments, notices, from_store, baskets[0].index.currency)


def _problem(layout: Layout, baskets: Sequence[Basket], market_vols: Tracked) -> least_squares.Problem:
    start = layout.vector(lambda p: p.value)
    lower, upper = (layout.vector(lambda p, side=side: p.bounds[side] if p.bounds else p.value) for side in (0, 1))  # type: ignore[misc]
    start = start.clip(lower, upper)
    penalties, rows = layout.penalties, len(market_vols) + np.arange(len(layout.penalties))
    own, other = (
        ints([p.parameter for p in penalties]),
        ints([p.parameter if p.other is None else p.other for p in penalties]),
    )
    weight, anchored = floats([p.weight for p in penalties]), own == other
    anchor = floats([start[p.parameter] if p.anchor is None else p.anchor for p in penalties]) * anchored

    def residuals(vector: Shared) -> Tracked:
        model = layout.bind(vector)
        misses = concatenate([basket.model_vols(model) for basket in baskets]) - market_vols
        if not penalties:
            return misses
        gaps = vector.take(own, rows) - vector.take(other, rows) * ~anchored - anchor
        return concatenate([misses, gaps * weight])

    return least_squares.Problem(
        residuals, *(row[None] for row in (start, lower, upper, layout.vector(lambda p: p.scale)))
    )


def _findings(
    layout: Layout, problem: least_squares.Problem, solution: Floats, ids: list[str], misses: Floats
) -> list[Notice]:
    notices, worst = [], int(np.abs(misses).argmax())
    if abs(misses[worst]) > POOR_FIT:
        detail = (
            f"the model misses its instruments by {np.sqrt((misses**2).mean()) / BASIS_POINT:.2f} bp of normal vol, "
            f"root mean square; the worst is {ids[worst]}, by {misses[worst] / BASIS_POINT:+.2f} bp"
        )
        notices.append(Notice(code="poor_fit", detail=detail))
    if sum(p.bounds is not None for p in layout.parameters) > len(ids):
        detail = "there are more parameters than instruments, so the fit stays near its starting values; add quotes"
        notices.append(Notice(code="underdetermined", detail=detail))
    stopped = (solution <= problem.lower[0]) | (solution >= problem.upper[0])
    if names := [p.name for p, at_bound in zip(layout.parameters, stopped) if at_bound and p.bounds]:
        notices.append(
            Notice(code="parameter_at_bound", detail=f"stopped on a bound, where risk holds it: {some(names)}")
        )
    return notices
