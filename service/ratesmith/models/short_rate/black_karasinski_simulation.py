"""Simulation of the Black-Karasinski model, always under the bank account.

The state is the standardised x, which moves exactly, and minus the integral of r + shift. The coordinates have cubic
B-splines of the former, in which the tabulated log bonds are linear.

Where paths start from a spread of states, x is standardised by a wider deviation, as if today's were uncertain, and
the state is scaled to be x itself today. The levels stay those that reprice the curve from x = 0.
Source of the dynamics: Black and Karasinski (1991).
"""

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, floats
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.ops import hstack, matmul
from ratesmith.autodiff.tape import Tracked, concatenate, constant
from ratesmith.models.short_rate.black_karasinski import NODES, STEPS, BlackKarasinskiModel, Z, bond_table, short_rates
from ratesmith.models.simulator import Frame, Simulator, simulator

_KNOTS = Z[4:-4:2]
_GAP = _KNOTS[1] - _KNOTS[0]


def _to_splines() -> Floats:
    """From values at the nodes to the splines' weights. It is local, so the tails' noise stays in the tails."""
    second = np.diff(np.eye(NODES), 2, axis=0)
    return floats(np.eye(NODES)[4:-4:2] - 2 / 3 * second[3:-3:2] + 0.3 * np.diff(second, 2, axis=0)[2:-2:2])


@kernel((1, 8))
def _coordinates(state: jax.Array) -> jax.Array:
    """The cubic B-splines ((2 - d)+^3 - 4 (1 - d)+^3) / 6 of z, and then the state.

    d is the distance to a knot, in gaps between knots.
    state  (2, paths)  z, and minus the integral of r + shift
    """
    distance = jnp.abs(jnp.clip(state[0], _KNOTS[1], _KNOTS[-2]) - _KNOTS[:, None]) / _GAP
    return jnp.vstack([(jnp.maximum(2 - distance, 0) ** 3 - 4 * jnp.maximum(1 - distance, 0) ** 3) / 6, state])


@kernel((1, 8))
def _widened(steps: jax.Array, kappa: jax.Array, *, start: jax.Array, variance: jax.Array) -> jax.Array:
    """The same steps, if x has this variance today: its variance at t gains variance x exp(-2 kappa t).

    steps     (STEPS, 5)  each one's level, two deviations, link and length
    kappa     ()          per year
    start     ()          years to the first step
    variance  ()          of x today
    """
    level, before, after, _, length = steps.T
    ends = start + jnp.cumsum(length)
    before = jnp.sqrt(before**2 + variance * jnp.exp(-2 * kappa * (ends - length)))
    after = jnp.sqrt(after**2 + variance * jnp.exp(-2 * kappa * ends))
    return jnp.stack([level, before, after, jnp.exp(-kappa * length) * before / after, length], 1)


@kernel((32, 512))
def _log_bond(
    prices: jax.Array, before: jax.Array, after: jax.Array, share: jax.Array, *, zoom: jax.Array
) -> jax.Array:
    """L - log sum_z Q(z) exp(L(zoom z)), where L = before + share (after - before): a log bond, scaled to a martingale.

    prices         (NODES,)  Q: Arrow-Debreu prices, at the table's nodes times `zoom`
    before, after  (NODES,)  two rows of `bond_table`
    share          ()        of the way from one to the other
    zoom           ()        the deviation of x over the one that it is standardised by
    """
    logs, place = before + share * (after - before), (zoom * Z - Z[0]) / (Z[1] - Z[0])
    first = jnp.clip(place.astype(int) - 1, 0, NODES - 4)
    a, b, c, d = (place - first - k for k in range(4))
    lagrange = jnp.stack([-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6])
    return logs - jnp.log(prices @ jnp.exp((lagrange * logs[first + np.arange(4)[:, None]]).sum(0)))


def _step(given: jax.Array, state: jax.Array, normals: jax.Array) -> jax.Array:
    level, before, after, link, length, unit = given
    z = state[0] / unit
    later = link * z + jnp.sqrt(jnp.maximum(1 - link**2, 1e-12)) * normals[0]
    paid = (short_rates(level, before * z) + short_rates(level, after * later)) * length / 2
    return jnp.stack([later * unit, state[1] - paid])


class _Paths(Simulator):
    curve_points, variances = 0, slice(-2, -1)
    state_names = ("x",)

    def __init__(self, model: BlackKarasinskiModel, frame: Frame) -> None:
        super().__init__(frame)
        self.model, self.noises, self.step = model, 1, _step
        self.settings["numeraire"], self.numeraire_maturity = "spot", None
        self.take_steps()
        self._variance = frame.spread.widening**2 * self._own_variance(floats([frame.spread.years]))[0]
        self._unit = np.sqrt(self._variance) or 1.0

    def _own_variance(self, times: Floats) -> Floats:
        return self.model.x.covariance(times, self.owners(len(times))).value.ravel()

    def _deviation(self, times: Floats) -> Floats:
        """What x is standardised by."""
        kappa = self.model.x.kappa(self.owners(1)).value.item()
        return np.sqrt(self._own_variance(times) + self._variance * np.exp(-2 * kappa * times))

    def _wide(self, steps: Tracked, start: Floats) -> Tracked:
        if not self._variance:
            return steps
        return _widened(
            steps, self.model.x.kappa(self.owners(len(start))).reshape(-1), start=start, variance=self._variance
        )

    def as_today(self, states: Floats, years: float) -> Floats:
        return super().as_today(states, years) * (self._deviation(floats([years])) / self._unit)

    def initial(self) -> Tracked:
        return constant([0.0, 0.0])

    def coordinates(self, states: Tracked) -> Tracked:
        return _coordinates(states / floats([[self._unit], [1]]))

    def coefficients(self, times: Floats) -> Tracked:
        prices, pieces = self.model.today(1), []
        for first in range(0, max(len(times) - 1, 1), STEPS):
            span = times[np.minimum(np.arange(first, first + STEPS + 1), len(times) - 1)]
            prices, steps = self.model.forward(prices, span[None], self.owners(1))
            pieces.append(self._wide(steps, span[:1]).reshape(STEPS, -1))
        steps = concatenate(pieces)[: len(times) - 1]
        return hstack([steps, np.full((len(steps), 1), self._unit)])

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        if not len(time):
            return constant(np.zeros((0, len(_KNOTS) + 3)))
        model, (times, which) = self.model, np.unique(time, return_inverse=True)
        owner, reach = self.owners(len(times)), np.full(len(times), self.frame.reach)
        prices = model.spanning(model.today(len(times)), 0 * times, times, owner)[0]
        table = bond_table(prices, self._wide(model.table_steps(prices, times, reach, owner), times)).reshape(-1, NODES)
        zoom = np.sqrt(self._own_variance(times)) / self._deviation(times) if self._variance else np.ones(len(times))
        row, share = model.placed(time, reach[which], maturity[:, None], owner[which])
        row = which * (STEPS + 1) + row[:, 0]
        logs = _log_bond(prices[which], table[row], table[row + 1], share.reshape(-1), zoom=zoom[which])
        spline_weights = matmul(logs, _to_splines().T)
        return hstack([np.zeros((len(time), 1)), spline_weights, np.tile([0, 1], (len(time), 1))])


simulator.register(BlackKarasinskiModel, _Paths)
