"""Rights with one exercise date, by Fourier inversion of a sum of bonds whose weights are frozen.

Prices: European swaptions and bond options under the Trolle-Schwartz, quasi-Gaussian and LIBOR market models.
Limits: only an option on a zero-coupon bond under Trolle-Schwartz is exact. All else is approximate, and warns.
Tests: `tests/engines/test_every_model.py::test_simulation_agrees_with_the_closed_forms`, and
`tests/models/trolle_schwartz/test_dynamics.py::test_the_papers_prices`.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ratesmith.engines.analytic.europeans import (
    european_results,
    implied_figures,
    live_underlyings,
    on_own_payments,
    swaption_options,
)
from ratesmith.engines.base import Fourier, Priced
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import intrinsic_value
from ratesmith.market.view import CurveView
from ratesmith.models.frozen_weights import FrozenWeightsModel
from ratesmith.models.trolle_schwartz.dynamics import TrolleSchwartzModel
from ratesmith.products.parts import ExerciseRight

_APPROXIMATIONS = {
    "frozen_weights": "the swap rate's weights on its bonds are frozen at today's values",
    "stochastic_duration": "the coupons are replaced by one zero-coupon bond of the same stochastic duration",
    "normal_vol": "the swap rate is taken to be normal, which leaves out the model's smile",
}


def price_by_fourier(
    parts: Sequence[ExerciseRight], model: FrozenWeightsModel, method: Fourier, view: CurveView
) -> Priced:
    rows, formula = live_underlyings(parts, view), method.swaption_formula or "frozen_weights"
    if isinstance(model, TrolleSchwartzModel):
        model = replace(model, formula=formula)
    elif formula != "frozen_weights":
        raise RatesmithError("unsupported_model", f"only trolle_schwartz has the swaption_formula {formula}")
    is_swaption, approximate = parts[0].kind == "european", rows.time > 0
    if is_swaption and formula != "stochastic_duration":
        options, annuity = swaption_options(parts, rows, view)
        premium = model.swaption_time_value(on_own_payments(rows, options, view), view.warnings)
        value = (premium + intrinsic_value(options.forward, options.strike, rows.swaps.sign)) * annuity
        warning = _APPROXIMATIONS[formula]
    else:
        terms, by_duration = rows.swaps.bond_terms(view), formula == "stochastic_duration"
        value = model.bond_option_value(terms, rows.time, rows.owner, view.warnings)
        approximate &= np.count_nonzero(terms.weight.value, axis=1) > 2 * model.caplets_are_exact
        warning = (
            _APPROXIMATIONS[formula]
            if by_duration
            else "the bond's weights on its payments are frozen at today's values"
        )
    view.warnings.add_where(approximate, rows.owner, "approximation", warning)
    priced = european_results(parts, rows, value, implied_figures(parts, rows, value, noise=1e-9))
    used = method.model_copy(update={"swaption_formula": formula})
    for figures in priced.figures if is_swaption else ():
        figures.method = used
    return priced
