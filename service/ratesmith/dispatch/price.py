"""The pricing call, and how its job is cut so that the pieces together give the direct call's numbers.

Trades go into chunks. Those that share a simulation stay together; if that is long, each of several pieces first
runs some of its batches of paths, on the same time grid and exercise rule, which every worker derives from the seed.
"""

from collections.abc import Sequence
from typing import Any

from ratesmith.desk import Desk
from ratesmith.dispatch.operation import SHORTEST_PIECE_SECONDS, USUAL_PIECES, Document, Limit, Operation, Piece, Split
from ratesmith.engines.base import PathShards
from ratesmith.engines.simulation.methods import BATCHES, MonteCarlo
from ratesmith.validation import validate
from ratesmith.valuation import pricing
from ratesmith.valuation.cost import Costs
from ratesmith.valuation.groups import check_tag
from ratesmith.valuation.measures.table import costs_of
from ratesmith.valuation.planning import Task
from ratesmith.valuation.portions import Portion, finished, joined
from ratesmith.valuation.replies import PriceReply
from ratesmith.valuation.requests import PriceRequest

_MOST_TRADES = 2048


def _price(request: PriceRequest, desk: Desk, seconds: float) -> PriceReply:
    return pricing.price(request, desk.markets.open(request.market), desk.stored_model, seconds)


def _cost(request: PriceRequest, desk: Desk) -> float:
    market = desk.markets.open(request.market)
    return Costs(market, costs_of(request, market), pricing.planned(request, market, desk.stored_model)).total


def _cut(request: PriceRequest, document: Document, desk: Desk) -> list[Piece]:
    market = desk.markets.open(request.market)
    tasks = pricing.planned(request, market, desk.stored_model)
    check_tag(request.trades, request.group_by)
    costs = Costs(market, costs_of(request, market), tasks)
    by_trade: list[list[Task]] = [[] for _ in request.trades]
    for task in tasks:
        by_trade[task.trade].append(task)
    units: dict[object, list[int]] = {}  # the trades that must be valued together
    for number, own in enumerate(by_trade):
        shared = next((("plan", id(task.plan)) for task in own if isinstance(task.plan.method, MonteCarlo)), number)
        units.setdefault(shared, []).append(number)
    seconds = [sum(map(costs.of, own)) for own in by_trade]
    overhead = costs.overhead
    target = max(sum(seconds) / USUAL_PIECES, SHORTEST_PIECE_SECONDS, 3 * overhead)

    pieces: list[Piece] = []
    chunks: list[int] = []
    ids, common = pricing.trade_ids(request), {name: value for name, value in document.items() if name != "trades"}

    def add_chunk(numbers: list[int], shards: int = 0) -> None:
        numbers.sort()
        trades = [{**document["trades"][number], "id": ids[number]} for number in numbers]
        order, work = {"request": {**common, "trades": trades}, "places": numbers}, sum(seconds[n] for n in numbers)
        for share in range(shards):
            pieces.append(
                Piece({"do": "paths", "batches": list(range(share, BATCHES, shards)), **order}, work / shards)
            )
        rest = overhead + (work if not shards or overhead else 0)
        pieces.append(Piece({"do": "trades", **order}, rest, tuple(range(len(pieces) - shards, len(pieces)))))
        chunks.append(len(pieces) - 1)

    pending: list[int] = []
    filled = 0.0
    for key, numbers in units.items():
        work = sum(seconds[number] for number in numbers)
        if isinstance(key, tuple) and work > 2 * target and _has_fixed_paths(by_trade[numbers[0]]):
            # Every share fits the exercise rules again, so none is made shorter than a couple of seconds.
            add_chunk(numbers, next((n for n in (BATCHES, 8, 4) if work / n >= max(target, 2)), 2))
            continue
        pending += numbers
        filled += work
        if filled >= target or len(pending) >= _MOST_TRADES:
            add_chunk(pending)
            pending, filled = [], 0.0
    if pending:
        add_chunk(pending)
    merge = {"do": "merge", "measures": request.measures, "detail": request.detail}
    return [*pieces, Piece(merge, 0.02 * sum(seconds), tuple(chunks))]


def _has_fixed_paths(tasks: Sequence[Task]) -> bool:
    """With a target error, the count of paths depends on all the batches together."""
    return not any(task.plan.method.setting("target_error") for task in tasks)


def _simulate_paths(order: Document, earlier: Sequence[Any], desk: Desk) -> dict[str, Any]:
    request = validate(PriceRequest, order["request"])
    return pricing.simulated_shard(request, desk.markets.open(request.market), desk.stored_model, order["batches"])


def _value_trades(order: Document, earlier: Sequence[Any], desk: Desk) -> Portion:
    request = validate(PriceRequest, order["request"])
    shards = PathShards({key: batch for share in earlier for key, batch in share.items()}) if earlier else None
    return pricing.portion(request, desk.markets.open(request.market), desk.stored_model, order["places"], shards)


def _merge(order: Document, earlier: Sequence[Any], desk: Desk) -> PriceReply:
    return finished(joined(earlier), order["measures"], order.get("detail", "trade"))  # a 0.1.0 order has none


PRICE = Operation(
    "price",
    PriceRequest,
    PriceReply,
    run=_price,
    cost=_cost,
    limits=Limit.JOB,  # a direct call checks the same estimate itself, so that the book is planned once
    split=Split(_cut, {"paths": _simulate_paths, "trades": _value_trades, "merge": _merge}),
    takes_empty_portfolio=True,
    path="/v1/price",
    tag="pricing",
    operation_id="price",
    description="Prices trades, with their risk to the market's own quotes.",
)
