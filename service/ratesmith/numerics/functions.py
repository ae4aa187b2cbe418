"""Functions for use inside kernels, written so that their gradients are right and quick."""

from collections.abc import Callable

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.autodiff import compilation  # noqa: F401 (turns on double precision)


def at_least(x: jax.Array, floor: jax.Array | float) -> jax.Array:
    """For a path's steps. The gradient of `jnp.maximum` shares out ties, at the cost of a division."""
    return jnp.where(x < floor, floor, x)


def normal_cdf(x: jax.Array) -> jax.Array:
    """Keeps its relative accuracy in the left tail, at a third of the cost of `ndtr`."""
    return 0.5 * jax.lax.erfc(-x * np.sqrt(0.5))


def normal_pdf(x: jax.Array) -> jax.Array:
    return jnp.exp(-0.5 * x * x) / np.sqrt(2 * np.pi)


def decay_integral(rate: jax.Array, time: jax.Array) -> jax.Array:
    """(1 - exp(-rate time)) / rate, with the right value and gradient at and around a rate of zero."""
    x = rate * time
    small = jnp.abs(x) < 1e-3
    safe = jnp.where(small, 1.0, x)
    return time * jnp.where(small, 1 - x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5))), -jnp.expm1(-safe) / safe)


def growth_integral(x: jax.Array) -> jax.Array:
    """The integral of `decay_integral(x, t)` for t from 0 to 1."""
    small = jnp.abs(x) < 1e-2
    safe = jnp.where(small, 1.0, x)
    series = (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6 * (1 - x / 7))))) / 2
    return jnp.where(small, series, (safe + jnp.expm1(-safe)) / safe**2)


def newton(function: Callable[[jax.Array], jax.Array], start: jax.Array, steps: int, reach: float) -> jax.Array:
    """The root of a scalar function inside a kernel, by steps of at most `reach`.

    Only the last step is differentiated, with its slope held: that is the implicit function theorem.
    """

    def step(x: jax.Array) -> jax.Array:
        value, slope = jax.jvp(function, (x,), (jnp.ones_like(x),))
        slope = jax.lax.stop_gradient(jnp.where(jnp.abs(slope) < 1e-150, 1e-150, slope))
        return x - jnp.clip(value / slope, -reach, reach)

    root = jax.lax.fori_loop(0, steps, lambda _, x: jax.lax.stop_gradient(step(x)), jax.lax.stop_gradient(start))
    return step(jax.lax.stop_gradient(root))


def refined(function: Callable[[jax.Array], jax.Array], root: jax.Array) -> jax.Array:
    """A root from `newton`, after a step that is differentiated whole. Its second derivatives are then exact too."""
    value, slope = jax.jvp(function, (root,), (jnp.ones_like(root),))
    return root - value / slope
