"""The Gaussian short-rate model with n correlated factors and piecewise constant vols. Hull-White has one factor.

    r(t) = f(0, t) + sum x_i,      dx_i = (sum_j y_ij(t) - kappa_i x_i) dt + sigma_i(t) dW_i
    P(t, T) = P(0, T) / P(0, t) exp(-G'x - G'y(t)G / 2),      G_i = (1 - exp(-kappa_i (T - t))) / kappa_i

y(t) is the covariance of x(t). The vols and correlations are the factors' own, or those of as many benchmark
forward rates f(t, t + tenor), which move by sum_j exp(-kappa_j tenor) dx_j.
Source: Watson (2016), 4.3, 5.1 and 5.3.1.
"""

import itertools
from dataclasses import dataclass

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.kernels import Kernel, kernel
from ratesmith.autodiff.tape import ByOwner, Shared, Tracked, concatenate
from ratesmith.cashflows.caplets import Caplets
from ratesmith.cashflows.swap_rates import NARROW_ROW, TERM_BUCKETS, BondTerms, SpreadOptions, SwapOptions
from ratesmith.cashflows.windows import Windows
from ratesmith.conventions.indices import Index
from ratesmith.formulas.black_bachelier import bachelier_time_value, black_time_value
from ratesmith.models.correlations import from_partials
from ratesmith.numerics.functions import decay_integral, normal_cdf
from ratesmith.numerics.quadrature import gauss_legendre
from ratesmith.warning_log import WarningLog

STEP_BUCKETS = (16, 128, 512)

_PERIOD_POINTS = 6  # of the quadrature over each vol step within an overnight period
_TINY = 1e-40
_WIDTHS = np.array((NARROW_ROW, *TERM_BUCKETS))


def _step_covariances(vols: jax.Array, correlation: jax.Array, mixing: jax.Array) -> jax.Array:
    """The factors' covariance rate in each step. A single factor arrives as its variance: see `Parameter.squared`."""
    if len(vols) == 1:
        return vols[None] + 1e-24
    loaded = mixing[:, :, None] * vols
    return jnp.einsum("iks,kl,jls->ijs", loaded, correlation, loaded) + 1e-24 * jnp.eye(len(vols))[:, :, None]


@kernel((16, 256))
def _benchmark_mixing(kappa: jax.Array, *, tenors: jax.Array) -> jax.Array:
    """The factors' moves per move of each benchmark rate: the inverse of the matrix exp(-tenor_i kappa_j).

    kappa   (factors,)  per year
    tenors  (factors,)  years
    """
    return jnp.linalg.inv(jnp.exp(-tenors[:, None] * kappa))


@kernel((16, 256))
def covariance(
    kappa: jax.Array,
    vols: jax.Array,
    correlation: jax.Array,
    mixing: jax.Array,
    *,
    knots: jax.Array,
    since: jax.Array,
    time: jax.Array,
) -> jax.Array:
    """y_ij = the integral from `since` to `time` of C_ij(u) exp(-(kappa_i + kappa_j) (time - u)) du.

    That is the factors' covariance at `time`, given them at `since`. C = M diag(vols) correlation diag(vols) M'.
    kappa        (factors,)          mean reversions, per year
    vols         (factors, steps)    normal vols; a single factor's arrive squared
    correlation  (factors, factors)  of what has those vols
    mixing       (factors, factors)  M: the identity, or `_benchmark_mixing`
    knots        (steps + 1,)        the steps' edges, in years
    since, time  ()                  years
    """
    edges, rate = jnp.clip(knots, since, time), (kappa[:, None] + kappa)[:, :, None]
    weights = jnp.exp(-rate * (time - edges[1:])) * decay_integral(rate, jnp.diff(edges))
    return (_step_covariances(vols, correlation, mixing) * weights).sum(-1)


def loadings(kappa: jax.Array, time: jax.Array, start: jax.Array, end: jax.Array, payment: jax.Array) -> jax.Array:
    """G of each of `BondTerms` at `time`, with a column per factor."""
    start, end, payment = (decay_integral(kappa, (maturity - time)[..., None]) for maturity in (start, end, payment))
    return start - end + payment


@kernel((64,))
def _growth_moments(
    kappa: jax.Array,
    vols: jax.Array,
    correlation: jax.Array,
    mixing: jax.Array,
    *,
    knots: jax.Array,
    fixing: jax.Array,
    start: jax.Array,
    end: jax.Array,
    ahead: jax.Array,
    paid: jax.Array,
) -> jax.Array:
    """The mean and the variance of the change in a log growth of `Windows`, under the bond that matures at `paid`.

    While the growth moves like P(t, near) / P(t, far), its exposure is e = G(far) - G(near). With C the factors'
    covariance rate, its variance grows by e'C e and its mean by e'C (G(near) / 2 + G(far) / 2 - G(paid)).
    kappa, vols, correlation, mixing, knots: as in `covariance`
    fixing, start, end, ahead  ()  years, as in `Windows`
    paid                       ()  years to the payment
    """

    def exposures(rate: jax.Array, time: jax.Array) -> tuple[jax.Array, jax.Array]:
        near = decay_integral(rate, jnp.maximum(start - time, 0) + ahead)
        far = decay_integral(rate, end + ahead - time)
        return far - near, (near + far) / 2 - decay_integral(rate, paid - time)

    before = jnp.clip(jnp.minimum(fixing, start), 0)
    state = covariance.function(kappa, vols, correlation, mixing, knots=knots, since=0.0, time=before)
    exposure, tilt = exposures(kappa, before)
    early = jnp.stack([tilt, exposure]) @ state @ exposure
    # Within its period an overnight rate fixes as it goes. The quadrature is exact to rounding for real periods.
    edges = jnp.clip(knots, before, jnp.maximum(fixing, before))
    times, weights = gauss_legendre(edges, _PERIOD_POINTS)
    exposure, tilt = exposures(kappa[:, None, None], times)
    rates = _step_covariances(vols, correlation, mixing)[..., None] * weights
    return early + jnp.stack([(own[:, None] * exposure[None] * rates).sum() for own in (tilt, exposure)])


@kernel((64,))
def _growth_variance(
    kappa: jax.Array,
    vols: jax.Array,
    correlation: jax.Array,
    mixing: jax.Array,
    *,
    knots: jax.Array,
    fixing: jax.Array,
    start: jax.Array,
    end: jax.Array,
    ahead: jax.Array,
) -> jax.Array:
    """The integral of e'C e in `_growth_moments` alone, which is all that a fit to caps pays for.

    kappa, vols, correlation, mixing, knots: as in `covariance`
    fixing, start, end, ahead  ()  years, as in `Windows`
    """
    times = {"fixing": fixing, "start": start, "end": end, "ahead": ahead, "paid": end}
    return _growth_moments.function(kappa, vols, correlation, mixing, knots=knots, **times)[1]


def _times(windows: Windows) -> dict[str, Floats]:
    return {"fixing": windows.fixing, "start": windows.start, "end": windows.end, "ahead": windows.ahead}


def jamshidian_value(weight: jax.Array, exposure: jax.Array) -> jax.Array:
    """E[(sum_i w_i exp(-a_i z - a_i^2 / 2))^+] = sum_i w_i N(-s (z* + a_i)), for a standard normal z.

    z* is the sum's one root, and s the sign of its slope there. Jamshidian (1989).
    The value is stationary in the root, which therefore carries no gradient.
    weight    (terms,)  w: each cash flow's value today, in currency
    exposure  (terms,)  a: the standard deviation of its log at expiry, negative if it rises with z
    """
    size, slope = jax.lax.stop_gradient((weight * jnp.exp(-(exposure**2) / 2), exposure))

    def gap(z: jax.Array) -> jax.Array:
        """The log of receipts over payments, which is nearly linear."""
        terms = size * jnp.exp(-slope * z)
        return jnp.log((jnp.where(size > 0, terms, 0).sum() + 1e-100) / (1e-100 - jnp.where(size < 0, terms, 0).sum()))

    def step(_: int, state: tuple[jax.Array, jax.Array]) -> tuple[jax.Array, jax.Array]:
        value, rise = jax.jvp(gap, (state[0],), (jnp.ones(()),))
        rise = jnp.where(jnp.abs(rise) < 1e-100, 1e-100, rise)
        return jnp.clip(state[0] - value / rise, -40, 40), rise

    root, rise = jax.lax.fori_loop(0, 6, step, (jnp.zeros(()), jnp.ones(())))
    return (weight * normal_cdf(-jnp.sign(rise) * (root + exposure))).sum()


def _residual_rule(dimensions: int) -> tuple[Floats, Floats]:
    """Gauss-Hermite nodes for the directions across the swap's own, in which its value barely moves."""
    rules = [np.polynomial.hermite_e.hermegauss(count) for count in ((), (9,), (5, 5), (4, 4, 4))[dimensions]]
    nodes = np.array(list(itertools.product(*(rule[0] for rule in rules))))
    return nodes, np.prod(list(itertools.product(*(rule[1] / np.sqrt(2 * np.pi) for rule in rules))), axis=1)


def cholesky(matrix: jax.Array) -> jax.Array:
    """Of a small covariance matrix that may be singular. Unrolled, so that it fuses with its neighbours."""
    columns: list[jax.Array] = []
    for j in range(len(matrix)):
        rest = matrix[:, j] - sum((column * column[j] for column in columns), jnp.zeros(len(matrix)))
        pivot = jnp.maximum(rest[j], 1e-14 * matrix[j, j]) + _TINY
        below = jnp.where(np.arange(len(matrix)) > j, rest, 0.0)
        columns.append(jnp.where(np.arange(len(matrix)) == j, pivot, below) / jnp.sqrt(pivot))
    return jnp.stack(columns, axis=1)


@kernel((16,))
def _option_value(
    weight: jax.Array,
    kappa: jax.Array,
    state: jax.Array,
    *,
    time: jax.Array,
    start: jax.Array,
    end: jax.Array,
    payment: jax.Array,
) -> jax.Array:
    """E[(sum_i w_i exp(-G_i'x - G_i'y G_i / 2))^+] for x ~ N(0, y): the right to receive a row of `BondTerms`.

    It is `jamshidian_value` along the direction in which the row moves most, and Gauss-Hermite quadrature across it.
    weight               (terms,)            w: each term's value today
    kappa                (factors,)          per year
    state                (factors, factors)  y at the expiry
    time                 ()                  years to the expiry
    start, end, payment  (terms,)            years from today, which give G by `loadings`
    """
    exposure = loadings(kappa, time, start, end, payment) @ cholesky(state)
    if len(kappa) == 1:
        return jamshidian_value(weight, exposure[:, 0])
    # A Householder reflection turns that direction into the first axis.
    direction = weight @ exposure + 1e-100
    mirror = direction.at[0].add(jnp.where(direction[0] < 0, -1, 1) * jnp.linalg.norm(direction))
    turned = exposure - 2 * jnp.outer(exposure @ mirror, mirror) / (mirror @ mirror)
    nodes, probabilities = _residual_rule(len(kappa) - 1)
    across = turned[:, 1:]
    weights = weight * jnp.exp(-nodes @ across.T - (across**2).sum(1) / 2)
    return jax.vmap(jamshidian_value, (0, None))(weights, turned[:, 0]) @ probabilities


@kernel((16, 256))
def _frozen_variance(
    weight: jax.Array,
    kappa: jax.Array,
    state: jax.Array,
    *,
    time: jax.Array,
    start: jax.Array,
    end: jax.Array,
    payment: jax.Array,
) -> jax.Array:
    """g'y g, where g = sum_i w_i G_i: the variance of a row of `BondTerms`, to first order. Watson (2016), lemma 5.4.

    weight, kappa, state, time, start, end, payment: as in `_option_value`
    """
    exposure = weight @ loadings(kappa, time, start, end, payment)
    return exposure @ state @ exposure


def _by_width(terms: BondTerms) -> list[tuple[Ints, BondTerms]]:
    """The rows in groups of like length, without the padding that the longest row forces on the others."""
    count, width = terms.start.shape
    needed = _WIDTHS[_WIDTHS.searchsorted(((terms.weight.value != 0) * np.arange(1, width + 1)).max(1))]
    flat, groups = terms.weight.reshape(count * width), []
    for size in np.unique(needed.clip(max=width)):
        rows = np.flatnonzero(needed.clip(max=width) == size)
        weight = flat[rows[:, None] * width + np.arange(size)]
        groups.append((rows, BondTerms(weight, *(times[rows, :size] for times in terms[1:]))))
    return groups


@dataclass(frozen=True)
class Structure:
    """Where the parameters sit in the vector. Step k of every factor's vol runs from `knots[k]` to `knots[k + 1]`.

    Where every owner has its own parameters, `knots` has a row for each.
    """

    kappa: Ints
    vols: Ints
    correlation: Ints  # -1 on the diagonal
    knots: Floats
    partial: bool = False  # whether the correlations are partial ones
    benchmarks: Floats | None = None  # tenors in years


@dataclass(frozen=True)
class Gaussian:
    vector: Shared | ByOwner
    structure: Structure

    @property
    def factors(self) -> int:
        return len(self.structure.kappa)

    def _read(self, places: Ints, owner: Ints) -> Tracked:
        return self.vector.take(
            np.broadcast_to(places, (len(owner), *places.shape)), owner.reshape(-1, *[1] * places.ndim)
        )

    def kappa(self, owner: Ints) -> Tracked:
        return self._read(self.structure.kappa, owner)

    def dynamics(self, owner: Ints) -> tuple[Tracked, Tracked, Tracked | Floats, Tracked | Floats]:
        """Mean reversions, vols, correlations, and the map from what has those vols to the factors, for each owner."""
        structure, kappa = self.structure, self.kappa(owner)
        vols, places, tenors = self._read(structure.vols, owner), structure.correlation, structure.benchmarks
        identity = np.tile(np.eye(self.factors), (len(owner), 1, 1))
        if self.factors == 1:
            return kappa, vols, identity, identity
        correlation = self._read(np.maximum(places, 0), owner) * (places >= 0) + identity
        mixing = identity if tenors is None else _benchmark_mixing(kappa, tenors=np.tile(tenors, (len(owner), 1)))
        return kappa, vols, from_partials(correlation) if structure.partial else correlation, mixing

    def knots(self, owner: Ints) -> Floats:
        knots = self.structure.knots
        return knots[owner] if knots.ndim == 2 else np.broadcast_to(knots, (len(owner), len(knots)))

    def covariance(self, time: Floats, owner: Ints, since: Floats | float = 0.0) -> Tracked:
        return covariance(*self.dynamics(owner), knots=self.knots(owner), since=since, time=time)

    def _on_terms(self, formula: Kernel, terms: BondTerms, time: Floats, owner: Ints) -> Tracked:
        def run(terms: BondTerms, time: Floats, owner: Ints) -> Tracked:
            dates = {"time": time, "start": terms.start, "end": terms.end, "payment": terms.payment}
            return formula(terms.weight, self.kappa(owner), self.covariance(time, owner), **dates)

        if self.factors == 1 or not len(time):  # with one factor, padding costs less than a second call
            return run(terms, time, owner)
        groups = _by_width(terms)
        values = concatenate([run(narrow, time[rows], owner[rows]) for rows, narrow in groups])
        return values.sum_by(np.concatenate([rows for rows, _ in groups]), len(time))

    def option_value(self, terms: BondTerms, time: Floats, owner: Ints) -> Tracked:
        """European options into swaps or bonds."""
        return self._on_terms(_option_value, terms, time, owner)

    def swaption_time_value(self, swaptions: SwapOptions, warnings: WarningLog) -> Tracked:
        return self.option_value(swaptions.out_of_the_money, swaptions.options.time, swaptions.owner)

    def frozen_variance(self, terms: BondTerms, time: Floats, owner: Ints) -> Tracked:
        """The variance of each row's value at `time`, with its slope in the factors frozen on today's curve."""
        return self._on_terms(_frozen_variance, terms, time, owner)

    def spread_time_value(self, spreads: SpreadOptions, warnings: WarningLog) -> Tracked:
        variance = self.frozen_variance(spreads.terms, spreads.time, spreads.owner)
        return bachelier_time_value(spreads.offset * 0.0, spreads.offset, variance)

    def growth_convexity(self, windows: Windows, paid: Floats, owner: Ints) -> tuple[Tracked, Tracked]:
        """Of each log growth, for a payment at `paid`: its convexity, and its variance."""
        moments = _growth_moments(*self.dynamics(owner), knots=self.knots(owner), paid=paid, **_times(windows))
        mean, variance = moments[:, 0] * windows.scale, moments[:, 1] * windows.scale**2
        return mean + variance * (windows.curvature / 2), variance

    def caplet_time_value(self, index: Index, caplets: Caplets, warnings: WarningLog) -> Tracked:
        """A compounded rate's growth is lognormal, as in an option on a zero-coupon bond. An average is normal."""
        windows, owner = caplets.windows, caplets.owner
        variance = _growth_variance(*self.dynamics(owner), knots=self.knots(owner), **_times(windows))
        variance = variance * windows.scale**2
        forward, strike = (rate * caplets.basis + 1.0 for rate in caplets.options[:2])
        value = black_time_value(forward, strike, variance)
        if not windows.compounds.all():
            slope = caplets.slope * caplets.basis
            normal = bachelier_time_value(forward, strike, variance * slope * slope)
            value = value * windows.compounds + normal * ~windows.compounds
        return value / caplets.basis


class RoughGaussian(Gaussian):
    """Takes a swap's value to be normal. It guides a fit at a fraction of the quadrature's cost."""

    def swaption_time_value(self, swaptions: SwapOptions, warnings: WarningLog) -> Tracked:
        forward, strike, time = swaptions.options
        variance = self.frozen_variance(swaptions.out_of_the_money, time, swaptions.owner)
        return bachelier_time_value(forward, strike, variance)
