"""P&L that risk foretells: for many moves of the quotes, and as the explanation of one."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from typing_extensions import TypedDict

from ratesmith.arrays import Floats, floats
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.passage import Passage
from ratesmith.market.quote_vectors import BASIS_POINT, VOL_UNITS, some
from ratesmith.market.stack import Shifts
from ratesmith.memo import cached_property
from ratesmith.risk.revaluation import Revaluer
from ratesmith.schema import reply
from ratesmith.valuation import ageing, pricing
from ratesmith.valuation.cost import Costs, refuse_above
from ratesmith.valuation.measures.table import costs_of
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.requests import BookRequest
from ratesmith.warning_log import Notice

_MEASURES = ["delta", "vega", "gamma"]
_MOST_ASSUMPTIONS = 20  # in one warning


@reply
class PnlExplanation(TypedDict):
    """The parts of a P&L."""

    delta: float
    """Today's delta times the curve quotes' moves."""
    gamma: float
    """Half of today's gamma times their products."""
    vega: float
    """Today's vega times the vol quotes' moves."""
    theta: float
    """The P&L up to the other market's date with today's quotes held, and the cash paid meanwhile."""
    unexplained: float
    """The rest."""


class TaylorPnl:
    def __init__(self, market: Market, shifts: Shifts, count: int) -> None:
        quoted = market.snapshot.by_id()
        units = {name: VOL_UNITS.get(getattr(quoted[name][1], "unit", ""), BASIS_POINT) for name in shifts}
        self._moves, self._none = {name: column / units[name] for name, column in shifts.items()}, np.zeros(count)

    def linear(self, risk: Mapping[str, float]) -> Floats:
        return sum((size * self._moves[name] for name, size in risk.items() if name in self._moves), self._none)

    def parts(self, result: Mapping[str, Any]) -> dict[str, Floats]:
        """From the risk of a trade or of a total."""
        rows = result.get("gamma", {}).get("cross", {}).items()
        gamma = sum((self._moves[name] * self.linear(row) for name, row in rows if name in self._moves), self._none)
        return {"delta": self.linear(result["delta"]), "gamma": gamma / 2, "vega": self.linear(result["vega"])}


class Explained(NamedTuple):
    pnl: Floats  # by trade
    parts: dict[str, PnlExplanation]  # by currency
    warnings: list[Notice]


class Explainer:
    """Explains the moves from one market to `count` others. Together they may take an estimated `seconds`."""

    def __init__(
        self, request: BookRequest, book: Revaluer, market: Market, records: ModelSource, count: int, seconds: float
    ) -> None:
        self._request, self._book, self._market, self._records = request, book, market, records
        self._count_left, self._allowed = count, seconds
        self._spent = (
            Costs(market, costs_of(request.priced(measures=_MEASURES), market), book.tasks).total if count else 0.0
        )

    def _admit(self, seconds: float) -> None:
        """The moves that are left are taken to cost as much as this one, so that a refusal comes early."""
        refuse_above(self._spent + seconds * self._count_left, self._allowed, pricing.USE_A_JOB)
        self._spent += seconds
        self._count_left -= 1

    @cached_property
    def _risk(self) -> Mapping[str, Any]:
        """By currency."""
        asked = self._request.priced(measures=_MEASURES, detail="total")
        return pricing.price(asked, self._market, self._records, book=self._book.resolved)["totals"]

    def explain(self, later: Market) -> Explained:
        market, book = self._market, self._book
        if later.today < market.today:
            detail = "the other market is earlier than the request's; swap them"
            raise RatesmithError("invalid_dates", detail, "/scenarios")
        today = book.valued(until=later.today)
        time_passes = later.today > market.today
        self._admit(ageing.seconds(today, market, later.today) * (1 + time_passes))

        pnl, assumptions = self._pnl_until(today, later.today, later)
        theta, on_held_quotes = self._pnl_until(today, later.today, None) if time_passes else (np.zeros(len(pnl)), [])
        assumptions += [one for one in on_held_quotes if one.code == "approximation"]
        passage = Passage(market, later.today, market.curves.view(self._request.estimate_missing_fixings), later)
        taylor = TaylorPnl(market, {name: floats([move]) for name, move in passage.moves.items()}, 1)
        explained: dict[str, Any] = {}
        for currency, total in self._risk.items():
            own = np.equal(book.currencies, currency)
            parts = {name: float(part[0]) for name, part in taylor.parts(total).items()}
            parts["theta"] = float(theta[own].sum())
            explained[currency] = parts | {"unexplained": float(pnl[own].sum()) - sum(parts.values())}
        return Explained(pnl, explained, assumed(assumptions, self._request.trades, later))

    def _pnl_until(
        self, today: Sequence[ageing.Valued], day: int, later: Market | None
    ) -> tuple[Floats, list[ageing.Assumption]]:
        by_trade, assumptions, *_ = self._book.pnl_until(today, day, later)
        return floats([by_trade[trade].mean() for trade in range(len(self._book.ids))]), assumptions


def assumed(assumptions: Iterable[ageing.Assumption], book: Sequence[Any], later: Market) -> list[Notice]:
    """A trade without an id goes by its type, since its place in the list would tie the text to the order."""
    trades: dict[tuple[str, str], set[str]] = defaultdict(set)
    for number, code, detail in assumptions:
        trade = book[number]
        trades[code, detail].add(f"trade {trade.id}" if trade.id else f"a trade of type {trade.type}")
    listed: dict[str, list[str]] = defaultdict(list)
    for (code, detail), names in sorted(trades.items()):
        listed[code].append(f"{some(sorted(names))}: {detail}")

    warnings = []
    for code, details in listed.items():
        opening = f"the market of {later.date} does not tell all that happened before it"
        if code == "cash_restated":
            opening = f"the cash up to {later.date} corrects that of earlier dates"
        if code == "approximation":
            opening = "the split into theta and the rest is approximate"
        if code == "expired_between":
            opening += ", so quotes are taken to have moved in a straight line"
        more = [f"and {len(details) - _MOST_ASSUMPTIONS} more"] * (len(details) > _MOST_ASSUMPTIONS)
        warnings.append(Notice(code=code, detail="; ".join([opening, *details[:_MOST_ASSUMPTIONS], *more])))
    return warnings
