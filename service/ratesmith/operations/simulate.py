"""Paths and distributions of future rates and bond prices, with the sensitivities of their means."""

from typing import Annotated, Any, Literal, NotRequired, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from ratesmith.arrays import Floats
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.calibration.fitting import calibrated_model
from ratesmith.conventions.dates import When, iso
from ratesmith.conventions.indices import Index
from ratesmith.engines.base import Priced, PricingNeeds
from ratesmith.engines.simulation import common
from ratesmith.engines.simulation.accumulator import PathAccumulator
from ratesmith.engines.simulation.methods import BATCHES, MonteCarlo
from ratesmith.engines.simulation.monte_carlo import block_sizes
from ratesmith.engines.simulation.paths import CompiledPayoff, Paths
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId, identify
from ratesmith.numerics.normals import Normals
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.numerics.statistics import standard_error
from ratesmith.products.payoffs.observables import Observable, Probe, ShortRate
from ratesmith.schema import Count, IndexName, Number, example, refuse, reply
from ratesmith.valuation.measures.first_order import require_finite, sensitivities
from ratesmith.valuation.planning import ModelSource, plan_for_model
from ratesmith.valuation.requests import DEMO_MARKET, AnyModel, MethodChoice, ModelChoice, OnMarket
from ratesmith.warning_log import Notice

DEFAULT_PATHS, MAX_POINTS, MAX_SAMPLES, MAX_RETURNED = 4096, 2000, 1 << 25, 1_000_000


class SimulationRequest(OnMarket):
    """What to simulate. A model that is not fully given is fitted to the index's swaptions at the money."""

    model_config = example(
        {
            "market": DEMO_MARKET,
            "index": "EUR-EURIBOR-6M",
            "model": {"type": "hull_white", "volatility": 0.007},
            "dates": ["1Y", "5Y"],
            "observables": [{"type": "short_rate"}, {"type": "swap_rate", "tenor": "10Y"}],
        }
    )

    index: IndexName | None = None
    """Gives the currency and the swaps. By default the market's last curve, if it has a single currency."""
    model: ModelChoice
    """A term-structure model."""
    method: MonteCarlo = MonteCarlo(type="monte_carlo")
    """Its `paths` (4,096 by default), `seed`, `sequence`, `antithetic`, `numeraire` and steps apply."""
    dates: list[When] = Field(min_length=1, max_length=MAX_POINTS)
    """Tenors count from the market date."""
    observables: list[Observable] = Field(default=[ShortRate(type="short_rate")], min_length=1, max_length=50)
    """What to report on each date. Times the dates, at most 2,000."""
    quantiles: list[Annotated[Number, Field(ge=0, le=1)]] = Field(default=[0.05, 0.5, 0.95], max_length=101)
    """The levels to report."""
    returned_paths: Count = Field(default=0, ge=0, le=MAX_RETURNED)
    """How many of the paths to return whole. Times the dates and observables, at most a million."""
    measures: list[Literal["delta", "vega", "model_risk"]] = Field(default=[], max_length=6)
    """Sensitivities of the means."""

    @property
    def points(self) -> int:
        return len(self.dates) * len(self.observables)

    @property
    def sizes(self) -> list[int]:
        return block_sizes(max(self.method.paths or DEFAULT_PATHS, self.returned_paths))

    @property
    def seconds(self) -> float:
        """A rough estimate. With risk, every point goes back through all the steps on its own."""
        blocks = BATCHES * len(self.sizes)
        return self.points * blocks * (4e-4 + bool(self.measures) * (2e-3 + 4e-5 * len(self.dates)))

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        samples = self.points * BATCHES * sum(self.sizes)
        if self.points > MAX_POINTS or samples > MAX_SAMPLES or self.points * self.returned_paths > MAX_RETURNED:
            limits = f"{MAX_POINTS:,} dates x observables, {MAX_SAMPLES:,} with the paths, {MAX_RETURNED:,} returned"
            raise refuse("too_large", f"the limits are {limits}")
        if self.method.target_error:
            raise refuse("invalid_terms", "a simulation takes paths, and no target_error")
        return self


@reply
class SimulatedPoint(TypedDict):
    """An observable's distribution on one date, under the simulation's measure."""

    date: str
    """The simulated date."""
    mean: float
    """Over all paths."""
    std_error: float
    """Of the mean."""
    standard_deviation: float
    """Across paths."""
    quantiles: list[float]
    """At the levels asked for."""
    delta: NotRequired[dict[str, float]]
    """Of the mean, by curve quote, per basis point."""
    vega: NotRequired[dict[str, float]]
    """Of the mean, by vol quote."""
    model_risk: NotRequired[dict[str, float]]
    """Of the mean, by model parameter."""
    delta_std_error: NotRequired[dict[str, float]]
    """Of `delta`."""
    vega_std_error: NotRequired[dict[str, float]]
    """Of `vega`."""
    model_risk_std_error: NotRequired[dict[str, float]]
    """Of `model_risk`."""


@reply
class SimulatedSeries(TypedDict):
    """One observable."""

    observable: Observable
    """As asked for."""
    points: list[SimulatedPoint]
    """In the order of the request's dates."""
    paths: NotRequired[list[list[float]]]
    """A row per path and a column per date. Rows of the same place belong together across observables."""


@reply
class SimulationReply(TypedDict):
    """Simulated rates and prices."""

    market: MarketId
    """The version that was used."""
    index: str
    """Whose rates these are."""
    model: AnyModel
    """With every parameter."""
    method: MethodChoice
    """With the settings that were used."""
    series: list[SimulatedSeries]
    """In the order of the request's observables."""
    warnings: list[Notice]
    """Extrapolation and poor fits."""
    numeraire_maturity: NotRequired[float]
    """Under the terminal numeraire: the years to that bond's maturity, which the dates and observables decide."""


def _index_of(request: SimulationRequest, market: Market) -> Index:
    indices = [
        market.conventions.index(name)
        for name in ([request.index] if request.index else [c.index for c in market.snapshot.curves])
    ]
    if len({index.currency for index in indices}) > 1:
        raise RatesmithError("invalid_terms", "the market has several currencies; choose an index", "/index")
    return indices[-1]


def simulate(request: SimulationRequest, market: Market, records: ModelSource) -> SimulationReply:
    index, method = _index_of(request, market), request.method
    calibration, without_vega = plan_for_model(request.model, index, market, records, request.estimate_missing_fixings)
    if calibration.spec.family == "smile":
        raise RatesmithError(
            "unsupported_model", "only a term-structure model, such as hull_white, has paths", "/model"
        )
    days = [index.calendar.settle(when, market.today) for when in request.dates]
    if min(days) < market.today:
        raise RatesmithError("invalid_dates", f"{iso(min(days))} is before the market date", "/dates")
    calibrated, view = calibrated_model(calibration, market)[0], market.curves.view(request.estimate_missing_fixings)
    view = calibration.view_of(calibrated.model, view)
    discount = market.curves.discount_index(index.currency).curve
    probes = [Probe(observable, index, discount, day) for observable in request.observables for day in days]
    simulation = common.simulation_of(probes, calibrated.model, method, view, bank_account=True)

    accumulator = PathAccumulator(simulation, PricingNeeds(risk=bool(request.measures)))
    blocks: list[list[Floats]] = [[] for _ in probes]

    def sample(number: int, program: CompiledPayoff, paths: Paths) -> list[tuple[Tracked, Floats]]:
        row = program.script.payoffs(program.observe(paths.states, Smoothing()))
        blocks[number].append(row.value[0])
        return [(row, np.ones_like(row.value))]

    normals = Normals(
        simulation.steps, simulation.model.noises, (method.seed, 0), method.sequence == "sobol", method.antithetic
    )
    for size in request.sizes:
        block = normals.next_block(size)
        for batch in range(BATCHES):
            accumulator.add(batch, block(batch), sample)
    samples = np.stack([np.concatenate(own) for own in blocks])
    require_finite(samples)

    figures = (
        accumulator.means.mean(0),
        standard_error(accumulator.means),
        samples.std(1),
        np.quantile(samples, request.quantiles, axis=1).T,
    )
    points: list[Any] = [
        {"date": iso(probe.day), "mean": mean, "std_error": error, "standard_deviation": spread, "quantiles": levels}
        for probe, mean, error, spread, levels in zip(probes, *(figure.tolist() for figure in figures))
    ]
    if request.measures:
        risk = sensitivities(
            Priced(constant(figures[0]), [], replicates=accumulator.replicates()), calibrated, len(probes)
        )
        for measure in request.measures:
            for row, point in enumerate(points):
                one = risk.get(measure)
                point[measure] = one.named(one.matrix[row]) if one else {}
                point[f"{measure}_std_error"] = one.named(one.errors[row]) if one else {}
    series: list[Any] = []
    for place, observable in enumerate(request.observables):
        own = slice(place * len(days), (place + 1) * len(days))
        series.append({"observable": observable.model_dump(), "points": points[own]})
        if request.returned_paths:
            series[-1]["paths"] = samples[own, : request.returned_paths].T.tolist()
    stated = {"type", "seed", "numeraire", "sequence", "antithetic", *simulation.model.settings}
    used: Any = common.method_used(method, simulation).model_dump(include=stated, exclude_none=True)
    used["paths"] = samples.shape[1]
    if request.measures and simulation.model.risk_warning:
        view.warnings.add(0, "noisy_risk", simulation.model.risk_warning)
    fields: Any = calibrated.fields
    warnings = [*(without_vega if "vega" in request.measures else ()), *calibrated.warnings, *view.warnings.merged()]
    result: SimulationReply = {
        "market": identify(market),
        "index": index.name,
        "model": fields,
        "method": used,
        "series": series,
        "warnings": warnings,
    }
    if simulation.model.numeraire_maturity is not None:
        result["numeraire_maturity"] = float(simulation.model.numeraire_maturity)
    return result
