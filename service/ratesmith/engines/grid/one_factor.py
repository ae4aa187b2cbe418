"""The grid of the one-factor Gaussian model.

The state, over its own standard deviation, is a standard normal at every date, and a term of weight w is worth
w exp(a z - a^2 / 2).
Tests: `tests/engines/test_options.py::test_random_bermudans`, against QuantLib's integration engine.
"""

from collections.abc import Iterator

import jax
import jax.numpy as jnp
import numpy as np
from scipy.special import exprel

from ratesmith.arrays import Floats, Ints, bucket, extreme, ints
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.recurrences import recurrence
from ratesmith.engines.base import GRID_NODES, Grid
from ratesmith.engines.grid.induction import Dates, Induction, Solution, require_within_grid
from ratesmith.models.gaussian.dynamics import Gaussian, loadings
from ratesmith.numerics import rollback
from ratesmith.numerics.functions import decay_integral

_TINY = 1e-40
_POWERS = np.column_stack([rollback.SAMPLES, np.ones_like(rollback.SAMPLES)])  # products differentiate fastest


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
    """sum_i w_i exp(a_i z - a_i^2 / 2) at z = `rollback.SAMPLES`, where a_i = (G(horizon - time) - G_i) sqrt(y).

    That is the deflated exercise value.
    weight               (terms,)  w: each term's value today
    kappa                (1,)      per year
    state                (1, 1)    y at `time`
    time, horizon        ()        years to the exercise date, and to the numeraire's maturity
    start, end, payment  (terms,)  years from today, which give G_i by `loadings`
    """
    own = loadings(kappa, time, start, end, payment)[:, 0]
    exposure = (decay_integral(kappa[0], horizon - time) - own) * jnp.sqrt(state[0, 0] + _TINY)
    return jnp.exp(_POWERS @ jnp.stack([exposure, -(exposure**2) / 2])) @ weight


@recurrence(32)
def step_back(continuation: jax.Array, payoff: jax.Array, link: jax.Array) -> jax.Array:
    """E[max(continuation(Z), payoff(Z))] for Z ~ N(link z, 1 - link^2), at each node z of the date before.

    continuation  (nodes,)    the deflated value of holding on
    payoff        (samples,)  that of exercise, at `rollback.SAMPLES`
    link          ()          the `correlation` of the two dates' states
    """
    return rollback.expected_maximum(continuation, jnp.dot(rollback.from_samples(len(continuation)), payoff), link)


@kernel((32, 512))
def correlation(kappa: jax.Array, earlier: jax.Array, later: jax.Array, *, step: jax.Array) -> jax.Array:
    """exp(-kappa step) sqrt(y0 / y1): that of the state on two dates.

    kappa           ()  per year
    earlier, later  ()  y0 and y1: its variances
    step            ()  years between them
    """
    return jnp.exp(-kappa * step) * jnp.sqrt((earlier + _TINY) / (later + _TINY))


def require_numeraire_within_grid(kappa: Floats, variance: Floats, left: Floats) -> None:
    """The bond with `left` years to go is the longest, and its log has the deviation G(left) sqrt(variance)."""
    require_within_grid(left * exprel(-kappa * left) * np.sqrt(variance))


def _node_counts(method: Grid, links: Floats, owner: Ints) -> Ints:
    """For each date, that of its right. By default the nodes resolve its shortest step."""
    if method.nodes is not None:
        return np.full(len(owner), bucket(method.nodes, GRID_NODES, "nodes"))
    shortest = np.sqrt(1 - extreme(np.maximum, links, owner, owner.max(initial=0) + 1, 0).clip(max=1) ** 2)
    too_coarse = 2 * rollback.WIDTH / (ints(GRID_NODES[:2]) - 1) > shortest[:, None]
    return ints(GRID_NODES)[too_coarse.sum(1)][owner]


def solve(dates: Dates, model: Gaussian, method: Grid, notionals: Floats) -> Iterator[Solution]:
    terms, time, horizon, owner, previous = dates
    terms = terms.narrowed()
    kappa, state = model.kappa(owner), model.covariance(time, owner)
    rate, variance = kappa.reshape(-1), state.reshape(-1)
    require_numeraire_within_grid(rate.value, variance.value, horizon - time)
    times = {"start": terms.start, "end": terms.end, "payment": terms.payment}
    payoffs = _payoff(terms.weight, kappa, state, time=time, horizon=horizon, **times)
    links = correlation(rate, variance[previous], variance, step=time - time[previous]) * dates.follows

    nodes, order = _node_counts(method, links.value, owner), owner.argsort(kind="stable")
    for count in np.unique(nodes).tolist():
        rows = order[nodes[order] == count]
        counts = np.unique(owner[rows], return_counts=True)[1]
        yield Solution(rows, Induction(step_back, (count,), payoffs[rows], links[rows], counts))
