"""The route of a portfolio's live risk, as server-sent events."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Request, Response
from sse_starlette import EventSourceResponse
from starlette.types import Receive, Scope, Send

from ratesmith.api.feeds import LINE_END, Feeds
from ratesmith.api.openapi import documented
from ratesmith.api.portfolios import PortfolioName
from ratesmith.api.records import IN_ANY_CASE, only_known_parameters
from ratesmith.api.runtime import answer, runtime_of
from ratesmith.desk import Desk
from ratesmith.dispatch.live import Subscription
from ratesmith.errors import RatesmithError
from ratesmith.schema import Date, Label, Name
from ratesmith.valuation.requests import Detail

router = APIRouter(prefix="/v1/portfolios", tags=["portfolios"], dependencies=[Depends(only_known_parameters)])

_STALLED_SECONDS = 120  # a subscriber that takes nothing for so long is dropped
_CLOSING_SECONDS = 2  # for a stream to end by itself, once the process is told to stop
_EVENTS = "Each `data` is a `PriceReply`. In an event named `error` it is a `Problem`, and the stream goes on."


class _Stream(EventSourceResponse):
    def __init__(self, feeds: Feeds, subscription: Subscription, heartbeat: float) -> None:
        events = feeds.events(subscription)
        super().__init__(
            events, ping=heartbeat, sep=LINE_END, send_timeout=_STALLED_SECONDS, shutdown_grace_period=_CLOSING_SECONDS
        )
        self._feeds = feeds

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await super().__call__(scope, receive, send)
        except* TimeoutError:
            pass
        finally:
            self._feeds.leave()


def _described() -> dict[str, Any]:
    route = documented(None)
    route["responses"][200] = {"description": _EVENTS, "content": {"text/event-stream": {"schema": {"type": "string"}}}}
    return route | {"response_class": Response}


@router.get("/{name}/live", **_described())
async def watch_portfolio(
    request: Request,
    name: PortfolioName,
    market: Annotated[Name, Query(description="A stored market.", examples=["demo"])],
    date: Annotated[Date | None, Query(description="By default its latest date, and each later one in turn.")] = None,
    measures: Annotated[
        list[Label] | None, Query(max_length=12, description="As for a price. Repeat it, or join them with commas.")
    ] = None,
    detail: Annotated[Detail, IN_ANY_CASE, Query(description="As for a price.")] = "total",
    group_by: Annotated[Label | None, Query(description="A tag, as for a price.")] = None,
    on_error: Annotated[Literal["fail", "skip"], IN_ANY_CASE, Query(description="As for a price.")] = "fail",
    estimate_missing_fixings: Annotated[bool, Query(description="As for a price.")] = False,
) -> Response:
    """Streams a portfolio's value and risk: once now, and again after each change of the market or the portfolio."""
    runtime, made = runtime_of(request), list[Subscription]()
    settings = {"detail": detail, "group_by": group_by, "on_error": on_error}

    def check(desk: Desk) -> None:
        names = [one.strip() for joined in measures or () for one in joined.split(",") if one.strip()]
        asked = settings | {"measures": names, "estimate_missing_fixings": estimate_missing_fixings}
        try:
            made.append(Subscription(name, {"name": market, "date": date}, **asked))
        except RatesmithError as error:
            raise RatesmithError(error.code, f"the query parameter {error.detail}") from None
        made[0].versions(desk)

    await answer(request, check)
    runtime.feeds.admit()
    runtime.admission.leave(request.scope["ticket"])  # a stream is counted as a subscriber, and not as a request
    return _Stream(runtime.feeds, made[0], runtime.settings.heartbeat_seconds)
