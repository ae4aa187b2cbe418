"""Profit that risk foretells: for many moves of the quotes, and as the explanation of one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from typing_extensions import TypedDict

from ratesmith.errors import RatesmithError
from ratesmith.market.inputs import BASIS_POINT, VOL_UNITS
from ratesmith.market.market import Market
from ratesmith.numerics.arrays import Floats, floats
from ratesmith.products.barriers import Knocked
from ratesmith.products.exercise import live_dates
from ratesmith.products.forward_straddles import Unstruck
from ratesmith.products.parts import Part, Right, last_fixing
from ratesmith.products.structured_part import Structured
from ratesmith.risk.revaluation import Revaluer, Shifts, quote_levels
from ratesmith.schema import reply
from ratesmith.valuation import pricing
from ratesmith.valuation.batches import Runner
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.requests import BookRequest


@reply
class PnlExplanation(TypedDict):
    """The parts of a profit."""

    delta: float
    """Today's delta times the curve quotes' moves."""
    gamma: float
    """Half of today's gamma times their products."""
    vega: float
    """Today's vega times the vol quotes' moves."""
    theta: float
    """Today's theta, scaled by the calendar days between the markets."""
    unexplained: float
    """The rest."""


class Foretold:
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


def _is_decided(part: Part, today: int, later: int) -> bool:
    """Whether its value on the `later` day hangs on the days since `today`, in a way that fixings do not tell."""
    if part.kind == "linear":
        return False
    days = [last := last_fixing(part)]
    if right := (part.call if isinstance(part, Structured) else part if isinstance(part, Right) else None):
        days += [date.day for date in live_dates(right, today)]
    elif isinstance(part, Unstruck):
        days.append(part.day)
    elif isinstance(part, Knocked) and part.terms.style != "expiry" and today < part.hit and today <= last:
        days += part.days if part.terms.dates else [max(part.first, today)]
    return any(today <= day < later for day in days)


def explain(
    request: BookRequest, book: Revaluer, market: Market, later: Market, records: ModelSource, seconds: float
) -> tuple[Floats, dict[str, PnlExplanation]]:
    """Each trade's profit, with the cash paid meanwhile as projected today; and its parts by currency."""
    if later.today < market.today:
        raise RatesmithError("invalid_dates", "the other market is earlier than the request's; swap them", "/scenarios")
    pnl, before, after = book.on(later, book.tasks) - book.base, quote_levels(market), quote_levels(later)
    for batch in Runner(request.estimate_missing_fixings, True, False, {}).run(book.tasks, market, False):
        for flows in batch.priced.flows:
            np.add.at(
                pnl, [task.trade for task in batch.tasks], flows.paid(market.today, later.today, len(batch.tasks))
            )
    if any(_is_decided(task.part, market.today, later.today) for task in book.tasks):
        detail = "an option ends or is decided between the two markets: nothing counts as exercised, hit or struck then"
        book.notes.add(0, "expired_between", detail)
    measures = ["delta", "vega", "gamma", *["theta"] * (later.today > market.today)]
    totals = pricing.price(request.priced(measures=measures, detail="total"), market, records, seconds)["totals"]
    foretold = Foretold(
        market, {name: floats([after[name] - before[name]]) for name in before.keys() & after.keys()}, 1
    )
    explained: dict[str, Any] = {}
    for currency, total in totals.items():
        calendar = next(task.part.index.calendar for task in book.tasks if task.plan.currency == currency)
        days = (later.today - market.today) / (int(calendar.advance(market.today, 1)) - market.today)
        parts = {name: float(part[0]) for name, part in foretold.parts(total).items()}
        parts["theta"] = total.get("theta", 0.0) * days
        own = float(pnl[np.equal(book.currencies, currency)].sum())
        explained[currency] = parts | {"unexplained": own - sum(parts.values())}
    return pnl, explained
