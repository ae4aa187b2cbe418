"""The measurement step of an iterated extended Kalman filter, with missing observations."""

from collections.abc import Callable
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax.scipy.linalg import solve_triangular

_LINEARISATIONS = 3


class Belief(NamedTuple):
    mean: jax.Array
    covariance: jax.Array


class Surprises(NamedTuple):
    """Each observation less its forecast from those before it, and that forecast's deviation; 0 and 1 if missing."""

    size: jax.Array
    deviation: jax.Array


def updated(
    belief: Belief, measure: Callable[[jax.Array], jax.Array], observed: jax.Array, error: jax.Array
) -> tuple[Belief, Surprises]:
    """`observed` is `measure` of the state, plus independent noise; or NaN."""
    seen = ~jnp.isnan(observed)

    def linearised(_: int, last: tuple[Belief, Surprises]) -> tuple[Belief, Surprises]:
        point = last[0].mean
        slopes, value = jax.jacfwd(lambda state: (measure(state),) * 2, has_aux=True)(point)
        slopes = jnp.where(seen[:, None], slopes, 0.0)
        miss = jnp.where(seen, observed - value - slopes @ (belief.mean - point), 0.0)
        shared = slopes @ belief.covariance
        root = jnp.linalg.cholesky(shared @ slopes.T + jnp.diag(jnp.where(seen, error**2, 1.0)))
        whitened = solve_triangular(root, jnp.column_stack([miss, shared]), lower=True)
        standard, gain = whitened[:, 0], whitened[:, 1:]
        return (
            Belief(belief.mean + standard @ gain, belief.covariance - gain.T @ gain),
            Surprises(standard * root.diagonal(), root.diagonal()),
        )

    return jax.lax.fori_loop(0, _LINEARISATIONS, linearised, (belief, no_surprises(len(observed))))


def no_surprises(count: int) -> Surprises:
    return Surprises(jnp.zeros(count), jnp.ones(count))
