"""Cuts a job into pieces that any worker can run, and runs one. Each operation says how."""

from collections.abc import Sequence
from typing import Any

import orjson

from ratesmith.desk import Desk
from ratesmith.dispatch.books import on_portfolio, stating, with_trades
from ratesmith.dispatch.operation import Document, Operation, Piece
from ratesmith.dispatch.table import JOB_OPERATIONS
from ratesmith.market.readouts import identify
from ratesmith.schema import Schema
from ratesmith.validation import validate
from ratesmith.valuation.requests import OnMarket

_STEPS = {
    name: step
    for operation in JOB_OPERATIONS.values()
    if operation.split
    for name, step in operation.split.steps.items()
}


def cut(
    operation: Operation[Any, Any], request: Schema, document: Document, desk: Desk
) -> tuple[list[Piece], dict[str, Any]]:
    """The pieces, and the market and the portfolio that they are pinned to. A job has its own copy of the trades."""
    about: dict[str, Any] = {}
    if isinstance(request, OnMarket):
        market = desk.markets.open(request.market)
        about["market"] = identify(market)
        if market.name is not None:  # a tick may come at any moment, even while the job is being cut
            document["market"] = identify(market)
            pinned = request.market.model_copy(update={"date": market.date, "version": market.version})
            request = request.model_copy(update={"market": pinned})
    if operation.pin is not None:
        operation.pin(request, document, desk)
    request, held = with_trades(request, desk)
    if held is None:
        return operation.pieces(request, document, desk), about
    del document["portfolio"]
    document["trades"] = [orjson.loads(trade.text) for trade in held.by_id.values()]
    pieces = on_portfolio(held.id, lambda: operation.pieces(request, document, desk))
    for piece in pieces:
        piece.order.update(portfolio=held.id, is_last=piece is pieces[-1])
    return pieces, about | {"portfolio": held.id}


def run(order: Document, earlier: Sequence[Any], desk: Desk) -> Any:
    portfolio = order.get("portfolio")
    result = on_portfolio(portfolio, lambda: _run(order, earlier, desk))
    return stating(portfolio, result) if order.get("is_last") else result


def _run(order: Document, earlier: Sequence[Any], desk: Desk) -> Any:
    """An order names a step of an operation that is split, or else a whole operation."""
    if step := _STEPS.get(order["do"]):
        return step(order, earlier, desk)
    operation = JOB_OPERATIONS[order["do"]]
    return operation.run_in_background(validate(operation.request, order["request"]), desk)
