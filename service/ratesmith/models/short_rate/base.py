"""One-factor short-rate models that are not Gaussian. Every option is valued on their grid."""

import numpy as np

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.recurrences import Recurrence
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.caplets import Caplets
from ratesmith.cashflows.swap_rates import BondTerms, SwapOptions
from ratesmith.conventions.indices import Index
from ratesmith.warning_log import WarningLog


class ShortRateModel:
    """`step(hold, payoff, link)` is the value of holding on at the date before; today's is at the middle node."""

    nodes: int
    step: Recurrence

    def on_grid(self, terms: BondTerms, time: Floats, owner: Ints, previous: Ints) -> tuple[Tracked, Tracked]:
        """Each row's payoff and link. `previous` is the row of the date before, or its own for a right's first."""
        raise NotImplementedError

    def unit_values(self, time: Floats, owner: Ints) -> Floats:
        """What a payoff of 1 on every node is worth today."""
        raise NotImplementedError

    def overnight_stretch(self, caplets: Caplets, delay: Floats) -> Tracked:
        """By how much a period's growth moves more than that of one which starts `delay` years later."""
        raise NotImplementedError

    def option_value(self, terms: BondTerms, time: Floats, owner: Ints) -> Tracked:
        payoffs, links = self.on_grid(terms, time, owner, np.arange(len(time)))
        nothing_held, is_chained = np.zeros((len(time), self.nodes)), np.zeros(len(time), dtype=bool)
        return self.step(nothing_held, payoffs, links, continues=is_chained)[:, self.nodes // 2]

    def swaption_time_value(self, swaptions: SwapOptions, warnings: WarningLog) -> Tracked:
        return self.option_value(swaptions.out_of_the_money, swaptions.options.time, swaptions.owner)

    def caplet_time_value(self, index: Index, caplets: Caplets, warnings: WarningLog) -> Tracked:
        """An overnight rate is taken for a term rate that fixes when it has gained the same variance."""
        (forward, strike, _), windows = caplets.options, caplets.windows
        time, accrues = windows.equivalent_time, windows.lead > 0
        detail = "an overnight rate is priced like a term rate with the same variance"
        warnings.add_where(accrues, caplets.owner, "approximation", detail)
        delay = np.where(accrues, time - windows.start, 0)
        times = np.column_stack([windows.start + delay, windows.end + delay])
        growth = forward + 1 / caplets.basis
        stretch = self.overnight_stretch(caplets, delay) * (caplets.slope / growth) * windows.scale * accrues + ~accrues
        offset = (strike - forward) / stretch
        weights = growth.broadcast(2) * np.array([1.0, -1.0]) - offset.broadcast(2) * np.array([0.0, 1.0])
        terms = BondTerms(weights * np.where(offset.value >= 0, 1.0, -1.0)[:, None], times, times, times)
        return self.option_value(terms, time, caplets.owner) * stretch


def reversion_stretch(kappa: Tracked, caplets: Caplets, delay: Floats) -> Tracked:
    """The variance from before the period has had that much less time to revert."""
    windows = caplets.windows
    return kappa * (delay * windows.start / np.maximum(windows.equivalent_time, 1e-12)) + 1.0
