"""Lets a stored portfolio stand for the trades of any request."""

from collections.abc import Callable
from typing import Any, TypeVar

from ratesmith.desk import Desk
from ratesmith.errors import NotFoundError, RatesmithError, TooLargeError
from ratesmith.schema import Schema
from ratesmith.store.portfolios import HeldPortfolio
from ratesmith.valuation.replies import PortfolioId
from ratesmith.valuation.requests import OnBook

Request = TypeVar("Request", bound=Schema)
Result = TypeVar("Result")


def with_trades(request: Request, desk: Desk, may_be_empty: bool = False) -> tuple[Request, HeldPortfolio | None]:
    """The request with its portfolio's trades, if it names one."""
    if not isinstance(request, OnBook) or request.portfolio is None:
        return request, None
    try:
        held = desk.portfolios.open(request.portfolio)
    except NotFoundError as error:
        raise error.within("/portfolio") from None
    if len(held.trades) > request.most_trades:
        detail = f"the portfolio {held.name} has {len(held.trades):,} trades, and this takes {request.most_trades:,}"
        raise TooLargeError("too_large", detail, "/portfolio")
    if not held.trades and not may_be_empty:
        raise RatesmithError("invalid_request", f"the portfolio {held.name} has no trades", "/portfolio")
    return request.model_copy(update={"trades": held.trades, "portfolio": None}), held


def on_portfolio(portfolio: PortfolioId | None, work: Callable[[], Result]) -> Result:
    """A fault of a trade then points at the portfolio, since the request has no trades to point at."""
    try:
        return work()
    except RatesmithError as error:
        if portfolio is None or not (error.pointer or "").startswith("/trades"):
            raise
        raise type(error)(error.code, error.detail, "/portfolio") from None


def stating(portfolio: PortfolioId | None, reply: Any) -> Any:
    if portfolio is None:
        return reply
    for trade in reply.get("trades", ()):
        if "error" in trade:
            trade["error"]["pointer"] = "/portfolio"
    return {**reply, "portfolio": portfolio}
