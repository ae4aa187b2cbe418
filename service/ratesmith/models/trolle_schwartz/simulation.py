"""Simulation of the Trolle-Schwartz model.

The state is each factor's (X0, X1, Y00, Y01, Y11, v) of `factor.py`, and last the log of 1 over the bank account,
less today's log discount factor. A step's shock strikes in its middle, and all else moves exactly. Discounted bonds
are then martingales step by step: exactly under Euler and Milstein, and to fourth order in the shock under QE.
Source of the states: Trolle and Schwartz (2009), as set out in Schumann (2016), chapter 2.
"""

from functools import cache

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.tape import Tracked, concatenate, constant
from ratesmith.models.simulator import Frame, Simulator, Step, simulator
from ratesmith.models.stochastic_variance import schemes
from ratesmith.models.trolle_schwartz.dynamics import PARAMETERS, TrolleSchwartzModel
from ratesmith.models.trolle_schwartz.factor import Hump

CURVE_STATES = 5
_STATES = CURVE_STATES + 1


@kernel((32, 256))
def _transition(parameters: jax.Array, *, step: jax.Array, left: jax.Array) -> jax.Array:
    """One factor's numbers for a step. Under a bond's measure, v reverts at kappa + sigma rho B(left).

    They are `schemes.coefficients`, then rho, sqrt(1 - rho^2), B(left), exp(-gamma step), B(step / 2),
    e(step / 2), G(step).
    parameters  (8,)  a `Hump`
    step, left  ()    years: the step's length, and the numeraire's life from its middle, 0 for the bank account
    """
    hump = Hump(*parameters)
    drift = hump.bond_vol(left)
    own = schemes.coefficients(hump.kappa + hump.sigma * hump.rho * drift, hump.kappa * hump.theta, hump.sigma, step)
    across = jnp.sqrt(jnp.maximum(1 - hump.rho**2, 1e-12))
    rest = [hump.rho, across, drift, jnp.exp(-hump.gamma * step), hump.bond_vol(step / 2)]
    return jnp.concatenate([own, jnp.stack(rest), hump.shapes(step / 2), hump.moments(step)])


@cache
def _step(scheme: schemes.Scheme) -> Step:
    def step(coefficients: jax.Array, state: jax.Array, normals: jax.Array) -> jax.Array:
        given, paths = coefficients.T[..., None], state.shape[1]
        time, (rho, across, drift, decay, vol, e0, e1, g0, g1) = given[3], given[-9:]
        x0, x1, y00, y01, y11, v = state[:-1].reshape(_STATES, -1, paths)
        own, shared = normals.reshape(2, -1, paths)
        v, integral, shock = scheme(given[:-9], v, shared)
        shock = rho * shock + across * schemes.root(integral) * own - drift * integral
        # The old states age: they become those of the same curve, seen a step later.
        x0_aged, x1_aged = x0 + g0 * y00 + g1 * y01, x1 + g0 * y01 + g1 * y11
        accrued = (g0 * (x0 + x0_aged) + g1 * (x1 + x1_aged)) / 2 + vol * (shock + vol * integral / 2)
        push, y01_aged = shock + vol * integral, y01 + time * y11
        moved = [
            decay * (x0_aged + time * x1_aged) + e0 * push,
            decay * x1_aged + e1 * push,
            decay**2 * (y00 + time * (y01 + y01_aged)) + e0 * e0 * integral,
            decay**2 * y01_aged + e0 * e1 * integral,
            decay**2 * y11 + e1 * e1 * integral,
            v,
        ]
        return jnp.concatenate([*moved, state[-1:] - accrued.sum(0)])

    return step


@kernel((32, 1024))
def _curve_loadings(parameters: jax.Array, *, life: jax.Array) -> jax.Array:
    """The loadings of -G'X - G'Y G / 2 on (X0, X1, Y00, Y01, Y11).

    parameters  (8,)  a `Hump`
    life        ()    the bond's, in years
    """
    return Hump(*parameters).curve_loadings(life)


class _Paths(Simulator):
    def __init__(self, model: TrolleSchwartzModel, frame: Frame) -> None:
        super().__init__(frame)
        self.model, self.noises = model, 2 * model.factors
        self.curve_points, self.variances = min(model.factors + 1, 3), slice(CURVE_STATES * model.factors, -1)
        kappa, theta, sigma = model.vector.value[: model.factors * PARAMETERS].reshape(model.factors, -1).T[:3]
        self.step = _step(self.variance_scheme(kappa * theta, sigma))
        kinds = ("x0", "x1", "y00", "y01", "y11", "variance")
        self.state_names = [f"{kind}/{factor}" for kind in kinds for factor in range(model.factors)]
        self.take_steps()

    def initial(self) -> Tracked:
        v0 = self.model.read(self.owners(1))[0][:, Hump._fields.index("v0")]
        return concatenate([constant(np.zeros(CURVE_STATES * len(v0))), v0, constant([0.0])])

    def coefficients(self, times: Floats) -> Tracked:
        step, (parameters, row) = np.diff(times), self.model.read(self.owners(len(times) - 1))
        left = 0 * step if self.frame.horizon is None else self.frame.horizon - times[1:] + step / 2
        found = _transition(parameters, step=step[row], left=left[row])
        return found.reshape(len(step), self.model.factors, found.value.shape[1])

    def _log_bond(self, life: Floats) -> Tracked:
        """With a leading column for the constant. The states are in order of their kind, then of their factor."""
        lives, which = np.unique(life, return_inverse=True)
        factors, (parameters, row) = self.model.factors, self.model.read(self.owners(len(lives)))
        width, factor = _STATES * factors + 2, np.arange(len(row)) % factors
        cell = (row * width + 1 + factor)[:, None] + factors * np.arange(CURVE_STATES)
        loadings = _curve_loadings(parameters, life=lives[row]).reshape(cell.size)
        return loadings.sum_by(cell.ravel(), len(lives) * width).reshape(len(lives), width)[which]

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        own = self._log_bond(maturity - time)
        if self.frame.horizon is not None:
            return own - self._log_bond(self.frame.horizon - time)
        return own + np.eye(own.value.shape[1])[-1]


simulator.register(TrolleSchwartzModel, _Paths)
