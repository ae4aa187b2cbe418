"""A portfolio's P&L between two dates, and its causes.

The P&L is the change of the two books' own prices, plus the cash paid in between. Its causes come from valuing the
first book again, one step after another: on the later day, then with the later rates, and then with the later vols.
Tested against differences of prices, and against the risk, in tests/portfolios/test_pnl.py.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, NotRequired

from typing_extensions import TypedDict

from ratesmith.conventions.dates import day_number
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.passage import Passage
from ratesmith.market.readouts import MarketId, identify
from ratesmith.products.exercised import exercise_meant
from ratesmith.risk.explain import assumed
from ratesmith.risk.revaluation import Revaluer
from ratesmith.schema import example, reply
from ratesmith.valuation import ageing, pricing
from ratesmith.valuation.batches import Runner
from ratesmith.valuation.cost import refuse_above
from ratesmith.valuation.groups import by_group, check_tag
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.portions import warnings_of_trades
from ratesmith.valuation.replies import PortfolioId
from ratesmith.valuation.requests import (
    DEMO_MARKET,
    Choices,
    Detail,
    Grouping,
    MarketRef,
    OnMarket,
    PortfolioRef,
    PriceRequest,
    Trade,
)
from ratesmith.warning_log import Notice

PASSAGES = 6  # about the work of a P&L, in passages of the book from one date to the other
_EXPLAINED = ("carry", "rates", "vols", "new_trades", "removed_trades")
_NOT_TERMS = {"tags", "exercised_on"}  # a change of these is no amendment


class PnlRequest(Grouping, Choices, OnMarket):
    """A stored portfolio, from one stored date to the date of `market`."""

    model_config = example({"market": DEMO_MARKET, "portfolio": {"name": "demo"}, "group_by": "desk"})

    portfolio: PortfolioRef
    """Without a version, as it was held on the market's date."""
    from_market: MarketRef | None = None
    """By default the stored date before the market's. It may also be an earlier version of the same date."""
    from_portfolio: PortfolioRef | None = None
    """By default `portfolio`, and without a version as it was held on that first date."""
    detail: Detail = "trade"
    """`summary` leaves out the trades."""


@reply
class Pnl(TypedDict):
    """A P&L, which is `pv` less `from_pv` plus `cash`. It is also the sum of the six causes."""

    from_pv: float
    """The value on the first date."""
    pv: float
    """The value on the last date."""
    cash: float
    """Received after the first date and up to the last, less what was paid."""
    pnl: float
    """The whole."""
    carry: float
    """From the days that passed with the first date's quotes held, with the cash that those foretold."""
    rates: float
    """From the moves of the curves' quotes, and from fixings."""
    vols: float
    """From the moves of the vols' quotes, after those of the rates."""
    new_trades: float
    """The value of the trades that were added, with any cash that they have paid."""
    removed_trades: float
    """Less the value on the last date of the trades that were taken out."""
    rest: float
    """As from quotes or conventions that only one market has, or from an exercise that a model would not make."""


@reply
class TradePnl(Pnl):
    """One trade's P&L."""

    id: str
    """The trade's."""
    currency: str
    """Of every amount."""
    status: Literal["held", "new", "removed", "amended"]
    """An amended trade counts as removed in its old terms, and as new in its new ones."""


@reply
class PnlReply(TypedDict):
    """A portfolio's P&L."""

    market: MarketId
    """Of the last date."""
    from_market: MarketId
    """Of the first date."""
    portfolio: NotRequired[PortfolioId]
    """The version on the last date. Absent if none was booked by then."""
    from_portfolio: NotRequired[PortfolioId]
    """The same on the first date."""
    totals: dict[str, Pnl]
    """By currency."""
    groups: NotRequired[dict[str, dict[str, Pnl]]]
    """With `group_by`: by the tag's latest value, and then by currency."""
    trades: list[TradePnl]
    """Those of the first date, and then the new ones."""
    warnings: list[Notice]
    """About the trades on the last date, and what is assumed of the days in between."""


class Holding(NamedTuple):
    market: Market
    trades: list[Trade]


def _nothing() -> dict[str, float]:
    return dict.fromkeys(Pnl.__annotations__, 0.0)


def _terms(trade: Trade) -> dict[str, Any]:
    return {name: value for name, value in vars(trade).items() if name not in _NOT_TERMS}


def _status(before: Trade | None, after: Trade | None) -> str:
    if before is None or after is None:
        return "new" if before is None else "removed"
    return "held" if before is after or _terms(before) == _terms(after) else "amended"


class _Attribution:
    """`figures` are by a trade's id and currency."""

    def __init__(self, request: PnlRequest, first: Holding, last: Holding, records: ModelSource) -> None:
        self._request, self._first, self._last, self._records = request, first, last, records
        before, after = ({str(trade.id): trade for trade in own.trades} for own in (first, last))
        self.latest = before | after
        self.status = {name: _status(before.get(name), after.get(name)) for name in self.latest}
        self.figures: dict[tuple[str, str], dict[str, float]] = defaultdict(_nothing)
        self.warnings: list[Notice] = []

    def _priced(self, trades: list[Trade], **more: Any) -> PriceRequest:
        given = {name: getattr(self._request, name) for name in (*Choices.model_fields, *OnMarket.model_fields)}
        return PriceRequest.model_construct(**given, trades=trades, **more)

    def add_first_book(self, seconds: float) -> None:
        """Its value, what the markets did to it, and what became of the trades that have left it."""
        market, later = self._first.market, self._last.market
        book = Revaluer(self._priced(self._first.trades), market, self._records)
        valued = book.valued(until=later.today)
        refuse_above(PASSAGES * ageing.seconds(valued, market, later.today), seconds, pricing.USE_A_JOB)
        view = market.curves.view(self._request.estimate_missing_fixings)
        passage = Passage(market, later.today, view, later, swap_rates=ageing.swap_rates_of(valued))
        carry = book.pnl_until(valued, later.today, None)
        with_rates = book.pnl_until(valued, later.today, passage.with_moves(of_vols=False))
        with_vols = book.pnl_until(valued, later.today, passage.with_moves(of_vols=True))
        gone = [one for one in valued if self.status[book.ids[one.task.trade]] != "held"]
        followed = book.pnl_until(gone, later.today, later)
        for number, name in enumerate(book.ids):
            own = self.figures[name, book.currencies[number]]
            held, rates, vols = (float(step.by_trade[number].mean()) for step in (carry, with_rates, with_vols))
            own |= {"from_pv": float(book.base[number]), "carry": held, "rates": rates - held, "vols": vols - rates}
            if self.status[name] != "held":
                own["cash"] = followed.cash[number]
                own["removed_trades"] = own["cash"] - own["from_pv"] - float(followed.by_trade[number].mean())
        assumptions = [*followed.assumptions, *(one for one in carry.assumptions if one.code == "approximation")]
        self.warnings += assumed(assumptions, self._first.trades, later)

    def add_last_book(self, seconds: float) -> None:
        asked = self._priced(self._last.trades, detail="total")
        priced = pricing.price(asked, self._last.market, self._records, seconds)
        cash = self._cash([trade for trade in self._last.trades if self.status[str(trade.id)] != "amended"])
        for result in priced["trades"]:
            own, paid = self.figures[result["id"], result["currency"]], cash.get(result["id"], 0.0)
            own["pv"] = result["pv"]
            own["cash"] += paid
            if self.status[result["id"]] != "held":
                own["new_trades"] = result["pv"] + paid
        self.warnings += [*priced["warnings"], *warnings_of_trades(priced["trades"])]

    def _cash(self, trades: list[Trade]) -> dict[str, float]:
        """What they paid between the dates, with the exercises that the book records, and not those of a model."""
        market, later = self._first.market, self._last.market
        tasks = pricing.planned(self._priced(trades, on_error="skip"), market, self._records)
        exercises = {
            task.trade: exercise_meant(task.part, day_number(date)).day
            for task in tasks
            if (date := getattr(trades[task.trade], "exercised_on", None)) and task.part.exercise_dates(market.today)
        }
        runner = Runner(self._request.estimate_missing_fixings, per_trade=True, skip=True, failures={})
        batches = runner.run(tasks, market, with_risk=False)
        valued = [one for batch in batches for one in ageing.valued(batch, later.today)]
        found = ageing.pnl_until(valued, market, later.today, runner, later, exercises=exercises)
        unknown = set(range(len(trades))) - {task.trade for task in tasks} | runner.failures.keys()
        detail = "it cannot be valued on the first date, so any cash that it has paid since is left out"
        missed = [ageing.Assumption(number, "cash_left_out", detail) for number in unknown]
        self.warnings += assumed([*found.assumptions, *missed], trades, later)
        return {str(trades[number].id): paid for number, paid in found.cash.items() if number not in unknown}

    def rows(self) -> list[Any]:
        for own in self.figures.values():
            own["pnl"] = own["pv"] - own["from_pv"] + own["cash"]
            own["rest"] = own["pnl"] - sum(own[name] for name in _EXPLAINED)
        return [
            {"id": name, "currency": currency, "status": self.status[name], **own}
            for (name, currency), own in self.figures.items()
        ]


def _totals(rows: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    totals: dict[str, dict[str, float]] = {}
    for row in rows:
        total = totals.setdefault(row["currency"], _nothing())
        for name in total:
            total[name] += row[name]
    return totals


def daily_pnl(request: PnlRequest, first: Holding, last: Holding, records: ModelSource, seconds: float) -> PnlReply:
    if first.market.date > last.market.date:
        raise RatesmithError("invalid_dates", "from_market is later than market; swap them", "/from_market")
    attribution = _Attribution(request, first, last, records)
    check_tag(list(attribution.latest.values()), request.group_by)
    for holding, add in ((first, attribution.add_first_book), (last, attribution.add_last_book)):
        try:
            if holding.trades:
                add(seconds)
        except RatesmithError as error:
            is_of_a_trade = (error.pointer or "").startswith("/trades")
            raise (error.within("", f"on {holding.market.date}") if is_of_a_trade else error) from None
    rows = attribution.rows()
    found = PnlReply(
        market=identify(last.market),
        from_market=identify(first.market),
        totals=_totals(rows),
        trades=[] if request.detail == "summary" else rows,
        warnings=attribution.warnings,
    )
    if request.group_by:
        groups = by_group([attribution.latest[row["id"]] for row in rows], request.group_by)
        found["groups"] = {group: _totals(rows[number] for number in numbers) for group, numbers in groups.items()}
    return found
