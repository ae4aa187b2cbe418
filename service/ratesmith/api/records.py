"""What the routes for stored things have in common: ids, versions and pages."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from fastapi import Header, Path, Query, Request, Response
from pydantic import BeforeValidator

from ratesmith.api.runtime import json_response
from ratesmith.errors import RatesmithError
from ratesmith.schema import of_form
from ratesmith.validation.wording import offered
from ratesmith.valuation.requests import Digest

Cursor = Annotated[
    str,
    of_form(r"^[A-Za-z0-9_./-]{0,100}$", "a page's next_cursor"),
    Query(description="The previous page's `next_cursor`."),
]
Limit = Annotated[int, Query(ge=1, le=1000, description="The most entries on a page.")]
Version = Annotated[Digest | None, Query(description="By default the latest.")]
IfMatch = Annotated[str | None, Header(description="The version that the change is meant for, as in the `ETag`.")]
IN_ANY_CASE = BeforeValidator(lambda choice: choice.lower() if isinstance(choice, str) else choice)


def id_from(source: str) -> Any:
    return Path(pattern=r"^[A-Za-z0-9_-]{1,64}$", description=f"From the reply to the {source}.")


async def only_known_parameters(request: Request) -> None:
    """For a route's dependencies. Those of 0.1.0 pass over an unknown parameter, and must go on doing so."""
    known = [parameter.alias for parameter in request.scope["route"].dependant.query_params]
    for name in request.query_params:
        if name not in known:
            remedy = offered(name, known, "parameters") if known else "this route has none"
            raise RatesmithError("invalid_request", f"the query parameter {name[:60]} is not known; {remedy}")


def matched_versions(if_match: str | None) -> list[str] | None:
    return None if if_match is None else [tag.strip().strip('"') for tag in if_match.split(",")]


def with_etag(content: Mapping[str, Any]) -> Response:
    return json_response(content, {"ETag": f'"{content["version"]}"'})


def page(name: str, entries: Sequence[object], cursor: str | None) -> dict[str, object]:
    return {name: entries, **({"next_cursor": cursor} if cursor else {})}
