"""The pricing call, whole or in the portions that workers share."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ratesmith.autodiff.compilation import require_usable
from ratesmith.engines.base import PathShards
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.market.market import Market
from ratesmith.validation import validate
from ratesmith.valuation.book import ResolvedBook, resolve_book
from ratesmith.valuation.cost import Costs, refuse_above
from ratesmith.valuation.groups import by_group, check_tag
from ratesmith.valuation.kept import KeptTrades
from ratesmith.valuation.netted_trades import NettedTrades, can_be_netted
from ratesmith.valuation.planning import ModelSource, Planner, Task, no_records
from ratesmith.valuation.portions import Portion, as_group, finished, joined
from ratesmith.valuation.replies import PriceReply
from ratesmith.valuation.requests import PriceRequest
from ratesmith.valuation.results import NamedBook, Valuation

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
    check_tag(request.trades, request.group_by)
    return finished(portion(request, market, records, seconds=seconds, book=book), request.measures, request.detail)


def price_inline(document: Mapping[str, Any]) -> PriceReply:
    require_usable()
    request = validate(PriceRequest, document)
    if request.market.snapshot is None or request.market.date is None:
        raise RatesmithError("invalid_request", "without a server, give the market's snapshot inline", "/market")
    if request.portfolio is not None:
        raise RatesmithError("invalid_request", "without a server, give the trades inline", "/portfolio")
    try:
        market = Market(request.market.date, request.market.snapshot.in_one_spelling()).check()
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


class _Share(NamedTuple):
    """The trades of one group, or of a book that is not grouped. Those that are not `netted` have `numbers`."""

    group: str | None
    numbers: Sequence[int]
    netted: NettedTrades | None = None


def _shares(
    request: PriceRequest, market: Market, places: Sequence[int] | None, resolved: ResolvedBook | None
) -> tuple[NamedBook, list[_Share]]:
    """Each group is valued on its own, so that every measure and its error has a total for it."""
    trades = request.trades
    is_netted = isinstance(trades, KeptTrades) and can_be_netted(request)

    def laid_out() -> tuple[NamedBook, list[_Share]]:
        book = NamedBook(resolve_book(trades, market, resolved), trade_ids(request), places or range(len(trades)))
        whole = [_Share(None, range(len(trades)))]
        shares = [_Share(*own) for own in by_group(trades, request.group_by).items()] if request.group_by else whole
        if is_netted:
            netted = [NettedTrades(request, book, share.numbers, market) for share in shares]
            shares = [_Share(share.group, own.left, own) for share, own in zip(shares, netted)]
        return book, shares or whole

    if isinstance(trades, KeptTrades) and is_netted:
        return trades.layouts.get((market.lineage, request.group_by, request.estimate_missing_fixings), laid_out)
    return laid_out()


def portion(
    request: PriceRequest,
    market: Market,
    records: ModelSource,
    places: Sequence[int] | None = None,
    shards: PathShards | None = None,
    seconds: float = math.inf,
    book: ResolvedBook | None = None,
) -> Portion:
    named, shares = _shares(request, market, places, book)
    portions = [as_group(share.netted.portion(request, market), share.group) for share in shares if share.netted]
    shares = [share for share in shares if share.numbers or not portions]
    valuations = [Valuation(request, named, share.numbers, market, records, {}) for share in shares]
    for valuation in valuations:
        valuation.raise_if_failed()
    if seconds < math.inf:
        refuse_above(sum(Costs(market, one.costs, one.tasks).total for one in valuations), seconds, USE_A_JOB)
    for share, valuation in zip(shares, valuations):
        while True:
            known, result = len(valuation.failures), valuation.run(shards)
            valuation.raise_if_failed()
            if len(valuation.failures) == known:
                break
            # Some parts of a failed trade may be in the totals already, so the rest is valued again without it.
            valuation = Valuation(request, named, share.numbers, market, records, valuation.failures)
        portions.append(as_group(result, share.group))
    is_in_order = len(portions) == 1 and portions[0]["places"] == sorted(portions[0]["places"])
    return portions[0] if is_in_order and not request.group_by else joined(portions)


def simulated_shard(
    request: PriceRequest, market: Market, records: ModelSource, batches: Sequence[int]
) -> dict[str, Any]:
    """These batches of each simulation in the request. A trade that fails here will fail again in its `portion`."""
    shards = PathShards(batches=batches)
    book, shares = _shares(request, market, None, None)
    for share in shares:
        Valuation(request, book, share.numbers, market, records, {}).simulate(shards)
    return shards.done
