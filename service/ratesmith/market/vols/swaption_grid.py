"""The expiries and tenors at which swaptions are quoted, with their forwards and at-the-money vols."""

from functools import partial

import numpy as np

from ratesmith.arrays import Floats, Ints, floats, ints
from ratesmith.autodiff.tape import Shared, Tracked, constant, share
from ratesmith.cashflows.coupons import Coupons
from ratesmith.conventions.dates import parse_tenor
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Options, Vols
from ratesmith.market.curves import Curves
from ratesmith.market.snapshot import SwaptionVols
from ratesmith.market.standard_swaps import benchmark_coupons, valued_pairs
from ratesmith.market.vols.surface import Surface
from ratesmith.memo import Memo
from ratesmith.numerics.linear_interpolation import Corners, Mesh


class SwaptionGrid(Surface):
    """A node is one expiry and tenor. `node` and `offset` have an element per quote."""

    def __init__(self, spec: SwaptionVols, curves: Curves) -> None:
        super().__init__(spec, curves)
        self.spec = spec
        nodes: dict[tuple[str, str], int] = {}
        self.node = ints([nodes.setdefault((quote.expiry, quote.tenor), len(nodes)) for quote in spec.quotes])
        self.offset = floats([quote.strike_offset for quote in spec.quotes])
        self.labels = list(nodes)
        self.expiry = ints([self.index.calendar.settle(expiry, curves.today) for expiry, _ in nodes])
        self.time = curves.view().time(self.expiry)
        self.tenor = floats([parse_tenor(tenor).years for _, tenor in nodes])
        self._check_distinct()
        self._atm_quotes = (self.offset == 0).nonzero()[0]
        if not len(self._atm_quotes):
            raise RatesmithError("invalid_terms", f"the {spec.index} swaption vols need a quote at the money")
        self._atm_mesh = self.mesh(self.node[self._atm_quotes])
        self._atm_quote_of = np.full(len(nodes), -1)
        self._atm_quote_of[self.node[self._atm_quotes]] = self._atm_quotes
        self.smile_nodes = np.unique(self.node[self.offset != 0])
        self._coupons: Memo[Coupons] = Memo(2)  # of the swaps of all nodes, and of those with a smile

    def _forget(self) -> None:
        self._forwards: Memo[Shared] = Memo(2)

    def _check_distinct(self) -> None:
        seen: dict[tuple[float, float], int] = {}
        first_quote = np.unique(self.node, return_index=True)[1]
        twins = [(seen.setdefault(key, q), q) for q, key in zip(first_quote, zip(self.time, self.tenor))]
        order = np.lexsort((self.offset, self.node))
        repeats = (np.diff(self.node[order]) == 0) & (np.diff(self.offset[order]) == 0)
        for first, second in [*twins, *zip(order[:-1][repeats], order[1:][repeats])]:
            if first != second:
                ids = self.ids
                detail = f"{ids[first]} and {ids[second]} share an expiry and a tenor; keep one spelling"
                raise RatesmithError("duplicate_node", detail, f"/quotes/{second}")
        if (self.time <= 0).any():
            name = self.ids[first_quote[self.time.argmin()]]
            raise RatesmithError("expired_quote", f"{name} rolls back to the market date; remove it")

    def mesh(self, nodes: Ints) -> Mesh:
        return Mesh(self.time[nodes], self.tenor[nodes])

    def name(self, node: int) -> str:
        return "x".join(self.labels[node])

    def vols(self, value: Tracked) -> Vols:
        return Vols(value, self.spec.unit, self.spec.shift)

    def atm(self, time: Floats, tenor: Tracked, owner: Ints) -> tuple[Tracked, Corners]:
        corners = self._atm_mesh.corners(time, tenor)
        return corners.blend(self.quotes.take(self._atm_quotes[corners.points], owner)), corners

    def atm_at(self, nodes: Ints, owner: Ints) -> Tracked:
        if (quoted := self._atm_quote_of[nodes]).min(initial=0) >= 0:
            return self.quotes.take(quoted, owner)
        return self.atm(self.time[nodes], constant(self.tenor[nodes]), owner)[0]

    @property
    def forwards(self) -> Shared:
        """Of each node's swap."""
        return self._swap_rates(np.arange(len(self.labels)))

    @property
    def smile_forwards(self) -> Shared:
        """Of the `smile_nodes` alone, which is all that a trade reads."""
        return self._swap_rates(self.smile_nodes)

    def _swap_rates(self, nodes: Ints) -> Shared:
        def valued() -> Shared:
            view, expiry, tenors = self.curves.view(), self.expiry[nodes], [self.labels[n][1] for n in nodes.tolist()]
            laid_out = partial(benchmark_coupons, self.curves, self.index, expiry, tenors, view)
            swaps = valued_pairs(self._coupons.get(len(nodes), laid_out), len(nodes), view)
            return share(view.scenarios.columns(swaps.forward))

        return self._forwards.get(len(nodes), valued)

    def options(self, quotes: Ints, owner: Ints) -> Options:
        forward = self.forwards.take(self.node[quotes], owner)
        return Options(forward, forward + self.offset[quotes], self.time[self.node[quotes]])
