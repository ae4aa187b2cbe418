"""The computing routes, each made from its line in the table of operations."""

from collections.abc import Callable, Mapping
from typing import Any

from fastapi import APIRouter, Request, Response

from ratesmith.api.csv_replies import also_as_csv, csv_response, wants_csv
from ratesmith.api.openapi import documented
from ratesmith.api.runtime import answer, read_body
from ratesmith.desk import Desk
from ratesmith.dispatch.operation import Operation, Tag
from ratesmith.dispatch.table import OPERATIONS
from ratesmith.validation import parse

# The operations whose reply can also be had as CSV, from their request and their reply.
_CSV_WRITERS: dict[str, Callable[[Any, Any], Response]] = {
    "price": lambda asked, priced: csv_response(priced, with_totals=asked.detail != "trade"),
}


def _add_route(router: APIRouter, operation: Operation[Any, Any]) -> None:
    to_csv = _CSV_WRITERS.get(operation.name)

    async def compute(request: Request) -> Response:
        write = to_csv if to_csv and wants_csv(request) else None
        body = await read_body(request)

        def work(desk: Desk) -> Any:
            asked = parse(operation.request, body)
            result = operation.run_directly(asked, desk)
            return write(asked, result) if write else result

        return await answer(request, work)

    schemas = documented(operation.reply, operation.request)
    if to_csv:
        schemas = also_as_csv(schemas)
    router.post(operation.path, name=operation.operation_id, description=operation.description, **schemas)(compute)


def operations_router(tag: Tag, records: Mapping[str, APIRouter] | None = None) -> APIRouter:
    """The routes of a tag's operations. Each is followed by those of the `records` that it keeps, by its name."""
    router = APIRouter(tags=[tag])
    for operation in OPERATIONS:
        if operation.tag == tag:
            _add_route(router, operation)
            if records and operation.name in records:
                router.routes.extend(records[operation.name].routes)
    return router
