"""What a snapshot needs in order to stand on a later day with its quotes held."""

import datetime

import numpy as np

from ratesmith.conventions.dates import iso, to_date
from ratesmith.market.curves import Curves
from ratesmith.market.quotes import CurveQuote, DiscountFactorQuote, FutureQuote
from ratesmith.market.snapshot import Curve, Snapshot
from ratesmith.market.view import View
from ratesmith.numerics.arrays import ints
from ratesmith.vanilla.futures import future_leg


def fixings_until(snapshot: Snapshot, curves: Curves, day: int, view: View) -> dict[str, dict[datetime.date, float]]:
    """The rates that fix meanwhile do so at the view's forwards. An estimate that today allows is kept."""
    fixings = {name: dict(history) for name, history in snapshot.fixings.items()}
    for curve in snapshot.curves:
        index, own = curves.conventions.index(curve.index), fixings.setdefault(curve.index, {})
        calendar, days = index.calendar, np.arange(curves.today, day)
        before, latest = (to_date(calendar.advance(curves.today, -back)) for back in (2, 1))
        if view.estimate_fixings and index.tenor is None and before in own:
            own.setdefault(latest, own[before])
        days = days[calendar.is_open[days]]
        starts = calendar.advance(days, index.terms.spot_lag if index.tenor else 0)
        for fixing, rate in zip(days.tolist(), curves.forward_rates(index, starts, view).tolist()):
            own.setdefault(to_date(fixing), rate)
    return fixings


def with_dated_futures(curve: Curve, curves: Curves) -> Curve:
    """A future that is quoted by tenor stays the same contract."""

    def dated(quote: CurveQuote) -> CurveQuote:
        if not isinstance(quote, FutureQuote):
            return quote
        leg = future_leg(curves.conventions.index(curve.index), curves.today, quote.start, quote.end, quote.averaging)
        return quote.model_copy(update={"id": quote.id_on(curve.index), "start": iso(leg.span.start)})

    return curve.model_copy(update={"quotes": list(map(dated, curve.quotes))})


def without_expired(curve: Curve, today: Curves, later: Curves) -> Curve:
    """A quote that has fixed leaves its node, at today's forward discount factor, so the curve keeps its shape."""
    index, nodes, kept = (
        today.conventions.index(curve.index),
        today.group(curve.index).node_days(),
        later.group(curve.index).quotes.ids,
    )

    def current(quote: CurveQuote) -> CurveQuote:
        name = quote.id_on(curve.index)
        if name in kept or nodes.get(name, 0) <= later.today:
            return quote
        start, end = today.log_discounts(index, ints([later.today, nodes[name]]))
        return DiscountFactorQuote(
            type="discount_factor", id=name, date=iso(nodes[name]), value=float(np.exp(end - start))
        )

    return curve.model_copy(update={"quotes": list(map(current, curve.quotes))})
