"""Prices as CSV, for a caller that asks for them so."""

import re
from typing import Any

from fastapi import Request, Response

from ratesmith.errors import RatesmithError
from ratesmith.imports.csv_export import to_csv
from ratesmith.validation.wording import not_among
from ratesmith.valuation.replies import PriceReply

_ABOUT = {"description": "By default JSON, unless `Accept` prefers `text/csv`."}
_CHOICES = {"type": "string", "enum": ["json", "csv"], **_ABOUT}
_FORMAT = {"name": "format", "in": "query", "required": False, "schema": _CHOICES, **_ABOUT}


def also_as_csv(route: dict[str, Any]) -> dict[str, Any]:
    description = "One row per trade, with a column for each figure and for each bucket of risk."
    route["responses"][200]["content"]["text/csv"] = {"schema": {"type": "string", "description": description}}
    route["openapi_extra"]["parameters"] = [_FORMAT]
    return route


def wants_csv(request: Request) -> bool:
    """Reads `format` itself, since a parameter declared to FastAPI is a quarter of its work on a request."""
    format = request.query_params.get("format") if request.scope["query_string"] else None
    format = format and format.lower()
    if format not in (None, "json", "csv"):
        raise RatesmithError("invalid_request", f"the query parameter format: {not_among(format, ('json', 'csv'))}")
    if format or "csv" not in (accept := request.headers.get("accept", "").lower()):
        return format == "csv"
    weights = {}
    for choice in accept.split(","):
        weight = re.search(r";\s*q=([01](\.[0-9]*)?)", choice)
        weights[choice.split(";")[0].strip()] = float(weight[1]) if weight else 1.0
    return weights.get("text/csv", 0) > weights.get("application/json", 0)


def csv_response(priced: PriceReply, with_totals: bool) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="prices-{priced["market"]["date"]}.csv"'}
    return Response(to_csv(priced, with_totals), headers=headers, media_type="text/csv")
