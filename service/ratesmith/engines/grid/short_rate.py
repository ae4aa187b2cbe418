"""The grid of a short-rate model that brings its own.

Tests: `tests/models/short_rate/test_short_rates.py`, against QuantLib's closed forms and trees.
"""

from collections.abc import Iterator

from ratesmith.engines.grid.induction import Dates, Induction, Solution
from ratesmith.models.short_rate.base import ShortRateModel


def solve(dates: Dates, model: ShortRateModel) -> Iterator[Solution]:
    payoffs, links = model.on_grid(dates.terms, dates.time, dates.owner, dates.previous)
    for rows in dates.by_right():
        # A slope to the payoff is an Arrow-Debreu price, which the payoff of a sure payment turns into a probability.
        unit_values = model.unit_values(dates.time[rows], dates.owner[rows])
        yield Solution(rows, Induction(model.step, (model.nodes,), payoffs[rows], links[rows]), unit_values=unit_values)
