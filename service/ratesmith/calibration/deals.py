"""The options that a deal is made of, as its calibration basket."""

import bisect
import math

import numpy as np

from ratesmith.calibration.baskets import Basket, CapBasket, SwaptionBasket, dated_ids, quoted_baskets
from ratesmith.calibration.representative import representative_vols
from ratesmith.conventions.dates import Tenor, iso
from ratesmith.conventions.indices import Index
from ratesmith.market.market import Market
from ratesmith.market.swaption_grid import quoted_swaps
from ratesmith.market.view import View
from ratesmith.models.base import MAIN_SMILES, DealShape
from ratesmith.numerics.arrays import Floats, Ints, expand, ints
from ratesmith.numerics.pathwise import clipped
from ratesmith.numerics.tape import Tracked, constant
from ratesmith.products.calls import into_swap
from ratesmith.products.deliveries import Deliveries
from ratesmith.products.exercise import boundaries, live_dates
from ratesmith.products.parts import ExerciseDate, Part, Right, Strip
from ratesmith.products.rates import Source
from ratesmith.products.structured_part import Structured
from ratesmith.vanilla.caplets import Caplets, caplets_on, variance_time
from ratesmith.vanilla.coupons import Coupons
from ratesmith.vanilla.options import Options

_FEE_REACH, _MOST_FIXINGS = 0.02, 40
_OFFSETS, _MOST_SMILES = (-0.01, -0.005, 0.0, 0.005, 0.01), 12


def has_own_basket(part: Part, market: Market) -> bool:
    """Otherwise the deal is priced by a model of all its index's swaptions at the money."""
    if isinstance(part, Strip):
        return market.quotes("cap_vols", part.index.name)
    if isinstance(part, Structured):
        own = {part.index.name, *(source.index.name for source in part.sources)}
        return not part.coupon.quanto and all(market.quotes("swaption_vols", name) for name in own)
    if isinstance(part, Right) and part.kind == "bond_option":  # a callable bond is fitted like a swap, if it can be
        return bool(part.boundaries) and market.quotes("swaption_vols", part.index.name)
    return isinstance(part, Right) and part.kind != "basket"


def deal_baskets(part: Part, shape: DealShape, market: Market, view: View) -> list[Basket]:
    """Empty if the deal's value no longer depends on any vol."""
    if not has_own_basket(part, market):
        quoted = [section.index for section in market.snapshot.swaption_vols]
        same_currency = [name for name in quoted if market.conventions.index(name).currency == part.index.currency]
        name = same_currency[0] if len(same_currency) == 1 else part.index.name
        return quoted_baskets(market, MAIN_SMILES if shape.smiles else None, name, view)
    if isinstance(part, Structured):
        return _structured(part, shape.smiles, market, view)
    if not isinstance(part, Right):
        return _caplets(part, shape.smiles, market, view)
    baskets = coterminals(part, shape.smiles, market, view)
    if shape.second_strip and baskets:
        days = np.unique(baskets[0].days)
        # Beside the co-terminals, these tell how vols fall with the tenor, and so the mean reversion.
        baskets.append(_swaptions(part.index, days, ["1Y"] * len(days), False, len(baskets[0].ids), market, view))
    return baskets


def _thinned(count: int, most: int = _MOST_SMILES) -> Ints:
    """The places of the options that are fitted, counted back from the last."""
    return np.arange(count)[:: -math.ceil(count / most) or 1][::-1]


def _smile_offsets(time: Floats) -> Floats:
    """For options that each come once for every strike. Short expiries get strikes that they can reach."""
    return np.resize(_OFFSETS, len(time)) * np.sqrt(np.minimum(time, 1)).round(2)


def _with_offsets(ids: list[str], offsets: Floats) -> list[str]:
    return [f"{name}/{1e4 * offset:+.4g}bp" if offset else name for name, offset in zip(ids, offsets.tolist())]


def _swaptions(
    index: Index, days: Ints, tenors: list[str], smiles: bool, first: int, market: Market, view: View
) -> Basket:
    """Standard ones, at the money or with their smiles."""
    rows = _thinned(len(days)).repeat(len(_OFFSETS)) if smiles else np.arange(len(days))
    days, tenors, owner = days[rows], [tenors[row] for row in rows], first + np.arange(len(rows))
    swaps, offsets = (
        quoted_swaps(market.curves, index, days, tenors, view, first),
        _smile_offsets(view.time(days)) * smiles,
    )
    options = Options(swaps.forward, swaps.forward + offsets, view.time(days))
    vols = market.swaption_cube(index.name).vols(options, constant(swaps.tenor), owner, view.notes).as_normal(options)
    ids = _with_offsets([f"swaption/{iso(day)}x{tenor}" for day, tenor in zip(days.tolist(), tenors)], offsets)
    return SwaptionBasket(ids, index, swaps, days, options.strike, vols, owner, view)


def _key_strike(part: Structured) -> float | None:
    """Where a coupon on one rate bends or jumps, if that is one place."""
    coupon = part.coupon
    if len(part.sources) > 1 or not part.is_separable or not (part.rates or part.range_rates):
        return None
    if coupon.digital:
        return coupon.digital.strike
    bounds = (coupon.range.lower, coupon.range.upper) if coupon.range else (coupon.floor, coupon.cap)
    if len(given := [bound for bound in bounds if bound is not None]) != 1:
        return None
    return given[0] if coupon.range else (given[0] - coupon.spread) / coupon.gearing


def _on_rate(source: Source, days: Ints, strike: float | None, first: int, market: Market, view: View) -> Basket:
    """An option on the rate of each day. A term rate takes its caplet's vol where there is one."""
    index, owner, time = source.index, first + np.arange(len(days)), view.time(days)
    swaps = source.swaps(days, owner, view)
    reach = swaps.forward - _FEE_REACH, swaps.forward + _FEE_REACH
    options = Options(
        swaps.forward, swaps.forward if strike is None else clipped(constant(0 * time + strike), *reach), time
    )
    if source.tenor is None and market.quotes("cap_vols", index.name):
        caplets = caplets_on(swaps.values, np.flatnonzero(swaps.values.coupons.of_kind("float")), options.strike, view)
        vols = market.cap_surface(index.name).vols(caplets, view.notes)
    else:
        vols = market.swaption_cube(index.name).vols(options, constant(swaps.tenor), owner, view.notes)
    ids = dated_ids("swaption" if source.tenor else "caplet", days, swaps.end)
    return SwaptionBasket(ids, index, swaps, days, options.strike, vols.as_normal(options), owner, view)


def _structured(part: Structured, smiles: bool, market: Market, view: View) -> list[Basket]:
    """Local projection: options on its own rates; and its co-terminals if its life or its coupons hang together."""
    if not part.sources:
        return coterminals(into_swap(part.call), smiles, market, view) if part.call else []
    edges, coupon = ints(boundaries(part.legs[0])), part.coupon
    ends_matter = coupon.timing == "arrears" or coupon.measure != "level" or coupon.range or part.compounds
    days = part.sources[0].fixing_days(edges if ends_matter else edges[:-1], coupon.fixing_lag)
    days = days[view.time(days) > 0]
    if not len(days):
        return []
    days, baskets = days[_thinned(len(days), _MOST_FIXINGS)], list[Basket]()
    months = np.round((edges[-1] - days) * 12 / 365.25).astype(int)
    if part.kind != "coupons" and (longer := months >= 12).any():
        tenors = [str(Tenor(count)) for count in months[longer].tolist()]
        baskets.append(_swaptions(part.index, days[longer], tenors, smiles, 0, market, view))
    for source in part.sources:
        first, tenor = sum(len(basket.ids) for basket in baskets), source.tenor or str(source.index.tenor or "1Y")
        if source.is_overnight or (smiles and not baskets):
            baskets.append(
                _swaptions(source.index, days, [tenor] * len(days), smiles and not baskets, first, market, view)
            )
        else:
            baskets.append(_on_rate(source, days, _key_strike(part), first, market, view))
    return baskets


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
