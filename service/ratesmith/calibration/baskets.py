"""Calibration instruments. Each is its own owner, and is compared in normal vol."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from ratesmith.arrays import Floats, Ints, extreme, ints
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.cashflows.caplets import Caplets
from ratesmith.cashflows.swap_rates import SpreadOptions, Swaps
from ratesmith.conventions.dates import iso
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Options, Strips, Vols, implied_normal_vol
from ratesmith.market.market import Market
from ratesmith.market.standard_swaps import payer_swaps, swap_at
from ratesmith.market.view import CurveView
from ratesmith.warning_log import WarningLog

# Further out, a price says nothing of the vol. The strike is drawn in, and keeps the vol of the real one.
_FURTHEST_DEVIATIONS = 6.0


class Basket(Protocol):
    index: Index
    ids: Sequence[str]
    days: Ints  # the last day whose vol matters to each instrument
    strikes: Floats
    market_vols: Tracked
    weights: Floats | float

    def model_vols(self, model: Any) -> Tracked: ...


class SwaptionBasket:
    """Europeans into `swaps` at these strikes, priced as the option that is out of the money."""

    weights: Floats | float = 1.0

    def __init__(
        self,
        ids: Sequence[str],
        index: Index,
        swaps: Swaps,
        days: Ints,
        strike: Tracked,
        vols: Tracked,
        owner: Ints,
        view: CurveView,
    ) -> None:
        self.ids, self.index, self.days, self.market_vols = ids, index, days, vols
        time, offset = view.time(days), strike - swaps.forward
        reach = vols * (_FURTHEST_DEVIATIONS * np.sqrt(time))
        far = np.abs(offset.value) > reach.value
        if far.any():
            strike = swaps.forward + offset * ~far + reach * (np.sign(offset.value) * far)
        self.strikes, self.swaptions = strike.value, swaps.options(Options(swaps.forward, strike, time), owner, view)

    def model_vols(self, model: Any) -> Tracked:
        return implied_normal_vol(model.swaption_time_value(self.swaptions, WarningLog()), self.swaptions.options)


class CapBasket:
    """Caps, or single caplets, each at its flat vol. `time_values` are the market's, per caplet."""

    weights: Floats | float = 1.0

    def __init__(
        self, ids: Sequence[str], index: Index, caplets: Caplets, cap: Ints, time_values: Tracked, today: int
    ) -> None:
        self.ids, self.index, self._caplets = ids, index, caplets
        self._strips = Strips(caplets.options, caplets.annuity, cap, len(ids))
        # An overnight caplet's step ends a third of the way in, where its variance is centred. At the period's
        # end, each step would mostly move the next caplet, and the fitted vols would zigzag.
        last_time = extreme(np.maximum, caplets.options.time, cap, len(ids), 0)
        self.days = today + ints(np.ceil(365 * last_time - 1e-6))
        self.strikes = extreme(np.maximum, caplets.options.strike.value, cap, len(ids), -np.inf)
        self._guess = Vols(constant(np.full(len(ids), 0.01)))
        self.market_vols = self._flat_vols(time_values)
        if np.isnan(self.market_vols.value).any():
            name = ids[int(np.isnan(self.market_vols.value).argmax())]
            raise RatesmithError("not_calibrated", f"{name} is too far from the money to calibrate to")
        self._guess = Vols(self.market_vols)

    def _flat_vols(self, time_values: Tracked) -> Tracked:
        target = self._strips.total(time_values)
        return self._strips.implied(target, Vols(constant(self._strips.solve(target.value, self._guess))))

    def model_vols(self, model: Any) -> Tracked:
        return self._flat_vols(model.caplet_time_value(self.index, self._caplets, WarningLog()))


class SpreadBasket:
    """Quoted options on the spread of two swap rates. They tell a model's correlation."""

    weights: Floats | float = 1.0

    def __init__(self, market: Market, index: str, quotes: Ints, first: int, view: CurveView) -> None:
        quoted, owner = market.spread_quotes(index), first + np.arange(len(quotes))
        self.ids: Sequence[str] = [quoted.ids[q] for q in quotes]
        self.index, self.days = quoted.index, quoted.expiry[quotes]
        self.market_vols, offset = quoted.quotes.take(quotes, owner), constant(quoted.offset[quotes])
        pairs = [
            swap_at(self.index, int(quoted.expiry[q]), t, quoted.discount) for q in quotes for t in quoted.tenors[q]
        ]
        swaps, time = payer_swaps(pairs, owner.repeat(2), view), view.time(self.days)
        both = swaps.options(Options(swaps.forward, swaps.forward, time.repeat(2)), owner.repeat(2), view)
        self._spreads, self._options = SpreadOptions.of(both, offset), Options(offset * 0.0, offset, time)
        self.strikes = swaps.forward.value[::2] - swaps.forward.value[1::2] + offset.value

    def model_vols(self, model: Any) -> Tracked:
        if not hasattr(model, "spread_time_value"):
            raise RatesmithError("unsupported_model", "this model cannot be fitted to spread quotes; try libor_market")
        return implied_normal_vol(model.spread_time_value(self._spreads, WarningLog()), self._options)


def dated_ids(kind: str, first: Ints, last: Ints) -> list[str]:
    return [f"{kind}/{iso(start)}x{iso(end)}" for start, end in zip(first.tolist(), last.tolist())]
