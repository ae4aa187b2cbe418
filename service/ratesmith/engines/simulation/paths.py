"""Runs a model and a book's scripts on one block of paths, and gathers their gradients."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, expand, floats, ints
from ratesmith.autodiff.tape import Tracked, concatenate, constant
from ratesmith.engines.simulation.bond_sums import Readings
from ratesmith.engines.simulation.methods import Sampling
from ratesmith.engines.simulation.stepping import stepped
from ratesmith.errors import RatesmithError
from ratesmith.models.simulator import Frame, InitialDispersion, Simulator, simulator
from ratesmith.numerics.normals import MAX_DIMENSIONS
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.products.payoffs.script import Accruals, Growths, ObservationRequest, Observed, Script

MAX_STEPS, MAX_TERMS = 5000, 200_000
_MATURITIES = ("start", "end", "payment")
# A model that is stepped misses 1 / (4 n^2) of the variance that a rate gains within its n steps.
_STEPS_PER_ACCRUAL = 10
_TICK = 1e-9  # times closer than this are one


def advanced(model: Simulator, coefficients: Floats, state: Tracked, normals: Floats) -> Tracked:
    """The raw state, as (1, state, paths), after a step for each row of coefficients."""
    return stepped(model.step, constant(coefficients), state, normals, ints([len(normals)]))


class Inputs(NamedTuple):
    """All that a script's value depends on. Blocks of paths start from copies of these, so none is kept."""

    coefficients: Tracked
    initial: Tracked
    weights: Tracked
    bond_loadings: Tracked
    growth_loadings: Tracked
    known: Tracked


def _joined(tables: Sequence[Any], column: str, empty: Any) -> Any:
    return np.concatenate([empty, *(getattr(table, column) for table in tables)])


def _accruals(requests: Sequence[ObservationRequest]) -> Accruals:
    tables = [table for observations in requests for table in observations.accruals]
    return Accruals(*(_joined(tables, name, ints([])) for name in Accruals._fields))


def _growths(observations: ObservationRequest, bank_account: bool) -> Growths:
    """Samples stand for the accruals, unless those can be read off the numeraire."""
    tables = observations.growth_items if bank_account else observations.growth_items + observations.accrual_samples
    return Growths(*(_joined(tables, name, ints([])) for name in Growths._fields))


def _loadings(model: Simulator, time: Floats, maturities: list[Floats]) -> list[Tracked]:
    """Each distinct bond is asked for once."""
    bonds, which = np.unique(time + 1j * np.stack(maturities), return_inverse=True)
    found = model.loadings(bonds.real, bonds.imag)
    return [found[rows] for rows in which.reshape(len(maturities), len(time))]


def _growth_terms(model: Simulator, items: Growths, accruals: Accruals) -> tuple[Ints, Floats, Tracked]:
    """Each term's row, time and loadings. An accrual is the fall in the log of money over the bank account."""
    first, last = _loadings(model, items.time, [items.start, items.end])
    loadings = [(first - last) * items.power[:, None]]
    if len(accruals.row):
        times = np.append(accruals.start, accruals.end)
        loadings.append(_loadings(model, times, [times])[0] * np.append(accruals.power, -accruals.power)[:, None])
    rows = np.concatenate([items.row, accruals.row, accruals.row])
    return rows, np.concatenate([items.time, accruals.start, accruals.end]), concatenate(loadings)


def _last_payment(observations: ObservationRequest) -> float:
    return max((terms.payment.max(initial=0) for terms in observations.terms), default=0.0)


class CompiledPayoff:
    """One script, laid out on the book's `events`, which are among its `times`."""

    def __init__(self, script: Script, model: Simulator, times: Floats, events: Floats) -> None:
        self.script, observations = script, script.observations
        self._events, self.last_payment = events, _last_payment(observations)
        row = _joined(observations.terms, "row", ints([]))
        if len(row) > MAX_TERMS:
            raise RatesmithError("limit_exceeded", f"a path would value {len(row):,} bonds; the limit is {MAX_TERMS:,}")
        self.value_events, self._row = self.event_at(observations.value_times), row
        self._values = Readings(self.value_events[row], row, len(observations.value_times), exponential=True)
        times_seen = observations.value_times[row]
        maturities = [_joined(observations.terms, name, floats([])) for name in _MATURITIES]
        start, end, paid = _loadings(model, times_seen, maturities)

        # The items of a growth that are seen at one event need only one term.
        self.accruals = _accruals([observations] * model.frame.bank_account)
        growth, seen_at, loadings = _growth_terms(
            model, _growths(observations, model.frame.bank_account), self.accruals
        )
        pairs, pair = np.unique(growth * len(events) + self.event_at(seen_at), return_inverse=True)
        self.growth_rows, self.growth_events = np.divmod(pairs, len(events))
        self._growths = Readings(self.growth_events, self.growth_rows, observations.growth_count, exponential=False)

        self.inputs = Inputs(
            model.coefficients(times),
            model.initial(),
            concatenate([constant([]), *(terms.weight for terms in observations.terms)]),
            start - end + paid,
            loadings.sum_by(pair, len(pairs)),
            concatenate([constant([]), *observations.constants]),
        )
        self.copies = Inputs(*(constant(tracked.value) for tracked in self.inputs))
        if script.exercise_units is not None:
            self.regressors = model.regressors(observations.value_times[script.exercise_units], self.last_payment)

    def event_at(self, times: Floats) -> Ints:
        return self._events.searchsorted(times - _TICK)

    def largest_deviation(self, states: Floats) -> float:
        """Of the log of any bond over the numeraire, on these paths."""
        variances, loadings = [0.0], self.copies.bond_loadings.value[:, 1:]
        for event, terms, _, _ in self._values.groups:
            variances.append((loadings[terms] @ states[event]).var(1).max())
        return float(np.sqrt(np.max(variances)))

    def observe(
        self, states: Tracked, smoothing: Smoothing, first_event: int = 0, given: Inputs | None = None
    ) -> Observed:
        """Values from before `first_event` are left at zero, for a caller that has no use for them."""
        given = given or self.copies
        values = self._values(given.weights, given.bond_loadings, states, first_event)
        growths = constant(np.zeros((self.script.observations.growth_count, states.value.shape[2])))
        if count := len(given.growth_loadings):
            growths = self._growths(constant(np.ones(count)), given.growth_loadings, states)
        return Observed(values, growths, given.known, given.weights.sum_by(self._row, len(values)), smoothing)


class Paths(NamedTuple):
    """One block: `normals` as (steps, noises, paths), and the model's coordinates as `states` (events, state, paths).

    `raw` is the state that the steps work on, at the same events.
    """

    normals: Floats
    states: Tracked
    raw: Floats


def _distinct(times: Floats) -> Floats:
    times = np.unique(times)
    return times[np.append(True, np.diff(times) > _TICK)]


def _longest_for(accruals: Accruals, stops: Floats) -> Floats:
    """The longest step between each two stops that follows the accruals closely."""
    longest = np.full(len(stops) - 1, np.inf)
    first, last = stops.searchsorted(accruals.start - _TICK), stops.searchsorted(accruals.end - _TICK)
    for begins, ends, period in set(zip(first.tolist(), last.tolist(), accruals.period.tolist())):
        longest[begins:ends] = np.minimum(longest[begins:ends], period / _STEPS_PER_ACCRUAL)
    return longest


def time_grid(events: Floats, model: Simulator, accruals: Accruals | None = None) -> Floats:
    stops = _distinct(np.append(events, model.knots[(model.knots > 0) & (model.knots < events[-1])]))
    longest = np.minimum(model.longest_step, events[events.searchsorted(stops[1:] - _TICK)] / model.fewest_steps)
    if accruals is not None:
        longest = np.minimum(longest, _longest_for(accruals, stops))
    # A day or two more than a whole number of steps is not worth another.
    pieces = ints(np.maximum(np.ceil(np.diff(stops) / longest - 0.1), 1))
    if pieces.sum() > (most := min(MAX_STEPS, MAX_DIMENSIONS // model.noises)):
        raise RatesmithError("limit_exceeded", f"the simulation needs {pieces.sum()} steps; the limit is {most}")
    gap, place = expand(pieces)
    return np.append(stops[gap] + np.diff(stops)[gap] * place / pieces[gap], stops[-1])


class Simulation:
    """Scripts on one time grid. Its events are the times that any of them observes; only their states are kept.

    With `bank_account`, that is the spot numeraire: it is for distributions, which must not depend on the events.
    """

    def __init__(
        self,
        scripts: Sequence[Script],
        model: object,
        method: Sampling,
        spread: InitialDispersion = InitialDispersion(),
        bank_account: bool = False,
    ) -> None:
        requests = [script.observations for script in scripts]
        bank_account = bank_account and method.numeraire == "spot"
        growths = [_growths(observations, bank_account) for observations in requests]
        accruals = _accruals(requests * bank_account)
        value_times = _joined(requests, "value_times", [0.0])
        observed = np.concatenate([value_times, _joined(growths, "time", []), accruals.start, accruals.end])
        horizon = max(observed.max(), *map(_last_payment, requests)) if method.numeraire == "terminal" else None
        ends = [_joined([*observations.terms, own], "end", [0.0]).max() for observations, own in zip(requests, growths)]
        reach = max(observed.max(), *map(_last_payment, requests), *ends)
        frame = Frame(horizon, reach, 0, method, spread, bank_account, accrues=len(accruals.row) > 0)
        models = [simulator(model, frame._replace(owner=observations.owner)) for observations in requests]
        self.model, events = models[0], _distinct(observed)
        self.events = events
        self.starts: Floats | None = None  # a block of raw states to start from, in place of today's
        times, self.accrues_roughly = time_grid(events, self.model), False
        if frame.accrues and not self.model.is_gaussian:
            try:
                times = time_grid(events, self.model, accruals)
            except RatesmithError:  # too many steps
                self.accrues_roughly = True
        self.times = times
        self.steps, self.steps_before = np.diff(times), times.searchsorted(events - _TICK)
        self.programs = [CompiledPayoff(script, own, times, events) for script, own in zip(scripts, models)]
        self.coefficients, self.initial = self.programs[0].copies[:2]

    def merged_steps(self, edges: Ints) -> Floats:
        """The matrix that takes the steps' normals to those of the longer steps between these."""
        each = np.arange(len(self.steps))
        shares = ((each >= edges[:-1, None]) & (each < edges[1:, None])) * self.steps
        return np.sqrt(shares / np.maximum(shares.sum(1, keepdims=True), 1e-300))

    def paths(self, normals: Floats, past: Tracked | None = None) -> Paths:
        """`past` gives the raw states at the first events, if they are known. Their normals are then not used."""
        if past is None:
            today = self.initial.broadcast(normals.shape[2]).reshape(1, len(self.initial), normals.shape[2])
            past = today if self.starts is None else constant(self.starts[None])
        kept = self.steps_before[len(past) - 1 :]
        left = slice(kept[0], None)
        raw = stepped(self.model.step, self.coefficients[left], past[-1:], normals[left], kept - kept[0])
        raw = concatenate([past[:-1], raw]) if len(past) > 1 else raw
        return Paths(normals, self.model.coordinates(raw), raw.value)
