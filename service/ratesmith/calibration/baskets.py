"""Calibration instruments. Each is its own owner, and is compared in normal vol."""

import fnmatch
import itertools
import re
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from ratesmith.conventions.dates import iso
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.swaption_grid import payer_swaps, quoted_swaps, swap_at
from ratesmith.market.view import View
from ratesmith.models.base import MAIN_GRID, MAIN_SMILES, WHOLE_SURFACE
from ratesmith.numerics.arrays import Floats, Ints, extreme
from ratesmith.numerics.tape import Tracked, constant
from ratesmith.vanilla.caplets import Caplets
from ratesmith.vanilla.context import Notes
from ratesmith.vanilla.options import Options, Strips, Vols, implied_normal_vol
from ratesmith.vanilla.swaps import SpreadOptions, Swaps

MAX_INSTRUMENTS = 2000
# Further out, a price says nothing of the vol. The strike is drawn in, and keeps the vol of the real one.
_FURTHEST_DEVIATIONS = 6.0
_WING = 0.01  # a quote this far from the money, where less trades, has half the weight in the sum of squares
_MAIN_YEARS, _MAIN_OFFSET, _INNER = (1, 2, 5, 10), 0.0201, 0.0026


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
        view: View,
    ) -> None:
        self.ids, self.index, self.days, self.market_vols = ids, index, days, vols
        time, offset = view.time(days), strike - swaps.forward
        reach = vols * (_FURTHEST_DEVIATIONS * np.sqrt(time))
        far = np.abs(offset.value) > reach.value
        if far.any():
            strike = swaps.forward + offset * ~far + reach * (np.sign(offset.value) * far)
        self.strikes, self._swaptions = strike.value, swaps.options(Options(swaps.forward, strike, time), owner, view)

    def model_vols(self, model: Any) -> Tracked:
        return implied_normal_vol(model.swaption_time_value(self._swaptions, Notes()), self._swaptions.options)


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
        self.days = today + np.ceil(365 * extreme(np.maximum, caplets.options.time, cap, len(ids), 0) - 1e-6).astype(
            np.int64
        )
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
        return self._flat_vols(model.caplet_time_value(self.index, self._caplets, Notes()))


class SpreadBasket:
    """Quoted options on the spread of two swap rates. They tell a model's correlation."""

    weights: Floats | float = 1.0

    def __init__(self, market: Market, index: str, quotes: Ints, first: int, view: View) -> None:
        quoted, owner = market.spread_quotes(index), first + np.arange(len(quotes))
        self.ids: Sequence[str] = [quoted.quotes.ids[q] for q in quotes]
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
        return implied_normal_vol(model.spread_time_value(self._spreads, Notes()), self._options)


def spread_basket(market: Market, index: str, first: int, view: View) -> Basket:
    return SpreadBasket(market, index, np.arange(len(market.spread_quotes(index).offset)), first, view)


def quoted_baskets(market: Market, patterns: Sequence[str] | None, index: str | None, view: View) -> list[Basket]:
    """The quotes that match the patterns. Without any, an index's swaptions at the money."""
    snapshot = market.snapshot
    if patterns in (WHOLE_SURFACE, MAIN_SMILES, MAIN_GRID):
        return surface_baskets(market, index, view, patterns)
    if patterns is None:
        if index is None and len(snapshot.swaption_vols) != 1:
            detail = "the market must have exactly one set of swaption vols; otherwise choose with calibrate_to"
            raise RatesmithError("missing_vols", detail)
        name = index or snapshot.swaption_vols[0].index
        return [_swaptions(market, name, (market.swaption_cube(name).grid.offset == 0).nonzero()[0], 0, view)]

    sources = [(_swaptions, s.index, market.swaption_cube(s.index).grid.quotes.ids) for s in snapshot.swaption_vols]
    sources += [(_caps, s.index, market.cap_surface(s.index).quotes.ids) for s in snapshot.cap_vols]
    sources += [(_spreads, s.index, market.spread_quotes(s.index).quotes.ids) for s in snapshot.spread_vols]
    chosen = matching(patterns, [name for _, _, ids in sources for name in ids], "calibrate_to")
    if len(chosen) > MAX_INSTRUMENTS:
        raise RatesmithError(
            "limit_exceeded", f"calibrate_to picks {len(chosen)} quotes; the limit is {MAX_INSTRUMENTS}"
        )
    baskets: list[Basket] = []
    currencies = {market.conventions.index(index).currency} if index else set()
    for make, name, ids in sources:
        if len(quotes := np.flatnonzero([quote in chosen for quote in ids])):
            currencies.add(market.conventions.index(name).currency)
            baskets.append(make(market, name, quotes, sum(len(basket.ids) for basket in baskets), view))
    if len(currencies) > 1:
        raise RatesmithError("invalid_terms", f"a model serves one currency, not {' and '.join(sorted(currencies))}")
    return baskets


def surface_baskets(market: Market, index: str | None, view: View, which: Sequence[str]) -> list[Basket]:
    """The swaptions of the index, or else of the one quoted in its currency. Failing both, the caps.

    The main smiles are those nearest to the main expiries and tenors. The main grid has their innermost strikes too.
    """
    snapshot, currency = market.snapshot, index and market.conventions.index(index).currency

    def source(names: list[str]) -> str | None:
        near = [name for name in names if currency in (None, market.conventions.index(name).currency)]
        return index if index in near else near[0] if len(near) == 1 else None

    swaptions, caps = (source([s.index for s in sections]) for sections in (snapshot.swaption_vols, snapshot.cap_vols))
    if caps and not swaptions:
        return quoted_baskets(market, market.cap_surface(caps).quotes.ids, caps, view)
    if which == WHOLE_SURFACE or not swaptions:
        return quoted_baskets(market, None, swaptions or index, view)
    grid = market.swaption_cube(swaptions).grid
    wanted = np.log(list(itertools.product(_MAIN_YEARS, _MAIN_YEARS)))
    nodes = np.abs(np.log(np.column_stack([grid.time, grid.tenor])) - wanted[:, None]).sum(2).argmin(1)
    chosen = np.isin(grid.node, nodes) & (np.abs(grid.offset) <= (_MAIN_OFFSET if which == MAIN_SMILES else _INNER))
    if which == MAIN_GRID:
        chosen |= (grid.offset == 0) & (np.maximum(grid.time, grid.tenor)[grid.node] < _MAIN_YEARS[-1] + 0.1)
    return [_swaptions(market, swaptions, chosen.nonzero()[0], 0, view)]


def matching(patterns: Sequence[str], ids: list[str], field: str) -> set[str]:
    chosen, known = set(), set(ids)
    for pattern in patterns:
        # Only `*` is special, since ids are users' text.
        wild = re.sub(r"[?\[]", r"[\g<0>]", pattern)
        found = [pattern] if pattern in known else [name for name in ids if fnmatch.fnmatchcase(name, wild)]
        if not found:
            raise RatesmithError("unknown_quote", f"{field} names {pattern}, which is no quote that it can take")
        chosen.update(found)
    return chosen


def _swaptions(market: Market, index: str, quotes: Ints, first: int, view: View) -> Basket:
    grid, owner = market.swaption_cube(index).grid, first + np.arange(len(quotes))
    node = grid.node[quotes]
    swaps = quoted_swaps(market.curves, grid.index, grid.expiry[node], [grid.labels[n][1] for n in node], view, first)
    strike = swaps.forward + grid.offset[quotes]
    vols = grid.vols(grid.quotes.take(quotes, owner)).as_normal(Options(swaps.forward, strike, grid.time[node]))
    ids = [grid.quotes.ids[q] for q in quotes]
    basket = SwaptionBasket(ids, grid.index, swaps, grid.expiry[node], strike, vols, owner, view)
    basket.weights = 1 / np.hypot(1, grid.offset[quotes] / _WING)
    return basket


def _caps(market: Market, index: str, quotes: Ints, first: int, view: View) -> Basket:
    surface = market.cap_surface(index)
    caplets, cap = surface.caplets(quotes, first + np.arange(len(quotes)))
    time_values = surface.in_unit(surface.quotes.take(quotes[cap], caplets.owner)).time_value(caplets.options)
    return CapBasket([surface.quotes.ids[q] for q in quotes], surface.index, caplets, cap, time_values, view.today)


def _spreads(market: Market, index: str, quotes: Ints, first: int, view: View) -> Basket:
    return SpreadBasket(market, index, quotes, first, view)


def dated_ids(kind: str, first: Ints, last: Ints) -> list[str]:
    return [f"{kind}/{iso(start)}x{iso(end)}" for start, end in zip(first.tolist(), last.tolist())]
