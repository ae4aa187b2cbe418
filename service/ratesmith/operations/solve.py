"""Finds the value of one number in a trade at which a book is worth a target.

Every valuation has the same seed, so a simulated value is a function of that number and of no chance.
"""

import math
from collections.abc import Sequence
from typing import Any, NotRequired, Self

import numpy as np
from pydantic import model_validator

from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.interruption import checkpoint, report_progress
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId, identify
from ratesmith.numerics.root_search import Bracket, RootSearch
from ratesmith.operations.solve_for import Unknown
from ratesmith.schema import Amount, Label, example, refuse, reply
from ratesmith.valuation import pricing
from ratesmith.valuation.book import struck, struck_together
from ratesmith.valuation.booking import as_document
from ratesmith.valuation.cost import Costs
from ratesmith.valuation.planning import ModelSource, Task
from ratesmith.valuation.portions import finished, warnings_of_trades
from ratesmith.valuation.replies import OfBook
from ratesmith.valuation.requests import DEMO_MARKET, BookRequest, Trade
from ratesmith.warning_log import Notice

_USUAL_VALUATIONS = 20
_SHARE_OF_ERROR = 1e-3  # of a simulation's standard error: a value this near to the target is on it
_LARGEST_MISS = 1e-6  # of the change over a bracket. A larger one is a jump

_CAP = {"index": "EUR-EURIBOR-6M", "notional": 1e7, "start": "6M", "end": "5Y"}


class SolveRequest(BookRequest):
    """Trades of one currency, with one number to find."""

    model_config = example(
        {
            "market": DEMO_MARKET,
            "trades": [{"type": "cap", **_CAP, "strike": 0.03}, {"type": "floor", **_CAP, "position": "short"}],
            "solve_for": "/trades/1/strike",
        }
    )

    solve_for: Label
    """A JSON pointer to a rate, an amount or a factor in a trade, or to one that was left out. Its value is ignored."""
    target: Amount = 0.0
    """The total `pv` to reach."""
    lower: Amount | None = None
    """No value below this is tried. With `upper`, it picks one of several solutions."""
    upper: Amount | None = None
    """No value above this is tried."""

    @model_validator(mode="before")
    @classmethod
    def _with_a_stand_in(cls, document: Any) -> Any:
        """For the number that was left out. A fault of the pointer comes first, as it leaves that number missing."""
        trades = document.get("trades") if isinstance(document, dict) else None
        if not isinstance(trades, list) or not isinstance(pointer := document.get("solve_for"), str) or not trades:
            return document
        try:
            unknown = Unknown(pointer, trades)
            completed = unknown.completed() if unknown.is_in_known_trade else trades[unknown.place]
        except RatesmithError as error:
            raise refuse(error.code, error.detail, error.pointer) from None
        return {**document, "trades": [*trades[: unknown.place], completed, *trades[unknown.place + 1 :]]}

    @model_validator(mode="after")
    def _bounds_in_order(self) -> Self:
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise refuse("invalid_request", "lower must be below upper")
        return self


@reply
class SolveReply(OfBook):
    """The one solution that was found."""

    market: MarketId
    """The version that was used."""
    value: float
    """Of the number."""
    trades: list[Trade]
    """With that value, and with rates for any strike offsets. They can be priced or booked as they are."""
    pv: float
    """Their total value."""
    currency: str
    """Of `pv`."""
    std_error: NotRequired[float]
    """Of a simulated `pv`."""
    value_std_error: NotRequired[float]
    """What that makes of `value`, to first order."""
    warnings: list[Notice]
    """Those of the trades at the solution: one of each kind."""


def _revalued(unknown: Unknown, tasks: Sequence[Task]) -> list[int]:
    """The trades that the number can move: its own, and any that could share that one's paths."""
    simulated = {task.trade for task in tasks if task.plan.engine.simulates}
    return sorted(simulated) if unknown.place in simulated else [unknown.place]


def solve_seconds(request: SolveRequest, market: Market, records: ModelSource) -> float:
    tasks = pricing.planned(request.priced(), market, records)
    revalued = set(_revalued(Unknown(request.solve_for, request.trades), tasks))
    again = Costs(market, (), [task for task in tasks if task.trade in revalued]).total
    return Costs(market, (), tasks).total + _USUAL_VALUATIONS * again


class _Book:
    """Its value less the target, as a function of the number. `priced` has the reply of the trades that it moves."""

    def __init__(self, request: SolveRequest, unknown: Unknown, market: Market, records: ModelSource) -> None:
        self._request, self._unknown, self._market, self._records = request, unknown, market, records
        self._ids, tasks = pricing.trade_ids(request.priced()), pricing.planned(request.priced(), market, records)
        self.currency, *others = dict.fromkeys(task.plan.currency for task in tasks)
        if others:
            raise RatesmithError("invalid_terms", "currencies are never added together; solve in one", "/trades")
        self._revalued = _revalued(unknown, tasks)
        self.rest = self._price(sorted(set(range(len(self._ids))) - set(self._revalued)), {})
        self.priced: dict[float, Any] = {}
        self.failures: dict[float, RatesmithError] = {}

    def _price(self, places: list[int], solved: dict[int, Trade]) -> Any:
        trades = {place: self._request.trades[place] for place in places} | solved
        named = [trade.model_copy(update={"id": self._ids[place]}) for place, trade in trades.items()]
        asked = self._request.model_copy(update={"trades": named}).priced()
        return finished(pricing.portion(asked, self._market, self._records, places), (), "trade")

    def total(self, value: float, figure: str) -> float:
        return sum(own["totals"].get(self.currency, {}).get(figure, 0.0) for own in (self.rest, self.priced[value]))

    def excess(self, value: float) -> float:
        checkpoint()
        report_progress(1 - 0.9 ** len(self.priced))
        try:
            self.priced[value] = self._price(self._revalued, {self._unknown.place: self._unknown.trade_at(value)})
        except UnavailableError:
            raise
        except RatesmithError as error:
            self.failures[value] = error
            return math.nan
        return self.total(value, "pv") - self._request.target


def _searched(request: SolveRequest, unknown: Unknown, book: _Book) -> RootSearch:
    bounds = [bound for bound in (request.lower, request.upper) if bound is not None]
    lower = -math.inf if request.lower is None else request.lower
    upper = math.inf if request.upper is None else request.upper
    usual, remote = ([value for value in values if lower < value < upper] for values in unknown.ladder)
    rest = book.rest["totals"].get(book.currency, {}).get("pv", 0.0)
    is_for_nothing = math.isclose(request.target, rest, rel_tol=1e-12)  # which an option's value only approaches
    search = RootSearch(book.excess, firm_ends=(0.0, *bounds), may_fade=is_for_nothing)
    search.scan([*usual, *(np.linspace(lower, upper, 5) if len(bounds) == 2 else bounds)])
    if not search.brackets():
        faded = search.faded_ends()  # past such an end, only a method's errors would cross the target
        search.scan(value for value in remote if not any(value * end > 0 and abs(value) > abs(end) for end in faded))
        search.approach_edges()
    if not search.defined:  # the trade's own fault says more than a value that its schema refuses
        error = min(book.failures.values(), key=lambda error: error.pointer == "/solve_for")
        if error.pointer == "/solve_for" and bounds:
            raise RatesmithError(error.code, error.detail, "/lower" if request.lower is not None else "/upper")
        raise error
    return search


def _only_bracket(request: SolveRequest, unknown: Unknown, search: RootSearch) -> Bracket:
    tried, name, brackets = search.defined, unknown.name, search.brackets()
    if not brackets:
        least, most = (pick(search.values[point] for point in tried) + request.target for pick in (min, max))
        found = f"stays at {least:,.2f}" if least == most else f"runs from {least:,.2f} to {most:,.2f}"
        remedy = "check the target and its sign"
        if faded := search.faded_ends():
            remedy = (
                f"toward {faded[0]:.6g} it only fades to the target, as that of an option does, or of a trade that "
                "can be cancelled before it starts"
            )
        detail = (
            f"no {name} gives a pv of {request.target:,.10g}: from {tried[0]:.6g} to {tried[-1]:.6g}, the pv {found}; "
            + remedy
        )
        raise RatesmithError("no_solution", detail, "/target")
    if len(brackets) > 1 or search.is_flat(brackets[0]):
        listed = ", and ".join(
            f"at {low:.6g}" if low == high else f"between {low:.6g} and {high:.6g}" for low, high in brackets[:6]
        )
        detail = (
            f"several values of {name} give a pv of {request.target:,.10g}: {listed}; pick one with lower and upper"
        )
        raise RatesmithError("several_solutions", detail, "/solve_for")
    return brackets[0]


def solve(request: SolveRequest, market: Market, records: ModelSource) -> SolveReply:
    unknown = Unknown(request.solve_for, request.trades)
    book = _Book(request, unknown, market, records)
    search = _searched(request, unknown, book)
    low, high = bracket = _only_bracket(request, unknown, search)
    noise = min(book.priced[end]["totals"][book.currency].get("std_error", 0.0) for end in bracket)
    value = search.root(bracket, _SHARE_OF_ERROR * noise)
    if value in book.failures:
        raise book.failures[value]
    error, change = book.total(value, "std_error"), abs(search.values[high] - search.values[low])
    if low < high and abs(search.values[value]) > max(_LARGEST_MISS * change, error):
        detail = f"the pv jumps past {request.target:,.10g} at a {unknown.name} of {value:.8g}, and never equals it"
        raise RatesmithError("no_solution", detail, "/target")

    trades = [unknown.trade_at(value) if place == unknown.place else own for place, own in enumerate(request.trades)]
    with_rates = struck_together(trades, market.curves)
    trades = [struck(trade, with_rates.get(place))[0] for place, trade in enumerate(trades)]
    parts = book.priced[value], book.rest
    solved: Any = {
        "market": identify(market),
        "value": value,
        "trades": [as_document(trade, market.snapshot.spelling) for trade in trades],
        "pv": book.total(value, "pv"),
        "currency": book.currency,
        "warnings": parts[0]["warnings"] + warnings_of_trades(result for part in parts for result in part["trades"]),
    }
    if error:
        solved["std_error"] = error
        if slope := search.slope(value, error):
            solved["value_std_error"] = error / abs(slope)
    return solved
