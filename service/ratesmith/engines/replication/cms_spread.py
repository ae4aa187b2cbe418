"""The distribution of a spread: two marginals and a copula, which is given or fitted to the market's spread quotes.

Limits: a fitted copula is linear in time between the quoted expiries, and flat beyond. Source: Watson (2016), 9.2.
Tests: `tests/engines/replication/test_replication.py::test_a_spread_option_agrees_with_sampling_its_copula`.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, floats, ints
from ratesmith.autodiff.tape import Shared, Tracked, concatenate, constant
from ratesmith.engines.base import CopulaParameters
from ratesmith.engines.replication.marginals import Smiles
from ratesmith.errors import RatesmithError
from ratesmith.formulas import power_gaussian_copula
from ratesmith.formulas.black_bachelier import Options, implied_normal_vol
from ratesmith.formulas.terminal_swap_rate import Marginals
from ratesmith.market.market import Market
from ratesmith.market.quote_vectors import BASIS_POINT, not_converged
from ratesmith.memo import cached_property
from ratesmith.models.smile.basic import MarketSmile
from ratesmith.numerics import least_squares
from ratesmith.products.structured.reference_rates import Sources
from ratesmith.warning_log import Notice, WarningLog

_PULL = 1e-5  # of the powers toward 1, for an expiry that has no smile
_POOR_FIT = 0.5 * BASIS_POINT


class _Fitted(NamedTuple):
    """A correlation and two powers for each quoted expiry, flat."""

    times: Floats
    parameters: Shared
    warnings: list[Notice]


def _fit(market: Market, pair: Sources, chosen: Ints, powers: list[float] | None, smiles: Smiles) -> _Fitted:
    quoted, view, owner = market.spread_quotes(pair[0].index.name), market.curves.view(), np.arange(len(chosen))
    days, offset = quoted.expiry[chosen], quoted.offset[chosen]
    paid = ints([quoted.index.spot(day) for day in days.tolist()])
    first, second = (smiles._replace(view=view).at_fixings(source, days, paid, owner) for source in pair)
    straddles = power_gaussian_copula.straddles(first, second, owner, first.mean - second.mean + offset)
    options, vols = Options(constant(0 * offset), constant(offset), view.time(days)), quoted.quotes.take(chosen, owner)
    times, node = np.unique(options.time, return_inverse=True)
    free = np.flatnonzero((np.arange(3 * len(times)) % 3 > 0) & (powers is None))

    def residuals(parameters: Shared) -> Tracked:
        value = straddles.value(parameters.take(3 * node[:, None] + np.arange(3), owner[:, None]))
        pulls = (parameters.take(free, len(owner) + np.arange(len(free))) - 1.0) * _PULL
        return concatenate([implied_normal_vol((value - np.abs(offset)) / 2, options) - vols, pulls])

    # The start, the bounds and the scale. Powers that are given are held between equal bounds.
    lowest, highest = power_gaussian_copula.CORRELATION_LIMITS
    rows = (
        [0.8, *(powers or [0.95] * 2)],
        [lowest, *(powers or [power_gaussian_copula.LEAST_POWER] * 2)],
        [highest, *(powers or [1.0] * 2)],
        [1.0] * 3,
    )
    problem = least_squares.Problem(residuals, *(np.tile(row, (1, len(times))) for row in rows))
    fit = least_squares.Fit(problem, least_squares.solve(problem))
    sizes = np.abs(fit.residuals[0, : len(owner)])
    if not np.isfinite(sizes).all():
        raise RatesmithError("not_calibrated", "no copula prices the spread quotes; give the method a correlation")
    warnings = [] if fit.converged().all() else [not_converged("the copula")]
    if sizes.max() > _POOR_FIT:
        name = quoted.ids[chosen[sizes.argmax()]]
        detail = f"the copula misses {name} by {sizes.max() / BASIS_POINT:.1f} bp of normal vol"
        warnings.append(Notice(code="poor_fit", detail=detail))
    return _Fitted(times, fit.parameters, warnings)


def _quoted(pair: Sources, smiles: Smiles) -> tuple[_Fitted, Ints]:
    """The fit for this pair, and where a row of its parameters has the correlation and this pair's two powers."""
    method, (first, second) = smiles.method, pair
    if isinstance(smiles.model, MarketSmile) and first.index == second.index:
        market = smiles.model.market
        for order in (1, -1) if market.quotes("spread_vols", first.index.name) else ():
            ordered = pair[::order]
            chosen = market.spread_quotes(first.index.name).of(*(str(source.tenor) for source in ordered))
            if len(chosen):
                powers = [1.0, 1.0] if method.copula == "gaussian" else method.powers and method.powers[::order]
                key = (first.index.name, ordered[0].tenor, ordered[1].tenor, order, method.model_dump_json())
                fitted = market.models.get(key, partial(_fit, market, ordered, chosen, powers, smiles))
                return fitted, ints([0, *[1, 2][::order]])
    detail = "a spread needs a correlation: give one in the method replication, or under the model market add"
    raise RatesmithError("missing_vols", f"{detail} spread_vols for this pair of tenors to the snapshot")


def _copula(pair: Sources, time: Floats, owner: int, smiles: Smiles) -> Tracked:
    method, warnings = smiles.method, smiles.view.warnings
    if method.correlation is not None:
        return constant(np.tile([method.correlation, *(method.powers or (1, 1))], (len(time), 1)))
    (times, parameters, of_the_fit), columns = _quoted(pair, smiles)
    for warning in of_the_fit:
        warnings.add(owner, warning["code"], warning["detail"])
    if time.max() > times[-1] + 0.1:
        warnings.add(owner, "vol_extrapolated", "the copula is held flat after the last spread quote")
    place = np.interp(time, times, np.arange(len(times)))
    before, after = (
        parameters.take(3 * ints(node)[:, None] + columns, ints([owner])) for node in (np.floor(place), np.ceil(place))
    )
    return before + (after - before) * floats(place % 1)[:, None]


class Spreads:
    """Offers what `Marginals` does to a coupon."""

    def __init__(self, pair: Sources, both: list[Marginals], days: Ints, owner: int, smiles: Smiles) -> None:
        (self._first, self._second), self._days = both, days
        self._find = partial(_copula, pair, smiles.view.time(days), owner, smiles)
        self.mean = self._first.mean - self._second.mean

    @cached_property
    def _parameters(self) -> Tracked:
        return self._find()

    def call(self, rows: Ints, strike: Tracked, warnings: WarningLog | None = None) -> Tracked:
        straddle = power_gaussian_copula.straddles(self._first, self._second, rows, strike).value(
            self._parameters[rows]
        )
        return (straddle + self.mean[rows] - strike) / 2

    def copula(self) -> CopulaParameters:
        parameters = self._parameters.value
        return CopulaParameters(self._days, correlations=parameters[:, 0], powers=parameters[:, 1:])
