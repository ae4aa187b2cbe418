"""The Trolle-Schwartz model with numbers for its parameters, and its options by Fourier inversion.

Sources: Trolle and Schwartz (2009), as set out in Schumann (2016), chapter 2. The factors are those of `humped.py`.
Caplets and options on zero-coupon bonds are exact. The rest freezes each bond's weight at today's value.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.view import View
from ratesmith.models.gaussian import exercise_value
from ratesmith.models.humped import WEIGHTS, Hump, waits
from ratesmith.models.own_curve import OwnCurveView
from ratesmith.numerics.arrays import Floats, Ints, expand
from ratesmith.numerics.kernels import MANY_ROWS, kernel, newton
from ratesmith.numerics.riccati import PIECES, mean_variances
from ratesmith.numerics.tape import Shared, Tracked, constant
from ratesmith.vanilla import fourier
from ratesmith.vanilla.caplets import Caplets
from ratesmith.vanilla.context import Notes
from ratesmith.vanilla.options import bachelier_time_value, normal_deviation
from ratesmith.vanilla.swaps import BondTerms, SwapOptions

PARAMETERS, PAPER_STATES = len(Hump._fields), 7

_WITHIN_PERIOD = 4  # pieces for the time in which an overnight rate accrues
_DEVIATIONS = 12.0  # further out, the Gaussian skew is that of this strike


def edges_before(expiry: Floats, count: int = PIECES) -> Floats:
    """Times before each expiry. They start close together, where a fast factor's loading changes most.

    Pieces come in equal pairs, as the extrapolation in `riccati.py` wants.
    """
    coarse = np.expm1(np.log1p(expiry / 2)[:, None] * np.linspace(0, 1, count // 2 + 1)) * 2
    edges = coarse.repeat(2, axis=1)
    return (edges[:, 1:] + edges[:, :-1]) / 2


@kernel(fourier.ROWS)
def _caplet_pieces(parameters: jax.Array, *, edges: jax.Array, start: jax.Array, end: jax.Array) -> jax.Array:
    """The period's `start` and `end` count from the fixing. Its growth moves like P(t, start) / P(t, end)."""
    hump, wait = Hump(*parameters), waits(edges)
    numeraire = hump.bond_vol(wait + end)
    return hump.pieces(edges, numeraire - hump.bond_vol(jnp.maximum(wait + start, 0)), numeraire)


@kernel(fourier.ROWS)
def _term_moments(parameters: jax.Array, *, start: jax.Array, end: jax.Array, payment: jax.Array) -> jax.Array:
    hump = Hump(*parameters)
    return hump.moments(start) - hump.moments(end) + hump.moments(payment)


@kernel(fourier.ROWS)
def _weighted(moments: jax.Array, weight: jax.Array) -> jax.Array:
    return (moments * weight).sum(1)


@kernel(fourier.ROWS)
def _rate_pieces(parameters: jax.Array, rate: jax.Array, numeraire: jax.Array, *, edges: jax.Array) -> jax.Array:
    return Hump(*parameters).rate_pieces(edges, rate, numeraire)


@kernel(fourier.ROWS)
def _covariances(
    parameters: jax.Array, pieces: jax.Array, rate: jax.Array, moments: jax.Array, *, edges: jax.Array
) -> jax.Array:
    """Of each term's log with the rate, and last of the rate with itself, with v at its mean."""
    hump = Hump(*parameters)
    shapes = hump.shapes(waits(edges))
    loading = rate[0] * shapes[0] + rate[1] * shapes[1]
    with_states = (shapes * loading) @ WEIGHTS @ (jnp.diff(edges) * mean_variances(pieces, hump.v0))
    return jnp.append(with_states @ moments, with_states @ rate)


@kernel(fourier.ROWS)
def _skew_factor(weight: jax.Array, annuity: jax.Array, covariances: jax.Array, offset: jax.Array) -> jax.Array:
    """The normal vol at the strike over the frozen one, in the Gaussian model that has the same mean variances.

    `weight` is a payer swap at its forward, per unit of annuity. Given the rate's frozen move, each term is taken at
    its conditional mean (Curran, 1994), which is exact for one state.
    """
    live = covariances[-1] > 1e-24
    deviation = jnp.sqrt(jnp.where(live, covariances[-1], 1e-4))
    offset = jnp.clip(offset, -_DEVIATIONS * deviation, _DEVIATIONS * deviation)
    value = exercise_value(jnp.where(offset >= 0, 1, -1) * (weight - offset * annuity), covariances[:-1] / deviation)
    priced = live & (value > 1e-100)
    implied = normal_deviation.function(jnp.where(priced, value, deviation), jnp.zeros(()), offset)
    return jnp.where(priced, implied / deviation, 1.0)


@kernel((48,))
def _duration(parameters: jax.Array, bond: jax.Array, *, expiry: jax.Array, longest: jax.Array) -> jax.Array:
    """The life at the expiry of the zero-coupon bond that today is as volatile as `bond`; NaN if there is none."""

    def variance(moments: Callable[[Hump, jax.Array], jax.Array]) -> jax.Array:
        def one(row: jax.Array, own: jax.Array) -> jax.Array:
            hump = Hump(*row)
            return hump.v0 * (hump.bond_vol(expiry) + moments(hump, own) @ hump.shapes(expiry)) ** 2

        return jax.vmap(one)(parameters, bond).sum() + 1e-30

    def gap(life: jax.Array) -> jax.Array:
        return jnp.log(variance(lambda hump, _: hump.moments(life)) / variance(lambda _, own: own))

    life = newton(gap, longest / 2, steps=12, reach=5.0)
    slope = jax.lax.stop_gradient(jax.grad(gap)(life))
    return jnp.where((jnp.abs(gap(life)) < 1e-12) & (jnp.abs(slope) > 1e-9), life, jnp.nan)


@kernel(fourier.ROWS)
def _moments(parameters: jax.Array, life: jax.Array) -> jax.Array:
    return Hump(*parameters).moments(life)


@kernel(MANY_ROWS)
def _log_bond(parameters: jax.Array, state: jax.Array, *, life: jax.Array) -> jax.Array:
    hump = Hump(*parameters)
    return hump.curve_loadings(life) @ hump.curve_state(state)


class _Factors(NamedTuple):
    """A row for each factor of each option."""

    parameters: Tracked
    option: Ints

    def drivers(self, pieces: Tracked) -> fourier.Drivers:
        return fourier.Drivers(pieces, self.parameters[:, Hump._fields.index("v0")], self.option)

    def moments(self, terms: BondTerms, time: Floats) -> Tracked:
        start, end, payment = ((maturity - time[:, None])[self.option] for maturity in terms[1:])
        return _term_moments(self.parameters, start=start, end=end, payment=payment)

    def summed(self, moments: Tracked, weight: Tracked) -> Tracked:
        return _weighted(moments, weight[self.option])


@dataclass(frozen=True)
class TrolleSchwartzModel:
    """The vector holds each factor's `Hump`. With its own curve, each one's state and the long rate follow."""

    vector: Shared
    factors: int
    discount_of: Callable[[int], int]

    def read(self, owner: Ints, first: int = 0, size: int = PARAMETERS) -> _Factors:
        option, factor = expand(np.full(len(owner), self.factors))
        return _Factors(self.vector.take(first + size * factor[:, None] + np.arange(size), owner[option, None]), option)

    def _log_discounts(self, time: Floats, owner: Ints) -> Tracked:
        (parameters, row), state = self.read(owner), self.read(owner, PARAMETERS * self.factors, PAPER_STATES)[0]
        long_rate = self.vector.take(np.full(len(time), len(self.vector) - 1), owner)
        return _log_bond(parameters, state, life=time[row]).sum_by(row, len(time)) - long_rate * time

    def own_view(self, view: View) -> View:
        return OwnCurveView.over(view, self._log_discounts, self.discount_of)

    def caplet_time_value(self, index: Index, caplets: Caplets, notes: Notes) -> Tracked:
        fixing, rows = np.maximum(caplets.fixing, 0), self.read(caplets.owner)
        accruing = (caplets.fixing - caplets.start).clip(0, fixing)[:, None]
        overnight = np.hstack(
            [
                accruing * np.arange(_WITHIN_PERIOD) / _WITHIN_PERIOD,
                accruing + edges_before(fixing - accruing[:, 0], PIECES - _WITHIN_PERIOD),
            ]
        )
        edges = np.where(accruing > 0, overnight, edges_before(fixing))
        start, end = ((day - fixing)[rows.option] for day in (caplets.start, caplets.end))
        pieces = _caplet_pieces(rows.parameters, edges=edges[rows.option], start=start, end=end)
        forward, strike, _ = caplets.options
        growth = (forward * caplets.basis + 1.0) / caplets.basis
        lognormal = constant(np.ones(len(fixing)))
        unit = fourier.time_value(rows.drivers(pieces), (strike - forward) / growth, lognormal, caplets.owner, notes)
        return unit * growth

    def swaption_time_value(self, swaptions: SwapOptions, notes: Notes, normal: bool = False) -> Tracked:
        """The swap rate has frozen weights, under the annuity's measure. With `normal`, v is also held at its mean."""
        (forward, strike, time), terms, owner = swaptions.options, swaptions.terms, swaptions.owner
        rows, count = self.read(owner), len(owner)
        moments, edges = rows.moments(terms, time), edges_before(time)[rows.option]
        rate = rows.summed(moments, terms.weight)
        pieces = _rate_pieces(rows.parameters, rate, rows.summed(moments, swaptions.annuity), edges=edges)
        if normal:
            return bachelier_time_value(forward, strike, rows.drivers(pieces).variance(count))
        # Freezing loses the skew that even a Gaussian model has. Stretching the rate's moves puts it back.
        covariances = _covariances(rows.parameters, pieces, rate, moments, edges=edges).sum_by(rows.option, count)
        stretch = _skew_factor(terms.weight, swaptions.annuity, covariances, strike - forward)
        offset, no_skew = (strike - forward) / stretch, constant(np.zeros(count))
        return fourier.time_value(rows.drivers(pieces), offset, no_skew, owner, notes) * stretch

    def bond_option_value(
        self, terms: BondTerms, time: Floats, owner: Ints, notes: Notes, by_duration: bool = False
    ) -> Tracked:
        """The right to a row of terms, as an exchange of its first term for the bond that the others make up.

        With `by_duration`, that bond is replaced by a zero-coupon one of the same stochastic duration (Munk, 1999).
        """
        rows, (count, width) = self.read(owner), terms.start.shape
        starts = np.where(terms.weight.value != 0, terms.start, np.inf)
        is_first = starts == starts.min(1, keepdims=True)
        weights = terms.weight * is_first, terms.weight * ~is_first
        first, rest = (weight.reshape(-1).sum_by(np.arange(count).repeat(width), count) for weight in weights)
        intrinsic = (first + rest) * (first.value + rest.value > 0)
        # Where both have one sign the outcome is certain, and any numbers will do.
        live = (first.value * rest.value < 0) & (time > 0)
        first, rest = first * live + ~live, rest * live - 1.0 * ~live
        moments = rows.moments(terms, time)
        numeraire, bond = (rows.summed(moments, w / total.spread(width)) for w, total in zip(weights, (first, rest)))
        if by_duration:
            bond = self._of_equal_duration(rows, bond, time, terms.payment.max(1) - time, live)
        pieces = _rate_pieces(rows.parameters, bond - numeraire, numeraire, edges=edges_before(time)[rows.option])
        unit = fourier.time_value(rows.drivers(pieces), -first / rest - 1.0, constant(np.ones(count)), owner, notes)
        return intrinsic + unit * rest * (np.sign(rest.value) * live)

    def _of_equal_duration(self, rows: _Factors, bond: Tracked, time: Floats, longest: Floats, live: Floats) -> Tracked:
        stacked = (own.reshape(len(time), self.factors, -1) for own in (rows.parameters, bond))
        life = _duration(*stacked, expiry=time, longest=longest)
        if np.isnan(life.value[live > 0]).any():
            detail = "today's bond vols do not tell maturities apart, so there is no stochastic duration"
            raise RatesmithError("unsupported_model", f"{detail}; use another swaption_formula")
        life = Tracked(np.nan_to_num(life.value), (life,), lambda bar, _: (bar,))
        return _moments(rows.parameters, life[rows.option])
