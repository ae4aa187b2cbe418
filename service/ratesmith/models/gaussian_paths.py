"""Exact simulation of the Gaussian model, with steps of any length.

The state is the factors x and the log deflator l, where P(t, T) / numeraire = P(0, T) exp(l - G'x - G'yG / 2).
Under the bond that matures at T, x + y G(t, T) reverts to zero with no drift. T is the step's end for the spot
measure and the horizon for the terminal one, so both are the same linear recursion.
"""

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.models.gaussian import Gaussian, cholesky
from ratesmith.models.simulated import Frame, Simulator, simulator
from ratesmith.numerics.arrays import Floats
from ratesmith.numerics.functions import decay_integral
from ratesmith.numerics.kernels import kernel
from ratesmith.numerics.tape import Tracked, constant


@kernel()
def _transition(
    kappa: jax.Array, before: jax.Array, after: jax.Array, noise: jax.Array, *, step: jax.Array, left: jax.Array
) -> jax.Array:
    """The matrix that takes (1, x, normals) to the next x and the change in l. The numeraire has `left` years to go."""
    early, late, decay = decay_integral(kappa, step + left), decay_integral(kappa, left), jnp.exp(-kappa * step)
    factors = jnp.column_stack([decay * (before @ early) - after @ late, jnp.diag(decay), cholesky(noise)])
    convexity = (late @ after @ late - early @ before @ early) / 2
    return jnp.vstack([factors, late @ factors + jnp.concatenate([convexity[None], -early, jnp.zeros(len(kappa))])])


def _step(matrix: jax.Array, state: jax.Array, normals: jax.Array) -> jax.Array:
    moved = matrix @ jnp.concatenate([jnp.ones_like(state[:1]), state[:-1], normals])
    return moved + state * (np.arange(len(state)) == len(state) - 1)[:, None]


@kernel()
def _bond(kappa: jax.Array, state: jax.Array, *, life: jax.Array) -> jax.Array:
    exposure = decay_integral(kappa, life)
    return jnp.concatenate([(-exposure @ state @ exposure / 2)[None], -exposure, jnp.ones(1)])


class _Paths(Simulator):
    is_gaussian = True

    def __init__(self, model: Gaussian, frame: Frame) -> None:
        super().__init__(frame)
        self.model, self.noises, self.step = model, model.factors, _step
        self.state_names = [f"x/{factor}" for factor in range(model.factors)]

    def initial(self) -> Tracked:
        return constant(np.zeros(self.noises + 1))

    def coefficients(self, times: Floats) -> Tracked:
        owner = self.owners(len(times))
        state, noise = self.model.covariance(times, owner), self.model.covariance(times[1:], owner[1:], times[:-1])
        left = 0.0 if self.frame.horizon is None else self.frame.horizon - times[1:]
        return _transition(self.model.kappa(owner[1:]), state[:-1], state[1:], noise, step=np.diff(times), left=left)

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        times, which = np.unique(time, return_inverse=True)
        owner = self.owners(len(times))
        return _bond(self.model.kappa(owner)[which], self.model.covariance(times, owner)[which], life=maturity - time)

    def regressors(self, time: Floats, last: float) -> Floats:
        return np.tile(np.eye(self.noises, self.noises + 1), (len(time), 1, 1))


simulator.register(Gaussian, _Paths)
