"""The European swaptions into what is left of a right's swap, as its calibration basket."""

import bisect
from collections.abc import Sequence

import numpy as np

from ratesmith.arrays import floats
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.calibration.baskets import Basket, SwaptionBasket, dated_ids
from ratesmith.calibration.representative import representative_vols
from ratesmith.calibration.strikes import STRIKE_REACH, around_the_money, smile_rows
from ratesmith.formulas.black_bachelier import Options
from ratesmith.market.market import Market
from ratesmith.market.view import CurveView
from ratesmith.products.exercise import TWIN_DAYS
from ratesmith.products.parts import ExerciseDate, ExerciseRight
from ratesmith.products.parts.exercise_right import live_dates
from ratesmith.products.underlyings import ExerciseUnderlyings


def coterminal_dates(right: ExerciseRight, today: int) -> list[ExerciseDate]:
    """For each swap that starts with a fixed period, or with a part of the one before, the last date for it."""
    starts, latest = right.boundaries[:-1], {}
    for date in right.dates:
        if date.day <= today:
            continue
        place = bisect.bisect_left(starts, date.delivery)
        if date.broken and date.delivery < right.boundaries[-1]:
            latest[place] = date
        elif place < len(starts):
            # An earlier delivery would add floating periods that have no fixed one against them.
            latest[place] = date._replace(delivery=max(date.delivery, starts[place] - TWIN_DAYS))
    if latest:
        return list(latest.values())
    future = [date for date in live_dates(right, today) if date.day > today]
    return [future[len(future) // 2]._replace(broken=True)] if future else []


def _singly(right: ExerciseRight, dates: list[ExerciseDate], view: CurveView) -> ExerciseUnderlyings:
    """Each date as a European, and so its own owner."""
    return ExerciseUnderlyings([right] * len(dates), [[date] for date in dates], view)


def level_vols(rights: Sequence[ExerciseRight], rows: ExerciseUnderlyings, market: Market, view: CurveView) -> Tracked:
    """Spread over a short swap, a fee makes a strike that no smile reaches. It takes the vol of a nearer one."""
    swaps, rate = rows.swaps, floats([right.legs[0].rate for right in rights])[rows.place]
    reach = floats([STRIKE_REACH if right.fees else np.inf for right in rights])[rows.place]
    near = swaps.strike.value.clip(rate - reach, rate + reach)
    moved = near != swaps.strike.value
    options = Options(swaps.forward, swaps.strike * ~moved + near * moved, rows.time)
    cube = market.swaption_cube(rights[0].index.name)
    return cube.vols(options, constant(swaps.tenor), rows.owner, view.warnings).as_normal(options)


def coterminals(right: ExerciseRight, smiles: bool, market: Market, view: CurveView) -> list[Basket]:
    """At the deal's strike, or along their smiles if its notional is level."""
    if not (dates := coterminal_dates(right, view.today)):
        return []
    rows = _singly(right, dates, view)
    # Where the notional has run down to nothing there is no swap rate.
    if not (kept := [date for date, annuity in zip(rows.dates, rows.swaps.annuity.value) if annuity > 0]):
        return []
    if smiles and right.is_level:
        rows = _singly(right, [kept[place] for place in smile_rows(len(kept))], view)
        ids = dated_ids("swaption", rows.days, rows.swaps.end)
        return [around_the_money(ids, right.index, rows.swaps, rows.days, True, 0, market, view)]
    if len(kept) < len(dates):
        rows = _singly(right, kept, view)
    if right.is_level:
        vols = level_vols([right] * len(kept), rows, market, view)
    else:
        vols = representative_vols(right, rows, market.swaption_cube(right.index.name), view)
    ids = dated_ids("swaption", rows.days, rows.swaps.end)
    return [SwaptionBasket(ids, right.index, rows.swaps, rows.days, rows.swaps.strike, vols, rows.owner, view)]
