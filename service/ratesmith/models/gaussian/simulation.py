"""Exact simulation of the Gaussian model, with steps of any length.

The state is the factors x and the log deflator l, where P(t, T) / numeraire = P(0, T) exp(l - G'x - G'yG / 2).
Under the bond that matures at T, x + y G(t, T) reverts to zero with no drift. T is the step's end for the spot
measure and the horizon for the terminal one, so both are the same linear recursion.

The bank account's measure shifts each step's normals, which is exact too. Its deflator is exp(-integral of r), or
that number's mean given the factors at the steps' ends, which prices alike and needs no noise of its own.
Source: Watson (2016), 4.3.3 and 5.3.2.
"""

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.models.gaussian.dynamics import Gaussian, _step_covariances, cholesky
from ratesmith.models.simulator import Frame, Simulator, simulator
from ratesmith.numerics.functions import decay_integral
from ratesmith.numerics.quadrature import gauss_legendre

_QUADRATURE_POINTS = 24
_TINY = 1e-40


@kernel()
def _transition(
    kappa: jax.Array, before: jax.Array, after: jax.Array, noise: jax.Array, *, step: jax.Array, left: jax.Array
) -> jax.Array:
    """The matrix, (factors + 1, 1 + 2 factors), that takes (1, x, normals) to the next x and the change in l.

        x1 = exp(-kappa step) (x0 + y0 G0) - y1 G1 + cholesky(noise) normals
        l1 - l0 = G1'x1 - G0'x0 + (G1'y1 G1 - G0'y0 G0) / 2,        G0 = G(step + left),  G1 = G(left)

    kappa          (factors,)          per year
    before, after  (factors, factors)  y0 and y1, at the step's two ends
    noise          (factors, factors)  the covariance of x1, given x0
    step, left     ()                  years: the step's length, and the numeraire's life after it
    """
    early, late, decay = decay_integral(kappa, step + left), decay_integral(kappa, left), jnp.exp(-kappa * step)
    factors = jnp.column_stack([decay * (before @ early) - after @ late, jnp.diag(decay), cholesky(noise)])
    convexity = (late @ after @ late - early @ before @ early) / 2
    return jnp.vstack([factors, late @ factors + jnp.concatenate([convexity[None], -early, jnp.zeros(len(kappa))])])


@kernel((16, 256))
def _under_bank_account(
    rolled: jax.Array,
    kappa: jax.Array,
    vols: jax.Array,
    correlation: jax.Array,
    mixing: jax.Array,
    *,
    knots: jax.Array,
    since: jax.Array,
    time: jax.Array,
    accrues: jax.Array,
) -> jax.Array:
    """From a `_transition` under the bond that matures at `time`. It gains a last column, for the deflator's noise.

    With I the step's integral of the factors' sum and L their loadings on the normals, Girsanov's shift of the normals
    is L^-1 Cov(x, I). What is left of Var(I) is independent of the factors.
    rolled       (factors + 1, 1 + 2 factors)  that transition
    since, time  ()                            the step's ends, in years
    accrues      ()                            1 to draw what is left, 0 to take its mean
    kappa, vols, correlation, mixing, knots: as in `dynamics.covariance`
    """
    count, edges = len(kappa), jnp.clip(knots, since, time)
    times, weights = gauss_legendre(edges, _QUADRATURE_POINTS)
    left = time - times
    on_factors, on_integral = jnp.exp(-kappa[:, None, None] * left), decay_integral(kappa[:, None, None], left)
    covariances = _step_covariances(vols, correlation, mixing)
    with_integral = jnp.einsum("ijs,jsn->isn", covariances, on_integral) * weights
    covariance, variance = (with_integral * on_factors).sum((1, 2)), (with_integral * on_integral).sum()

    noise, shifts = rolled[:-1, -count:], jnp.zeros(count)
    for factor in range(count):
        shifts = shifts.at[factor].set((covariance[factor] - noise[factor] @ shifts) / noise[factor, factor])
    own_variance = jnp.maximum(variance - shifts @ shifts, 0) * accrues + _TINY

    matrix = jnp.column_stack([rolled, jnp.zeros(count + 1)])
    matrix = matrix.at[:-1, 0].add(noise @ shifts)
    matrix = matrix.at[-1, 0].add(-(shifts @ shifts + own_variance) / 2)
    return matrix.at[-1, -count - 1 :].set(-jnp.append(shifts, jnp.sqrt(own_variance)))


def _step(matrix: jax.Array, state: jax.Array, normals: jax.Array) -> jax.Array:
    moved = matrix @ jnp.concatenate([jnp.ones_like(state[:1]), state[:-1], normals])
    return moved + state * (np.arange(len(state)) == len(state) - 1)[:, None]


@kernel()
def _bond(kappa: jax.Array, state: jax.Array, *, life: jax.Array) -> jax.Array:
    """The loadings of log P(t, T) / (P(0, T) numeraire) = -G'y G / 2 - G'x + l on (1, x, l).

    kappa  (factors,)          per year
    state  (factors, factors)  y(t)
    life   ()                  T - t, in years
    """
    exposure = decay_integral(kappa, life)
    return jnp.concatenate([(-exposure @ state @ exposure / 2)[None], -exposure, jnp.ones(1)])


class _Paths(Simulator):
    is_gaussian = True

    def __init__(self, model: Gaussian, frame: Frame) -> None:
        super().__init__(frame)
        self.model, self.noises, self.step = model, model.factors + frame.accrues, _step
        self.state_names = [f"x/{factor}" for factor in range(model.factors)]

    def initial(self) -> Tracked:
        return constant(np.zeros(self.model.factors + 1))

    def coefficients(self, times: Floats) -> Tracked:
        return self._on_bank_account(times) if self.frame.bank_account else self._on_bonds(times)

    def bank_account_drifts(self, times: Floats) -> Floats:
        if self.frame.bank_account or self.frame.horizon is not None:
            return super().bank_account_drifts(times)
        return -self._on_bank_account(times).value[:, -1, -self.noises :]

    def _on_bank_account(self, times: Floats) -> Tracked:
        model, steps = self.model, len(times) - 1
        dynamics, knots = model.dynamics(self.owners(steps)), model.knots(self.owners(steps))
        matrices = _under_bank_account(
            self._on_bonds(times), *dynamics, knots=knots, since=times[:-1], time=times[1:], accrues=self.frame.accrues
        )
        rows, columns = matrices.value.shape[1:]
        used = 1 + model.factors + self.noises
        return matrices.reshape(steps * rows, columns)[:, :used].reshape(steps, rows, used)

    def _on_bonds(self, times: Floats) -> Tracked:
        owner = self.owners(len(times))
        state, noise = self.model.covariance(times, owner), self.model.covariance(times[1:], owner[1:], times[:-1])
        left = 0.0 if self.frame.horizon is None else self.frame.horizon - times[1:]
        return _transition(self.model.kappa(owner[1:]), state[:-1], state[1:], noise, step=np.diff(times), left=left)

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        times, which = np.unique(time, return_inverse=True)
        owner = self.owners(len(times))
        return _bond(self.model.kappa(owner)[which], self.model.covariance(times, owner)[which], life=maturity - time)

    def regressors(self, time: Floats, last: float) -> Floats:
        return np.tile(np.eye(self.model.factors, self.model.factors + 1), (len(time), 1, 1))


simulator.register(Gaussian, _Paths)
