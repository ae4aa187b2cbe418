"""The exposure of a netting set through time. Plain legs are valued exactly, and options by differential regression."""

import math
from typing import Annotated, Any, NamedTuple, NotRequired

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from ratesmith.arrays import Floats, Ints, ints
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.conventions.curve_ids import CurveId
from ratesmith.conventions.dates import When, iso
from ratesmith.engines.simulation.methods import BLOCK, WHOLE_BLOCKS
from ratesmith.engines.simulation.paths import CompiledPayoff
from ratesmith.errors import RatesmithError
from ratesmith.exposure.future_values import FutureValues, Outcome, ValueRegressor, followed
from ratesmith.exposure.linear_marks import Marks
from ratesmith.exposure.setup import SimulatedPortfolio, SimulatedPortfolioRequest
from ratesmith.exposure.unpaid import unpaid
from ratesmith.interruption import report_progress
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId
from ratesmith.market.view import CurveView
from ratesmith.numerics.learning.differential_regression import EstimatorSettings
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.numerics.statistics import standard_error
from ratesmith.products.parts import ExerciseRight
from ratesmith.products.parts.exercise_right import extra_legs
from ratesmith.products.parts.protocol import ExposureTerms
from ratesmith.products.payoffs.script import ObservationRequest, Script, script
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.schema import Count, Number, example, reply
from ratesmith.valuation.measures.first_order import require_finite
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.replies import OfBook
from ratesmith.valuation.requests import DEMO_MARKET, AnyModel
from ratesmith.warning_log import Notice

MAX_DATES, _USUAL_DATES = 400, 40
_MOST_NUMBERS = 1 << 20  # in one table of a script's observations
_LEAST_ERROR = 0.01  # of an option's mean value, that a warning states


class ExposureRequest(SimulatedPortfolioRequest):
    """A netting set without collateral."""

    model_config = example({"market": DEMO_MARKET, "trades": [{"type": "swap", **SWAP_EXAMPLE}], "dates": ["1Y", "5Y"]})

    dates: list[When] | None = Field(default=None, min_length=1, max_length=MAX_DATES)
    """Tenors count from the market date. By default today and 40 even steps to the last payment."""
    confidence: Number = Field(default=0.95, gt=0.5, lt=1)
    """Of the potential future exposure."""
    estimator: EstimatorSettings = EstimatorSettings(type="regression")
    """For the options. By default a regression."""
    training_paths: Annotated[Count, Field(ge=1024, le=1 << 17), WHOLE_BLOCKS] = 8192
    """For the options. Rounded up to a multiple of 1,024."""
    paths: Annotated[Count, Field(ge=4096, le=1 << 18), WHOLE_BLOCKS] = 8192
    """Rounded up to a multiple of 1,024."""

    @property
    def seconds(self) -> float:
        paths = sum(self.paths + 3 * self.training_paths * (trade.kinds != ("linear",)) for trade in self.trades)
        return 5e-7 * paths * (len(self.dates or ()) or _USUAL_DATES) * (1 + 5 * (self.estimator.type == "network"))


@reply
class ExposurePoint(TypedDict):
    """The netting set on one day, after that day's payments. Distributions are under the bank account's measure."""

    date: str
    """The simulated date."""
    expected_value: float
    """The mean of its value."""
    expected_exposure: float
    """The mean of its value where that is positive."""
    expected_negative_exposure: float
    """The mean of its value where that is negative."""
    potential_future_exposure: float
    """The quantile of the exposure at the confidence."""
    discounted_expected_exposure: float
    """Today's price of the exposure: on the trades' discount curve if they share one, and else on the market's."""
    std_error: float
    """Of that price, leaving aside the regressions' own error."""


@reply
class ExposureReply(OfBook):
    """An exposure profile."""

    market: MarketId
    """The version that was used."""
    currency: str
    """Of every amount."""
    model: AnyModel
    """With every parameter."""
    confidence: float
    """Of the potential future exposure."""
    points: list[ExposurePoint]
    """In order of their dates."""
    warnings: list[Notice]
    """Approximations and poor fits."""
    index: NotRequired[str]
    """The book's leading index, which gave the calendar and any default quotes for the fit."""


def _days(request: ExposureRequest, portfolio: SimulatedPortfolio) -> Ints:
    today, last = portfolio.market.today, max(leg.span.end for part in portfolio.parts for leg in part.legs)
    days = ints([portfolio.index.calendar.settle(when, today) for when in request.dates or ()])
    if (days < today).any():
        raise RatesmithError("invalid_dates", f"{iso(days.min())} is before the market date", "/dates")
    return np.unique(days if request.dates else ints(np.linspace(today, max(last, today), _USUAL_DATES + 1)))


def _delivered(terms: ExposureTerms, today: int) -> ExerciseRight | None:
    """The right whose exercise leaves legs in the netting set."""
    if terms.obstacle == "barrier_swaption":
        raise RatesmithError("unsupported_trade", "the exposure of a barrier swaption is not offered")
    right = terms.right
    return right if right and right.is_physical and right.exercise_dates(today) else None


class _Exercised:
    """What a right has delivered, on the paths and days on which it has been exercised."""

    def __init__(self, right: ExerciseRight, days: Ints, portfolio: SimulatedPortfolio) -> None:
        dates = right.exercise_dates(portfolio.view.today)
        self._position, self._days = right.position, days
        self._on, self._from, self._until = ints([(date.day, date.delivery, date.until) for date in dates]).T
        self._edges = np.union1d(self._from, self._until)
        extras = [(date.day, extra_legs(right, date, portfolio.view.today)) for date in dates]
        self.marks = Marks(right.legs, days, portfolio.view, self._edges, extras)

    def held(self, script: Script, outcome: Outcome) -> Floats:
        """For each row of the marks, and each path."""
        is_exercised, edges = outcome.exercise >= 0, self._edges[:, None]
        if not is_exercised.any():
            return np.zeros((len(self.marks.run), len(is_exercised)))
        date = self._on.searchsorted(script.days[outcome.exercise])
        runs = np.vstack(
            [(self._from[date] <= edges) & (edges < self._until[date]), np.equal.outer(np.arange(len(self._on)), date)]
        )
        return (
            runs[self.marks.run] & is_exercised & (self._on[date] <= self._days[self.marks.day, None])
        ) * self._position


def _error(estimates: Floats, payoffs: Floats, worth: Floats) -> Floats:
    """By day, how far an option's mean value may be out, as a share of the mean size of what it is `worth`.

    The estimates and the paths' own payoffs must have one mean. This is their gap, plus three errors of the payoffs'.
    """
    by_block = payoffs.reshape(len(payoffs), -1, BLOCK).mean(2).T
    gap, size = np.abs((estimates - payoffs).mean(1)), np.abs(worth).mean(1)
    return np.divide(gap + 3 * standard_error(by_block), size, out=np.zeros(len(size)), where=size > 0)


def _warn_of_running_periods(errors: Floats, days: Ints, view: CurveView) -> None:
    """`errors` are the largest on each day, among the options that then have a running overnight period."""
    worst = int(errors.argmax())
    detail = (
        "an option's running overnight period is valued by regression: its mean value may be "
        f"{math.ceil(100 * max(errors[worst], _LEAST_ERROR))}% out, on {iso(days[worst])}, and its quantiles more; "
        "raise paths and training_paths"
    )
    view.warnings.add(0, "approximation", detail)


class _Units(NamedTuple):
    """One unit of money on each day, over the numeraire, where it is discounted on this curve."""

    curve: CurveId
    days: Ints


@script.register
def _units(part: _Units, view: CurveView, owner: int) -> Script:
    observations = ObservationRequest(view, owner)
    rows = observations.units(*part)
    return Script(observations, lambda observed: observed.values[rows])


def _rows(program: CompiledPayoff, blocks: list[Tracked]) -> Floats:
    """A script's rows on all paths. One that observes a great deal takes a block in slices, to bound its memory."""
    observations = program.script.observations
    width = max(_MOST_NUMBERS // max(len(observations.value_times), observations.growth_count), 32)
    slices = (constant(block.value[..., at : at + width]) for block in blocks for at in range(0, BLOCK, width))
    return np.hstack([program.script.payoffs(program.observe(states, Smoothing())).value for states in slices])


def exposure(request: ExposureRequest, market: Market, records: ModelSource) -> ExposureReply:
    portfolio = SimulatedPortfolio(
        request, market, records, lambda book: int(_days(request, book)[-1]), control_variates=False
    )
    days, today = _days(request, portfolio), market.today
    every = [part.exposure_terms() for part in portfolio.parts]
    terms = [own for own in every if own.linear is None]
    rights = {n: _Exercised(right, days, portfolio) for n, own in enumerate(terms) if (right := _delivered(own, today))}
    options = [followed(own) for own in terms]
    plain = [Marks(own.linear.legs, days, portfolio.view) for own in every if own.linear]
    own_curves = list(dict.fromkeys(part.legs[0].discount for part in portfolio.parts))
    discount = own_curves[0] if len(own_curves) == 1 else portfolio.discount
    curves = list(dict.fromkeys([*own_curves, discount]))
    marked = [*(right.marks for right in rights.values()), *plain]
    more = [*marked, *(_Units(curve, days) for curve in curves)]
    future_values = FutureValues(portfolio, options, more, days, request.paths + request.training_paths * bool(options))
    simulation, (raw, outcomes) = future_values.simulation, future_values.testing(request.paths)
    blocks = [simulation.model.coordinates(constant(block)) for block in np.split(raw, raw.shape[2] // BLOCK, axis=2)]
    units = {curve: _rows(program, blocks) for curve, program in zip(curves, simulation.programs[-len(curves) :])}

    values = np.zeros_like(units[discount])
    held = (right.held(simulation.programs[number].script, outcomes[number]) for number, right in rights.items())
    for marks, program in zip(marked, simulation.programs[len(options) :]):
        values += constant(_rows(program, blocks) * next(held, 1.0)).sum_by(marks.day, len(days)).value
    training, lessons = future_values.training(request.training_paths, Smoothing(stretch=2.0)) if options else (raw, [])
    errors = np.full(len(days), -1.0)
    for number, (lesson, outcome) in enumerate(zip(lessons, outcomes)):
        regressor = ValueRegressor(
            training[future_values.events], lesson, request.estimator, request.seed, sharpens=True
        )
        states = raw[future_values.events]
        to_come = np.stack([regressor(place, states[place], outcome).to_come for place in range(len(days))])
        amounts = to_come + unpaid(future_values, number, terms[number], outcome, blocks)
        if len(running := future_values.accrued[number].days):
            payoffs = np.stack([outcome.to_come(place) for place in running])
            errors[running] = np.maximum(errors[running], _error(to_come[running], payoffs, amounts[running]))
        values += amounts / units[options[number].legs[0].discount]
        report_progress((number + 1) / len(options))
    require_finite(values)
    if errors.max() >= 0:
        _warn_of_running_periods(errors, days, portfolio.view)

    positive = values.clip(0)
    by_block = (positive * units[discount]).reshape(len(days), -1, BLOCK).mean(2).T
    columns = {
        "expected_value": values.mean(1),
        "expected_exposure": positive.mean(1),
        "expected_negative_exposure": (values - positive).mean(1),
        "potential_future_exposure": np.quantile(positive, request.confidence, axis=1),
        "discounted_expected_exposure": by_block.mean(0),
        "std_error": standard_error(by_block),
    }
    points = [{"date": iso(day)} | {k: float(v[place]) for k, v in columns.items()} for place, day in enumerate(days)]
    result: Any = portfolio.described() | {"confidence": request.confidence, "points": points}
    return result
