"""Value at risk and expected shortfall, from past moves of the quotes."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, NotRequired, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtri
from typing_extensions import TypedDict

from ratesmith.arrays import Floats, floats
from ratesmith.errors import RatesmithError
from ratesmith.market.history import History
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId, identify
from ratesmith.market.stack import Shifts
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.risk import unmoved
from ratesmith.risk.explain import TaylorPnl
from ratesmith.risk.past_moves import PastMoves, Window, from_history, from_snapshots
from ratesmith.risk.revaluation import MAX_VALUES, Revaluer
from ratesmith.schema import Count, Name, Number, example, refuse, reply
from ratesmith.valuation import pricing
from ratesmith.valuation.cost import Costs, refuse_above
from ratesmith.valuation.groups import by_group, check_tag
from ratesmith.valuation.measures.table import costs_of
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.replies import OfBook
from ratesmith.valuation.requests import DEMO_MARKET, BookRequest, Grouping
from ratesmith.warning_log import Notice

_EXAMPLE = {
    "dates": ["2026-06-09", "2026-06-10", "2026-06-11", "2026-06-12"],
    "series": [{"tenor": "10Y", "values": [0.0271, 0.0275, 0.0268, 0.0277]}],
}


class VarRequest(Grouping, BookRequest):
    """A book of one currency. Each past move is added to today's quotes, and no time passes."""

    model_config = example({"market": DEMO_MARKET, "trades": [{"type": "swap", **SWAP_EXAMPLE}], "history": _EXAMPLE})

    history: History | None = None
    """Its rates move every curve by maturity, with basis spreads held; its vols move the nearest swaption quotes."""
    history_market: Name | None = None
    """In place of `history`: a stored market, whose dates up to the request's give the moves of quotes by id."""
    window: Count = Field(default=500, ge=2, le=20_000)
    """The most moves that are used: the latest."""
    horizon_dates: Count = Field(default=1, ge=1, le=260)
    """The dates that each move spans. Longer moves overlap."""
    confidence: Number = Field(default=0.99, ge=0.5, lt=1)
    """Of both figures."""
    approach: Literal["full", "delta_gamma", "parametric"] = "full"
    """Historical, by full revaluation or by delta, gamma and vega; or Gaussian, with a mean of zero and no gamma."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.history is None) == (self.history_market is None):
            raise refuse("invalid_request", "give exactly one of history and history_market")
        return self


@reply
class VarContribution(TypedDict):
    """A trade's part of each figure. The parts add up to the whole."""

    id: str
    """As given, or the trade's place in the list."""
    var: float
    """Its loss in the move that sets the value at risk; or in the Gaussian form, its marginal share."""
    expected_shortfall: float
    """Its mean loss in the tail."""


@reply
class VarReply(OfBook):
    """Losses are positive."""

    market: MarketId
    """The version that was shifted."""
    currency: str
    """Of every amount."""
    confidence: float
    """As asked for."""
    horizon_dates: int
    """As asked for."""
    pv: float
    """Before any move."""
    var: float
    """Of n moves, the k-th worst loss, where k is (1 - confidence) n rounded up."""
    expected_shortfall: float
    """The mean of the k worst."""
    trades: list[VarContribution]
    """In the order of the request."""
    dates: list[str]
    """On which each move ended."""
    pnl: list[float]
    """The book's P&L in each move."""
    warnings: list[Notice]
    """About the moves and the values. `risk_not_moved` says how much delta and vega the figures leave out."""
    groups: NotRequired[list[VarContribution]]
    """With `group_by`: the sums of the trades' parts, with the tag's value as their `id`."""


class _Pnl(NamedTuple):
    """The book's in each move; and from weights with a row for each move, each trade's weighted sums."""

    total: Floats
    by_trade: Callable[[Floats], Floats]

    @classmethod
    def of(cls, table: Floats) -> "_Pnl":
        return cls(table.sum(0), lambda weights: table @ weights)


def _revalued(book: Revaluer, shifts: Shifts, dates: list[str]) -> _Pnl:
    """A book that is too large to hold for every move is valued again in those that have a weight."""
    if len(dates) * len(book.ids) <= MAX_VALUES:
        return _Pnl.of(book.pnl(shifts, dates))

    def by_trade(weights: Floats) -> Floats:
        chosen, sums = np.flatnonzero(weights.any(1)), np.zeros((len(book.ids), weights.shape[1]))
        own = {name: column[chosen] for name, column in shifts.items()}
        for trades, scenarios, amounts in book.blocks(own, [dates[move] for move in chosen]):
            np.add.at(sums, trades, amounts @ weights[chosen[scenarios]])
        return sums

    return _Pnl(book.pnl(shifts, dates, np.zeros(len(book.ids), dtype=np.int64))[0], by_trade)


def _by_revaluation(
    request: VarRequest, book: Revaluer, moves: PastMoves, market: Market, records: ModelSource, seconds: float
) -> tuple[_Pnl, list[Notice]]:
    """The P&L, and the warnings of the risk that does not move, for which risk is computed."""
    exposed = unmoved.exposed_trades(book.tasks, moves.shifts, market)
    exposed_tasks = [task for task in book.tasks if task.trade in exposed]
    risk_seconds = Costs(market, costs_of(request.priced(measures=unmoved.MEASURES), market), exposed_tasks).total
    refuse_above(book.seconds(len(moves.dates)) + risk_seconds, seconds, pricing.USE_A_JOB)
    pnl = _revalued(book, _held_in_gaps(moves.shifts), moves.dates)
    if not exposed:
        return pnl, []
    trades = [request.trades[number].model_copy(update={"id": book.ids[number]}) for number in sorted(exposed)]
    # A fit may give values and no risk. That must not cost the figures, which need none.
    asked = request.model_copy(update={"trades": trades}).priced(measures=unmoved.MEASURES, on_error="skip")
    return pnl, unmoved.warnings(pricing.price(asked, market, records)["trades"], moves.shifts, market)


def _by_risk(
    request: VarRequest, book: Revaluer, moves: PastMoves, market: Market, records: ModelSource, seconds: float
) -> tuple[_Pnl, list[Notice]]:
    """As `_by_revaluation`."""
    measures = [*unmoved.MEASURES, *["gamma"] * (request.approach == "delta_gamma")]
    results = pricing.price(request.priced(measures=measures), market, records, seconds, book.resolved)["trades"]
    taylor = TaylorPnl(market, _held_in_gaps(moves.shifts), len(moves.dates))
    pnl = floats([sum(taylor.parts(result).values()) for result in results])
    return _Pnl.of(pnl), unmoved.warnings(results, moves.shifts, market)


def _held_in_gaps(shifts: Shifts) -> Shifts:
    return {name: np.nan_to_num(column) for name, column in shifts.items()}


def value_at_risk(
    request: VarRequest, market: Market, past: Sequence[Market], records: ModelSource, seconds: float
) -> VarReply:
    check_tag(request.trades, request.group_by)
    book = Revaluer(request.priced(), market, records)
    if len(set(book.currencies)) > 1:
        raise RatesmithError("invalid_terms", "currencies are never added together; send each one's trades alone")
    window = Window(request.window, request.horizon_dates)
    moves = from_history(request.history, window, market) if request.history else from_snapshots(past, window, market)
    if len(dates := moves.dates) < 2:
        raise RatesmithError(
            "invalid_terms", f"VaR needs two moves, and the past has {len(dates)}; store or give more dates"
        )
    if request.approach == "full":
        pnl, left_out = _by_revaluation(request, book, moves, market, records, seconds)
    else:
        pnl, left_out = _by_risk(request, book, moves, market, records, seconds)
    warnings = [*book.warnings, *moves.warnings, *left_out]
    total, tail = pnl.total, 1 - request.confidence
    if request.approach == "parametric":
        shares = pnl.by_trade(total[:, None])[:, 0] / len(total) / (np.sqrt((total**2).mean()) or 1)
        score = -ndtri(tail)
        var, shortfall = shares * score, shares * np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi) / tail
    else:
        worst = total.argsort(kind="stable")[: math.ceil(tail * len(total) - 1e-9) or 1]
        weights = np.zeros((len(total), 2))
        weights[worst[-1], 0], weights[worst, 1] = -1, -1 / len(worst)
        var, shortfall = pnl.by_trade(weights).T
        if tail * len(total) < 1 - 1e-9:
            detail = f"{len(total)} moves are too few for this confidence; it is the worst loss"
            warnings.append(Notice(code="short_history", detail=detail))
    rows: Any = [
        {"id": name, "var": own, "expected_shortfall": mean}
        for name, own, mean in zip(book.ids, var.tolist(), shortfall.tolist())
    ]
    found: VarReply = {
        "market": identify(market),
        "currency": book.currencies[0],
        "confidence": request.confidence,
        "horizon_dates": request.horizon_dates,
        "pv": float(book.base.sum()),
        "var": float(var.sum()),
        "expected_shortfall": float(shortfall.sum()),
        "trades": rows,
        "dates": dates,
        "pnl": total.tolist(),
        "warnings": warnings,
    }
    if request.group_by:
        found["groups"] = [
            {"id": group, "var": float(var[numbers].sum()), "expected_shortfall": float(shortfall[numbers].sum())}
            for group, numbers in by_group(request.trades, request.group_by).items()
        ]
    return found
