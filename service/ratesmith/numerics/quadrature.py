"""Four-point Gauss-Legendre quadrature on consecutive intervals."""

import jax
import jax.numpy as jnp
import numpy as np

_NODES, WEIGHTS = (np.polynomial.legendre.leggauss(4) + np.array([[1], [0]])) / 2  # on [0, 1]


def samples(edges: jax.Array) -> jax.Array:
    """A row of points for each interval. A function of them, times `WEIGHTS`, is its mean over each."""
    return edges[:-1, None] + jnp.diff(edges)[:, None] * _NODES
