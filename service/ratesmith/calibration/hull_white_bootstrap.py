"""Fits Hull-White to each of many rights' own co-terminals at once, and in every scenario of a stack.

With the mean reversion held, a co-terminal's price depends on the vols only through the state's variance y at its
expiry. So each y is the root of its own equation, and the vol between two expiries follows:

    volatility^2 = (y_i - y_(i-1) exp(-2 kappa dt)) 2 kappa / (1 - exp(-2 kappa dt))

That is the exact solution of the least squares in `fitting.py`, unless a vol leaves its bounds: such a fit is left to
that. This one takes less time than a look in the store, and is not cached.
Tests: `tests/calibration/test_hull_white_bootstrap.py`, against that fit.
"""

from collections.abc import Sequence
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, bucket, ints
from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.ops import hstack, where
from ratesmith.autodiff.tape import ByOwner, Node, Tracked, constant
from ratesmith.calibration.baskets import SwaptionBasket, dated_ids
from ratesmith.calibration.coterminals import coterminal_dates, level_vols
from ratesmith.calibration.fitting import CalibrationPlan, FitReport, option_fits
from ratesmith.conventions.dates import LAST_DAY, iso
from ratesmith.counters import SOLVES
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Vols
from ratesmith.market.market import Market
from ratesmith.market.quote_vectors import BASIS_POINT
from ratesmith.market.view import CurveView
from ratesmith.models.gaussian.dynamics import STEP_BUCKETS, Gaussian, Structure, implied_variance
from ratesmith.models.gaussian.factors import NEVER, VOLATILITY_BOUNDS
from ratesmith.models.gaussian.hull_white import HullWhite
from ratesmith.numerics.functions import decay_integral
from ratesmith.numerics.least_squares import EXACT
from ratesmith.products.parts import ExerciseRight
from ratesmith.products.underlyings import underlyings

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


class BootstrappedModels:
    """A model for each owner: a right, or on a stack a right in a scenario. Only those that are `solved` may be used.

    A fit is on its owner's own tape, so risk passes through it with no Jacobian. Its warnings are the view's.
    """

    last_day, is_fitted = LAST_DAY, True

    def __init__(self, plan: CalibrationPlan, rights: Sequence[ExerciseRight], market: Market, view: CurveView) -> None:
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

        squares, self._residuals = self._squared_vols()
        lowest, highest = np.square(VOLATILITY_BOUNDS)
        fits = (squares.value > lowest) & (squares.value < highest) & (np.abs(self._residuals) < EXACT)
        self.solved = np.bincount(rows.owner, ~fits, owners) == 0
        SOLVES.labels("model").inc(int(self.solved.sum()))
        self._nudge = constant(np.zeros(len(squares)))  # its cotangent is the risk to each squared vol on its own
        self._squares = where(self.solved[rows.owner], squares, _STAND_IN) + self._nudge
        self.model = self._models()

    def _squared_vols(self) -> tuple[Tracked, Floats]:
        """Also each co-terminal's residual, in normal vol."""
        rows, swaptions, vols = self._rows, self._basket.swaptions, self._basket.market_vols
        kappa, value = self._kappa[rows.owner], Vols(vols).time_value(swaptions.options)
        (weight, start, end, payment), deviation = (
            swaptions.out_of_the_money.narrowed(),
            vols.value * np.sqrt(rows.time),
        )
        times = {"time": rows.time, "start": start, "end": end, "payment": payment}
        found = implied_variance(weight, kappa, value, normal_deviation=deviation, **times)

        variance, follows = found[:, 0], rows.previous < np.arange(len(rows.time))
        step = rows.time - rows.time[rows.previous] * follows
        squares = _step_variance(variance, variance[rows.previous] * follows, kappa, step=step)
        moneyness = (swaptions.options.strike.value - swaptions.options.forward.value) / deviation
        vega = np.sqrt(rows.time / (2 * np.pi)) * np.exp(-(moneyness**2) / 2)
        return squares, np.expm1(found.value[:, 1]) * value.value / vega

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
