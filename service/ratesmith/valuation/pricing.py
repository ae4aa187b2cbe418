"""The pricing call, whole or in the portions that workers share."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ratesmith.autodiff.compilation import require_usable
from ratesmith.engines.base import PathShards
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.market.market import Market
from ratesmith.validation import validate
from ratesmith.valuation import totals
from ratesmith.valuation.book import ResolvedBook, resolve_book
from ratesmith.valuation.cost import Costs, refuse_above
from ratesmith.valuation.leg_report import DistinctConventions
from ratesmith.valuation.measures.table import measures_named
from ratesmith.valuation.planning import ModelSource, Planner, Task, no_records
from ratesmith.valuation.replies import PriceReply
from ratesmith.valuation.requests import PriceRequest
from ratesmith.valuation.results import Valuation

# Like a reply, with `totals.Sums` for its totals, and the `places` of its trades in the whole request.
Portion = dict[str, Any]

USE_A_JOB = "send it to POST /v1/jobs"


def price(
    request: PriceRequest,
    market: Market,
    records: ModelSource = no_records,
    seconds: float = math.inf,
    book: ResolvedBook | None = None,
) -> PriceReply:
    """A request that is estimated to take over `seconds` is refused before any of it is valued.

    `book` is the request's trades as they were resolved earlier, on any market.
    """
    return _finished(portion(request, market, records, seconds=seconds, book=book), request.measures)


def price_inline(document: Mapping[str, Any]) -> PriceReply:
    require_usable()
    request = validate(PriceRequest, document)
    if request.market.snapshot is None:
        raise RatesmithError("invalid_request", "without a server, give the market's snapshot inline", "/market")
    try:
        market = Market(request.market.date, request.market.snapshot).check()
    except RatesmithError as error:
        raise error.within("/market/snapshot") from None
    return price(request, market)


def trade_ids(request: PriceRequest) -> list[str]:
    ids = [trade.id or str(place) for place, trade in enumerate(request.trades)]
    if len(set(ids)) < len(ids):
        twice = Counter(ids).most_common(1)[0][0]
        pointer = f"/trades/{ids.index(twice, ids.index(twice) + 1)}/id"
        raise RatesmithError("duplicate_name", f"two trades have the id {twice}; give each its own", pointer)
    return ids


def planned(
    request: PriceRequest, market: Market, records: ModelSource, book: ResolvedBook | None = None
) -> list[Task]:
    ids, planner, tasks = trade_ids(request), Planner(request, market, records), []
    for number, (trade, resolved) in enumerate(zip(request.trades, resolve_book(request.trades, market, book).trades)):
        try:
            if resolved.error is not None:
                raise resolved.error
            tasks += planner.tasks(number, trade, resolved.parts)
        except UnavailableError:
            raise
        except RatesmithError as error:
            if request.on_error == "fail":
                raise error.within(f"/trades/{number}", f"trade {ids[number]}") from None
    return tasks


def portion(
    request: PriceRequest,
    market: Market,
    records: ModelSource,
    places: Sequence[int] | None = None,
    shards: PathShards | None = None,
    seconds: float = math.inf,
    book: ResolvedBook | None = None,
) -> Portion:
    ids, failures = trade_ids(request), dict[int, RatesmithError]()
    book = resolve_book(request.trades, market, book)
    while True:
        valuation = Valuation(request, book, ids, places or range(len(ids)), market, records, failures)
        valuation.raise_if_failed()
        if seconds < math.inf:
            refuse_above(Costs(market, valuation.costs, valuation.tasks).total, seconds, USE_A_JOB)
        known, result = len(failures), valuation.run(shards)
        valuation.raise_if_failed()
        if len(failures) == known:
            return result | ({"places": places} if places else {})
        # Some parts of a failed trade may be in the totals already, so the rest is valued again without it.


def simulated_shard(
    request: PriceRequest, market: Market, records: ModelSource, batches: Sequence[int]
) -> dict[str, Any]:
    """These batches of each simulation in the request. A trade that fails here will fail again in its `portion`."""
    shards = PathShards(batches=batches)
    book = resolve_book(request.trades, market)
    Valuation(request, book, trade_ids(request), range(len(request.trades)), market, records, {}).simulate(shards)
    return shards.done


def merged(portions: Sequence[Portion], measures: Sequence[str]) -> PriceReply:
    placed = [(place, trade, one) for one in portions for place, trade in zip(one["places"], one["trades"])]
    placed.sort(key=lambda entry: entry[0])
    conventions = DistinctConventions()
    for _, trade, one in placed:
        if "conventions" in trade:
            trade["conventions"] = [conventions.place_of(one["conventions"][own]) for own in trade["conventions"]]
    sums: totals.Sums = {}
    warnings: list[Any] = []
    for one in portions:
        totals.add(sums, one["totals"])
        warnings += [warning for warning in one["warnings"] if warning not in warnings]
    trades = [trade for _, trade, _ in placed]
    whole = {"market": portions[0]["market"], "trades": trades, "totals": sums, "conventions": conventions.listed}
    return _finished(whole | {"warnings": warnings}, measures)


def _total(sums: totals.Sums, names: Sequence[str]) -> dict[str, Any]:
    measures = measures_named(names)
    for measure in measures:
        if measure.finish_total is not None:
            measure.finish_total(sums)
    return totals.finished(sums, [measure.name for measure in measures if measure.is_bucketed])


def _finished(whole: Portion, measures: Sequence[str]) -> Any:
    for trade in whole["trades"]:
        if "error" in trade:
            whole["totals"].setdefault(trade["currency"], {}).setdefault("excluded", []).append(trade["id"])
    return whole | {"totals": {currency: _total(sums, measures) for currency, sums in whole["totals"].items()}}
