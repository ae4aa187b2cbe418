"""The operations on the risk of a book.

Those with `Limit.NONE` have an estimate from the request alone, which is too rough to refuse by. A direct call of one
refuses from within, once it has planned the book.
"""

from ratesmith.desk import Desk
from ratesmith.dispatch.operation import Limit, Operation
from ratesmith.exposure.profile import ExposureReply, ExposureRequest, exposure
from ratesmith.hedging.backtest import back_test
from ratesmith.hedging.notionals import HedgeNotionalsReply, HedgeNotionalsRequest, hedge_notionals
from ratesmith.hedging.schemas import HedgeReply, HedgeRequest
from ratesmith.risk.value_at_risk import VarReply, VarRequest, value_at_risk
from ratesmith.valuation.rough_cost import risk_seconds, scenario_seconds

_USUAL_CURVE_QUOTES, _USUAL_HEDGED_DAYS = 50, 1250  # of a currency; and business days, until an option is decided


def _value_at_risk(request: VarRequest, desk: Desk, seconds: float) -> VarReply:
    market, count = desk.markets.open(request.market), request.window + request.horizon_dates
    past = desk.past_markets(request.history_market, market.date, count) if request.history_market else []
    return value_at_risk(request, market, past, desk.stored_model, seconds)


def _var_cost(request: VarRequest, desk: Desk) -> float:
    if request.approach == "full":
        moves = min(request.window, len(request.history.dates)) if request.history else request.window
        return moves * scenario_seconds(request.trades)
    bumps = 2 * _USUAL_CURVE_QUOTES if request.approach == "delta_gamma" else 0
    return (1 + bumps) * risk_seconds(request.trades)


VAR = Operation(
    "var",
    VarRequest,
    VarReply,
    run=_value_at_risk,
    cost=_var_cost,
    limits=Limit.NONE,
    path="/v1/var",
    tag="risk",
    operation_id="compute_var",
    description="Gives value at risk and expected shortfall, with each trade's part.",
)


def _exposure(request: ExposureRequest, desk: Desk, seconds: float) -> ExposureReply:
    return exposure(request, desk.markets.open(request.market), desk.stored_model)


EXPOSURE = Operation(
    "exposure",
    ExposureRequest,
    ExposureReply,
    run=_exposure,
    cost=lambda request, desk: request.seconds,
    path="/v1/exposure",
    tag="risk",
    operation_id="simulate_exposure",
    description="Simulates the expected and the potential future exposure of a netting set.",
)


def _back_test(request: HedgeRequest, desk: Desk, seconds: float) -> HedgeReply:
    return back_test(request, desk.markets.open(request.market), desk.stored_model, seconds)


def _back_test_cost(request: HedgeRequest, desk: Desk) -> float:
    options = len(request.trades) + (request.vega_hedge is not None)
    return options * request.seconds_per_rebalancing * _USUAL_HEDGED_DAYS / request.rebalance_days


HEDGE = Operation(
    "hedge",
    HedgeRequest,
    HedgeReply,
    run=_back_test,
    cost=_back_test_cost,
    limits=Limit.NONE,
    path="/v1/hedges",
    tag="risk",
    operation_id="back_test_hedge",
    description="Simulates a self-financing hedge, and gives its P&L on each path.",
)


def _hedge_notionals(request: HedgeNotionalsRequest, desk: Desk, seconds: float) -> HedgeNotionalsReply:
    return hedge_notionals(request, desk.markets.open(request.market), desk.stored_model, seconds)


HEDGE_NOTIONALS = Operation(
    "hedge_notionals",
    HedgeNotionalsRequest,
    HedgeNotionalsReply,
    run=_hedge_notionals,
    cost=lambda request, desk: risk_seconds(request.trades),
    limits=Limit.NONE,
    path="/v1/hedges/notionals",
    tag="risk",
    operation_id="find_hedge_notionals",
    description="Finds the notionals of quoted instruments that hedge a book's risk.",
)
