"""Value at risk and expected shortfall, from past moves of the quotes."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtri
from typing_extensions import TypedDict

from ratesmith.arrays import Floats, Ints, Mask, floats, ints
from ratesmith.conventions.dates import iso, parse_tenor
from ratesmith.errors import RatesmithError
from ratesmith.market.history import History
from ratesmith.market.market import Market
from ratesmith.market.passage import comparable_vols
from ratesmith.market.quote_vectors import some
from ratesmith.market.readouts import MarketId, identify
from ratesmith.market.stack import Shifts
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.risk import unmoved
from ratesmith.risk.explain import TaylorPnl
from ratesmith.risk.revaluation import MAX_VALUES, Revaluer, curve_quotes, quote_levels
from ratesmith.schema import Count, Name, Number, example, refuse, reply
from ratesmith.valuation import pricing
from ratesmith.valuation.cost import Costs, refuse_above
from ratesmith.valuation.measures.table import costs_of
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.requests import DEMO_MARKET, BookRequest
from ratesmith.warning_log import Notice

_LONGEST_HOLIDAY = 10  # days
_EXAMPLE = {
    "dates": ["2026-06-09", "2026-06-10", "2026-06-11", "2026-06-12"],
    "series": [{"tenor": "10Y", "values": [0.0271, 0.0275, 0.0268, 0.0277]}],
}


class VarRequest(BookRequest):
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
class VarReply(TypedDict):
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


class _Past(NamedTuple):
    """`shifts` has the quotes that some series moves, with NaN in a move for which it has no value."""

    shifts: Shifts
    dates: list[str]
    warnings: list[Notice]


def _moves(table: Floats, request: VarRequest) -> Floats:
    return (table[request.horizon_dates :] - table[: -request.horizon_dates])[-request.window :]


def _gaps(days: Ints, request: VarRequest) -> list[Notice]:
    """A gap in the dates that are used still counts as one step."""
    days = days[-(request.window + request.horizon_dates) :]
    steps = np.diff(days)
    if not len(steps) or steps.max() <= max(_LONGEST_HOLIDAY, 3 * np.quantile(steps, 0.5, method="lower")):
        return []
    before, after = days[steps.argmax() :][:2]
    detail = f"the step from {iso(before)} to {iso(after)} is far longer than the others, and counts as one like them"
    return [Notice(code="uneven_dates", detail=detail)]


class _Points(NamedTuple):
    """The moves of a history's series of one kind, with a column for each distinct expiry and tenor."""

    years: Floats  # (points, 2)
    moves: Floats
    warnings: list[Notice]


def _points(history: History, kind: str, request: VarRequest) -> _Points:
    """Series at one point count alike, so that neither their names nor their order decide."""
    series = history.of_kind(kind)
    years, point = np.unique([[one.expiry_years, one.tenor_years] for one in series], axis=0, return_inverse=True)
    moves, is_at = _moves(history.table(series), request), point.reshape(-1, 1) == np.arange(len(years))
    with np.errstate(invalid="ignore"):
        means = np.nan_to_num(moves) @ is_at / (np.isfinite(moves) * 1.0 @ is_at)
    if not (twins := sorted(one.label for one, own in zip(series, point.ravel()) if is_at[:, own].sum() > 1)):
        return _Points(years, means, [])
    detail = f"{some(twins)} share a tenor with another series, and their moves are averaged; keep one of each"
    return _Points(years, means, [Notice(code="duplicate_series", detail=detail)])


def _holes(rates: _Points, used: Mask) -> list[Notice]:
    """A date on which no rate has a value, such as a holiday, takes away the moves from it and to it."""
    holes, details = np.isnan(rates.moves[used]).sum(0), []
    if holes.any():
        tenors = some([f"{years:.3g}Y in {count}" for (_, years), count in zip(rates.years, holes) if count])
        details.append(f"of the {used.sum()} moves, a rate has no value and follows its neighbours: {tenors}")
    if not used.all():
        details.append(f"{(~used).sum()} of the {len(used)} moves are left out, as no rate has a value at both ends")
    return [Notice(code="values_missing", detail="; ".join(details))] if details else []


def _curve_shifts(tenors: Floats, moves: Floats, market: Market) -> Shifts:
    """Linear in maturity, between the series that have a move on each date."""
    outright = market.snapshot.outright_quotes()
    nodes = {name: day for g in market.curves.groups() for name, day in g.node_days().items() if name in outright}
    years = (ints(list(nodes.values())) - market.today) / 365.25
    table = floats([np.interp(years, tenors[np.isfinite(row)], row[np.isfinite(row)]) for row in moves])
    return dict(zip(nodes, table.T))


def _vol_shifts(years: Floats, moves: Floats, market: Market) -> Shifts:
    """Each normal swaption quote follows the series that is nearest in the logs of expiry and tenor."""

    @cache
    def nearest(expiry: str, tenor: str) -> Floats:
        own = [parse_tenor(expiry).years, parse_tenor(tenor).years]
        return moves[:, np.abs(np.log(years) - np.log(own)).sum(1).argmin()]

    sections = (section for section in market.snapshot.swaption_vols if section.unit == "normal")
    return {quote.id_on(own.index): nearest(quote.expiry, quote.tenor) for own in sections for quote in own.quotes}


def _from_history(history: History, request: VarRequest, market: Market) -> _Past:
    rates = _points(history, "rate", request)
    used = np.asarray(np.isfinite(rates.moves).any(1))
    shifts = _curve_shifts(rates.years[:, 1], rates.moves[used], market)
    warnings = [*_gaps(history.days, request), *rates.warnings, *_holes(rates, used)]
    if history.of_kind("swaption_vol"):
        vols, snapshot = _points(history, "swaption_vol", request), market.snapshot
        shifts |= _vol_shifts(vols.years, vols.moves[used], market)
        warnings += vols.warnings
        if snapshot.cap_vols or snapshot.spread_vols or any(one.unit != "normal" for one in snapshot.swaption_vols):
            detail = "a history moves only normal swaption vols; the other vols are held"
            warnings.append(Notice(code="quotes_missing", detail=detail))
    days = history.days[len(history.days) - len(used) :][used]
    if count := int((days > market.today).sum()):
        detail = (
            f"{count} of the {len(days)} moves end on dates later than the market's, {market.date}, up to "
            f"{iso(days[-1])}; end the history on the market's date to use only what was known then"
        )
        warnings.append(Notice(code="later_dates", detail=detail))
    return _Past(shifts, [iso(day) for day in days], warnings)


def _comparable_levels(past: Market, market: Market) -> dict[str, float]:
    """A vol that was quoted in another unit then counts as missing."""
    levels = quote_levels(past)
    return {name: levels[name] for name in curve_quotes(past)} | comparable_vols(past, market)


def _from_snapshots(past: Sequence[Market], request: VarRequest, market: Market) -> _Past:
    names, levels = list(quote_levels(market)), [_comparable_levels(one, market) for one in past]
    table = floats([[own.get(name, np.nan) for name in names] for own in levels]).reshape(-1, len(names))
    moves, warnings = _moves(table, request), _gaps(ints([one.today for one in past]), request)
    if missing := int(np.isnan(moves).any(0).sum()):
        detail = f"{missing} quotes are missing from some snapshots, and do not move then"
        warnings.append(Notice(code="quotes_missing", detail=detail))
    return _Past(dict(zip(names, moves.T)), [one.date.isoformat() for one in past[len(past) - len(moves) :]], warnings)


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
    request: VarRequest, book: Revaluer, moves: _Past, market: Market, records: ModelSource, seconds: float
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
    request: VarRequest, book: Revaluer, moves: _Past, market: Market, records: ModelSource, seconds: float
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
    book = Revaluer(request.priced(), market, records)
    if len(set(book.currencies)) > 1:
        raise RatesmithError("invalid_terms", "currencies are never added together; send each one's trades alone")
    moves = (
        _from_history(request.history, request, market) if request.history else _from_snapshots(past, request, market)
    )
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
    return {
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
