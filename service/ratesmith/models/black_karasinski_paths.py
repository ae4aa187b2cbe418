"""Simulation of the Black-Karasinski model, always under the bank account.

The state is the standardised x, which moves exactly, and minus the integral of r + shift. The coordinates have cubic
B-splines of the former, in which the tabulated log bonds are linear.
"""

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.models.black_karasinski import NODES, STEPS, BlackKarasinskiModel, Z, log_bond, short_rates
from ratesmith.models.simulated import Frame, Simulator, simulator
from ratesmith.numerics.arrays import Floats, floats
from ratesmith.numerics.kernels import kernel
from ratesmith.numerics.tape import Tracked, concatenate, constant

_KNOTS = Z[4:-4:2]
_GAP = _KNOTS[1] - _KNOTS[0]


def _to_splines() -> Floats:
    """From values at the nodes to the splines' weights. It is local, so the tails' noise stays in the tails."""
    second = np.diff(np.eye(NODES), 2, axis=0)
    return floats(np.eye(NODES)[4:-4:2] - 2 / 3 * second[3:-3:2] + 0.3 * np.diff(second, 2, axis=0)[2:-2:2])


@kernel((1, 8))
def _coordinates(state: jax.Array) -> jax.Array:
    distance = jnp.abs(jnp.clip(state[0], _KNOTS[1], _KNOTS[-2]) - _KNOTS[:, None]) / _GAP
    return jnp.vstack([(jnp.maximum(2 - distance, 0) ** 3 - 4 * jnp.maximum(1 - distance, 0) ** 3) / 6, state])


def _step(given: jax.Array, state: jax.Array, normals: jax.Array) -> jax.Array:
    level, before, after, link, length = given
    z = link * state[0] + jnp.sqrt(jnp.maximum(1 - link**2, 1e-12)) * normals[0]
    return jnp.stack(
        [z, state[1] - (short_rates(level, before * state[0]) + short_rates(level, after * z)) * length / 2]
    )


class _Paths(Simulator):
    curve_points, variances = 0, slice(-2, -1)
    state_names, restarts = ("x",), False

    def __init__(self, model: BlackKarasinskiModel, frame: Frame) -> None:
        super().__init__(frame)
        self.model, self.noises, self.step = model, 1, _step
        self.settings["measure"] = "spot"
        self.take_steps()

    def initial(self) -> Tracked:
        return constant([0.0, 0.0])

    def coordinates(self, states: Tracked) -> Tracked:
        return _coordinates(states)

    def coefficients(self, times: Floats) -> Tracked:
        prices, pieces = self.model.today(1), []
        for first in range(0, max(len(times) - 1, 1), STEPS):
            span = times[np.minimum(np.arange(first, first + STEPS + 1), len(times) - 1)]
            prices, steps = self.model.forward(prices, span[None], self.owners(1))
            pieces.append(steps.reshape(STEPS, -1))
        return concatenate(pieces)[: len(times) - 1]

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        if not len(time):
            return constant(np.zeros((0, len(_KNOTS) + 3)))
        model, (times, which) = self.model, np.unique(time, return_inverse=True)
        owner, reach = self.owners(len(times)), np.full(len(times), self.frame.reach)
        prices = model.spanning(model.today(len(times)), 0 * times, times, owner)[0]
        table = model.tables(prices, times, reach, owner).reshape(-1, NODES)
        row, share = model.placed(time, reach[which], maturity[:, None], owner[which])
        row = which * (STEPS + 1) + row[:, 0]
        logs, to_splines = log_bond(prices[which], table[row], table[row + 1], share.reshape(-1)), _to_splines()
        value = np.hstack([np.zeros((len(time), 1)), logs.value @ to_splines.T, np.tile([0, 1], (len(time), 1))])
        return Tracked(value, (logs,), lambda bar, _: (bar[:, 1:-2] @ to_splines,))


simulator.register(BlackKarasinskiModel, _Paths)
