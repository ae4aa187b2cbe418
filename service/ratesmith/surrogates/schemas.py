"""The schemas of surrogates, and prediction from a stored one."""

from typing import Annotated, Any, NotRequired, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from ratesmith.arrays import floats
from ratesmith.engines.simulation.methods import WHOLE_BLOCKS
from ratesmith.errors import RatesmithError
from ratesmith.exposure.setup import SimulatedPortfolioRequest
from ratesmith.market.readouts import MarketId
from ratesmith.numerics.learning.differential_regression import EstimatorSettings, Fitted
from ratesmith.products.payoffs.observables import Observable
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.schema import Count, Number, Schema, example, refuse, reply
from ratesmith.valuation.replies import OfBook
from ratesmith.valuation.requests import DEMO_MARKET, AnyModel
from ratesmith.warning_log import Notice

MAX_POINTS, MAX_NUMBERS = 100_000, 2_000_000


class SurrogateRequest(SimulatedPortfolioRequest):
    """A fast pricer to train: the book's value today, as a function of the model's state or of market rates."""

    model_config = example(
        {
            "market": DEMO_MARKET,
            "trades": [{"type": "swaption", "underlying": SWAP_EXAMPLE}],
            "observables": [{"type": "swap_rate", "tenor": "10Y"}],
            "estimator": {"type": "regression"},
            "test_states": 8,
        }
    )

    estimator: EstimatorSettings = EstimatorSettings(type="network")
    """By default a twin network."""
    observables: list[Observable] | None = Field(default=None, min_length=1, max_length=20)
    """The inputs, to which any stochastic variances are added. By default the inputs are the model's states."""
    training_paths: Annotated[Count, Field(ge=1024, le=1 << 18), WHOLE_BLOCKS] = 8192
    """Each from a state of its own. Rounded up to a multiple of 1,024."""
    burn_in_years: Number = Field(default=1.0, ge=0.001, le=30)
    """The years for which the model runs to give the states."""
    widening: Number = Field(default=1.5, ge=1, le=4)
    """Multiplies the burn-in's shocks for the training states, and not for the test states."""
    test_states: Count = Field(default=32, ge=8, le=1024)
    """States that it is not trained on, and is checked on."""
    test_paths: Annotated[Count, Field(ge=2048, le=1 << 18), WHOLE_BLOCKS] = 2048
    """For the simulation that values each of those. Rounded up to a multiple of 1,024."""

    @property
    def seconds(self) -> float:
        paths = 2 * self.training_paths + self.test_states * self.test_paths
        return 2e-5 * paths * len(self.trades) + 5e-4 * self.estimator.steps * (self.estimator.type == "network")


@reply
class SurrogateInput(TypedDict):
    """One input of a surrogate."""

    name: str
    """A state of the model, or an observable."""
    today: float
    """Its value on the market."""
    lowest: float
    """Among the training states."""
    highest: float
    """Among the training states."""


@reply
class SurrogateAccuracy(TypedDict):
    """Against a separate simulation from each test state. Amounts are root mean squares."""

    pv: float
    """Of the residuals."""
    worst_pv: float
    """The largest residual."""
    reference: float
    """Of the simulations' own errors, which are part of the residuals."""
    sensitivities: list[float]
    """Of the residuals, for each input."""


@reply
class PredictionReply(TypedDict):
    """A surrogate on some points."""

    pv: list[float]
    """The book's value at each."""
    sensitivities: list[list[float]]
    """At each, the derivative to each input, per unit of it."""
    outside: list[bool]
    """Whether each lies outside the training states. Its figures are then not to be trusted."""


@reply
class SurrogateTest(TypedDict):
    """The test states."""

    inputs: list[list[float]]
    """A row for each."""
    pv: list[float]
    """By simulation."""
    sensitivities: list[list[float]]
    """By simulation."""


@reply
class SurrogateSummary(TypedDict):
    """A trained pricer."""

    id: str
    """The same request on the same market gives the same id."""
    market: MarketId
    """The version that it was trained on."""
    currency: str
    """Of every amount."""
    estimator: EstimatorSettings
    """With the settings that were used."""
    inputs: list[SurrogateInput]
    """In the order that `predict` takes them."""
    accuracy: SurrogateAccuracy
    """On states that it was not trained on."""


@reply
class Surrogate(SurrogateSummary, OfBook):
    """A trained pricer, and its test."""

    model: AnyModel
    """With every parameter."""
    test: SurrogateTest
    """What `accuracy` was measured against."""
    warnings: list[Notice]
    """Approximations and poor fits."""
    index: NotRequired[str]
    """The book's leading index, which gave the calendar and any default quotes for the fit."""


@reply
class SurrogatePage(TypedDict):
    """Surrogates by id."""

    surrogates: list[SurrogateSummary]
    """One page of them."""
    next_cursor: NotRequired[str]
    """Absent on the last page."""


class PredictionRequest(Schema):
    """Points to price."""

    model_config = example({"inputs": [[0.025], [0.03]]})

    inputs: list[list[Annotated[Number, Field(ge=-1e6, le=1e6)]]] = Field(min_length=1, max_length=MAX_POINTS)
    """A row for each point, in the order of the surrogate's `inputs`."""

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        if sum(map(len, self.inputs)) > MAX_NUMBERS:
            raise refuse("too_large", f"send at most {MAX_NUMBERS:,} numbers at a time")
        return self


def predict(record: dict[str, Any], request: PredictionRequest) -> PredictionReply:
    described, fitted = record["reply"]["inputs"], Fitted.restored(record["fitted"])
    if wrong := next((f"/inputs/{n}" for n, row in enumerate(request.inputs) if len(row) != len(described)), None):
        names = ", ".join(one["name"] for one in described)
        raise RatesmithError("invalid_terms", f"each point needs {len(described)} inputs: {names}", wrong)
    inputs, (lowest, highest) = floats(request.inputs), floats([[one["lowest"], one["highest"]] for one in described]).T
    with np.errstate(all="ignore"):
        values, slopes = fitted(inputs)
    if not (np.isfinite(values).all() and np.isfinite(slopes).all()):
        raise RatesmithError("not_finite", "a point lies so far outside the training states that its value overflows")
    outside = ((inputs < lowest) | (inputs > highest)).any(1) | (fitted.distance(inputs) > record["radius"])
    return {"pv": values.tolist(), "sensitivities": slopes.tolist(), "outside": outside.tolist()}
