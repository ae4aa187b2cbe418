"""Every failure leaves as RFC 9457 `application/problem+json`."""

import asyncio
import http
from collections.abc import Mapping
from typing import NotRequired

import orjson
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from typing_extensions import TypedDict

from ratesmith.errors import RatesmithError
from ratesmith.schema import reply
from ratesmith.validation.guesses import nearest
from ratesmith.validation.wording import of_parameter

_TITLES = {413: "Content Too Large", 422: "Unprocessable Content"}  # Python before 3.13 has older names for these
MEDIA_TYPE = "application/problem+json"
_HEADERS = {408: {"Connection": "close"}, 429: {"Retry-After": "1"}, 503: {"Retry-After": "1"}}


@reply
class Problem(TypedDict):
    """What went wrong, and what to do about it."""

    type: str
    """Always `about:blank`: `code` tells the kinds apart."""
    title: str
    """The HTTP status phrase."""
    status: int
    """The HTTP status."""
    code: str
    """Stable name of the kind of error."""
    detail: str
    """Names the trade or the quote, and the remedy."""
    pointer: NotRequired[str]
    """JSON pointer into the request's body."""


def problem_body(status: int, code: str, detail: str, pointer: str | None = None) -> Problem:
    body = Problem(
        type="about:blank",
        title=_TITLES.get(status) or http.HTTPStatus(status).phrase,
        status=status,
        code=code,
        detail=detail,
    )
    if pointer:
        body["pointer"] = pointer
    return body


def problem(
    status: int, code: str, detail: str, pointer: str | None = None, headers: Mapping[str, str] | None = None
) -> Response:
    body = problem_body(status, code, detail, pointer)
    return Response(orjson.dumps(body), status, {**_HEADERS.get(status, {}), **(headers or {})}, MEDIA_TYPE)


def _routes_like(app: FastAPI, path: str) -> str:
    """The routes under the word that is nearest to the path's first."""
    steps = [step for step in path[:200].split("/") if step not in ("", "v1")]
    routes = {name: methods for name, methods in app.openapi()["paths"].items() if name.startswith("/v1/")}
    first = nearest(steps[0], {name.split("/")[2] for name in routes}) if steps else None
    like = [name for name in routes if name.split("/")[2] == first]
    listed = [f"{' or '.join(map(str.upper, routes[name]))} {name}" for name in like[:3]]
    return f"try {', '.join(listed)}; " if listed else ""


def install(app: FastAPI) -> None:
    @app.exception_handler(RatesmithError)
    async def refused(request: Request, error: RatesmithError) -> Response:
        return problem(error.status, error.code, error.detail, error.pointer)

    @app.exception_handler(RequestValidationError)
    async def bad_parameter(request: Request, error: RequestValidationError) -> Response:
        first = error.errors()[0]
        place, name = first["loc"][:2]
        return problem(422, "invalid_request", f"the {place} parameter {name}: {of_parameter(first)}")

    @app.exception_handler(HTTPException)
    async def no_route(request: Request, error: HTTPException) -> Response:
        code = {404: "unknown_route", 405: "method_not_allowed"}.get(error.status_code, "invalid_request")
        like = await asyncio.to_thread(_routes_like, app, request.url.path)  # the first call builds the schema
        detail = f"{error.detail}; {like}/docs lists the routes"
        return problem(error.status_code, code, detail, headers=error.headers)
