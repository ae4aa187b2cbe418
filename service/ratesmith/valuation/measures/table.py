"""Every measure. The schema lists them, and a valuation records them, in this order."""

from collections.abc import Collection

from ratesmith.market.market import Market
from ratesmith.valuation.cost import MeasureCost
from ratesmith.valuation.measures import bucketed, cashflows, gamma, theta
from ratesmith.valuation.measures.base import Measure
from ratesmith.valuation.requests import PriceRequest

MEASURES = (
    bucketed.DELTA,
    bucketed.VEGA,
    bucketed.MODEL_RISK,
    gamma.GAMMA,
    theta.THETA,
    cashflows.CASHFLOWS,
    gamma.PARALLEL_GAMMA,
)


def measures_named(names: Collection[str]) -> list[Measure]:
    """Each once, however often it is named."""
    return [measure for measure in MEASURES if measure.name in names]


def costs_of(request: PriceRequest, market: Market) -> list[MeasureCost]:
    return [measure.cost(request, market) for measure in measures_named(request.measures)]
