"""Structured coupons on the grid of the one-factor Gaussian model.

The payments that a call is the last to remove are rolled back to its date on their own. They then join the value of
holding on, in the same `Induction` as a Bermudan's.

Prices: coupons of one fixing each, callable or not.
Limits: one factor, no coupon that depends on the path, and no compounded rate.
Tests: `tests/products/structured/test_trades.py::test_a_callable_with_fixed_coupons_is_a_bermudan`, and
`tests/engines/simulation/test_exotics.py::test_a_callables_bounds_enclose_the_grid`.
"""

from collections.abc import Sequence

import numpy as np

from ratesmith.arrays import Floats, Ints, bucket
from ratesmith.autodiff.tape import Tracked, concatenate
from ratesmith.engines.base import GRID_NODES, ExerciseProbabilities, Figures, Grid, Priced
from ratesmith.engines.cashflows import Flows
from ratesmith.engines.grid.induction import Induction
from ratesmith.engines.grid.one_factor import correlation, require_numeraire_within_grid, step_back
from ratesmith.engines.grid.script_on_nodes import Nodes, probabilities
from ratesmith.errors import RatesmithError
from ratesmith.market.view import CurveView
from ratesmith.models.gaussian.dynamics import Gaussian
from ratesmith.numerics import rollback
from ratesmith.products.structured.decomposition import pieces
from ratesmith.products.structured.resolved import Structured
from ratesmith.products.structured.timeline import Timeline

DEFAULT_NODES = 257
_NEVER = np.full((1, len(rollback.SAMPLES)), -1e30)  # a payoff that makes a step a plain expectation


def _links(grid: Nodes, earlier: Ints, later: Ints) -> Tracked:
    step = grid.simulation.events[later] - grid.simulation.events[earlier]
    return correlation(grid.kappa[later], grid.variance[earlier], grid.variance[later], step=step)


def _rolled_back(grid: Nodes, rows: Tracked, event: Ints, stage: Ints, starts: Ints) -> Tracked:
    """For each stage, the sum of its rows as of its event in `starts`."""
    keys, group = np.unique(stage * len(grid.left) + event, return_inverse=True)
    (stage, event), sums = np.divmod(keys, len(grid.left)), rows.sum_by(group, len(keys))
    earlier = np.where(np.diff(stage, prepend=-1) > 0, starts[stage], np.roll(event, 1))
    stays, moves = np.flatnonzero(event <= earlier), np.flatnonzero(event > earlier)[::-1]
    links, never = _links(grid, earlier[moves], event[moves]), _NEVER.repeat(len(moves), axis=0)
    rolled = step_back(sums[moves], never, links, continues=np.diff(stage[moves], prepend=-1) == 0)
    ends = np.flatnonzero(np.diff(stage[moves], append=-1))
    return concatenate([rolled[ends], sums[stays]]).sum_by(np.append(stage[moves[ends]], stage[stays]), len(starts))


def _price(line: Timeline, model: Gaussian, count: int) -> tuple[Tracked, Floats, Floats]:
    """The value, each call's probability, and each payment's value if there were no call."""
    made, position = pieces(line), line.part.call.position if line.part.call else 1.0
    cash, nodes = line.call_cash(made.script.observations), rollback.nodes(count)
    grid = Nodes(made.script, model)
    require_numeraire_within_grid(grid.kappa.value, grid.variance.value, grid.left)
    rows, exercise = made.script.payoffs(grid.observed(nodes)), grid.observed(rollback.SAMPLES).values[cash]
    starts = np.append(0, grid.program.event_at(line.view.time(line.call_days)))
    stages = _rolled_back(
        grid, rows * position, grid.program.event_at(made.times), line.calls_before[made.payment], starts
    )
    links = _links(grid, starts[:-1], starts[1:])
    solution = Induction(step_back, (count,), exercise, links, payments=stages)
    expected = np.bincount(made.payment, rows.value @ probabilities(nodes), len(line.values.coupons))
    return solution.value * position, solution.probabilities.clip(0, 1), expected.astype(float)


def price_coupons(parts: Sequence[Structured], model: Gaussian, method: Grid, view: CurveView) -> Priced:
    count, values, flows, called_today = bucket(method.nodes or DEFAULT_NODES, GRID_NODES, "nodes"), [], [], set()
    figures = [Figures(method=Grid(type="grid", nodes=count)) for _ in parts]
    for owner, (part, own) in enumerate(zip(parts, figures)):
        if part.compounds:
            raise RatesmithError("unsupported_model", "a compounded coupon is not one fixing; use another method")
        line = Timeline(part, view, owner)
        value, called, expected = _price(line, model, count)
        values.append(value)
        flows.append(Flows.expected(line.values, expected, are_options=False))
        if not len(expected):
            own.expired = True
        elif len(called):
            own.exercise = ExerciseProbabilities(line.call_days, called)
            called_today |= {owner} if line.call_days[0] == view.today and called[0] > 0.5 else set()
    return Priced(concatenate(values), figures, flows, exercised_today=called_today)
