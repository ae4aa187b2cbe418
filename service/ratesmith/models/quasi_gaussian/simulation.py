"""Simulation of the quasi-Gaussian model. The state is x, y, z and the log of 1 over the bank account.

A step's shock strikes in its middle, and all else moves exactly. The shock has Milstein's term for the skew.
The local vol is held within `_HIGHEST_VOL`, which the formulas of `dynamics.py` do not do.
Source of the dynamics: Watson (2016), 6.1.
"""

from functools import cache

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.models.quasi_gaussian.dynamics import QuasiGaussianModel
from ratesmith.models.simulator import Frame, Simulator, Step, simulator
from ratesmith.models.stochastic_variance import schemes
from ratesmith.numerics.functions import at_least, decay_integral

_HIGHEST_VOL = 0.25  # A linear vol feeds y, which feeds x, and rare paths would explode.


@kernel()
def _transition(
    kappa: jax.Array,
    vol: jax.Array,
    skew: jax.Array,
    eta: jax.Array,
    reversion: jax.Array,
    *,
    step: jax.Array,
    left: jax.Array,
) -> jax.Array:
    """A step's numbers: `schemes.coefficients` of z, then vol, skew, exp(-kappa step / 2), G(step / 2) and G(left).

    kappa, reversion  ()  of x and of z, per year
    vol, skew         ()  the short rate's normal vol at x = 0, and its slope in x
    eta               ()  the vol of z
    step, left        ()  years: the step's length, and the numeraire's life from its middle, 0 for the bank account
    """
    rest = jnp.stack(
        [vol, skew, jnp.exp(-kappa * step / 2), decay_integral(kappa, step / 2), decay_integral(kappa, left)]
    )
    return jnp.append(schemes.coefficients(reversion, reversion, eta, step), rest)


@cache
def _step(scheme: schemes.Scheme | None) -> Step:
    def step(given: jax.Array, state: jax.Array, normals: jax.Array) -> jax.Array:
        vol, skew, decay, exposure, drift = given[-5:]

        def aged(x: jax.Array, y: jax.Array, log: jax.Array) -> tuple[jax.Array, jax.Array, jax.Array]:
            return decay * (x + exposure * y), decay**2 * y, log - exposure * (x + exposure * y / 2)

        (x, y, log), z, clock = aged(*state[np.array([0, 1, 3])]), state[2], given[3]
        if scheme is not None:
            z, clock, _ = scheme(given[:-5], z, normals[1])
        local = jnp.clip(vol + skew * x, -_HIGHEST_VOL, _HIGHEST_VOL)
        move = schemes.root(clock) * normals[0] - drift * local * clock
        spent = local**2 * clock * at_least(1 + skew * move + skew**2 * (move**2 / 3 + clock / 6), 0)
        # Under the terminal measure the drift grows with the vol, as the move does.
        x = x + local * (move + skew / 2 * (move**2 - clock)) - drift * (spent - local**2 * clock) / 2
        x, y, log = aged(x, y + spent, log)
        return jnp.stack([x, y, z, log])

    return step


@kernel()
def _log_bond(kappa: jax.Array, *, life: jax.Array) -> jax.Array:
    """The loadings of -G x - G^2 y / 2 on 1 and on the four states.

    kappa  ()  per year
    life   ()  the bond's, in years
    """
    exposure = decay_integral(kappa, life)
    return jnp.array([0, -exposure, -(exposure**2) / 2, 0, 0])


class _Paths(Simulator):
    curve_points, variances = 1, slice(1, 3)
    state_names = ("x", "y", "variance")

    def __init__(self, model: QuasiGaussianModel, frame: Frame) -> None:
        super().__init__(frame)
        self.model, self.knots, self.noises = model, model.knots, 2 - model.variance.is_off
        self.step = _step(None if model.variance.is_off else self.variance_scheme(*model.variance.values(model.vector)))
        self.take_steps()

    def initial(self) -> Tracked:
        return constant([0, 0, 1, 0])

    def coefficients(self, times: Floats) -> Tracked:
        model, step, owner, horizon = self.model, np.diff(times), self.owners(len(times) - 1), self.frame.horizon
        middle = times[1:] - step / 2
        vol, skew = (own.at(model.vector, middle, owner) for own in (model.volatility, model.skew))
        eta, reversion, _ = model.variance.parameters(model.vector, middle, owner)
        left = 0.0 if horizon is None else horizon - middle
        return _transition(model.kappa(owner), vol, skew, eta, reversion, step=step, left=left)

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        kappa = self.model.kappa(self.owners(len(time)))
        own, horizon = _log_bond(kappa, life=maturity - time), self.frame.horizon
        return own + np.eye(5)[-1] if horizon is None else own - _log_bond(kappa, life=horizon - time)


simulator.register(QuasiGaussianModel, _Paths)
