"""Baskets of the market's own quotes: those that a request names, or a usual set."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np

from ratesmith.arrays import Ints
from ratesmith.calibration.baskets import Basket, CapBasket, SpreadBasket, SwaptionBasket
from ratesmith.conventions.indices import Index
from ratesmith.conventions.spelling import quotes_meant
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Options
from ratesmith.market.market import Market
from ratesmith.market.standard_swaps import quoted_swaps
from ratesmith.market.view import CurveView
from ratesmith.models.base import MAIN_GRID, MAIN_SMILES, WHOLE_SURFACE, ChosenQuotes, UsualQuotes

MAX_INSTRUMENTS = 2000
_WING = 0.01  # a quote this far from the money, where less trades, has half the weight in the sum of squares
_MAIN_YEARS = (1, 2, 5, 10)
_MAIN_OFFSET, _INNER_OFFSET = 0.0201, 0.0026  # how far strikes reach in the main smiles, and in the main grid


def spread_basket(market: Market, index: str, first: int, view: CurveView) -> Basket:
    """All the index's spread quotes. Their owners count from `first`."""
    return SpreadBasket(market, index, np.arange(len(market.spread_quotes(index).offset)), first, view)


def quoted_index(index: Index, market: Market) -> str:
    """The one index of this currency that has swaption quotes, or else this index itself."""
    quoted = [section.index for section in market.snapshot.swaption_vols]
    same_currency = [name for name in quoted if market.conventions.index(name).currency == index.currency]
    return same_currency[0] if len(same_currency) == 1 else index.name


def quoted_baskets(market: Market, chosen: ChosenQuotes, index: str | None, view: CurveView) -> list[Basket]:
    """If none are chosen, an index's swaptions at the money."""
    if chosen is None:
        return [_at_the_money(market, index, view)]
    if isinstance(chosen, UsualQuotes):
        return _usual(market, chosen, index, view)
    return _named(market, chosen, index, view)


def _at_the_money(market: Market, index: str | None, view: CurveView) -> Basket:
    sections = market.snapshot.swaption_vols
    if index is None and len(sections) != 1:
        detail = "the market must have exactly one set of swaption vols; otherwise choose with calibrate_to"
        raise RatesmithError("missing_vols", detail)
    name = index or sections[0].index
    return _swaptions(market, name, (market.swaption_cube(name).grid.offset == 0).nonzero()[0], 0, view)


def _named(market: Market, patterns: Sequence[str], index: str | None, view: CurveView) -> list[Basket]:
    snapshot = market.snapshot
    sources: list[tuple[Callable[[Market, str, Ints, int, CurveView], Basket], str, Sequence[str]]]
    sources = [(_swaptions, s.index, market.swaption_cube(s.index).ids) for s in snapshot.swaption_vols]
    sources += [(_caps, s.index, market.cap_surface(s.index).ids) for s in snapshot.cap_vols]
    sources += [(SpreadBasket, s.index, market.spread_quotes(s.index).ids) for s in snapshot.spread_vols]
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


def _usual(market: Market, which: UsualQuotes, index: str | None, view: CurveView) -> list[Basket]:
    """The swaptions of the index, or else of the one quoted in its currency. Failing both, the caps."""
    snapshot, currency = market.snapshot, index and market.conventions.index(index).currency

    def source(names: list[str]) -> str | None:
        near = [name for name in names if currency in (None, market.conventions.index(name).currency)]
        return index if index in near else near[0] if len(near) == 1 else None

    swaptions, caps = (source([s.index for s in sections]) for sections in (snapshot.swaption_vols, snapshot.cap_vols))
    if caps and not swaptions:
        return _named(market, market.cap_surface(caps).ids, caps, view)
    if which == WHOLE_SURFACE or not swaptions:
        return [_at_the_money(market, swaptions or index, view)]
    grid = market.swaption_cube(swaptions).grid
    wanted = np.log(list(itertools.product(_MAIN_YEARS, _MAIN_YEARS)))
    in_order = np.lexsort((grid.tenor, grid.time))  # so that a tie does not go by the order of the quotes
    quoted = np.log(np.column_stack([grid.time, grid.tenor]))[in_order]
    nodes = in_order[np.abs(quoted - wanted[:, None]).sum(2).argmin(1)]
    reach = _MAIN_OFFSET if which == MAIN_SMILES else _INNER_OFFSET
    chosen = np.isin(grid.node, nodes) & (np.abs(grid.offset) <= reach)
    if which == MAIN_GRID:
        chosen |= (grid.offset == 0) & (np.maximum(grid.time, grid.tenor)[grid.node] < _MAIN_YEARS[-1] + 0.1)
    return [_swaptions(market, swaptions, chosen.nonzero()[0], 0, view)]


def matching(patterns: Sequence[str], ids: list[str], field: str) -> set[str]:
    chosen, known = set(), dict.fromkeys(ids)
    for pattern in patterns:
        found = quotes_meant(pattern, known)
        if not found:
            detail = f"{field} names {pattern}, which matches no quote that it can take; * stands for any part of an id"
            raise RatesmithError("unknown_quote", detail + (f" such as {ids[0]}" if ids else ""))
        chosen.update(found)
    return chosen


def _swaptions(market: Market, index: str, quotes: Ints, first: int, view: CurveView) -> Basket:
    grid, owner = market.swaption_cube(index).grid, first + np.arange(len(quotes))
    node = grid.node[quotes]
    swaps = quoted_swaps(market.curves, grid.index, grid.expiry[node], [grid.labels[n][1] for n in node], view, first)
    strike = swaps.forward + grid.offset[quotes]
    vols = grid.vols(grid.quotes.take(quotes, owner)).as_normal(Options(swaps.forward, strike, grid.time[node]))
    ids = [grid.ids[q] for q in quotes]
    basket = SwaptionBasket(ids, grid.index, swaps, grid.expiry[node], strike, vols, owner, view)
    basket.weights = 1 / np.hypot(1, grid.offset[quotes] / _WING)
    return basket


def _caps(market: Market, index: str, quotes: Ints, first: int, view: CurveView) -> Basket:
    surface = market.cap_surface(index)
    caplets, cap = surface.caplets(quotes, first + np.arange(len(quotes)))
    time_values = surface.in_unit(surface.quotes.take(quotes[cap], caplets.owner)).time_value(caplets.options)
    return CapBasket([surface.ids[q] for q in quotes], surface.index, caplets, cap, time_values, view.today)
