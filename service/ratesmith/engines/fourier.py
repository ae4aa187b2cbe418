"""European swaptions and bond options under the Trolle-Schwartz model. Tested against its own simulation."""

from collections.abc import Sequence

import numpy as np

from ratesmith.engines.base import Fourier, Priced
from ratesmith.engines.europeans import deliveries, european_results, implied_details, swaption_options
from ratesmith.market.view import View
from ratesmith.models.trolle_schwartz import TrolleSchwartzModel
from ratesmith.products.parts import Right
from ratesmith.vanilla.options import intrinsic_value

_DOUBTS = {
    "frozen_weights": "the swap rate's weights on its bonds are frozen at today's values",
    "stochastic_duration": "the coupons are replaced by one zero-coupon bond of the same stochastic duration",
    "normal_vol": "the swap rate is taken to be normal, which leaves out the model's smile",
}


def price_by_fourier(parts: Sequence[Right], model: TrolleSchwartzModel, method: Fourier, view: View) -> Priced:
    rows, formula = deliveries(parts, view), method.swaption_formula or "frozen_weights"
    is_swaption, doubtful = parts[0].kind == "european", rows.time > 0
    if is_swaption and formula != "stochastic_duration":
        options, annuity = swaption_options(parts, rows, view)
        swaptions = rows.swaps.options(options, rows.owner, view)
        premium = model.swaption_time_value(swaptions, view.notes, normal=formula == "normal_vol")
        value = (premium + intrinsic_value(options.forward, options.strike, rows.swaps.sign)) * annuity
        doubt = _DOUBTS[formula]
    else:
        terms, by_duration = rows.swaps.bond_terms(view), formula == "stochastic_duration"
        value = model.bond_option_value(terms, rows.time, rows.owner, view.notes, by_duration)
        doubtful &= np.count_nonzero(terms.weight.value, axis=1) > 2
        doubt = _DOUBTS[formula] if by_duration else "the bond's weights on its payments are frozen at today's values"
    view.notes.add_where(doubtful, rows.owner, "approximation", doubt)
    priced = european_results(parts, rows, value, implied_details(parts, rows, value, noise=1e-9))
    for details in priced.details if is_swaption else ():
        details["method"] = {"type": method.type, "swaption_formula": formula}
    return priced
