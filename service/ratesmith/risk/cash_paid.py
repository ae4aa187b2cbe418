"""The cash that a book's trades paid between two dates, by the exercises that it records and not by a model's."""

from collections.abc import Container
from typing import NamedTuple

from ratesmith.market.market import Market
from ratesmith.valuation import ageing, pricing
from ratesmith.valuation.batches import Runner
from ratesmith.valuation.book import ResolvedTrade, resolve_book
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.requests import PriceRequest, Trade

_UNKNOWN = "it cannot be valued on the first date, so any cash that it has paid since is left out"


class CashPaid(NamedTuple):
    by_trade: dict[int, float]
    left: dict[int, float]  # the value that each would have at the end, were none of it settled
    assumptions: list[ageing.Assumption]


def is_exercised(trade: Trade) -> bool:
    return getattr(trade, "exercised_on", None) is not None


def _paid_for_exercise(trade: Trade, resolved: ResolvedTrade, until: int) -> float:
    """Its fee, its strike or its redemption, if that was due by then."""
    parts = resolved.parts[: -1 if trade.fees else None]
    legs = (leg for part in parts if part.kind == "linear" for leg in part.legs)
    return sum(leg.notional for leg in legs if leg.rule.kind == "payment" and leg.span.end <= until)


def cash_paid(
    request: PriceRequest, market: Market, later: Market, records: ModelSource, newly_exercised: Container[int]
) -> CashPaid:
    """`request` has the trades as they stand on `later`. Those `newly_exercised` were still options on `market`.

    An exercised trade pays what it has become. So does one whose terms already tell of later events, as a hit does.
    """
    trades, first, last = request.trades, resolve_book(request.trades, market), resolve_book(request.trades, later)
    as_paid = [
        after if before.error or is_exercised(trade) else before
        for trade, before, after in zip(trades, first.trades, last.trades)
    ]
    skipping = request.model_copy(update={"on_error": "skip"})
    tasks = pricing.planned(skipping, market, records, first._replace(trades=tuple(as_paid)))
    runner = Runner(request.estimate_missing_fixings, per_trade=True, skip=True, failures={})
    batches = runner.run(tasks, market, with_risk=False)
    valued = [one for batch in batches for one in ageing.valued(batch, later.today)]
    _, assumptions, cash, left = ageing.pnl_until(valued, market, later.today, runner, later, holds_options=True)

    known = {task.trade for task in tasks} - runner.failures.keys()
    assumptions += [ageing.Assumption(one, "cash_left_out", _UNKNOWN) for one in range(len(trades)) if one not in known]
    for number in known:
        if number in newly_exercised:
            cash[number] += _paid_for_exercise(trades[number], as_paid[number], market.today)
    return CashPaid({number: cash[number] for number in known}, {number: left[number] for number in known}, assumptions)
