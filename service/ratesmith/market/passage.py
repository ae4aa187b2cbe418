"""The days between a market and a later one, as well as the two can tell them."""

from collections.abc import Mapping, Set
from dataclasses import replace

from ratesmith.conventions.dates import to_date
from ratesmith.errors import RatesmithError
from ratesmith.market import rolling
from ratesmith.market.bootstrap import CurveGroup
from ratesmith.market.instruments import Instruments
from ratesmith.market.market import Market
from ratesmith.market.snapshot import Curve
from ratesmith.market.view import CurveView
from ratesmith.memo import Memo, cached_property
from ratesmith.warning_log import WarningLog


class Passage:
    """From `start` to the market `later`; or without one, to `start`'s own quotes on `last_day`.

    In between, quotes move in a straight line in time: the mean of a random walk whose two ends are known.
    `view`, `curves_key` and `swap_rates` are as for `Market.rolled`.
    """

    def __init__(
        self,
        start: Market,
        last_day: int,
        view: CurveView,
        later: Market | None = None,
        curves_key: str = "",
        swap_rates: rolling.SwapRates = frozenset(),
    ) -> None:
        self.start, self.first_day, self.last_day, self.later = start, start.today, last_day, later
        self._rolling = replace(view, warnings=WarningLog()), curves_key, swap_rates
        self._between: Memo[Market] = Memo(4)

    def _held(self, day: int) -> Market:
        return self.start if day == self.first_day else self.start.rolled(day, *self._rolling)

    @cached_property
    def _held_to_the_end(self) -> Market:
        return self._held(self.last_day)

    @property
    def end(self) -> Market:
        return self.later or self._held_to_the_end

    def fixing(self, name: str, day: int) -> float | None:
        """As the end knows it."""
        return self.end.snapshot.fixings.get(name, {}).get(to_date(day))

    def on(self, day: int, fixed: bool = False, forwards_fill_gaps: bool = False) -> Market:
        """The market of a day before the end, with the end's fixings. Those that it lacks may be today's forwards.

        The day's own are there only if `fixed`: they need not agree with the straight line, and would bend its curves.
        """
        if day == self.first_day and self.later is None:
            return self.start
        key = day, fixed, forwards_fill_gaps
        return self._between.get(key, lambda: self._interpolated(*key))

    def with_moves(self, of_vols: bool) -> Market:
        """On the last day and with the end's fixings: today's quotes, with the moves of the rates or of all of them."""
        held = self._held_to_the_end
        moves = {name: move for name, move in self.moves.items() if of_vols or name not in self._vols}
        return self._moved(held, moves, rolling.joined(held.snapshot.fixings, self.end.snapshot.fixings))

    @cached_property
    def _vols(self) -> Set[str]:
        return _vols(self.start).keys()

    def _interpolated(self, day: int, fixed: bool, forwards_fill_gaps: bool) -> Market:
        share = (day - self.first_day) / (self.last_day - self.first_day)
        known = self._held_to_the_end if forwards_fill_gaps else self.start
        fixings = rolling.joined(known.snapshot.fixings, self.end.snapshot.fixings)
        for history in () if fixed else fixings.values():
            history.pop(to_date(day), None)
        return self._moved(self._held(day), {name: share * move for name, move in self.moves.items()}, fixings)

    def _moved(self, held: Market, moves: Mapping[str, float], fixings: object) -> Market:
        live = {name for group in held.curves.groups() for name in group.quotes.ids} | self._vols
        shifts = {name: move for name, move in moves.items() if move and name in live}
        snapshot = held.shifted(shifts).snapshot.model_copy(update={"fixings": fixings})
        return Market(held.date, snapshot, lenient=True, base=self.start)

    @cached_property
    def moves(self) -> dict[str, float]:
        """By the id of each of today's quotes, the move of its rate or vol beyond what time alone does to it."""
        if self.later is None:
            return {}
        before = _vols(self.start)
        moves = {name: vol - before[name][0] for name, vol in comparable_vols(self.later, self.start).items()}
        for group in self._held_to_the_end.curves.groups():
            moves |= _rate_moves(group, self.start, self._held_to_the_end, self.later)
        return moves


def _vols(market: Market) -> dict[str, tuple[float, tuple[str, float]]]:
    """Each vol quote, with its unit and shift."""
    return {
        name: (quote.value, (section.unit, getattr(section, "shift", 0.0)))
        for name, (quote, section) in market.snapshot.by_id().items()
        if not isinstance(section, Curve)
    }


def comparable_vols(market: Market, other: Market) -> dict[str, float]:
    """The market's vol quotes that the other has too, in the same unit and with the same shift."""
    theirs = _vols(other)
    return {name: vol for name, (vol, convention) in _vols(market).items() if theirs.get(name, ())[1:] == (convention,)}


def _rates(market: Market) -> dict[str, tuple[float, str, int]]:
    """Each curve quote's rate, its type and its node's day."""
    types = {quote.id_on(curve.index): quote.type for curve in market.snapshot.curves for quote in curve.quotes}
    return {
        name: (rate, types[name], day)
        for group in market.curves.groups()
        for (name, day), rate in zip(group.node_days().items(), group.quotes.value.tolist())
    }


def _rate_moves(group: CurveGroup, start: Market, held: Market, later: Market) -> dict[str, float]:
    """Of one group of `held`'s curves. An id may have gone by the later day, or stand for the next futures contract."""
    before, rolled, after = _rates(start), _rates(held), _rates(later)
    curves = {curve.index for curve in later.snapshot.curves}
    moves, unquoted = {}, []
    for instrument in group.quoted:
        name = instrument.id
        rate, kind, day = rolled[name]
        if kind != before[name][1]:  # a discount factor stands in for it, as for a future that has fixed
            if name in after and after[name][1] == before[name][1] != "future":
                moves[name] = after[name][0] - before[name][0]
        elif name in after and after[name][1:] == (kind, day):
            moves[name] = after[name][0] - rate
        elif instrument.index.name in curves:
            unquoted.append(instrument)
    if unquoted:
        instruments = Instruments(unquoted, held.curves.view())
        try:
            implied = instruments.rates(later.curves.view()).value - instruments.rates(held.curves.view()).value
        except RatesmithError:  # the later market lacks a curve that these read, so no trade that it values reads them
            return moves
        moves |= {instrument.id: move for instrument, move in zip(unquoted, implied.tolist())}
    return moves
