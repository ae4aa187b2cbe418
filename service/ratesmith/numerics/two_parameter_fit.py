"""Bounded least squares in two parameters, inside a kernel, so that thousands of small fits cost a few calls.

Gauss-Newton steps lead near the minimum, and Newton's finish there. The first steps are taken on trust, as that gets
along a curved valley quickly. After those a step must lower the cost, and is damped until it does.
"""

from collections.abc import Callable
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.flatten_util import ravel_pytree

# In groups, since XLA does not vectorise what leads into a concatenation.
Residuals = Callable[[jax.Array], tuple[jax.Array, ...]]

_DIRECTIONS = np.array([[1.0, 0.0], [0.0, 1.0], [1.0, 1.0]])
_TRUSTED_STEPS, _MOST_STEPS = 12, 400
_NEAR = 0.05  # a move after which the whole Hessian is used
_STALLED = 1e-5  # an undamped move still wanted at the end, as at the edge of where the residuals exist
_LAST_NEWTON_MOVE, _LAST_MOVE = 1e-7, 1e-11  # Newton's next would be the square of its last


class _Quadratic(NamedTuple):
    """Half the sum of squares at a point. Each matrix is given by its elements 00, 01 and 11."""

    cost: jax.Array
    gradient: jax.Array
    gauss_newton: jax.Array
    hessian: jax.Array


def _matrix(along_each: jax.Array) -> jax.Array:
    """From its quadratic form in the `_DIRECTIONS`."""
    first, second, both = along_each
    return jnp.stack([first, (both - first - second) / 2, second])


def _of_group(values: jax.Array, slopes: jax.Array, bends: jax.Array) -> _Quadratic:
    gauss_newton = _matrix((slopes**2).sum(1))
    return _Quadratic(values @ values / 2, (slopes @ values)[:2], gauss_newton, gauss_newton + _matrix(bends @ values))


def _expanded(residuals: Residuals, x: jax.Array) -> _Quadratic:
    """From the first and second derivatives along each axis, and along their sum."""

    def along(direction: jax.Array) -> tuple[jax.Array, jax.Array, jax.Array]:
        (values, slope), (_, bend) = jax.jvp(lambda y: jax.jvp(residuals, (y,), (direction,)), (x,), (direction,))
        return values, slope, bend

    groups = map(_of_group, *jax.vmap(along, out_axes=(None, 0, 0))(jnp.asarray(_DIRECTIONS)))
    return jax.tree.map(lambda *parts: sum(parts), *groups)


def _restricted(matrix: jax.Array, free: jax.Array) -> jax.Array:
    return jnp.where(jnp.stack([free[0], free.all(), free[1]]), matrix, jnp.array([1.0, 0.0, 1.0]))


def _determinant(matrix: jax.Array) -> jax.Array:
    return matrix[0] * matrix[2] - matrix[1] ** 2


def _solved(matrix: jax.Array, vector: jax.Array) -> jax.Array:
    a, b, c = matrix
    return jnp.stack([c * vector[0] - b * vector[1], a * vector[1] - b * vector[0]]) / _determinant(matrix)


def _is_free(x: jax.Array, gradient: jax.Array, bounds: jax.Array) -> jax.Array:
    return ~(((x <= bounds[0]) & (gradient >= 0)) | ((x >= bounds[1]) & (gradient <= 0)))


class _Search(NamedTuple):
    x: jax.Array  # the last point that was accepted
    there: _Quadratic
    trial: jax.Array
    damping: jax.Array
    steps: jax.Array
    is_done: jax.Array


def minimise(
    residuals: Residuals,
    start: jax.Array,
    is_near: jax.Array,
    bounds: jax.Array,
    reach: Callable[[jax.Array], jax.Array],
) -> tuple[jax.Array, jax.Array, jax.Array]:
    """The minimum, which is NaN if none is found; and there, the sum of squares and the Hessian of its half.

    start    (2,)    of a size near 1
    is_near  ()      whether that is the solution of a like problem
    bounds   (2, 2)  the lower ones, and the upper
    reach            the furthest that each parameter may move from a point in one step
    """
    lower, upper = bounds

    def step(search: _Search) -> _Search:
        found, move = _expanded(residuals, search.trial), jnp.abs(search.trial - search.x).max()
        is_trusted = (search.steps < _TRUSTED_STEPS) | (move < _LAST_NEWTON_MOVE)
        accepts = jnp.isfinite(found.hessian).all() & (is_trusted | (found.cost <= search.there.cost))
        x, there = jax.tree.map(lambda new, old: jnp.where(accepts, new, old), (search.trial, found), search[:2])
        eased = jnp.where(search.damping > 1e-9, search.damping / 10, 0.0)
        damping = jnp.where(accepts, eased, jnp.maximum(10 * search.damping, 1e-4))

        free = _is_free(x, there.gradient, bounds)
        hessian = _restricted(there.hessian, free)
        is_newton = ((search.steps > 0) | is_near) & (move < _NEAR) & (hessian[0] > 0) & (_determinant(hessian) > 0)
        rough = _restricted(there.gauss_newton, free)
        matrix = jnp.where(is_newton, hessian, rough) + damping * rough * jnp.array([1.0, 0.0, 1.0])
        wanted = -_solved(matrix, there.gradient * free)
        trial = jnp.clip(x + wanted / jnp.maximum((jnp.abs(wanted) / reach(x)).max(), 1), lower, upper)
        enough = jnp.where(is_newton & (damping == 0), _LAST_NEWTON_MOVE, _LAST_MOVE)
        # A start at which nothing can be computed ends the search too, as NaN.
        return _Search(x, there, trial, damping, search.steps + 1, ~(jnp.abs(wanted).max() > enough))

    unknown = _Quadratic(jnp.array(jnp.nan), jnp.full(2, jnp.nan), jnp.full(3, jnp.nan), jnp.full(3, jnp.nan))
    first = _Search(start, unknown, start, jnp.zeros(()), jnp.array(0), jnp.array(False))
    # As one vector, the state takes one operation to carry over. Many would be spread over XLA's threads.
    packed, unpacked = ravel_pytree(first)

    def goes_on(state: jax.Array) -> jax.Array:
        return ~unpacked(state).is_done & (unpacked(state).steps < _MOST_STEPS)

    last = unpacked(jax.lax.while_loop(goes_on, lambda state: ravel_pytree(step(unpacked(state)))[0], packed))
    free = _is_free(last.x, last.there.gradient, bounds)
    still_wanted = _solved(_restricted(last.there.hessian, free), last.there.gradient * free)
    is_minimum = last.is_done & (jnp.abs(still_wanted).max() < _STALLED)
    return jnp.where(is_minimum, last.trial, jnp.nan), 2 * last.there.cost, last.there.hessian


def at_minimum(residuals: Residuals, solution: jax.Array, hessian: jax.Array, bounds: jax.Array) -> jax.Array:
    """The solution as a function of what the residuals read: one more Newton step, with its Hessian held.

    That is the implicit function theorem. A parameter on a bound stays there.
    """
    free = (solution > bounds[0]) & (solution < bounds[1])
    gradient = jax.grad(lambda x: sum((group**2).sum() for group in residuals(x)) / 2)(solution)
    return solution - _solved(_restricted(hessian, free), gradient * free)
