"""The operations that a desk runs on its book: solving for a term, and the P&L between two dates."""

import itertools
from typing import NamedTuple

from ratesmith.desk import Desk
from ratesmith.dispatch.books import on_portfolio
from ratesmith.dispatch.operation import Document, Limit, Operation
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.readouts import identify
from ratesmith.operations.solve import SolveReply, SolveRequest, solve, solve_seconds
from ratesmith.risk.daily_pnl import PASSAGES, Holding, PnlReply, PnlRequest, daily_pnl
from ratesmith.store.portfolios import HeldPortfolio, PortfolioVersion
from ratesmith.valuation.requests import PortfolioRef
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


class _Day(NamedTuple):
    market: Market
    portfolio: HeldPortfolio | None

    @property
    def holding(self) -> Holding:
        return Holding(self.market, self.portfolio.trades if self.portfolio else [])


def _day_before(market: Market, desk: Desk) -> Market:
    earlier = [date for date in desk.markets.dates(market.name) if date < market.date] if market.name else []
    if not market.name or not earlier:
        detail = f"no date before {market.date} is stored for this market; store one, or give from_market"
        raise RatesmithError("invalid_request", detail, "/from_market")
    return desk.markets.get(market.name, earlier[-1])


def _held_on(market: Market, reference: PortfolioRef, desk: Desk) -> HeldPortfolio | None:
    """The version before the first change that belongs to a later day.

    A change belongs to the date of the market that it was booked on. One that named no market belongs to a later
    day if a later date of this market was stored before it. A first version without a market has always been held.
    """
    if reference.version is not None:
        return desk.portfolios.open(reference)
    day_ended = desk.markets.first_stored_after(market.name, market.date) if market.name else None

    def is_later(entry: PortfolioVersion) -> bool:
        if "market_date" in entry:
            return entry["market_date"] > str(market.date)
        return entry["sequence"] > 1 and day_ended is not None and entry["stored_at"] > day_ended

    held = list(itertools.takewhile(lambda entry: not is_later(entry), desk.portfolios.all_versions(reference.name)))
    return desk.portfolios.open(reference.model_copy(update={"version": held[-1]["version"]})) if held else None


def _days(request: PnlRequest, desk: Desk) -> tuple[_Day, _Day]:
    last = desk.markets.open(request.market)
    first = desk.markets.open(request.from_market, "/from_market") if request.from_market else _day_before(last, desk)
    from_portfolio = request.from_portfolio or PortfolioRef(name=request.portfolio.name)
    return _Day(first, _held_on(first, from_portfolio, desk)), _Day(last, _held_on(last, request.portfolio, desk))


def _pnl(request: PnlRequest, desk: Desk, seconds: float) -> PnlReply:
    first, last = _days(request, desk)
    named = last.portfolio or first.portfolio
    found = on_portfolio(
        named.id if named else None, lambda: daily_pnl(request, first.holding, last.holding, desk.stored_model, seconds)
    )
    if first.portfolio:
        found["from_portfolio"] = first.portfolio.id
    if last.portfolio:
        found["portfolio"] = last.portfolio.id
    return found


def _pin(request: PnlRequest, document: Document, desk: Desk) -> None:
    for prefix, (market, portfolio) in zip(("from_", ""), _days(request, desk)):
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
