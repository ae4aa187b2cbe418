"""The cash that a book's trades paid between two dates, by the exercises that it records and not by a model's."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ratesmith.conventions.dates import to_date
from ratesmith.market.market import Market
from ratesmith.valuation import ageing, pricing
from ratesmith.valuation.batches import Runner
from ratesmith.valuation.book import ResolvedTrade, resolve_book
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.requests import PriceRequest, Trade

_UNKNOWN = "it cannot be valued on the first date, so any cash that it has paid since is left out"
_RESTATED = "a fee or an exercise was recorded late or changed, and counts now; earlier coupons stay as they were"


class CashPaid(NamedTuple):
    by_trade: dict[int, float]
    assumptions: list[ageing.Assumption]


def _is_exercised(trade: Trade) -> bool:
    return getattr(trade, "exercised_on", None) is not None


def settling_dates(trades: Sequence[Trade], market: Market) -> Iterator[datetime.date]:
    """The days whose markets fix an amount that no term records: a settlement in cash, or a barrier's rebate."""
    for part in (part for trade in resolve_book(trades, market).trades for part in trade.parts):
        right = part.exposure_terms().right if part.kind != "linear" else None
        if part.kind == "barrier" or (right is not None and not right.is_physical):
            yield from (to_date(date.day) for date in part.exercise_dates(market.today))


def stated_payments(trade: Trade, resolved: ResolvedTrade, until: int) -> float:
    """What its terms say was paid by that day: its fees, and the fee, strike or redemption of its exercise."""
    parts = resolved.parts if _is_exercised(trade) else resolved.parts[-1:] if trade.fees else []
    legs = (leg for part in parts if part.kind == "linear" for leg in part.legs)
    return sum(leg.notional for leg in legs if leg.rule.kind == "payment" and leg.span.end <= until)


def cash_paid(
    request: PriceRequest, market: Market, later: Market, records: ModelSource, counted: Mapping[str, float]
) -> CashPaid:
    """`request` has the trades as they stand on `later`. By id, `counted` has the `stated_payments` of the book before.

    An exercised trade pays what it has become. So does one whose terms already tell of later events, as a hit does.
    A payment that was recorded late, corrected or withdrawn counts now.
    """
    trades, first, last = request.trades, resolve_book(request.trades, market), resolve_book(request.trades, later)
    as_paid = [
        after if before.error or _is_exercised(trade) else before
        for trade, before, after in zip(trades, first.trades, last.trades)
    ]
    skipping = request.model_copy(update={"on_error": "skip"})
    tasks = pricing.planned(skipping, market, records, first._replace(trades=tuple(as_paid)))
    runner = Runner(request.estimate_missing_fixings, per_trade=True, skip=True, failures={})
    batches = runner.run(tasks, market, with_risk=False)
    valued = [one for batch in batches for one in ageing.valued(batch, later.today)]
    _, assumptions, cash, _ = ageing.pnl_until(valued, market, later.today, runner, later, holds_options=True)

    known = {task.trade for task in tasks} - runner.failures.keys()
    assumptions += [ageing.Assumption(one, "cash_left_out", _UNKNOWN) for one in range(len(trades)) if one not in known]
    for number in known:
        stated = stated_payments(trades[number], as_paid[number], market.today)
        if restated := stated - counted.get(str(trades[number].id), 0.0):
            cash[number] += restated
            assumptions.append(ageing.Assumption(number, "cash_restated", _RESTATED))
    return CashPaid({number: cash[number] for number in known}, assumptions)
