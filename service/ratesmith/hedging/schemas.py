"""The schemas of a hedge's back-test."""

from typing import Annotated, Literal, NotRequired

from pydantic import Field

from ratesmith.engines.simulation.methods import WHOLE_BLOCKS
from ratesmith.exposure.setup import SimulatedPortfolioRequest
from ratesmith.market.readouts import MarketId
from ratesmith.numerics.learning.differential_regression import EstimatorSettings
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.schema import Count, Number, example, reply
from ratesmith.valuation.replies import OfBook
from ratesmith.valuation.requests import DEMO_MARKET, AnyModel, Trade
from ratesmith.warning_log import Notice


class HedgeRequest(SimulatedPortfolioRequest):
    """Buys the trades at the model's price, and hedges them until their last option is decided."""

    model_config = example(
        {
            "market": DEMO_MARKET,
            "trades": [{"type": "swaption", "underlying": SWAP_EXAMPLE}],
            "rebalance_days": 21,
            "estimator": {"type": "regression"},
        }
    )

    deltas: Literal["estimator", "exact"] = "estimator"
    """From an estimator that is trained for each day; or, under a Gaussian model of one factor, from a grid."""
    estimator: EstimatorSettings = EstimatorSettings(type="network")
    """By default a twin network."""
    rebalance_days: Count = Field(default=5, ge=1, le=260)
    """Business days from one rebalancing to the next. The days on which an option is decided are added."""
    vega_hedge: Trade | None = None
    """A second option to hedge vega with. It is marked by its own estimator, and should expire no earlier."""
    regularization: Number = Field(default=0.02, ge=1e-6, le=100)
    """Shrinks the holding of that option where its vega is below the root of this times its usual size."""
    training_paths: Annotated[Count, Field(ge=1024, le=1 << 17), WHOLE_BLOCKS] = 4096
    """Rounded up to a multiple of 1,024."""
    paths: Annotated[Count, Field(ge=1024, le=1 << 17), WHOLE_BLOCKS] = 2048
    """That the hedge is run on, under the bank account's measure. Rounded up to a multiple of 1,024."""
    quantiles: list[Annotated[Number, Field(ge=0, le=1)]] = Field(default=[0.01, 0.05, 0.5, 0.95, 0.99], max_length=101)
    """The levels to report."""

    @property
    def seconds_per_rebalancing(self) -> float:
        """A rough estimate for one part, under a Gaussian model."""
        at_the_default_paths = 0.1 if self.deltas == "estimator" and self.estimator.type == "network" else 0.015
        return at_the_default_paths * (self.training_paths + self.paths) / 6144


@reply
class HedgeReply(OfBook):
    """The P&L of a self-financing hedge on each path, in today's money."""

    market: MarketId
    """The version that was used."""
    currency: str
    """Of every amount."""
    model: AnyModel
    """With every parameter."""
    pv: float
    """What the trades were bought for."""
    rebalancings: int
    """How often the hedge was set."""
    mean: float
    """Of the P&L. It is zero but for noise."""
    standard_deviation: float
    """Of the P&L: the hedge error."""
    unhedged_standard_deviation: float
    """Of the P&L without a hedge."""
    quantiles: list[float]
    """At the levels asked for."""
    pnl: list[float]
    """By path."""
    warnings: list[Notice]
    """Approximations and poor fits."""
    index: NotRequired[str]
    """The book's leading index, which gave the calendar and any default quotes for the fit."""
