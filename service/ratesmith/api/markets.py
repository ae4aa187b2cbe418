"""Routes for stored markets."""

from contextlib import nullcontext
from typing import Annotated, NotRequired

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import AfterValidator
from typing_extensions import TypedDict

from ratesmith.api.openapi import documented
from ratesmith.api.records import IN_ANY_CASE, Cursor, IfMatch, Limit, Version, matched_versions, page, with_etag
from ratesmith.api.runtime import answer, read_body, runtime_of
from ratesmith.autodiff.kernels import compiling_fully
from ratesmith.conventions.dates import TenorText, When
from ratesmith.desk import Desk
from ratesmith.formulas.black_bachelier import VolUnit
from ratesmith.market import readouts
from ratesmith.market.snapshot import Snapshot
from ratesmith.market.ticks import Tick
from ratesmith.schema import Date, IndexName, Name, check_rate, reply
from ratesmith.store.markets import MarketVersion
from ratesmith.validation import parse

router = APIRouter(prefix="/v1/markets", tags=["markets"])

MarketName = Annotated[Name, Path(description="The market's name.", examples=["demo"])]
MarketDate = Annotated[Date, Path(description="The market date.", examples=["2026-06-15"])]
PathIndex = Annotated[IndexName, Path(description="The index.", examples=["EUR-EURIBOR-6M"])]


@reply
class MarketPage(TypedDict):
    """The latest version of each market, by name and then by date."""

    markets: list[MarketVersion]
    """One page of them."""
    next_cursor: NotRequired[str]
    """Absent on the last page."""


@reply
class VersionPage(TypedDict):
    """A market's versions, the oldest first."""

    versions: list[MarketVersion]
    """One page of them."""
    next_cursor: NotRequired[str]
    """Absent on the last page."""


@reply
class StoredMarket(readouts.MarketId):
    """A market as it was stored."""

    snapshot: Snapshot
    """With its defaults left out."""


@router.put("/{name}/{date}", **documented(readouts.MarketFit, Snapshot))
async def put_market(request: Request, name: MarketName, date: MarketDate, if_match: IfMatch = None) -> Response:
    """Builds a snapshot and stores it as the latest version. One whose curves do not build is not stored."""
    body, runtime = await read_body(request), runtime_of(request)

    def work(desk: Desk) -> Response:
        # An interpolation that no market has used yet compiles here, and not under a later price.
        with compiling_fully() if runtime.settings.warm_up and runtime.ready.is_set() else nullcontext():
            return with_etag(desk.markets.put(name, date, parse(Snapshot, body), matched_versions(if_match)))

    return await answer(request, work)


@router.patch("/{name}/{date}", **documented(readouts.MarketFit, Tick))
async def tick_market(request: Request, name: MarketName, date: MarketDate, if_match: IfMatch = None) -> Response:
    """Changes or adds quotes and fixings, as a new version. Vols are fitted again when next needed."""
    body = await read_body(request)
    return await answer(
        request, lambda desk: with_etag(desk.markets.patch(name, date, parse(Tick, body), matched_versions(if_match)))
    )


@router.get("", **documented(MarketPage))
async def list_markets(
    request: Request,
    name: Annotated[Name | None, Query(description="Only the dates of this market.")] = None,
    cursor: Cursor = "",
    limit: Limit = 100,
) -> Response:
    """Lists the stored markets."""
    return await answer(request, lambda desk: page("markets", *desk.markets.latest(name, cursor, limit)))


@router.get("/{name}/{date}", **documented(StoredMarket))
async def get_market(request: Request, name: MarketName, date: MarketDate, version: Version = None) -> Response:
    """Reads a snapshot."""

    def work(desk: Desk) -> Response:
        market = desk.markets.get(name, date, version)
        return with_etag({**readouts.identify(market), "snapshot": market.snapshot.document()})

    return await answer(request, work)


@router.delete("/{name}/{date}", **documented(None, status=204))
async def delete_market(request: Request, name: MarketName, date: MarketDate, if_match: IfMatch = None) -> Response:
    """Deletes a market date with all its versions."""
    return await answer(request, lambda desk: desk.markets.delete(name, date, matched_versions(if_match)))


@router.get("/{name}/{date}/versions", **documented(VersionPage))
async def list_market_versions(
    request: Request, name: MarketName, date: MarketDate, cursor: Cursor = "", limit: Limit = 100
) -> Response:
    """Lists a market date's versions."""
    return await answer(request, lambda desk: page("versions", *desk.markets.versions(name, date, cursor, limit)))


@router.get("/{name}/{date}/curves/{index}", **documented(readouts.CurveReadout))
async def get_curve(
    request: Request,
    name: MarketName,
    date: MarketDate,
    index: PathIndex,
    dates: Annotated[
        list[When] | None,
        Query(max_length=2000, description="Dates or tenors, one per parameter. By default the nodes."),
    ] = None,
    version: Version = None,
) -> Response:
    """Reads discount factors, zero rates and forward rates."""
    return await answer(
        request, lambda desk: readouts.read_curve(desk.markets.get(name, date, version), index, dates or ())
    )


@router.get("/{name}/{date}/vols/{index}", **documented(readouts.VolReadout))
async def get_vols(
    request: Request,
    name: MarketName,
    date: MarketDate,
    index: PathIndex,
    expiries: Annotated[list[When] | None, Query(max_length=200, description="By default those quoted.")] = None,
    tenors: Annotated[list[TenorText] | None, Query(max_length=200, description="By default those quoted.")] = None,
    strike_offsets: Annotated[
        list[Annotated[float, AfterValidator(check_rate)]] | None,
        Query(max_length=200, description="Strikes less the forward. By default 0."),
    ] = None,
    unit: Annotated[
        Annotated[VolUnit, IN_ANY_CASE] | None, Query(description="By default that of the swaption quotes.")
    ] = None,
    shift: Annotated[float | None, Query(ge=0, lt=1, description="For lognormal vols. By default the quotes'.")] = None,
    version: Version = None,
) -> Response:
    """Reads swaption vols and smiles, in either unit, and the stripped caplet vols."""
    points = expiries or (), tenors or (), strike_offsets or ()
    return await answer(
        request, lambda desk: readouts.read_vols(desk.markets.get(name, date, version), index, *points, unit, shift)
    )
