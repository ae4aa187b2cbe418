"""Early exercise, by backward induction on the model's state.

Prices: Bermudan, American and European rights into swaps and bonds, under a Gaussian model of one or two factors, CIR
or Black-Karasinski.
Limits: what exercise delivers may depend on that day's curve only. American exercise is sampled, which is a lower
bound. A Gaussian model is refused if a log bond's deviation exceeds 3, and two factors take at most 600 dates.
Tests: `tests/engines/test_options.py::test_random_bermudans`, `tests/engines/grid/test_two_factor.py` and
`tests/models/short_rate/test_short_rates.py`, against QuantLib.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from ratesmith.arrays import extreme, floats, ints
from ratesmith.autodiff.tape import concatenate, constant
from ratesmith.engines.analytic.europeans import (
    european_results,
    implied_figures,
    live_underlyings,
    priced_rights,
    values_alone,
)
from ratesmith.engines.base import ExerciseProbabilities, Figures, Grid, Priced
from ratesmith.engines.grid import one_factor, short_rate, two_factor
from ratesmith.engines.grid.induction import Dates, Solution
from ratesmith.market.view import CurveView
from ratesmith.models.gaussian.dynamics import Gaussian
from ratesmith.models.short_rate.base import ShortRateModel
from ratesmith.products.parts import ExerciseRight
from ratesmith.products.underlyings import ExerciseUnderlyings

_SOLVERS = {1: one_factor.solve, 2: two_factor.solve}


def _largest_notional(right: ExerciseRight) -> float:
    return max(abs(value) for leg in right.legs for _, value in ((0, leg.notional), *leg.notional_steps))


def _solutions(
    parts: Sequence[ExerciseRight],
    rows: ExerciseUnderlyings,
    model: Gaussian | ShortRateModel,
    method: Grid,
    view: CurveView,
) -> Iterator[Solution]:
    last_payment = extreme(np.maximum, rows.swaps.last_payment, rows.place, len(parts), 0)
    dates = Dates(
        rows.swaps.bond_terms(view), rows.time, view.time(last_payment)[rows.place], rows.owner, rows.previous
    )
    if not isinstance(model, Gaussian):
        return short_rate.solve(dates, model)
    return _SOLVERS[model.factors](dates, model, method, floats(list(map(_largest_notional, parts)))[rows.place])


def _figures(
    parts: Sequence[ExerciseRight], rows: ExerciseUnderlyings, solutions: Sequence[Solution], view: CurveView
) -> list[Figures]:
    figures = [Figures() for _ in parts]
    for own, induction, warning, unit_values in solutions:
        probabilities, days = (induction.probabilities / unit_values).clip(0, 1), rows.days[own]
        method = Grid.model_construct(type="grid", nodes=induction.nodes)
        rights, firsts = np.unique(rows.right[own], return_index=True)
        for number, (first, last) in zip(rights.tolist(), itertools.pairwise([*firsts.tolist(), len(own)])):
            exercise = ExerciseProbabilities(days[first:last], probabilities[first:last])
            figures[number] = Figures(exercise=exercise, method=method)
            if warning:
                view.warnings.add(number, "approximation", warning)
            if parts[number].window:
                detail = f"American exercise is sampled on {last - first} dates, a lower bound"
                view.warnings.add(number, "approximation", detail)
    return figures


def price_as_bermudans(
    parts: Sequence[ExerciseRight], model: Gaussian | ShortRateModel, method: Grid, view: CurveView
) -> Priced:
    rows = live_underlyings(parts, view, method.exercises_per_year)
    solutions = list(_solutions(parts, rows, model, method, view))
    rights = np.concatenate([ints([]), *(np.unique(rows.right[solution.rows]) for solution in solutions)])
    value = concatenate([solution.induction.value for solution in solutions] or [constant([])])
    if view.scenarios.is_stack:
        return values_alone(parts, rows, value, rights)

    value, figures = value.sum_by(rights, len(parts)), _figures(parts, rows, solutions, view)
    if parts[0].kind != "callable":
        priced = european_results(parts, rows, value[rows.right], implied_figures(parts, rows, value[rows.right]))
        for european, on_grid in zip(priced.figures, figures):
            european.method, european.exercise = on_grid.method, on_grid.exercise
        return priced
    priced = priced_rights(parts, rows, value, figures)
    for number in rows.right[rows.time == 0].tolist():
        if (exercise := figures[number].exercise) and exercise.probabilities[0] > 0.5:
            priced.exercised_today.add(number)
    return priced
