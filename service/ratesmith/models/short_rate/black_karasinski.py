"""The Black-Karasinski model: r + shift = exp(alpha(t) + x), with dx = -kappa x dt + sigma(t) dW.

It has no bond formula, so bonds are tabulated on the nodes of `rollback.py`, in x over its own deviation. A span of
time is cut into `STEPS`, each discounted half at either end. Its alpha is what makes the step reprice the curve.
The rate R = r + shift is capped softly at 100%, as R / (1 + R^4)^(1 / 4): that lowers 10% by 0.025 bp.
Source: Black and Karasinski (1991).
"""

from dataclasses import dataclass
from typing import ClassVar, Literal

import jax
import jax.numpy as jnp
import numpy as np
from pydantic import Field
from scipy.special import factorial

from ratesmith.arrays import Floats, Ints, ints
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.recurrences import recurrence
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.cashflows.caplets import Caplets
from ratesmith.cashflows.swap_rates import BondTerms
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.models.base import Bounds, DiscountCurve, Effort, FittedSpec, ParameterLayout, Targets
from ratesmith.models.gaussian.dynamics import Gaussian
from ratesmith.models.gaussian.factors import FactorParameter, GaussianFactor, GaussianLayout
from ratesmith.models.short_rate.base import ShortRateModel, reversion_stretch
from ratesmith.numerics import rollback
from ratesmith.numerics.functions import newton
from ratesmith.schema import Shift, example

NODES, STEPS = 65, 24
Z = rollback.nodes(NODES)
_TODAY = np.exp(-(Z**2) / 2) / np.exp(-(Z**2) / 2).sum()  # with no deviation yet, any law of z will do
_WINDOW_PIECES = 8
_SHORTEST = 0.01  # years that a table spans at least
_HIGHEST_RATE, _DEFAULT_MEAN_REVERSION = 1.0, 0.1


def _modes() -> tuple[Floats, Floats, Floats]:
    """The eigenvectors of f'' - z f', by differences of sixth order, and of second near the ends."""
    matrix, gap = np.zeros((NODES, NODES)), Z[1] - Z[0]
    for row, z in enumerate(Z):
        reach = min(row, NODES - 1 - row)
        offsets = np.arange(-3, 4) if reach >= 6 else np.arange(-1, 2) if reach else np.array([0, 1 - 2 * (row > 0)])
        powers = np.arange(len(offsets))
        weights = np.linalg.inv((gap * offsets[:, None]) ** powers / factorial(powers))
        matrix[row, row + offsets] = (weights[2] if reach else 0) - z * weights[1]
    speeds, vectors = np.linalg.eig(matrix)
    return speeds, vectors, np.linalg.inv(vectors)


_SPEEDS, _VECTORS, _INVERSE = _modes()


def short_rates(level: jax.Array, spread: jax.Array) -> jax.Array:
    """Of r + shift, at log distances `spread` from `level`. The soft cap keeps far bonds from underflowing."""
    rate = level * jnp.exp(spread)
    return rate / jnp.sqrt(jnp.sqrt(1 + (rate / _HIGHEST_RATE) ** 4))


def _fading(link: jax.Array) -> jax.Array:
    """What is left of each mode in the expectation of a function of the next z, if the two have this correlation."""
    return jnp.exp(-jnp.log(jnp.clip(link, 1e-30, 1)) * _SPEEDS)


def _half_discounts(level: jax.Array, before: jax.Array, after: jax.Array, length: jax.Array) -> jax.Array:
    return jnp.exp(-short_rates(level, jnp.stack([before, after])[:, None] * Z) * length / 2)


@kernel((1, 8))
def _forward(
    prices: jax.Array, kappa: jax.Array, variances: jax.Array, logs: jax.Array, *, times: jax.Array
) -> jax.Array:
    """The Arrow-Debreu prices at the last time; and then each step's level, two deviations, link and length.

    A step takes Q to Q'(z') = sum_z Q(z) d(z) p(z, z') d(z'), where d = exp(-R length / 2) and R = level exp(x).
    Its level solves sum Q' / sum Q = the curve's discount over the step. Its link is the correlation of z and z'.
    prices     (NODES,)      Q at the first time, up to a constant factor
    kappa      ()            per year
    variances  (STEPS + 1,)  of x at each time
    logs       (STEPS + 1,)  log discount factors of r + shift
    times      (STEPS + 1,)  years
    """
    deviations, lengths = jnp.sqrt(variances + 1e-24), jnp.diff(times)
    links = jnp.exp(-kappa * lengths) * deviations[:-1] / deviations[1:]

    def step(prices: jax.Array, given: jax.Array) -> tuple[jax.Array, jax.Array]:
        growth, before, after, link, length = given
        fading, safe = _fading(link), jnp.maximum(length, 1e-7)

        def moved(level: jax.Array) -> jax.Array:
            first, second = _half_discounts(level, before, after, safe)
            return ((prices * first) @ _VECTORS * fading) @ _INVERSE * second

        forward = jnp.where(length > 1e-7, growth / safe, 1e-3)
        start = jnp.log(forward * prices.sum() / (prices @ jnp.exp(before * Z)))
        level = jnp.exp(
            newton(
                lambda x: jnp.log(-jnp.log(moved(jnp.exp(x)).sum() / prices.sum()) / (forward * safe)), start, 2, 2.0
            )
        )
        return jnp.where(length > 1e-7, moved(level), prices), level

    given = jnp.stack([-jnp.diff(logs), deviations[:-1], deviations[1:], links, lengths], 1)
    prices, levels = jax.lax.scan(jax.checkpoint(step), prices, given)
    return jnp.concatenate([prices, given.at[:, 0].set(levels).ravel()])


def _back(values: jax.Array, step: jax.Array) -> jax.Array:
    level, before, after, link, length = step
    first, second = _half_discounts(level, before, after, length)
    return first[:, None] * jnp.dot(_VECTORS, _fading(link)[:, None] * jnp.dot(_INVERSE, second[:, None] * values))


@kernel((1, 8))
def bond_table(prices: jax.Array, steps: jax.Array) -> jax.Array:
    """log(P_k(z) / sum_z Q(z) P_k(z)), (STEPS + 1, NODES), where P_k is the bond that matures after k steps.

    That is the log of the bond over its value today.
    prices  (NODES,)    Q: Arrow-Debreu prices at the start
    steps   (STEPS, 5)  from `_forward`
    """

    def step(bonds: jax.Array, given: tuple[jax.Array, jax.Array]) -> tuple[jax.Array, None]:
        return jnp.where(np.arange(STEPS + 1) > given[0], _back(bonds, given[1]), 1.0), None

    bonds = jax.lax.scan(jax.checkpoint(step), jnp.ones((NODES, STEPS + 1)), (np.arange(STEPS), steps), reverse=True)[0]
    return jnp.log(jnp.maximum(bonds, 1e-12) / (prices @ bonds)).T


@kernel((4,))
def _payoff(weight: jax.Array, prices: jax.Array, table: jax.Array, shares: jax.Array, *, rows: jax.Array) -> jax.Array:
    """sum_i w_i M_i(z) / sum_z Q(z) M_i(z), where M_i = P(start) P(payment) / P(end) is read from the table.

    weight        (terms,)            w: each term's value today
    prices        (NODES,)            Q: Arrow-Debreu prices on the exercise date
    table         (STEPS + 1, NODES)  from `bond_table`
    rows, shares  (3, terms)          of each start, end and payment: the row before, and the share of its step
    """
    row = rows.astype(int)
    logs = jnp.tensordot(np.array([1.0, -1, 1]), table[row] + shares[..., None] * (table[row + 1] - table[row]), 1)
    return (weight / (jnp.exp(logs) @ prices)) @ jnp.exp(logs)


@recurrence(16)
def _step_back(continuation: jax.Array, payoff: jax.Array, link: jax.Array) -> jax.Array:
    """E[exp(-integral of R) max(continuation, payoff)] at the date before. The kink is exact over the last step.

    continuation, payoff  (NODES,)    the values of holding on and of exercise
    link                  (STEPS, 5)  the steps between the two dates, from `_forward`
    """
    level, before, after, last, length = link[-1]
    first, second = _half_discounts(level, before, after, length)
    values = first * rollback.expected_maximum(continuation * second, payoff * second, last)
    return jax.lax.scan(lambda u, step: (_back(u, step), None), values[:, None], link[:-1], reverse=True)[0][:, 0]


@dataclass(frozen=True)
class BlackKarasinskiModel(ShortRateModel):
    """`x` is the Gaussian model whose factor is the log rate's."""

    x: Gaussian
    curve: DiscountCurve
    shift: float
    nodes, step = NODES, _step_back

    @staticmethod
    def today(count: int) -> Tracked:
        return constant(np.tile(_TODAY, (count, 1)))

    def _logs(self, times: Floats, owner: Ints) -> Tracked:
        """Of the curve that r + shift discounts on."""
        return self.curve(times, owner) - self.shift * times

    def forward(self, prices: Tracked, times: Floats, owner: Ints) -> tuple[Tracked, Tracked]:
        """Over a row of `STEPS` + 1 times for each owner: the prices at the last, and the steps."""
        logs, lengths = self._logs(times, owner), np.diff(times)
        if (refused := (np.diff(logs.value) >= 0) & (lengths > 1e-7)).any():
            detail = f"the forward rate {times[:, :-1][refused].min():.1f} years ahead is not above minus the shift"
            raise RatesmithError("below_shift", f"{detail} of {self.shift:g}, as a lognormal rate must be; raise shift")
        variances = self.x.covariance(times.ravel(), owner.repeat(STEPS + 1)).reshape(*times.shape)
        both = _forward(prices, self.x.kappa(owner).reshape(-1), variances, logs, times=times)
        return both[:, :NODES], both[:, NODES:].reshape(len(owner), STEPS, -1)

    def spanning(self, prices: Tracked, start: Floats, end: Floats, owner: Ints) -> tuple[Tracked, Tracked]:
        """The same over even steps."""
        return self.forward(prices, np.linspace(start, end, STEPS + 1, axis=1), owner)

    def table_steps(self, prices: Tracked, time: Floats, last: Floats, owner: Ints) -> Tracked:
        return self.spanning(prices, time, np.maximum(last, time + _SHORTEST), owner)[1]

    def placed(self, time: Floats, last: Floats, maturity: Floats, owner: Ints) -> tuple[Ints, Tracked]:
        """For a row of maturities each: the table's row before, and the share of that step's log discount."""
        length = ((np.maximum(last, time + _SHORTEST) - time) / STEPS)[:, None]
        row = ints((maturity - time[:, None]) // length).clip(0, STEPS - 1)
        before, own, after = (
            self._logs(t, owner) for t in (time[:, None] + row * length, maturity, time[:, None] + (row + 1) * length)
        )
        share, kappa = (own - before) / (after - before), self.x.kappa(owner).reshape(-1).broadcast(maturity.shape[1])
        # The step's early forwards have reverted less, and so move more.
        return row, share + (share - share * share) * kappa * (length / 2)

    def on_grid(self, terms: BondTerms, time: Floats, owner: Ints, previous: Ints) -> tuple[Tracked, Tracked]:
        prices, links = self.spanning(self.today(len(time)), 0 * time, time, owner)
        if (follows := previous < np.arange(len(time))).any():
            later = self.spanning(prices[previous], time[previous], time, owner)[1]
            links = links * ~follows[:, None, None] + later * follows[:, None, None]
        maturities = np.hstack(terms[1:])
        last, shape = maturities.max(1), (len(time), 3, -1)
        rows, shares = self.placed(time, last, maturities, owner)
        table = bond_table(prices, self.table_steps(prices, time, last, owner))
        return _payoff(terms.weight, prices, table, shares.reshape(*shape), rows=rows.reshape(shape)), links

    def unit_values(self, time: Floats, owner: Ints) -> Floats:
        return np.exp(self._logs(time[:, None], owner).value[:, 0])

    def overnight_stretch(self, caplets: Caplets, delay: Floats) -> Tracked:
        """The vol is in proportion to the forward, which differs between the two periods.

        A fixing u years into a window of length L has the covariance start + u - u^2 / 2L with the window's mean,
        so the later forwards count for more.
        """
        start, end = caplets.windows.start, caplets.windows.end
        length, edges = (end - start)[:, None], np.linspace(0, 1, _WINDOW_PIECES + 1)
        middle = (edges[1:] + edges[:-1]) / 2
        covariance = np.maximum(start, 0)[:, None] + length * (middle - middle**2 / 2) + _SHORTEST
        own = self._logs((start + caplets.windows.ahead)[:, None] + length * edges, caplets.owner)
        weighted = (own[:, :-1] - own[:, 1:]) * (covariance / covariance.mean(1, keepdims=True))
        growth = weighted.reshape(-1).sum_by(np.arange(len(start)).repeat(_WINDOW_PIECES), len(start))
        delayed = self._logs(np.column_stack([start + delay, end + delay]), caplets.owner)
        ratio = growth / (delayed[:, 0] - delayed[:, 1])
        return reversion_stretch(self.x.kappa(caplets.owner).reshape(-1), caplets, delay) * ratio


class BlackKarasinski(GaussianFactor, FittedSpec):
    """d log(r + shift) = (theta(t) - mean_reversion log(r + shift)) dt + volatility(t) dW, on the discount curve.

    Its vols are lognormal. The mean reversion is 0.1 unless given. Without a volatility, one step per expiry is
    calibrated.
    """

    model_config = example({"type": "black_karasinski", "mean_reversion": 0.1, "volatility": 0.25})
    family: ClassVar[str] = "short_rate"
    reads_curve: ClassVar[bool] = True

    type: Literal["black_karasinski"]
    shift: Shift = 0.0
    """Every forward rate plus it must be positive."""
    calibrate: list[FactorParameter] | None = Field(default=None, max_length=3)
    """More parameters to fit, starting from their given values. `volatility` fits a constant one."""
    bounds: dict[FactorParameter, Bounds] | None = None
    """[lower, upper] for what is fitted. By default [-0.1, 3] for the mean reversion and [0.00001, 1] for vols."""

    @property
    def needs_fit(self) -> bool:
        return bool(self.calibrate) or not self.has_volatility

    @property
    def effort(self) -> Effort:
        return Effort(bond=2, option=15, is_stepped=True)

    def layout(self, market: Market, targets: Targets | None) -> ParameterLayout:
        per_normal_vol = 1 / max(float(targets.strikes.mean()) + self.shift, 0.02) if targets else 1.0
        made = GaussianLayout(market, targets, self.bounds or {}, squared=True, typical_vol=0.25)
        kappa = _DEFAULT_MEAN_REVERSION if self.mean_reversion is None else self.mean_reversion
        made.add_factor(self, "", kappa, self.with_steps(self.calibrate) if targets else [], per_normal_vol)
        structure = made.structure(ints([[-1]]))
        return ParameterLayout(
            made.parameters,
            lambda vector, curve: BlackKarasinskiModel(Gaussian(vector, structure), curve, self.shift),
            lambda values: {"type": self.type, **made.describe(values)[0], "shift": self.shift},
            made.penalties,
        )
