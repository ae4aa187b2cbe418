"""A portfolio's P&L between two dates, and its causes.

The P&L is the change of the two books' own prices, plus the cash paid in between. Its causes come from valuing the
first book again, one step after another: on the later day, then with the later rates, and then with the later vols.
A longer span is cut at each day on which the book changed or an option was settled, and its steps are added up.
Tested against differences of prices, and against the risk, in tests/portfolios/test_pnl.py.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.passage import Passage
from ratesmith.market.readouts import identify
from ratesmith.risk.cash_paid import cash_paid, stated_payments
from ratesmith.risk.explain import assumed
from ratesmith.risk.pnl_schemas import Pnl, PnlReply, PnlRequest
from ratesmith.risk.revaluation import Revaluer
from ratesmith.valuation import ageing, pricing
from ratesmith.valuation.cost import refuse_above
from ratesmith.valuation.groups import by_group, check_tag
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.portions import warnings_of_trades
from ratesmith.valuation.requests import (
    Choices,
    OnMarket,
    PriceRequest,
    Trade,
)
from ratesmith.warning_log import Notice

PASSAGES = 6  # about the work of a P&L, in passages of the book from one date to the other
_EXPLAINED = ("carry", "rates", "vols", "new_trades", "removed_trades")
_NOT_TERMS = {"tags", "exercised_on"}  # a change of these is no amendment


class Holding(NamedTuple):
    market: Market
    trades: list[Trade]

    def by_id(self) -> dict[str, Trade]:
        return {str(trade.id): trade for trade in self.trades}


def _nothing() -> dict[str, float]:
    return dict.fromkeys(Pnl.__annotations__, 0.0)


def _terms(trade: Trade) -> dict[str, Any]:
    return {name: value for name, value in vars(trade).items() if name not in _NOT_TERMS}


def _status(before: Trade | None, after: Trade | None) -> str:
    if before is None or after is None:
        return "new" if before is None else "removed"
    return "held" if before is after or _terms(before) == _terms(after) else "amended"


def _statuses(first: Holding, last: Holding) -> dict[str, str]:
    before, after = first.by_id(), last.by_id()
    return {name: _status(before.get(name), after.get(name)) for name in before | after}


class _Step:
    """From one holding to the next. `figures` are by a trade's id and currency."""

    def __init__(
        self, request: PnlRequest, first: Holding, last: Holding, records: ModelSource, seconds: float, steps: int
    ) -> None:
        """All the `steps` of a span together may take an estimated `seconds`."""
        self._seconds, self._steps = seconds, steps
        self._counted: dict[str, float] = {}
        self._request, self._first, self._last, self._records = request, first, last, records
        self._status = _statuses(first, last)
        self.figures: dict[tuple[str, str], dict[str, float]] = defaultdict(_nothing)
        self.assumed: list[Notice] = []
        self.last_warnings: list[Notice] = []
        for holding, add in ((first, self._add_first_book), (last, self._add_last_book)):
            try:
                if holding.trades:
                    add()
            except RatesmithError as error:
                is_of_a_trade = (error.pointer or "").startswith("/trades")
                raise (error.within("", f"on {holding.market.date}") if is_of_a_trade else error) from None

    def _priced(self, trades: list[Trade], **more: Any) -> PriceRequest:
        given = {name: getattr(self._request, name) for name in (*Choices.model_fields, *OnMarket.model_fields)}
        return PriceRequest.model_construct(**given, trades=trades, **more)

    def _add_first_book(self) -> None:
        """Its value, what the markets did to it, and what became of the trades that have left it."""
        market, later = self._first.market, self._last.market
        book = Revaluer(self._priced(self._first.trades), market, self._records)
        valued = book.valued(until=later.today)
        work = self._steps * PASSAGES * ageing.seconds(valued, market, later.today)
        refuse_above(work, self._seconds, pricing.USE_A_JOB)
        view = market.curves.view(self._request.estimate_missing_fixings)
        passage = Passage(market, later.today, view, later, swap_rates=ageing.swap_rates_of(valued))
        carry = book.pnl_until(valued, later.today, None)
        with_rates = book.pnl_until(valued, later.today, passage.with_moves(of_vols=False))
        with_vols = book.pnl_until(valued, later.today, passage.with_moves(of_vols=True))
        gone = [one for one in valued if self._status[book.ids[one.task.trade]] != "held"]
        followed = book.pnl_until(gone, later.today, later)
        for number, name in enumerate(book.ids):
            own = self.figures[name, book.currencies[number]]
            held, rates, vols = (float(step.by_trade[number].mean()) for step in (carry, with_rates, with_vols))
            own |= {"from_pv": float(book.base[number]), "carry": held, "rates": rates - held, "vols": vols - rates}
            trade, resolved = self._first.trades[number], book.resolved.trades[number]
            self._counted[name] = stated_payments(trade, resolved, market.today)
            if self._status[name] == "removed":
                own["cash"], own["removed_trades"] = followed.cash[number], -followed.left[number]
            elif self._status[name] == "amended":  # its cash is paid on its new terms
                own["removed_trades"] = -followed.left[number] - followed.cash[number]
        assumptions = [*followed.assumptions, *(one for one in carry.assumptions if one.code == "approximation")]
        self.assumed += assumed(assumptions, self._first.trades, later)

    def _add_last_book(self) -> None:
        trades, later = self._last.trades, self._last.market
        asked = self._priced(trades, detail="total")
        priced = pricing.price(asked, later, self._records, self._seconds)
        cash = cash_paid(asked, self._first.market, later, self._records, self._counted)
        for number, result in enumerate(priced["trades"]):
            own, paid = self.figures[result["id"], result["currency"]], cash.by_trade.get(number, 0.0)
            own["pv"], own["cash"] = result["pv"], paid
            if self._status[result["id"]] != "held":
                own["new_trades"] = result["pv"] + paid
        self.assumed += assumed(cash.assumptions, trades, later)
        self.last_warnings = [*priced["warnings"], *warnings_of_trades(priced["trades"])]


def _summed(steps: Sequence[_Step]) -> dict[tuple[str, str], dict[str, float]]:
    figures: dict[tuple[str, str], dict[str, float]] = defaultdict(_nothing)
    for step in steps:
        for key, own in step.figures.items():
            for name in ("cash", *_EXPLAINED):
                figures[key][name] += own[name]
    for key, own in figures.items():
        own["from_pv"], own["pv"] = steps[0].figures[key]["from_pv"], steps[-1].figures[key]["pv"]
        own["pnl"] = own["pv"] - own["from_pv"] + own["cash"]
        own["rest"] = own["pnl"] - sum(own[name] for name in _EXPLAINED)
    return figures


def _totals(rows: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    totals: dict[str, dict[str, float]] = {}
    for row in rows:
        total = totals.setdefault(row["currency"], _nothing())
        for name in total:
            total[name] += row[name]
    return totals


def daily_pnl(request: PnlRequest, holdings: Sequence[Holding], records: ModelSource, seconds: float) -> PnlReply:
    """`holdings` are the first, the last, and those in between at which the span is cut."""
    first, last = holdings[0], holdings[-1]
    if first.market.date > last.market.date:
        raise RatesmithError("invalid_dates", "from_market is later than market; swap them", "/from_market")
    latest = {name: trade for holding in holdings for name, trade in holding.by_id().items()}
    check_tag(list(latest.values()), request.group_by)
    steps = [_Step(request, *pair, records, seconds, len(holdings) - 1) for pair in itertools.pairwise(holdings)]
    status = _statuses(first, last)
    rows: list[Any] = [
        {"id": name, "currency": currency, "status": status.get(name, "removed"), **own}
        for (name, currency), own in _summed(steps).items()
    ]
    found = PnlReply(
        market=identify(last.market),
        from_market=identify(first.market),
        totals=_totals(rows),
        trades=[] if request.detail == "summary" else rows,
        warnings=[*(warning for step in steps for warning in step.assumed), *steps[-1].last_warnings],
    )
    if request.group_by:
        groups = by_group([latest[row["id"]] for row in rows], request.group_by)
        found["groups"] = {group: _totals(rows[number] for number in numbers) for group, numbers in groups.items()}
    return found
