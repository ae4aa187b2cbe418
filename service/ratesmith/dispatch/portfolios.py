"""The operations that a desk runs on its book: solving for a term, and the P&L between two dates."""

from ratesmith.desk import Desk
from ratesmith.dispatch.books import on_portfolio
from ratesmith.dispatch.holdings import days_of
from ratesmith.dispatch.operation import Document, Limit, Operation
from ratesmith.market.readouts import identify
from ratesmith.operations.solve import SolveReply, SolveRequest, solve, solve_seconds
from ratesmith.risk.daily_pnl import PASSAGES, daily_pnl
from ratesmith.risk.pnl_schemas import PnlReply, PnlRequest
from ratesmith.valuation.rough_cost import risk_seconds

SOLVE = Operation(
    "solve",
    SolveRequest,
    SolveReply,
    run=lambda request, desk, seconds: solve(request, desk.markets.open(request.market), desk.stored_model),
    cost=lambda request, desk: solve_seconds(request, desk.markets.open(request.market), desk.stored_model),
    path="/v1/solve",
    tag="pricing",
    operation_id="solve",
    description="Finds the strike, coupon, spread, fee or other number at which trades are worth a target.",
)


def _pnl(request: PnlRequest, desk: Desk, seconds: float) -> PnlReply:
    first, *_, last = days = days_of(request, desk)
    holdings, named = [day.holding for day in days], last.portfolio or first.portfolio
    found = on_portfolio(named.id if named else None, lambda: daily_pnl(request, holdings, desk.stored_model, seconds))
    if first.portfolio:
        found["from_portfolio"] = first.portfolio.id
    if last.portfolio:
        found["portfolio"] = last.portfolio.id
    return found


def _pin(request: PnlRequest, document: Document, desk: Desk) -> None:
    first, *_, last = days_of(request, desk)
    for prefix, (market, portfolio) in (("from_", first), ("", last)):
        if market.name is not None:
            document[f"{prefix}market"] = identify(market)
        if portfolio is not None:
            document[f"{prefix}portfolio"] = portfolio.id


PNL = Operation(
    "pnl",
    PnlRequest,
    PnlReply,
    run=_pnl,
    cost=lambda request, desk: PASSAGES * risk_seconds(desk.portfolios.open(request.portfolio).trades),
    limits=Limit.NONE,  # a direct call refuses from within, once it knows the days that it must stop on
    pin=_pin,
    path="/v1/pnl",
    tag="risk",
    operation_id="explain_pnl",
    description="Gives a portfolio's P&L between two dates, by trade and by cause.",
)
