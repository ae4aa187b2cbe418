"""The options that a deal is made of, as its calibration basket."""

import bisect
import math

import numpy as np

from ratesmith.calibration.baskets import Basket, CapBasket, SwaptionBasket, dated_ids, quoted_baskets
from ratesmith.calibration.representative import representative_vols
from ratesmith.conventions.dates import iso
from ratesmith.conventions.indices import Index
from ratesmith.market.market import Market
from ratesmith.market.swaption_grid import quoted_swaps
from ratesmith.market.view import View
from ratesmith.models.base import MAIN_SMILES, DealShape
from ratesmith.numerics.arrays import Floats, Ints, expand
from ratesmith.numerics.tape import Tracked, constant
from ratesmith.products.exercise import Deliveries, live_dates
from ratesmith.products.parts import ExerciseDate, Part, Right, Strip
from ratesmith.vanilla.caplets import Caplets, caplets_on, variance_time
from ratesmith.vanilla.coupons import Coupons
from ratesmith.vanilla.options import Options

_FEE_REACH = 0.02
_OFFSETS, _MOST_SMILES = (-0.01, -0.005, 0.0, 0.005, 0.01), 12


def has_own_basket(part: Part, market: Market) -> bool:
    """Otherwise the deal is priced by a model of all its index's swaptions at the money."""
    if isinstance(part, Strip):
        return any(section.index == part.index.name for section in market.snapshot.cap_vols)
    return isinstance(part, Right) and part.kind not in ("bond_option", "basket")


def deal_baskets(part: Part, shape: DealShape, market: Market, view: View) -> list[Basket]:
    """Empty if the deal's value no longer depends on any vol."""
    if not has_own_basket(part, market):
        quoted = [section.index for section in market.snapshot.swaption_vols]
        same_currency = [name for name in quoted if market.conventions.index(name).currency == part.index.currency]
        name = same_currency[0] if len(same_currency) == 1 else part.index.name
        return quoted_baskets(market, MAIN_SMILES if shape.smiles else None, name, view)
    if not isinstance(part, Right):
        return _caplets(part, shape.smiles, market, view)
    baskets = coterminals(part, shape.smiles, market, view)
    if shape.second_strip and baskets:
        days = np.unique(baskets[0].days)
        baskets.append(_one_year_swaptions(part.index, days, len(baskets[0].ids), market, view))
    return baskets


def _thinned(count: int) -> Ints:
    """The places of the options whose smiles are fitted, counted back from the last."""
    return np.arange(count)[:: -math.ceil(count / _MOST_SMILES) or 1][::-1]


def _smile_offsets(time: Floats) -> Floats:
    """For options that each come once for every strike. Short expiries get strikes that they can reach."""
    return np.resize(_OFFSETS, len(time)) * np.sqrt(np.minimum(time, 1)).round(2)


def _with_offsets(ids: list[str], offsets: Floats) -> list[str]:
    return [f"{name}/{1e4 * offset:+.4g}bp" if offset else name for name, offset in zip(ids, offsets.tolist())]


def _one_year_swaptions(index: Index, days: Ints, first: int, market: Market, view: View) -> Basket:
    """Beside the co-terminals, they tell how vols fall with the tenor, and so the mean reversion."""
    swaps, owner = (
        quoted_swaps(market.curves, index, days, ["1Y"] * len(days), view, first),
        first + np.arange(len(days)),
    )
    options = Options(swaps.forward, swaps.forward, view.time(days))
    vols = market.swaption_cube(index.name).vols(options, constant(swaps.tenor), owner, view.notes).as_normal(options)
    ids = [f"swaption/{iso(day)}x1Y" for day in days.tolist()]
    return SwaptionBasket(ids, index, swaps, days, swaps.forward, vols, owner, view)


def _coterminal_dates(right: Right, today: int) -> list[ExerciseDate]:
    """For each swap that starts with a fixed period, the last date that delivers it."""
    starts, latest = right.boundaries[:-1], {}
    for date in right.dates:
        if date.day > today and (place := bisect.bisect_left(starts, date.delivery)) < len(starts):
            latest[place] = date if starts[place] - date.delivery < 5 else date._replace(delivery=starts[place] - 4)
    if latest:
        return list(latest.values())
    future = [date for date in live_dates(right, today) if date.day > today]
    return [future[len(future) // 2]._replace(broken=True)] if future else []


def coterminals(right: Right, smiles: bool, market: Market, view: View) -> list[Basket]:
    dates = _coterminal_dates(right, view.today)
    rows = Deliveries([right] * len(dates), [[date] for date in dates], view) if dates else None
    if rows is not None and not (len(rows.dates) == len(dates) and (rows.swaps.annuity.value > 0).all()):
        # Where the notional has run down to nothing there is no swap rate.
        dates = [date for date, annuity in zip(rows.dates, rows.swaps.annuity.value) if annuity > 0]
        rows = Deliveries([right] * len(dates), [[date] for date in dates], view) if dates else None
    if rows is None:
        return []
    cube = market.swaption_cube(right.index.name)
    if smiles and right.is_level:
        dates = [dates[place] for place in _thinned(len(dates)).repeat(len(_OFFSETS))]
        rows = Deliveries([right] * len(dates), [[date] for date in dates], view)
        swaps, offsets = rows.swaps, _smile_offsets(rows.time)
        options = Options(swaps.forward, swaps.forward + offsets, rows.time)
        vols = cube.vols(options, constant(swaps.tenor), rows.owner, view.notes).as_normal(options)
        ids = _with_offsets(dated_ids("swaption", rows.days, swaps.end), offsets)
        return [SwaptionBasket(ids, right.index, swaps, rows.days, options.strike, vols, rows.owner, view)]
    swaps = rows.swaps
    if right.is_level:
        # Spread over a short swap, a fee makes a strike that no smile reaches. It takes the vol of a nearer one.
        rate = right.legs[0].rate
        near = swaps.strike.value.clip(rate - _FEE_REACH, rate + _FEE_REACH) if right.fees else swaps.strike.value
        options = Options(
            swaps.forward, swaps.strike * (near == swaps.strike.value) + near * (near != swaps.strike.value), rows.time
        )
        vols = cube.vols(options, constant(swaps.tenor), rows.owner, view.notes).as_normal(options)
    else:
        vols = representative_vols(right, rows, cube, view)
    return [
        SwaptionBasket(
            dated_ids("swaption", rows.days, swaps.end),
            right.index,
            swaps,
            rows.days,
            swaps.strike,
            vols,
            rows.owner,
            view,
        )
    ]


def _caplets(strip: Part, smiles: bool, market: Market, view: View) -> list[Basket]:
    assert isinstance(strip, Strip)
    copies, leg = len(_OFFSETS) if smiles else 1, strip.legs[0].scaled(np.sign(strip.legs[0].notional))
    coupons, surface = (
        Coupons([leg] * copies, np.zeros(copies, dtype=np.int64), view),
        market.cap_surface(strip.index.name),
    )
    count = len(coupons) // copies

    def quoted(chosen: Ints) -> tuple[Caplets, Tracked, list[str]]:
        """Each instrument is its own owner, so each strike reads its own copy of the coupon."""
        option, copy = expand(np.full(len(chosen), copies))
        rows, coupons.owner = chosen[option] + count * copy, np.zeros(len(coupons), dtype=np.int64)
        coupons.owner[rows] = np.arange(len(rows))
        values = coupons.value(view)
        offsets = _smile_offsets(variance_time(values, rows, view)) * smiles
        strikes = values.rate[rows] + offsets if smiles else constant(np.full(len(rows), strip.options[0].strike))
        caplets = caplets_on(values, rows, strikes, view)
        ids = _with_offsets(dated_ids("caplet", coupons.terms.start[rows], coupons.terms.end[rows]), offsets)
        return caplets, surface.vols(caplets, view.notes).time_value(caplets.options), ids

    moving = variance_time(coupons.value(view), np.arange(count), view) > 0
    chosen = (moving & (coupons.weight[:count] > 0)).nonzero()[0]
    if smiles:
        chosen = chosen[_thinned(len(chosen))]
    elif len(chosen):  # a caplet far from the money, as a running one soon is, says nothing of the vol
        chosen = chosen[quoted(chosen)[1].value > 1e-12]
    if not len(chosen):
        return []
    caplets, time_values, ids = quoted(chosen)
    return [CapBasket(ids, strip.index, caplets, caplets.owner, time_values, view.today)]
