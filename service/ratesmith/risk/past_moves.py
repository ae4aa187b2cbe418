"""The moves of today's quotes that a history, or a run of stored snapshots, stands for."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Floats, Ints, Mask, floats, ints
from ratesmith.conventions.dates import iso, parse_tenor
from ratesmith.market.history import History
from ratesmith.market.market import Market
from ratesmith.market.passage import comparable_vols
from ratesmith.market.quote_vectors import BASIS_POINT, some
from ratesmith.market.stack import Shifts
from ratesmith.risk.revaluation import curve_quotes, quote_levels
from ratesmith.warning_log import Notice

_LONGEST_HOLIDAY = 10  # days
_LIKE_TENORS = 0.005  # relative
_LEAP, _LEAP_FROM_ZERO = 0.02, 0.0025  # within a week


class Window(NamedTuple):
    """The latest so many `moves`, each over `horizon` dates."""

    moves: int
    horizon: int


class PastMoves(NamedTuple):
    """`shifts` has the quotes that some series moves, with NaN in a move for which it has no value."""

    shifts: Shifts
    dates: list[str]
    warnings: list[Notice]


def _moves(table: Floats, window: Window) -> Floats:
    return (table[window.horizon :] - table[: -window.horizon])[-window.moves :]


def _gaps(days: Ints, window: Window) -> list[Notice]:
    """A gap in the dates that are used still counts as one step."""
    days = days[-(window.moves + window.horizon) :]
    steps = np.diff(days)
    if not len(steps) or steps.max() <= max(_LONGEST_HOLIDAY, 3 * np.quantile(steps, 0.5, method="lower")):
        return []
    before, after = days[steps.argmax() :][:2]
    detail = f"the step from {iso(before)} to {iso(after)} is far longer than the others, and counts as one like them"
    return [Notice(code="uneven_dates", detail=detail)]


class _Points(NamedTuple):
    """The moves of a history's series of one kind, with a column for each distinct expiry and tenor."""

    years: Floats  # (points, 2)
    moves: Floats
    warnings: list[Notice]


def _points(history: History, kind: str, window: Window) -> _Points:
    """Series at one point count alike, so that neither their names nor their order decide."""
    series = history.of_kind(kind)
    lengths = floats([[one.expiry_years, one.tenor_years] for one in series])
    # 52W is 1Y in all but its spelling.
    is_like = (np.abs(lengths[:, None] - lengths) <= _LIKE_TENORS * lengths).all(2, keepdims=True)
    longest_like = np.where(is_like, lengths, 0).max(1)
    years, point = np.unique(longest_like, axis=0, return_inverse=True)
    moves, is_at = _moves(history.table(series), window), point.reshape(-1, 1) == np.arange(len(years))
    with np.errstate(invalid="ignore"):
        means = np.nan_to_num(moves) @ is_at / (np.isfinite(moves) * 1.0 @ is_at)
    if not (twins := sorted(one.label for one, own in zip(series, point.ravel()) if is_at[:, own].sum() > 1)):
        return _Points(years, means, [])
    detail = f"{some(twins)} share a tenor with another series, and their moves are averaged; keep one of each"
    return _Points(years, means, [Notice(code="duplicate_series", detail=detail)])


def _leaps(history: History, window: Window) -> list[Notice]:
    """Moves that are more likely a hole written as zero, or another unit."""
    series = history.of_kind("rate")
    table = history.table(series)[-(window.moves + window.horizon) :]
    steps, days = np.abs(np.diff(table, axis=0)), history.days[-len(table) :]
    meets_zero = (table[1:] == 0) | (table[:-1] == 0)
    weeks = np.maximum(np.diff(days) / 7, 1)[:, None]
    is_leap = steps > np.where(meets_zero, _LEAP_FROM_ZERO, _LEAP) * np.sqrt(weeks)
    if not is_leap.any():
        return []
    row, column = np.unravel_index(np.where(is_leap, steps, 0).argmax(), steps.shape)
    detail = (
        f"{series[column].label} moves by {steps[row, column] / BASIS_POINT:.0f} bp up to {iso(days[row + 1])}; "
        "check it, and write null where there is no value"
    )
    return [Notice(code="implausible_rate", detail=detail)]


def _holes(history: History, rates: _Points, used: Mask) -> list[Notice]:
    """A date on which no rate has a value, such as a holiday, takes away the moves from it and to it."""
    holes, details = np.isnan(rates.moves[used]).sum(0), []
    if empty := sorted(one.label for one in history.empty_series()):
        details.append(f"no date that is used has a value of {some(empty)}")
    if holes.any():
        tenors = some([f"{years:.3g}Y in {count}" for (_, years), count in zip(rates.years, holes) if count])
        details.append(f"of the {used.sum()} moves, a rate has no value and follows its neighbours: {tenors}")
    if not used.all():
        details.append(f"{(~used).sum()} of the {len(used)} moves are left out, as no rate has a value at both ends")
    return [Notice(code="values_missing", detail="; ".join(details))] if details else []


def _curve_shifts(tenors: Floats, moves: Floats, market: Market) -> Shifts:
    """Linear in maturity, between the series that have a move on each date."""
    outright = market.snapshot.outright_quotes()
    nodes = {name: day for g in market.curves.groups() for name, day in g.node_days().items() if name in outright}
    years = (ints(list(nodes.values())) - market.today) / 365.25
    table = floats([np.interp(years, tenors[np.isfinite(row)], row[np.isfinite(row)]) for row in moves])
    return dict(zip(nodes, table.T))


def _vol_shifts(years: Floats, moves: Floats, market: Market) -> Shifts:
    """Each normal swaption quote follows the series that is nearest in the logs of expiry and tenor."""

    @cache
    def nearest(expiry: str, tenor: str) -> Floats:
        own = [parse_tenor(expiry).years, parse_tenor(tenor).years]
        return moves[:, np.abs(np.log(years) - np.log(own)).sum(1).argmin()]

    sections = (section for section in market.snapshot.swaption_vols if section.unit == "normal")
    return {quote.id_on(own.index): nearest(quote.expiry, quote.tenor) for own in sections for quote in own.quotes}


def from_history(history: History, window: Window, market: Market) -> PastMoves:
    rates = _points(history, "rate", window)
    used = np.asarray(np.isfinite(rates.moves).any(1))
    shifts = _curve_shifts(rates.years[:, 1], rates.moves[used], market)
    warnings = [*_gaps(history.days, window), *rates.warnings, *_holes(history, rates, used), *_leaps(history, window)]
    if history.of_kind("swaption_vol"):
        vols, snapshot = _points(history, "swaption_vol", window), market.snapshot
        shifts |= _vol_shifts(vols.years, vols.moves[used], market)
        warnings += vols.warnings
        if snapshot.cap_vols or snapshot.spread_vols or any(one.unit != "normal" for one in snapshot.swaption_vols):
            detail = "a history moves only normal swaption vols; the other vols are held"
            warnings.append(Notice(code="quotes_missing", detail=detail))
    days = history.days[len(history.days) - len(used) :][used]
    if count := int((days > market.today).sum()):
        detail = (
            f"{count} of the {len(days)} moves end on dates later than the market's, {market.date}, up to "
            f"{iso(days[-1])}; end the history on the market's date to use only what was known then"
        )
        warnings.append(Notice(code="later_dates", detail=detail))
    return PastMoves(shifts, [iso(day) for day in days], warnings)


def _comparable_levels(past: Market, market: Market) -> dict[str, float]:
    """A vol that was quoted in another unit then counts as missing."""
    levels = quote_levels(past)
    return {name: levels[name] for name in curve_quotes(past)} | comparable_vols(past, market)


def from_snapshots(past: Sequence[Market], window: Window, market: Market) -> PastMoves:
    names, levels = list(quote_levels(market)), [_comparable_levels(one, market) for one in past]
    table = floats([[own.get(name, np.nan) for name in names] for own in levels]).reshape(-1, len(names))
    moves, warnings = _moves(table, window), _gaps(ints([one.today for one in past]), window)
    if missing := int(np.isnan(moves).any(0).sum()):
        detail = f"{missing} quotes are missing from some snapshots, and do not move then"
        warnings.append(Notice(code="quotes_missing", detail=detail))
    return PastMoves(
        dict(zip(names, moves.T)), [one.date.isoformat() for one in past[len(past) - len(moves) :]], warnings
    )
