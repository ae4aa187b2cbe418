"""The calibration call."""

from typing import Any, NotRequired

from typing_extensions import TypedDict

from ratesmith.calibration.fitting import InstrumentFit, bind
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId, identify
from ratesmith.schema import Notice, digest, reply
from ratesmith.valuation.planning import calibration_recipe
from ratesmith.valuation.requests import AnyModel, CalibrationRequest


@reply
class CalibrationSummary(TypedDict):
    """A fitted model."""

    id: str
    """For `{"type": "calibration", "id": ...}` as a model. The same request on the same market gives the same id."""
    market: MarketId
    """The version that was fitted."""
    currency: str
    """Of the rates that the model describes."""
    model: AnyModel
    """With every parameter, so that it can be sent as it is."""
    rms_error: float
    """The root mean square of the residuals, as a normal vol."""


@reply
class CalibrationPage(TypedDict):
    """Calibrations by id."""

    calibrations: list[CalibrationSummary]
    """One page of them."""
    next_cursor: NotRequired[str]
    """Absent on the last page."""


@reply
class CalibrationReply(CalibrationSummary):
    """A fitted model, and how it fits."""

    instruments: list[InstrumentFit]
    """Each instrument's residual."""
    cached: bool
    """Whether the solution was already known."""
    warnings: list[Notice]
    """Poor fits, parameters on a bound, and extrapolation."""


def calibrate(request: CalibrationRequest, market: Market) -> CalibrationReply:
    recipe = calibration_recipe(request, market)
    bound, cached = bind(recipe, market)
    if not bound.instruments:
        raise RatesmithError("invalid_terms", "the trade has no option left that depends on a vol", "/trade")
    fields: Any = bound.fields
    return {
        "id": digest([market.name, market.version, recipe.key]),
        "market": identify(market),
        "currency": bound.currency,
        "model": fields,
        "instruments": bound.instruments,
        "rms_error": (sum(one["residual"] ** 2 for one in bound.instruments) / len(bound.instruments)) ** 0.5,
        "cached": cached,
        "warnings": bound.notices,
    }
