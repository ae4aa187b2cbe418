"""Routes for stored portfolios."""

from typing import Annotated, NotRequired

from fastapi import APIRouter, Depends, Header, Path, Request, Response
from typing_extensions import TypedDict

from ratesmith.api.openapi import documented
from ratesmith.api.records import (
    Cursor,
    IfMatch,
    Limit,
    Version,
    matched_versions,
    only_known_parameters,
    page,
    with_etag,
)
from ratesmith.api.runtime import answer, read_body
from ratesmith.desk import BookingReply, Desk
from ratesmith.schema import Name, reply
from ratesmith.store.portfolios import PortfolioVersion
from ratesmith.store.versions import ABSENT
from ratesmith.validation import parse
from ratesmith.valuation.booking import Portfolio, PortfolioChange
from ratesmith.valuation.replies import PortfolioId
from ratesmith.valuation.requests import PortfolioRef, Trade

router = APIRouter(prefix="/v1/portfolios", tags=["portfolios"], dependencies=[Depends(only_known_parameters)])

PortfolioName = Annotated[Name, Path(description="The portfolio's name.", examples=["demo"])]
IfNoneMatch = Annotated[str | None, Header(description="`*` refuses to replace a portfolio that exists.")]


@reply
class PortfolioPage(TypedDict):
    """The latest version of each portfolio, by name."""

    portfolios: list[PortfolioVersion]
    """One page of them."""
    next_cursor: NotRequired[str]
    """Absent on the last page."""


@reply
class PortfolioVersionPage(TypedDict):
    """A portfolio's versions, the oldest first."""

    versions: list[PortfolioVersion]
    """One page of them."""
    next_cursor: NotRequired[str]
    """Absent on the last page."""


@reply
class StoredPortfolio(PortfolioId):
    """A portfolio as it was stored."""

    trades: list[Trade]
    """With dates and rates in place of tenors and offsets, and with their defaults left out."""


@router.put("/{name}", **documented(BookingReply, Portfolio))
async def put_portfolio(
    request: Request, name: PortfolioName, if_match: IfMatch = None, if_none_match: IfNoneMatch = None
) -> Response:
    """Stores a whole book as the latest version."""
    body, versions = await read_body(request), [ABSENT] if if_none_match == "*" else matched_versions(if_match)
    return await answer(request, lambda desk: with_etag(desk.put_portfolio(name, parse(Portfolio, body), versions)))


@router.patch("/{name}", **documented(BookingReply, PortfolioChange))
async def change_portfolio(request: Request, name: PortfolioName, if_match: IfMatch = None) -> Response:
    """Adds, replaces and removes trades, as a new version."""
    body = await read_body(request)

    def work(desk: Desk) -> Response:
        return with_etag(desk.change_portfolio(name, parse(PortfolioChange, body), matched_versions(if_match)))

    return await answer(request, work)


@router.get("", **documented(PortfolioPage))
async def list_portfolios(request: Request, cursor: Cursor = "", limit: Limit = 100) -> Response:
    """Lists the stored portfolios."""
    return await answer(request, lambda desk: page("portfolios", *desk.portfolios.latest(cursor, limit)))


@router.get("/{name}", **documented(StoredPortfolio))
async def get_portfolio(request: Request, name: PortfolioName, version: Version = None) -> Response:
    """Reads a portfolio's trades."""
    reference = PortfolioRef(name=name, version=version)
    return await answer(request, lambda desk: with_etag(desk.portfolios.open(reference).as_stored()))


@router.delete("/{name}", **documented(None, status=204))
async def delete_portfolio(request: Request, name: PortfolioName, if_match: IfMatch = None) -> Response:
    """Deletes a portfolio with all its versions."""
    return await answer(request, lambda desk: desk.portfolios.delete(name, matched_versions(if_match)))


@router.get("/{name}/versions", **documented(PortfolioVersionPage))
async def list_portfolio_versions(
    request: Request, name: PortfolioName, cursor: Cursor = "", limit: Limit = 100
) -> Response:
    """Lists a portfolio's versions."""
    return await answer(request, lambda desk: page("versions", *desk.portfolios.versions(name, cursor, limit)))
