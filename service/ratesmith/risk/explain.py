"""Profit that risk foretells: for many moves of the quotes, and as the explanation of one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from typing_extensions import TypedDict

from ratesmith.errors import RatesmithError
from ratesmith.market.inputs import BASIS_POINT, VOL_UNITS
from ratesmith.market.market import Market
from ratesmith.numerics.arrays import Floats, floats
from ratesmith.products.parts import last_fixing
from ratesmith.risk.revaluation import Revaluer, Shifts, quote_levels
from ratesmith.schema import reply
from ratesmith.valuation import pricing
from ratesmith.valuation.batches import Runner
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.requests import BookRequest


@reply
class Explained(TypedDict):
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
        sections = (section for _, section in market.snapshot.sections())
        units = {
            q.id_on(s.index): VOL_UNITS.get(getattr(s, "unit", ""), BASIS_POINT) for s in sections for q in s.quotes
        }
        self._moves, self._none = {name: column / units[name] for name, column in shifts.items()}, np.zeros(count)

    def linear(self, risk: Mapping[str, float]) -> Floats:
        return sum((size * self._moves[name] for name, size in risk.items() if name in self._moves), self._none)

    def parts(self, result: Mapping[str, Any]) -> dict[str, Floats]:
        """From the risk of a trade or of a total."""
        rows = result.get("gamma", {}).get("cross", {}).items()
        gamma = sum((self._moves[name] * self.linear(row) for name, row in rows if name in self._moves), self._none)
        return {"delta": self.linear(result["delta"]), "gamma": gamma / 2, "vega": self.linear(result["vega"])}


def explain(
    request: BookRequest, book: Revaluer, market: Market, later: Market, records: ModelSource, seconds: float
) -> tuple[Floats, dict[str, Explained]]:
    """Each trade's profit, with the cash paid meanwhile as projected today; and its parts by currency."""
    if later.today < market.today:
        raise RatesmithError("invalid_dates", "the other market is earlier than the request's; swap them", "/scenarios")
    pnl, before, after = book.on(later, book.tasks) - book.base, quote_levels(market), quote_levels(later)
    for batch in Runner(request.estimate_missing_fixings, True, False, {}).run(book.tasks, market, False):
        for flows in batch.priced.flows:
            np.add.at(
                pnl, [task.trade for task in batch.tasks], flows.paid(market.today, later.today, len(batch.tasks))
            )
    if any(task.part.kind != "linear" and market.today <= last_fixing(task.part) < later.today for task in book.tasks):
        book.notes.add(0, "expired_between", "an option ends between the two markets, and counts as not exercised")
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
