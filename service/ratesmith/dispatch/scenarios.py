"""The scenario call. Its job is cut into runs of scenarios."""

import math
from collections.abc import Sequence
from typing import Any

from ratesmith.desk import Desk
from ratesmith.dispatch.operation import SHORTEST_PIECE_SECONDS, USUAL_PIECES, Document, Limit, Operation, Piece, Split
from ratesmith.market.readouts import identify
from ratesmith.risk.scenarios import MarketScenario, ScenarioReply, ScenarioRequest, expanded, run_scenarios
from ratesmith.validation import validate
from ratesmith.valuation import pricing
from ratesmith.valuation.cost import Costs


def _run(request: ScenarioRequest, desk: Desk, seconds: float) -> ScenarioReply:
    return run_scenarios(request, desk.markets.open, desk.stored_model, seconds)


def _work(request: ScenarioRequest, desk: Desk) -> tuple[int, float]:
    """The count of scenarios, and the seconds of each."""
    market = desk.markets.open(request.market)
    count, tasks = len(expanded(request, market)), pricing.planned(request.priced(), market, desk.stored_model)
    return count, Costs(market, (), tasks).in_scenarios(1)


def _cost(request: ScenarioRequest, desk: Desk) -> float:
    count, each = _work(request, desk)
    return count * each


def _pin(request: ScenarioRequest, document: Document, desk: Desk) -> None:
    for place, (one, own) in enumerate(zip(request.scenarios, document["scenarios"])):
        if isinstance(one, MarketScenario) and one.market.name:
            own["market"] = identify(desk.markets.open(one.market, f"/scenarios/{place}/market"))


def _cut(request: ScenarioRequest, document: Document, desk: Desk) -> list[Piece]:
    count, each = _work(request, desk)
    size = max(-(-count // USUAL_PIECES), math.ceil(SHORTEST_PIECE_SECONDS / each))
    orders = [
        {"do": "scenarios", "request": document, "share": [first, first + size]} for first in range(0, count, size)
    ]
    pieces = [Piece(order, each * count / len(orders)) for order in orders]
    return [*pieces, Piece({"do": "join_scenarios"}, 0.0, tuple(range(len(pieces))))]


def _run_share(order: Document, earlier: Sequence[Any], desk: Desk) -> ScenarioReply:
    request = validate(ScenarioRequest, order["request"])
    return run_scenarios(request, desk.markets.open, desk.stored_model, math.inf, slice(*order["share"]))


def _join(order: Document, earlier: Sequence[Any], desk: Desk) -> ScenarioReply:
    warnings = {warning["detail"]: warning for share in earlier for warning in share["warnings"]}
    scenarios = [one for share in earlier for one in share["scenarios"]]
    return earlier[0] | {"scenarios": scenarios, "warnings": list(warnings.values())}


SCENARIO = Operation(
    "scenario",
    ScenarioRequest,
    ScenarioReply,
    run=_run,
    cost=_cost,
    limits=Limit.JOB,  # a direct call refuses from within, as it learns what each other market needs
    split=Split(_cut, {"scenarios": _run_share, "join_scenarios": _join}),
    pin=_pin,
    path="/v1/scenarios",
    tag="risk",
    operation_id="run_scenarios",
    description="Values trades again under shifts of the quotes, or explains their P&L on another market.",
)
