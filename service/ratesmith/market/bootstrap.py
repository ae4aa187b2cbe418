"""Solves a group of curves that depend on each other, from all their quotes at once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ratesmith.arrays import Floats, Ints, floats, ints
from ratesmith.autodiff.tape import Shared, Tracked, concatenate, sweep
from ratesmith.conventions.dates import day_number, iso
from ratesmith.errors import RatesmithError
from ratesmith.market.first_guess import first_guess
from ratesmith.market.instruments import Instrument, Instruments, first_twins
from ratesmith.market.interpolation import Shape, shape_of
from ratesmith.market.quote_vectors import BASIS_POINT, QuoteFit, QuoteVector, not_converged, quote_fits, some
from ratesmith.market.readings import BuiltCurve
from ratesmith.market.snapshot import Curve
from ratesmith.market.solutions import SolutionCache, solve_once
from ratesmith.market.view import CurveView
from ratesmith.memo import cached_property
from ratesmith.numerics import least_squares
from ratesmith.schema import USUAL_RATES
from ratesmith.warning_log import Notice, WarningLog

TOLERANCE = 1e-10
FITTED_PARAMETERS = {
    "nelson_siegel": ("level", "slope", "hump", "decay"),
    "svensson": ("level", "slope", "hump", "decay", "second_hump", "second_decay"),
}
# In the order above. The weak pull to the centre decides the parameters that the quotes leave open.
_LOWER, _UPPER = floats([-1, -1, -1, 0.02, -1, 0.01]), floats([1, 1, 1, 10, 1, 10])
_CENTRE, _PULL = floats([0.03, 0, 0, 0.5, 0, 0.1]), floats([1e-4, 1e-4, 1e-4, 1e-6, 1e-4, 1e-6])
_DECAY_STARTS = ((0.5, 0.1), (2.0, 0.3), (0.15, 0.04))
_CLOSE_DAYS = 7  # between two maturities, for an error to name them as its likely cause


class CurveGroup:
    """Built curves, with a node for each quote: on its last day or, with `at_maturity`, on its maturity."""

    def __init__(
        self,
        specs: Sequence[Curve],
        quoted: list[Instrument],
        instruments: Instruments,
        view: CurveView,
        cache: SolutionCache | None,
        at_maturity: bool = False,
    ) -> None:
        self._view, self._specs, self.quoted, self.instruments = view, specs, quoted, instruments
        self.at_maturity = at_maturity
        self._days = instruments.maturity if at_maturity else instruments.last_day
        if twins := first_twins(quoted, self._days, view):
            detail = f"{twins.first.id} and {twins.second.id} both put a node on {iso(twins.day)}; remove one of them"
            raise RatesmithError("duplicate_node", detail, twins.second.pointer)
        self.warnings: list[Notice] = []
        self.quotes = QuoteVector([q.id for q in quoted], floats([q.rate for q in quoted]), "delta", BASIS_POINT)
        self._layout: dict[int, tuple[str, Shape, slice, Ints]] = {}
        self._overtaken: list[str] = []  # the quotes that mature by the node before their own, each after that node's
        self.is_fit = specs[0].interpolation in FITTED_PARAMETERS
        start = np.concatenate([self._lay_out(spec) for spec in specs])

        problem = self._problem(start)
        solve = partial(self._best_fit if self.is_fit else self._root, problem)
        name = specs[0].index + ("/at_maturity" if at_maturity else "")
        fit = least_squares.Fit(problem, solve_once(cache, "curve", name, solve)[0])
        self._residuals = fit.residuals[0, : len(quoted)]
        self.parameters, self.curves = fit.parameters, self.curves_at(fit.parameters)
        self._judge()
        if self._overtaken:
            self._judge_overtaken(problem)
        if self.is_fit and not fit.converged().all():
            self.warnings.append(not_converged(f"the {specs[0].index} curve"))

    def _lay_out(self, spec: Curve) -> Floats:
        """Places one curve's nodes, and returns its starting parameters."""
        own = [place for place, one in enumerate(self.quoted) if one.index.name == spec.index]
        if not own:
            raise RatesmithError("expired_quote", f"the {spec.index} curve has no quote past the market date")
        order = ints(own)[self._days[own].argsort()]
        days, start = self._days[order], self.quotes.value[order]
        if spec.meeting_dates:
            days = self._on_meetings(days, ints(sorted(map(day_number, spec.meeting_dates))), order)
        if names := FITTED_PARAMETERS.get(spec.interpolation):
            if len(self._specs) > 1:
                raise RatesmithError(
                    "invalid_terms", f"{spec.index} is a fit, so no curve it depends on may depend on it"
                )
            start = floats([start[-1], start[0] - start[-1], *_CENTRE[2 : len(names)]])
        else:
            for before in np.flatnonzero(self.instruments.maturity[order[1:]] <= days[:-1]):
                self._overtaken += [self.quoted[place].id for place in order[before : before + 2]]
        first = sum(place.stop - place.start for _, _, place, _ in self._layout.values())
        shape = shape_of(spec.interpolation, self._view.time(days))
        self._layout[self.quoted[own[0]].index.curve.code] = spec.index, shape, slice(first, first + len(start)), days
        return start

    def _on_meetings(self, days: Ints, meetings: Ints, order: Ints) -> Ints:
        """Moves each node on to the next meeting, unless another quote ends first."""
        following = meetings[np.minimum(meetings.searchsorted(days), len(meetings) - 1)]
        covered = days <= meetings[-1]
        moves = covered & (following < np.append(days[1:], following[-1] + 1))
        if (crowded := covered & ~moves).any():
            ids = some([self.quoted[place].id for place in order[crowded]])
            detail = f"the forward rate also steps at the end of {ids}, since another quote ends by the next meeting"
            self.warnings.append(Notice(code="step_between_meetings", detail=detail))
        return np.where(moves, following, days)

    def curves_at(self, parameters: Shared) -> dict[int, BuiltCurve]:
        return {n: BuiltCurve(name, shape, parameters, *rest) for n, (name, shape, *rest) in self._layout.items()}  # type: ignore[arg-type]

    def _problem(self, start: Floats) -> least_squares.Problem:
        size, rows = len(start), np.arange(len(self.quoted))
        quoted = self.quotes.take(rows, rows)

        def residuals(parameters: Shared) -> Tracked:
            trial, outer = self.curves_at(parameters), self._view.curve
            view = replace(self._view, curve=lambda n: trial[n] if n in trial else outer(n), warnings=WarningLog())
            errors = self.instruments.rates(view) - quoted
            if not self.is_fit:
                return errors
            own = np.arange(size)
            return concatenate([errors, (parameters.take(own, own + len(rows)) - _CENTRE[:size]) * _PULL[:size]])

        if self.is_fit:
            bounds = _LOWER[:size], _UPPER[:size], floats([0.01, 0.01, 0.01, 0.1, 0.01, 0.1])[:size]
        else:
            bounds = np.full(size, -1.0), np.full(size, 3.0), np.full(size, 0.01)
        return least_squares.Problem(residuals, *(row[None] for row in (start, *bounds)))

    def _root(self, problem: least_squares.Problem) -> Floats:
        unknowns = {code: (shape, place) for code, (_, shape, place, _) in self._layout.items()}
        laid_out = partial(first_guess, self.instruments, unknowns, self._view)
        if (guess := self.instruments.guesses.get(self.at_maturity, laid_out)) is None:
            return least_squares.solve(problem)
        with np.errstate(all="ignore"):
            start = guess.solution(self.quotes.value, problem.start[0], self._view)
        return least_squares.solve(problem, start[None])

    def _best_fit(self, problem: least_squares.Problem) -> Floats:
        """These fits have several local minima, so a few decay rates are tried."""
        solutions = []
        for decays in _DECAY_STARTS:
            start = problem.start.copy()
            start[0, 3::2] = decays[: start.shape[1] // 2 - 1]
            solutions.append(least_squares.solve(replace(problem, start=start)))
        return min(solutions, key=lambda x: float((least_squares.Fit(problem, x).residuals ** 2).sum()))

    def _judge(self) -> None:
        residuals = np.nan_to_num(self._residuals, nan=1.0)
        worst = int(np.abs(residuals).argmax())
        one, residual = self.quoted[worst], residuals[worst]
        summary = f"the worst is {one.id}, with a residual of {residual / BASIS_POINT:.4g} bp"
        if abs(residual) > (0.05 if self.is_fit else TOLERANCE):
            detail = f"no curve fits the quotes: {summary}; {self._likely_cause(worst)}"
            raise RatesmithError("curve_not_built", detail, one.pointer)
        if abs(residual) > 0.1 * BASIS_POINT:
            self.warnings.append(Notice(code="poor_fit", detail=f"the fitted curve misses its quotes: {summary}"))
        for curve in self.curves.values():
            times, own = self._view.time(curve.node_days), curve.parameters.value[curve.place]
            logs = curve.shape.log_discounts(own, times) if self.is_fit else -own * times
            forwards = -np.diff(logs, prepend=0.0) / np.diff(times, prepend=0.0)
            if (wild := (forwards < USUAL_RATES[0]) | (forwards > USUAL_RATES[1])).any():
                rate, day = forwards[wild][0], curve.node_days[wild][0]
                detail = f"the {curve.name} quotes imply a forward rate of {rate:.0%} before {iso(day)}; check them"
                self.warnings.append(Notice(code="implausible_forward", detail=detail))

    def _likely_cause(self, worst: int) -> str:
        """Of a residual at one quote: the two that end closest together, if they are very close and it is near them."""
        maturity, curve = self.instruments.maturity, self.quoted[worst].index.curve
        own = ints([place for place, one in enumerate(self.quoted) if one.index.curve == curve])
        order = own[maturity[own].argsort()]
        gaps, rank = np.diff(maturity[order]), order.tolist().index(worst)
        nearby = range(max(rank - 2, 0), min(rank + 2, len(gaps)))
        closest = min(nearby, key=lambda pair: gaps[pair], default=None)
        if self.is_fit or closest is None or gaps[closest] >= _CLOSE_DAYS:
            return "check that quote and its neighbours"
        pair = " and ".join(f"{self.quoted[q].id} ends on {iso(maturity[q])}" for q in order[closest : closest + 2])
        is_flat = all(spec.interpolation in ("log_linear_discount", "meeting_steps") for spec in self._specs)
        remedy = "check them, or remove one" if is_flat else "remove one, or interpolate by log_linear_discount"
        return f"{pair}, which leaves too few days to explain the gap between their rates; {remedy}"

    def _judge_overtaken(self, problem: least_squares.Problem) -> None:
        """An overtaken quote holds its own node only through a payment's discount factor or a spline, or not at all."""
        ids = some(list(dict.fromkeys(self._overtaken)))
        parameters = Shared(self.parameters.value)
        size = len(parameters)
        jacobian = sweep([(problem.residuals(parameters), np.ones(size))], size, only=parameters)[parameters]
        if np.linalg.matrix_rank(jacobian) < size:
            raise RatesmithError("curve_not_built", f"{ids} leave a node undetermined; remove one of them")
        detail = f"{ids} end so close together that a node between them is barely determined; remove one of them"
        self.warnings.append(Notice(code="close_quotes", detail=detail))

    def fits(self) -> list[QuoteFit]:
        fitted = [one.to_value(one.rate + residual) for one, residual in zip(self.quoted, self._residuals.tolist())]
        return quote_fits(self.quotes.ids, floats([one.value for one in self.quoted]), floats(fitted))

    @cached_property
    def inverse_jacobian(self) -> Floats:
        """The parameters' derivative to this group's own quotes."""
        return sweep([(self.parameters, np.eye(len(self.parameters)))], len(self.parameters))[self.quotes]

    def node_days(self) -> dict[str, int]:
        """Each quote's node, before any move to a meeting."""
        return dict(zip(self.quotes.ids, self._days.tolist()))

    def moved(self, quote_id: str, shift: float) -> float:
        """The value of a quote whose rate has moved by `shift`."""
        one = self.quoted[self.quotes.ids.index(quote_id)]
        return one.to_value(one.rate + shift)


def bootstrap(
    specs: Sequence[Curve],
    quoted: list[Instrument],
    instruments: Instruments,
    view: CurveView,
    cache: SolutionCache | None,
    at_maturity: bool = False,
) -> CurveGroup:
    """Nodes go on the quotes' last days, or on their maturities if that fits no curve or `at_maturity` asks for it.

    A payment lag can put one quote's node past the next one's maturity. Both rates then hang on that one node, and
    none on the next. At maturity, each rate moves with a node of its own.
    """
    group = partial(CurveGroup, specs, quoted, instruments, view, cache)
    if at_maturity or (instruments.maturity == instruments.last_day).all():
        return group(at_maturity)
    try:
        return group(at_maturity=False)
    except RatesmithError as error:
        if error.code not in ("curve_not_built", "duplicate_node"):
            raise
        first_code = error.code
    try:
        return group(at_maturity=True)
    except RatesmithError as error:
        if error.code != "duplicate_node":
            raise
        # Clients know quotes with one maturity and two last days as `curve_not_built`.
        raise RatesmithError(first_code, error.detail, error.pointer) from None
