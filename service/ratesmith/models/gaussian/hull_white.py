"""The schema of the one-factor Gaussian model, dr = (theta(t) - kappa r) dt + sigma(t) dW. Hull and White (1990).

It is priced as the case of one factor in `dynamics.py`, where theta never appears.
"""

from typing import ClassVar, Literal

from pydantic import Field

from ratesmith.arrays import ints
from ratesmith.market.market import Market
from ratesmith.models.base import Bounds, FittedSpec, ParameterLayout, Targets
from ratesmith.models.gaussian.dynamics import Gaussian
from ratesmith.models.gaussian.factors import FactorParameter, GaussianFactor, GaussianLayout
from ratesmith.schema import example

DEFAULT_MEAN_REVERSION = 0.03


class HullWhite(GaussianFactor, FittedSpec):
    """dr = (theta(t) - mean_reversion r) dt + volatility(t) dW, with theta fitted to the discount curve.

    The mean reversion is 0.03 unless given. Without a volatility, one step per expiry is calibrated.
    """

    model_config = example({"type": "hull_white", "mean_reversion": 0.03, "volatility": 0.007})
    family: ClassVar[str] = "gaussian"

    type: Literal["hull_white"]
    calibrate: list[FactorParameter] | None = Field(default=None, max_length=3)
    """More parameters to fit, starting from their given values. `volatility` fits a constant one."""
    bounds: dict[FactorParameter, Bounds] | None = None
    """[lower, upper] for what is fitted. By default [-0.1, 3] for the mean reversion and [0.00001, 1] for vols."""

    @property
    def needs_fit(self) -> bool:
        return bool(self.calibrate) or not self.has_volatility

    @property
    def kappa(self) -> float:
        """The mean reversion that is held, or that a fit starts from."""
        return DEFAULT_MEAN_REVERSION if self.mean_reversion is None else self.mean_reversion

    def layout(self, market: Market, targets: Targets | None) -> ParameterLayout:
        fitted = self.with_steps(self.calibrate) if targets else []
        made = GaussianLayout(market, targets, self.bounds or {}, squared=True)
        made.add_factor(self, "", self.kappa, fitted)
        structure = made.structure(ints([[-1]]))
        return ParameterLayout(
            made.parameters,
            lambda vector: Gaussian(vector, structure),
            lambda values: {"type": self.type, **made.describe(values)[0]},
            made.penalties,
        )
