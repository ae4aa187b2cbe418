"""The grid of the two-factor Gaussian model.

Each date has its own frame: the state is whitened, and turned so that the first axis crosses the exercise boundary.
That axis has the nodes that `Grid.nodes` counts, and the other about half as many. The price does not depend on the
frames, so they are constants to the risk, and no derivative passes through the root of a singular covariance.

Every price is checked on the next coarser grid.
Tests: `tests/engines/grid/test_two_factor.py`, against the closed form, the one-factor grid and QuantLib.
"""

from collections.abc import Iterator

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, Ints, bucket, floats
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.recurrences import recurrence
from ratesmith.autodiff.tape import Tracked
from ratesmith.engines.base import GRID_NODES, Grid
from ratesmith.engines.grid.induction import Dates, Induction, Solution, require_within_grid
from ratesmith.errors import RatesmithError
from ratesmith.models.gaussian.dynamics import Gaussian, loadings
from ratesmith.numerics import rollback_2d
from ratesmith.numerics.functions import decay_integral

# Every date's grid is kept for the risk, so these bound memory as well as time.
MAX_DATES, MAX_DATES_ON_FINEST = 600, 150

_COUNTS = (33, *GRID_NODES)  # the first grid only ever checks the second
_WIDTH = 5.5  # standard deviations on either side, beyond the shift that a bond's own exposure makes
_TOLERANCE = 1e-5  # of notional, between a grid and the next coarser, which errs at least four times as much


@kernel((16,))
def _exposures(
    kappa: jax.Array, *, time: jax.Array, horizon: jax.Array, start: jax.Array, end: jax.Array, payment: jax.Array
) -> jax.Array:
    """e_i = G(horizon - time) - G_i, (terms, 2): the slope of each deflated term's log in each factor.

    kappa                (2,)      per year
    time, horizon        ()        years to the exercise date, and to the numeraire's maturity
    start, end, payment  (terms,)  years from today, which give G_i by `loadings`
    """
    return decay_integral(kappa, horizon - time) - loadings(kappa, time, start, end, payment)


@kernel((4,))
def _payoff(weight: jax.Array, exposure: jax.Array, state: jax.Array, *, frame: jax.Array) -> jax.Array:
    """sum_i w_i exp(e_i'F u - e_i'y e_i / 2), for u on the square of `rollback_2d.SAMPLES`.

    That is the deflated exercise value. Each term is a product of one exponential on each axis.
    weight    (terms,)    w: each term's value today
    exposure  (terms, 2)  e
    state     (2, 2)      y
    frame     (2, 2)      F: from the square to the factors
    """
    along, across = jnp.exp((exposure @ frame).T[:, None] * rollback_2d.SAMPLES[:, None])
    return (along * weight * jnp.exp(-((exposure @ state) * exposure).sum(1) / 2)) @ across.T


@kernel()
def _link(kappa: jax.Array, noise: jax.Array, *, step: jax.Array, earlier: jax.Array, inverse: jax.Array) -> jax.Array:
    """The move u1 = A u0 + e between two dates' frames: A = F1^-1 exp(-kappa step) F0, and Cov(e) = F1^-1 noise F1^-T.

    kappa             (2,)    per year
    noise             (2, 2)  the factors' covariance, given them on the earlier date
    step              ()      years
    earlier, inverse  (2, 2)  F0, and F1^-1
    """
    return jnp.stack([(inverse * jnp.exp(-kappa * step)) @ earlier, inverse @ noise @ inverse.T])


@recurrence(2)
def _step_back(continuation: jax.Array, payoff: jax.Array, link: jax.Array) -> jax.Array:
    """E[max(continuation, payoff)(A u + e)] at each node u of the date before.

    continuation  (nodes, nodes // 2 + 1)  the deflated value of holding on
    payoff        (samples, samples)       that of exercise
    link          (2, 2, 2)                A and Cov(e), from `_link`
    """
    half = (np.array(continuation.shape) - 1) / 2
    best = continuation + rollback_2d.positive_part(rollback_2d.from_samples(payoff, continuation.shape) - continuation)
    return rollback_2d.expectation(best, link[0] * np.outer(half, 1 / half), link[1] * np.outer(half, half))


def _length(vectors: Floats) -> Floats:
    return floats(np.linalg.norm(vectors, axis=-1, keepdims=True))


def _frames(dates: Dates, exposure: Floats, state: Floats, decay: Floats) -> Floats:
    """For each date, the matrix that takes the square from -1 to 1 to the states that the grid covers."""
    # A state of lower rank still gets a sliver of width, across which its risk can be read.
    floor = 1e-8 * np.trace(state, axis1=1, axis2=2) + 1e-22
    root = np.linalg.cholesky(state + floor[:, None, None] * np.eye(2))
    whitened = exposure @ root
    require_within_grid(_length(whitened))

    # Exercise gains the coupons up to the next date, and gives up an option on the rest. So the normal of its boundary
    # lies between the directions in which those coupons and the whole swap move.
    swap = (dates.terms.weight.value[:, None] @ exposure)[:, 0]
    coupons = swap.copy()
    np.subtract.at(coupons, dates.previous, swap * decay * dates.follows[:, None])
    swap, coupons = ((slope[:, None] @ root)[:, 0] for slope in (swap, coupons))
    size = _length(swap) + 1e-100
    x, y = (swap / size + 0.5 * coupons / (_length(coupons) + 1e-3 * size)).T
    angle = np.arctan2(y, x)
    turn = np.moveaxis(np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]), -1, 0)
    return floats(root @ turn * (_WIDTH + np.abs(whitened @ turn).max(1, keepdims=True)))


def _node_counts(method: Grid, links: Floats) -> list[int]:
    """The grids to try in turn, after a coarser one to check the first against."""
    counts = list(_COUNTS)
    if method.nodes is not None:
        place = counts.index(bucket(method.nodes, GRID_NODES, "nodes"))
        return counts[place - 1 : place + 1]
    # Two grids that both miss the shortest step could agree by chance.
    resolved = links[1:, 1, 0, 0].min(initial=1) >= (2 / (GRID_NODES[0] - 1)) ** 2
    return counts[0 if resolved else 1 : -1]


def _refine(rows: Ints, payoffs: Tracked, links: Tracked, counts: list[int], notional: float) -> Solution:
    coarser = np.inf
    for count in counts:
        induction = Induction(_step_back, (count, count // 2 + 1), payoffs, links)
        gap, coarser = abs(induction.values[0] - coarser), induction.values[0]
        if gap <= _TOLERANCE * notional:
            return Solution(rows, induction)
    finest = GRID_NODES[-1 if len(links) <= MAX_DATES_ON_FINEST else -2]
    remedy = "raise the method's nodes" if count < finest else "compare with the method monte_carlo"
    warning = f"the grid has not converged: the next coarser one differs by {gap:.3g} in value; {remedy}"
    return Solution(rows, induction, warning)


def _require_few_dates(count: int, method: Grid) -> None:
    if count > MAX_DATES:
        detail = f"{count} exercise dates exceed the two-factor grid's limit of {MAX_DATES}; lower exercises_per_year"
        raise RatesmithError("limit_exceeded", detail)
    if count > MAX_DATES_ON_FINEST and (method.nodes or 0) > GRID_NODES[-2]:
        detail = f"{count} exercise dates exceed the finest two-factor grid's limit of {MAX_DATES_ON_FINEST}"
        raise RatesmithError("limit_exceeded", f"{detail}; lower nodes to {GRID_NODES[-2]}")


def solve(dates: Dates, model: Gaussian, method: Grid, notionals: Floats) -> Iterator[Solution]:
    """`notionals` are by date, and set the tolerance."""
    terms, time, horizon, owner, previous = dates
    _require_few_dates(int(np.bincount(owner).max(initial=0)), method)
    since = time[previous] * dates.follows
    kappa, state, step = model.kappa(owner), model.covariance(time, owner), time - since
    exposure = _exposures(kappa, time=time, horizon=horizon, start=terms.start, end=terms.end, payment=terms.payment)
    frame = _frames(dates, exposure.value, state.value, np.exp(-kappa.value * step[:, None]))
    payoffs = _payoff(terms.weight, exposure, state, frame=frame)
    earlier = frame[previous] * dates.follows[:, None, None]
    noise = model.covariance(time, owner, since)
    links = _link(kappa, noise, step=step, earlier=earlier, inverse=np.linalg.inv(frame))

    for rows in dates.by_right():
        yield _refine(rows, payoffs[rows], links[rows], _node_counts(method, links.value[rows]), notionals[rows[0]])
