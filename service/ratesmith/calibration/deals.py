"""The options that a deal is made of, as its calibration basket."""

import bisect

import numpy as np

from ratesmith.calibration.baskets import Basket, CapBasket, SwaptionBasket, dated_ids, quoted_baskets
from ratesmith.calibration.representative import representative_vols
from ratesmith.market.market import Market
from ratesmith.market.view import View
from ratesmith.numerics.arrays import Ints
from ratesmith.numerics.tape import Tracked, constant
from ratesmith.products.exercise import Deliveries, live_dates
from ratesmith.products.parts import ExerciseDate, Part, Right, Strip
from ratesmith.vanilla.caplets import Caplets, caplets_on, variance_time
from ratesmith.vanilla.coupons import Coupons
from ratesmith.vanilla.options import Options

_FEE_REACH = 0.02


def has_own_basket(part: Part, market: Market) -> bool:
    """Otherwise the deal is priced by a model of all its index's swaptions at the money."""
    if isinstance(part, Strip):
        return any(section.index == part.index.name for section in market.snapshot.cap_vols)
    return isinstance(part, Right) and part.kind not in ("bond_option", "basket")


def deal_baskets(part: Part, market: Market, view: View) -> list[Basket]:
    """Empty if the deal's value no longer depends on any vol."""
    if not has_own_basket(part, market):
        quoted = [section.index for section in market.snapshot.swaption_vols]
        same_currency = [name for name in quoted if market.conventions.index(name).currency == part.index.currency]
        name = same_currency[0] if len(same_currency) == 1 else part.index.name
        return quoted_baskets(market, None, name, view)
    return _coterminals(part, market, view) if isinstance(part, Right) else _caplets(part, market, view)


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


def _coterminals(right: Right, market: Market, view: View) -> list[Basket]:
    dates = _coterminal_dates(right, view.today)
    rows = Deliveries([right] * len(dates), [[date] for date in dates], view) if dates else None
    if rows is not None and not (len(rows.dates) == len(dates) and (rows.swaps.annuity.value > 0).all()):
        # Where the notional has run down to nothing there is no swap rate.
        dates = [date for date, annuity in zip(rows.dates, rows.swaps.annuity.value) if annuity > 0]
        rows = Deliveries([right] * len(dates), [[date] for date in dates], view) if dates else None
    if rows is None:
        return []
    swaps, cube = rows.swaps, market.swaption_cube(right.index.name)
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


def _caplets(strip: Part, market: Market, view: View) -> list[Basket]:
    assert isinstance(strip, Strip)
    coupons = Coupons([strip.legs[0].scaled(np.sign(strip.legs[0].notional))], np.zeros(1, dtype=np.int64), view)
    surface = market.cap_surface(strip.index.name)

    def quoted(chosen: Ints) -> tuple[Caplets, Tracked]:
        coupons.owner = np.minimum(chosen.searchsorted(np.arange(len(coupons))), max(len(chosen) - 1, 0))
        caplets = caplets_on(coupons.value(view), chosen, constant(np.full(len(chosen), strip.options[0].strike)), view)
        return caplets, surface.vols(caplets, view.notes).time_value(caplets.options)

    live = ((variance_time(coupons.value(view), np.arange(len(coupons)), view) > 0) & (coupons.weight > 0)).nonzero()[0]
    # A caplet far from the money, as a running one soon is, says nothing of the vol.
    chosen = live[quoted(live)[1].value > 1e-12] if len(live) else live
    if not len(chosen):
        return []
    caplets, time_values = quoted(chosen)
    ids = dated_ids("caplet", coupons.terms.start[chosen], coupons.terms.end[chosen])
    return [CapBasket(ids, strip.index, caplets, caplets.owner, time_values, view.today)]
