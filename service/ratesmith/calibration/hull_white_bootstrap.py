"""Fits Hull-White to each of many rights' own co-terminals at once, and in every scenario of a stack.

With the mean reversion held, a co-terminal's price depends on the vols only through the state's variance y at its
expiry. So each y is the root of its own equation, and the vol between two expiries follows:

    volatility^2 = (y_i - y_(i-1) exp(-2 kappa dt)) 2 kappa / (1 - exp(-2 kappa dt))

That is the exact solution of the least squares in `fitting.py`, unless a vol leaves its bounds. The lower bound
says that (y - the least y) exp(2 kappa t) never falls, which an isotonic regression meets. That gives values alone, so
any other fit on a bound is left to `fitting.py`. This one takes less time than a look in the store, and is not cached.
Tests: `tests/calibration/test_hull_white_bootstrap.py`, against that fit.
"""

from collections.abc import Sequence
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from scipy.special import exprel

from ratesmith.arrays import Floats, Ints, bucket, ints
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.ops import hstack, maximum, where
from ratesmith.autodiff.tape import ByOwner, Node, Tracked, constant
from ratesmith.calibration.baskets import SwaptionBasket, dated_ids
from ratesmith.calibration.coterminals import coterminal_dates, level_vols
from ratesmith.calibration.fitting import CalibrationPlan, FitReport, option_fits
from ratesmith.cashflows.swap_rates import BondTerms
from ratesmith.conventions.dates import LAST_DAY, iso
from ratesmith.counters import SOLVES
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Options, Vols
from ratesmith.market.market import Market
from ratesmith.market.quote_vectors import BASIS_POINT
from ratesmith.market.view import CurveView
from ratesmith.models.gaussian.dynamics import STEP_BUCKETS, Gaussian, Structure
from ratesmith.models.gaussian.factors import NEVER, VOLATILITY_BOUNDS
from ratesmith.models.gaussian.hull_white import HullWhite
from ratesmith.models.gaussian.implied_variance import implied_variance, variance_found
from ratesmith.numerics.functions import decay_integral
from ratesmith.numerics.isotonic import rising_image
from ratesmith.numerics.least_squares import EXACT
from ratesmith.products.parts import ExerciseRight
from ratesmith.products.underlyings import underlyings

_LOWEST, _HIGHEST = np.square(VOLATILITY_BOUNDS)
_STAND_IN = 1e-4  # a squared vol for the owners that are not solved, whose values nobody reads


class _CoterminalsOnly:
    """A `BasketBuilder` that tells the right, if that is what a part is fitted to."""

    def coterminals(self, right: ExerciseRight) -> ExerciseRight | None:
        return right

    def caplets(self, strip: object) -> None:
        return None

    def coupon_options(self, part: object) -> None:
        return None


def bootstrapped_right(plan: CalibrationPlan, market: Market) -> ExerciseRight | None:
    """The right whose co-terminals the plan fits, if `BootstrappedModels` can do that."""
    spec = plan.spec
    if plan.part is None or plan.covers_coupons or plan.always_report or not isinstance(spec, HullWhite):
        return None
    if spec.has_volatility or spec.calibrate or spec.bounds or plan.part.fitted_part(market) is None:
        return None
    right = plan.part.basket(_CoterminalsOnly())
    return right if right is not None and right.is_level else None


@kernel((32, 512))
def _step_variance(variance: jax.Array, earlier: jax.Array, kappa: jax.Array, *, step: jax.Array) -> jax.Array:
    """The squared vol, as above.

    variance, earlier  ()  y at the step's end and at its start
    kappa, step        ()  per year, and years
    """
    return (variance - earlier * jnp.exp(-2 * kappa * step)) / decay_integral(2 * kappa, step)


def _variances(terms: BondTerms, kappa: Tracked, options: Options, vols: Tracked) -> tuple[Tracked, Floats]:
    """The y that prices each co-terminal at its normal vol; and the residual, in that vol."""
    value, deviation = Vols(vols).time_value(options), vols.value * np.sqrt(options.time)
    times = {"time": options.time, "start": terms.start, "end": terms.end, "payment": terms.payment}
    found = implied_variance(terms.weight, kappa, value, normal_deviation=deviation, **times).value
    variance = variance_found.recorded(found[:, 0], terms.weight, kappa, value, found=found[:, 0], **times)
    moneyness = (options.strike.value - options.forward.value) / deviation
    vega = np.sqrt(options.time / (2 * np.pi)) * np.exp(-(moneyness**2) / 2)
    return variance, np.expm1(found[:, 1]) * value.value / vega


class BootstrappedModels:
    """A model for each owner: a right, or on a stack a right in a scenario. Only those that are `solved` may be used.

    A fit is on its owner's own tape, so risk passes through it with no Jacobian. Its warnings are the view's.
    With `values_only`, a vol may rest on its lower bound, and neither risk nor a report may be taken.
    """

    last_day, is_fitted = LAST_DAY, True

    def __init__(
        self, plan: CalibrationPlan, rights: Sequence[ExerciseRight], market: Market, view: CurveView, values_only: bool
    ) -> None:
        assert isinstance(plan.spec, HullWhite)
        self._mean_reversion, owners = plan.spec.kappa, len(rights) * view.scenarios.count
        self._rows = rows = underlyings(rights, [coterminal_dates(right, view.today) for right in rights], view)
        self._counts = np.bincount(rows.owner, minlength=owners)
        if not self._counts.all() or not (rows.swaps.annuity.value > 0).all():
            raise RatesmithError("not_calibrated", "an exercise delivers no swap to fit a vol to")
        vols = level_vols(rights, rows, market, view)
        self._basket = SwaptionBasket(
            (), rights[0].index, rows.swaps, rows.days, rows.swaps.strike, vols, rows.owner, view
        )
        self._kappa = constant(np.full(owners, self._mean_reversion))

        terms = self._basket.swaptions.out_of_the_money.narrowed()
        variance, self._residuals = _variances(terms, self._kappa[rows.owner], self._basket.swaptions.options, vols)
        squares = self._squared_vols(variance)
        fits = squares.value > _LOWEST
        if values_only and not fits.all():
            squares = maximum(self._squared_vols(constant(self._attainable(terms, variance.value))), _LOWEST)
            fits = np.isfinite(squares.value)
        fits &= (squares.value < _HIGHEST) & (np.abs(self._residuals) < EXACT)
        self.solved = np.bincount(rows.owner, ~fits, owners) == 0
        SOLVES.labels("model").inc(int(self.solved.sum()))
        self._nudge = constant(np.zeros(len(squares)))  # its cotangent is the risk to each squared vol on its own
        self._squares = where(self.solved[rows.owner], squares, _STAND_IN) + self._nudge
        self.model = self._models()

    def _squared_vols(self, variance: Tracked) -> Tracked:
        rows = self._rows
        follows = rows.previous < np.arange(len(rows.time))
        step = rows.time - rows.time[rows.previous] * follows
        return _step_variance(variance, variance[rows.previous] * follows, self._kappa[rows.owner], step=step)

    def _attainable(self, terms: BondTerms, variance: Floats) -> Floats:
        """The y whose vols are nearest to the market's, with no vol of the model below its bound."""
        order, kappa = self._rows.owner.argsort(kind="stable"), self._mean_reversion
        time, vols = self._rows.time[order], self._basket.market_vols.value[order]
        least, growth = _LOWEST * time * exprel(-2 * kappa * time), np.exp(2 * kappa * time)

        def excess(places: Ints, vols: Floats) -> Floats:
            rows = order[places]
            own = BondTerms(terms.weight[rows], terms.start[rows], terms.end[rows], terms.payment[rows])
            options = self._basket.swaptions.options.take(rows)
            found, residuals = _variances(own, constant(np.full(len(rows), kappa)), options, constant(vols))
            return np.where(np.abs(residuals) < EXACT, found.value - least[places], np.nan) * growth[places]

        at_the_market, slopes = (variance[order] - least) * growth, 2 * variance[order] * growth / vols
        fitted = rising_image(excess, vols, at_the_market, slopes, self._rows.owner[order])
        return (fitted / growth + least)[order.argsort()]

    def _models(self) -> Gaussian:
        """Each owner's parameters are its mean reversion and its steps, of which the last one is repeated."""
        counts, steps = self._counts[:, None], np.arange(bucket(self._counts.max(), STEP_BUCKETS, "volatility steps"))
        firsts = (self._counts.cumsum() - self._counts)[:, None]
        row = self._rows.owner.argsort(kind="stable")[firsts + np.minimum(steps, counts - 1)]
        knots = np.hstack([0.0 * counts, np.where(steps < counts - 1, self._rows.time[row], NEVER)])
        parameters = hstack([self._kappa.reshape(-1, 1), self._squares[row]])
        return Gaussian(ByOwner(parameters), Structure(ints([0]), 1 + steps[None], ints([[-1]]), knots))

    def _rows_of(self, owner: int) -> slice:
        return slice(*self._rows.owner.searchsorted([owner, owner + 1]).tolist())

    def report(self, owner: int) -> FitReport:
        """On a lone market."""
        own, basket = self._rows_of(owner), self._basket
        days, vols = basket.days[own], np.sqrt(self._squares.value[own])
        steps = [{"until": iso(day), "value": vol} for day, vol in zip(days.tolist(), vols.tolist())]
        fields: dict[str, Any] = {
            "type": "hull_white",
            "mean_reversion": self._mean_reversion,
            "volatility_steps": steps,
        }
        ids = dated_ids("swaption", days, self._rows.swaps.end[own])
        fits = option_fits(ids, days, basket.strikes[own], basket.market_vols.value[own], self._residuals[own])
        return FitReport(fields, fits, [])

    def risk(self, cotangents: dict[Node, Floats]) -> tuple[list[str], Floats] | None:
        """As `CalibratedModel.risk`, and always with a row for each right."""
        if self._nudge not in cotangents or self._rows.scenarios.is_stack:
            return None
        days, column = np.unique(self._rows.days, return_inverse=True)
        risk = np.zeros((len(self._kappa), 1 + len(days)))
        risk[:, 0] = cotangents[self._kappa]
        risk[self._rows.owner, 1 + column] = cotangents[self._nudge] * 2 * np.sqrt(self._squares.value)
        return ["mean_reversion", *(f"volatility_steps/{iso(day)}" for day in days.tolist())], risk * BASIS_POINT
