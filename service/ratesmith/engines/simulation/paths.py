"""Runs a model and a book's scripts on one block of paths, and gathers their gradients."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.engines.simulation.methods import Sampling
from ratesmith.errors import RatesmithError
from ratesmith.models.simulated import Frame, Simulator, Step, simulator
from ratesmith.numerics.arrays import Floats, Ints, expand, floats, ints, places
from ratesmith.numerics.kernels import Kernel, kernel
from ratesmith.numerics.normals import MAX_DIMENSIONS
from ratesmith.numerics.pathwise import PATH_ROWS, Smoothing
from ratesmith.numerics.tape import Tracked, concatenate, constant
from ratesmith.products.scripts import Growths, Script, Seen, Watch

MAX_STEPS, MAX_TERMS = 5000, 200_000
_STEPS_PER_CALL, _TERMS_PER_ROW = 8, 8
_TICK = 1e-9  # times closer than this are one


@cache
def _stepper(step: Step) -> Kernel:
    def steps(coefficients: jax.Array, start: jax.Array, *, normals: jax.Array) -> jax.Array:
        return jax.lax.scan(
            lambda state, given: (step(given[0], state, given[1]),) * 2, start, (coefficients, normals)
        )[1]

    return Kernel(steps, (1,), differentiable=True)


def _linear(loading: jax.Array, state: jax.Array) -> jax.Array:
    # As one matrix product, the derivative costs a quarter of what it does as elementwise sums.
    return loading @ jnp.concatenate([jnp.ones_like(state[:1]), state])


@kernel((4, 16))
def _bond_sum(weight: jax.Array, loading: jax.Array, state: jax.Array) -> jax.Array:
    return weight @ jnp.exp(_linear(loading, state))


@kernel(PATH_ROWS)
def _log_growth(loading: jax.Array, state: jax.Array) -> jax.Array:
    return _linear(loading, state)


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


def _growths(watch: Watch) -> Growths:
    return Growths(*(_joined(watch.growth_items, name, ints([])) for name in Growths._fields))


def _last_payment(watch: Watch) -> float:
    return max((terms.payment.max(initial=0) for terms in watch.terms), default=0.0)


class Program:
    """One script, laid out on the book's `events`, which are among its `times`."""

    def __init__(self, script: Script, model: Simulator, times: Floats, events: Floats) -> None:
        self.script, watch = script, script.watch
        self._events = events
        row = _joined(watch.terms, "row", ints([]))
        if len(row) > MAX_TERMS:
            raise RatesmithError("limit_exceeded", f"a path would value {len(row):,} bonds; the limit is {MAX_TERMS:,}")
        # A value's terms are cut into rows of a fixed width, each of which reads the state at one event.
        sizes = -(-np.bincount(row, minlength=len(watch.value_times)) // _TERMS_PER_ROW)
        self._value = expand(sizes)[0]
        self.value_events = self.event_at(watch.value_times)
        cell, cells = (
            (sizes.cumsum() - sizes)[row] * _TERMS_PER_ROW + places(row, len(sizes)),
            sizes.sum() * _TERMS_PER_ROW,
        )
        start, end, paid = (
            model.loadings(watch.value_times[row], _joined(watch.terms, name, floats([])))
            for name in ("start", "end", "payment")
        )
        bonds = (start - end + paid).sum_by(cell, cells)
        weights = concatenate([constant([]), *(terms.weight for terms in watch.terms)]).sum_by(cell, cells)

        # The items of a growth that are seen at one event need only one row.
        items = _growths(watch)
        pairs, pair = np.unique(items.row * len(events) + self.event_at(items.time), return_inverse=True)
        self._growth, self._growth_events = np.divmod(pairs, len(events))
        growths = (model.loadings(items.time, items.start) - model.loadings(items.time, items.end)) * items.power[
            :, None
        ]

        self.inputs = Inputs(
            model.coefficients(times),
            model.initial(),
            weights.reshape(len(self._value), _TERMS_PER_ROW),
            bonds.reshape(len(self._value), _TERMS_PER_ROW, bonds.value.shape[1]),
            growths.sum_by(pair, len(pairs)),
            concatenate([constant([]), *watch.constants]),
        )
        self.copies = Inputs(*(constant(tracked.value) for tracked in self.inputs))
        if script.exercise_units is not None:
            self.regressors = model.regressors(watch.value_times[script.exercise_units], _last_payment(watch))

    def event_at(self, times: Floats) -> Ints:
        return self._events.searchsorted(times - _TICK)

    def largest_deviation(self, states: Floats) -> float:
        """Of the log of any bond over the numeraire, on these paths."""
        events, which = np.unique(self.value_events[self._value], return_inverse=True)
        centred = states[events] - states[events].mean(2, keepdims=True)
        covariance, slopes = (
            centred @ centred.transpose(0, 2, 1) / states.shape[2],
            self.copies.bond_loadings.value[..., 1:],
        )
        return float(np.sqrt(np.abs((slopes @ covariance[which] * slopes).sum(2)).max(initial=0)))

    def observe(self, states: Tracked, smoothing: Smoothing, first_event: int = 0) -> Seen:
        """Values from before `first_event` are left at zero, for a caller that has no use for them."""
        given, watch, paths = self.copies, self.script.watch, states.value.shape[2]
        events, count = self.value_events[self._value], len(watch.value_times)
        rows = slice(None) if first_event == 0 else (events >= first_event).nonzero()[0]
        values, growths = (constant(np.zeros((size, paths))) for size in (count, watch.growth_count))
        if len(events[rows]):
            sums = _bond_sum(given.weights[rows], given.bond_loadings[rows], states[events[rows]])
            values = sums.sum_by(self._value[rows], count)
        if len(self._growth):
            growths = _log_growth(given.growth_loadings, states[self._growth_events]).sum_by(
                self._growth, watch.growth_count
            )
        today = given.weights.reshape(-1).sum_by(self._value.repeat(_TERMS_PER_ROW), count)
        return Seen(values, growths, given.known, today, smoothing)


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


def _time_grid(events: Floats, model: Simulator) -> Floats:
    stops = _distinct(np.append(events, model.knots[(model.knots > 0) & (model.knots < events[-1])]))
    longest = np.minimum(model.longest_step, events[events.searchsorted(stops[1:] - _TICK)] / model.fewest_steps)
    # A day or two more than a whole number of steps is not worth another.
    pieces = ints(np.maximum(np.ceil(np.diff(stops) / longest - 0.1), 1))
    if pieces.sum() > (most := min(MAX_STEPS, MAX_DIMENSIONS // model.noises)):
        raise RatesmithError("limit_exceeded", f"the simulation needs {pieces.sum()} steps; the limit is {most}")
    gap, place = expand(pieces)
    return np.append(stops[gap] + np.diff(stops)[gap] * place / pieces[gap], stops[-1])


class Book:
    """Scripts on one time grid. Its events are the times that any of them observes; only their states are kept."""

    def __init__(self, scripts: Sequence[Script], model: object, method: Sampling) -> None:
        watches = [script.watch for script in scripts]
        seen = np.concatenate([[0.0], *(w.value_times for w in watches), *(_growths(w).time for w in watches)])
        horizon = max(seen.max(), *map(_last_payment, watches)) if method.measure == "terminal" else None
        ends = [_joined([*watch.terms, *watch.growth_items], "end", [0.0]).max() for watch in watches]
        reach = max(seen.max(), *map(_last_payment, watches), *ends)
        models = [simulator(model, Frame(horizon, reach, watch.owner, method)) for watch in watches]
        self.model, events = models[0], _distinct(seen)
        times = _time_grid(events, self.model)
        self.steps, self.steps_before = np.diff(times), times.searchsorted(events - _TICK)
        self.programs = [Program(script, own, times, events) for script, own in zip(scripts, models)]
        self.coefficients, self.initial = self.programs[0].copies[:2]

    def paths(self, normals: Floats, past: Floats | None = None) -> Paths:
        """`past` gives the raw states at the first events, if they are known. Their normals are then not used."""
        count, stepper = len(self.steps), _stepper(self.model.step)
        today = self.initial.spread(normals.shape[2]).reshape(1, len(self.initial), normals.shape[2])
        pieces = [today if past is None else constant(past)]
        state = pieces[0][-1:]
        for first in range(self.steps_before[len(pieces[0]) - 1], count, _STEPS_PER_CALL):
            # The last call repeats the last step, which is sure to give numbers.
            steps = np.arange(first, first + _STEPS_PER_CALL)
            coefficients = self.coefficients[rows := np.minimum(steps, count - 1)]
            later = stepper(coefficients.reshape(1, *coefficients.value.shape), state, normals=normals[rows][None])
            # One gather for the events and the next start, as each makes a cotangent of the whole.
            kept = np.append(np.isin(steps + 1, self.steps_before).nonzero()[0], _STEPS_PER_CALL - 1)
            both = later.reshape(*later.value.shape[1:])[kept]
            pieces.append(both[:-1])
            state = both[-1:]
        raw = concatenate(pieces)
        return Paths(normals, self.model.coordinates(raw) if self.model.coordinates else raw, raw.value)
