"""Early exercise under the one-factor Gaussian model, by backward induction on its state.

Values are deflated by the bond that matures with the last payment. The state, over its own standard deviation, is
then a standard normal at every date, and a term of weight w is worth w exp(a z - a^2 / 2). The only time steps are
from one exercise date to the next. Tested against the closed form, and against QuantLib's integration engine.
"""

import itertools
from collections.abc import Sequence
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from scipy.special import exprel

from ratesmith.conventions.dates import iso
from ratesmith.engines.base import GRID_NODES, Grid, Priced
from ratesmith.engines.europeans import deliveries, european_results, implied_details, priced_rights
from ratesmith.errors import RatesmithError
from ratesmith.market.view import View
from ratesmith.models.gaussian import Gaussian, loadings
from ratesmith.numerics import rollback
from ratesmith.numerics.arrays import Floats, bucket, extreme
from ratesmith.numerics.kernels import decay_integral, kernel
from ratesmith.numerics.tape import Tracked, concatenate, constant, sweep
from ratesmith.products.parts import Right

# A bond whose log has a larger standard deviation draws its value from beyond the grid.
_LARGEST_EXPOSURE = 3.0
_TINY = 1e-40


@kernel((16,))
def _payoff(
    weight: jax.Array,
    kappa: jax.Array,
    state: jax.Array,
    *,
    time: jax.Array,
    horizon: jax.Array,
    start: jax.Array,
    end: jax.Array,
    payment: jax.Array,
) -> jax.Array:
    """The deflated exercise value at `rollback.SAMPLES`."""
    own = loadings(kappa, time, start, end, payment)[:, 0]
    exposure = (decay_integral(kappa[0], horizon - time) - own) * jnp.sqrt(state[0, 0] + _TINY)
    return (weight * jnp.exp(exposure * (rollback.SAMPLES[:, None] - exposure / 2))).sum(1)


@kernel((1,))
def _step_back(hold: jax.Array, payoff: jax.Array, link: jax.Array) -> jax.Array:
    """The value of holding on at the previous date. `link` is the correlation with that date's state."""
    count = len(hold)
    deviation = jnp.sqrt(jnp.maximum(1 - link**2, 1e-12))
    return rollback.expected_maximum(
        hold, jnp.dot(rollback.from_samples(count), payoff), link * rollback.nodes(count), deviation
    )


@kernel()
def _correlation(kappa: jax.Array, earlier: jax.Array, later: jax.Array, *, step: jax.Array) -> jax.Array:
    return jnp.exp(-kappa * step) * jnp.sqrt((earlier + _TINY) / (later + _TINY))


def _node_count(method: Grid, links: Floats) -> int:
    if method.nodes is not None:
        return bucket(method.nodes, GRID_NODES, "nodes")
    shortest = np.sqrt(max(1 - links.max(initial=0) ** 2, 1e-12))
    return next((count for count in GRID_NODES[:2] if 2 * rollback.WIDTH / (count - 1) <= shortest), GRID_NODES[2])


def _induct(payoffs: Tracked, links: Tracked, count: int) -> tuple[Tracked, Floats]:
    """One right's value, and the probability of exercise on each date: its derivative to that date's payoff."""
    own_payoffs, own_links = constant(payoffs.value), constant(links.value)
    hold = constant(np.zeros((1, count)))
    for date in reversed(range(len(links))):
        hold = _step_back(hold, own_payoffs[date : date + 1], own_links[date : date + 1])
    value = hold[:, count // 2]
    # This one sweep also serves the risk, so the steps are not differentiated a second time.
    gradient = sweep([(value, np.ones(1))], 1)
    slopes = gradient[own_payoffs], gradient[own_links]
    return Tracked(value.value, (payoffs, links), lambda bar, _: [bar[0] * s for s in slopes]), slopes[0].sum(1)


def price_on_grid(parts: Sequence[Right], model: Gaussian, method: Grid, view: View) -> Priced:
    rows = deliveries(parts, view, method.exercises_per_year)
    terms, time, owner, each = rows.swaps.bond_terms(view), rows.time, rows.owner, np.arange(len(rows.time))
    horizon = view.time(extreme(np.maximum, rows.swaps.last_payment, rows.right, len(parts), 0)[rows.right])
    kappa, state = model.kappa(owner), model.covariance(time, owner)
    rate, variance = kappa.reshape(-1), state.reshape(-1)
    left = horizon - time
    if (left * exprel(-rate.value * left) * np.sqrt(variance.value) > _LARGEST_EXPOSURE).any():
        raise RatesmithError(
            "model_too_volatile", "bond prices spread too far for the grid; check the model's volatility"
        )
    times = {"start": terms.start, "end": terms.end, "payment": terms.payment}
    payoffs = _payoff(terms.weight, kappa, state, time=time, horizon=horizon, **times)
    follows = np.append(False, np.diff(owner) == 0)[: len(each)]
    previous = each - follows
    links = _correlation(rate, variance[previous], variance, step=time - time[previous]) * follows

    values, exercised = [], set()
    details: list[dict[str, Any]] = [{} for _ in parts]
    for number, (first, last) in enumerate(itertools.pairwise(rows.right.searchsorted(np.arange(len(parts) + 1)))):
        if first == last:
            values.append(constant([0.0]))
            continue
        own = slice(first, last)
        count = _node_count(method, links.value[own])
        value, chances = _induct(payoffs[own], links[own], count)
        values.append(value)
        details[number]["method"] = {"type": "grid", "nodes": count}
        details[number]["exercise_probabilities"] = [
            {"date": iso(day), "probability": chance}
            for day, chance in zip(rows.days[own], chances.clip(0, 1).tolist())
        ]
        if time[first] == 0 and chances[0] > 0.5:
            exercised.add(number)
        if parts[number].window:
            view.notes.add(
                number, "approximation", f"American exercise is sampled on {last - first} dates, a lower bound"
            )

    value = concatenate(values)
    if parts[0].kind != "callable":
        priced = european_results(parts, rows, value[rows.right], implied_details(parts, rows, value[rows.right]))
        priced.details = [plain | extra for plain, extra in zip(priced.details, details)]
        return priced
    priced = priced_rights(parts, rows, value, details)
    priced.exercised_today = exercised
    return priced
