"""What a built market says about itself: its fit, its curves and its vols."""

from collections.abc import Sequence
from typing import NotRequired

import numpy as np
from typing_extensions import TypedDict

from ratesmith.arrays import floats, ints
from ratesmith.autodiff.tape import constant
from ratesmith.conventions.dates import iso, parse_tenor
from ratesmith.errors import NotFoundError, RatesmithError, TooLargeError
from ratesmith.formulas.black_bachelier import Options, VolUnit
from ratesmith.market.bootstrap import FITTED_PARAMETERS
from ratesmith.market.market import Market
from ratesmith.market.quote_vectors import QuoteFit, quote_fits
from ratesmith.market.standard_swaps import benchmark_swaps
from ratesmith.market.vols.sabr_smiles import SabrFit
from ratesmith.schema import reply
from ratesmith.warning_log import Notice

MAX_POINTS = 20_000


@reply
class MarketId(TypedDict):
    """One version of a market."""

    name: NotRequired[str]
    """Absent for an inline market."""
    date: str
    """The market date."""
    version: str
    """A hash of the date and the snapshot."""


def identify(market: Market) -> MarketId:
    if market.name is None:
        return {"date": market.date.isoformat(), "version": market.version}
    return {"name": market.name, "date": market.date.isoformat(), "version": market.version}


@reply
class MarketFit(MarketId):
    """A built market, and how it fits its quotes."""

    quotes: list[QuoteFit]
    """The fit of each quote. After a tick, of the curves' quotes only: vols are fitted when next needed."""
    smiles: list[SabrFit]
    """The parameters of each SABR smile."""
    warnings: list[Notice]
    """Poor fits, arbitrage, and vols that could not be fitted."""


def market_fit(market: Market, with_vols: bool) -> MarketFit:
    groups = market.curves.groups()
    quotes = [fit for group in groups for fit in group.fits()]
    warnings = market.curves.warnings({market.conventions.index(one.index).currency for one in market.snapshot.curves})
    smiles: list[SabrFit] = []
    for pointer, section in market.snapshot.sections() if with_vols else ():
        try:
            if pointer.startswith("/swaption_vols"):
                fits, parameters, of_section = market.swaption_cube(section.index).report()
                smiles += parameters
            elif pointer.startswith("/cap_vols"):
                fits, of_section = market.cap_surface(section.index).report()
            elif pointer.startswith("/spread_vols"):
                given = market.spread_quotes(section.index)
                fits, of_section = quote_fits(given.ids, given.quotes.value, given.quotes.value), []
            else:
                continue
        except RatesmithError as error:
            fits = [{"id": quote.id_on(section.index), "value": quote.value} for quote in section.quotes]
            of_section = [Notice(code="vol_not_fitted", detail=error.detail)]
        quotes += fits
        warnings += of_section
    return {**identify(market), "quotes": quotes, "smiles": smiles, "warnings": warnings}


@reply
class CurvePoint(TypedDict):
    """A curve on one date."""

    date: str
    """The date."""
    time: float
    """Years from the market date, in the market's day count."""
    discount_factor: float
    """On this index's own curve."""
    zero_rate: float
    """Continuously compounded. On the market date, its limit."""
    forward_rate: float
    """The index's own rate, starting on this date or on the next business day."""


@reply
class CurveReadout(TypedDict):
    """A curve at its nodes, or at the dates asked for."""

    market: MarketId
    """The market that was read."""
    index: str
    """The curve's index."""
    interpolation: str
    """How the curve runs between its nodes."""
    parameters: NotRequired[dict[str, float]]
    """Of a Nelson-Siegel or Svensson fit."""
    points: list[CurvePoint]
    """In the order asked for."""
    warnings: list[Notice]
    """Extrapolation."""


def read_curve(market: Market, name: str, dates: Sequence[str]) -> CurveReadout:
    name = market.conventions.index_name(name)
    spec = next((curve for curve in market.snapshot.curves if curve.index == name), None)
    if spec is None:
        known = ", ".join(curve.index for curve in market.snapshot.curves)
        raise NotFoundError("unknown_curve", f"the market has no curve for {name}; it has {known}")
    index, view = market.conventions.index(name), market.curves.view()
    curve = market.curves.curve(index.curve.code)
    days = ints([index.calendar.settle(when, market.today) for when in dates]) if dates else curve.node_days
    if days.min() < market.today:
        raise RatesmithError("invalid_dates", f"{iso(days.min())} is before the market date")
    logs, times = view.log_discounts(index.curve.column(len(days)), days, 0 * days).value, view.time(days)
    parameters, safe = curve.parameters.value[curve.place], np.maximum(times, 1e-9)
    zeros = -curve.shape.log_discounts(parameters, safe) / safe
    forwards = market.curves.forward_rates(index, index.calendar.adjust(days, "following"))
    points: list[CurvePoint] = [
        {"date": iso(day), "time": time, "discount_factor": factor, "zero_rate": zero, "forward_rate": forward}
        for day, time, factor, zero, forward in zip(*(a.tolist() for a in (days, times, np.exp(logs), zeros, forwards)))
    ]
    readout = CurveReadout(
        market=identify(market),
        index=name,
        interpolation=spec.interpolation,
        points=points,
        warnings=view.warnings.merged(),
    )
    if names := FITTED_PARAMETERS.get(spec.interpolation):
        readout["parameters"] = dict(zip(names, parameters.tolist()))
    return readout


@reply
class SwaptionPoint(TypedDict):
    """The vol of one standard swaption."""

    expiry: str
    """As quoted or asked for."""
    tenor: str
    """As quoted or asked for."""
    strike_offset: float
    """The strike less the forward."""
    forward: float
    """The forward swap rate."""
    vol: float
    """In the unit of the read-out."""


@reply
class CapletPoint(TypedDict):
    """The vol that caplets share between two quoted tenors."""

    tenor: str
    """The quoted cap that ends with these caplets."""
    end: str
    """The end of the last of them."""
    strike: float
    """The cap rate."""
    vol: float
    """In the read-out's `caplet_unit`."""


@reply
class VolReadout(TypedDict):
    """An index's swaption vols and stripped caplet vols."""

    market: MarketId
    """The market that was read."""
    index: str
    """The floating rate of the underlying."""
    unit: NotRequired[VolUnit]
    """Of the swaption vols."""
    shift: NotRequired[float]
    """Of the swaption vols, if lognormal."""
    caplet_unit: NotRequired[VolUnit]
    """Of the caplet vols, which is always that of the cap quotes."""
    caplet_shift: NotRequired[float]
    """Of the caplet vols, if lognormal."""
    swaptions: list[SwaptionPoint]
    """Every combination of the expiries, tenors and strike offsets."""
    caplets: list[CapletPoint]
    """One entry per cap quote that could be stripped."""
    warnings: list[Notice]
    """Extrapolation and poor fits."""


def read_vols(
    market: Market,
    name: str,
    expiries: Sequence[str] = (),
    tenors: Sequence[str] = (),
    offsets: Sequence[float] = (),
    unit: VolUnit | None = None,
    shift: float | None = None,
) -> VolReadout:
    """By default the quoted expiries and tenors, at the money, in the unit of the quotes."""
    name = market.conventions.index_name(name)
    has_swaptions, has_caps = market.quotes("swaption_vols", name), market.quotes("cap_vols", name)
    if not has_swaptions and not has_caps:
        raise NotFoundError("unknown_vols", f"the market has no swaption or cap vols for {name}")
    readout = VolReadout(market=identify(market), index=name, swaptions=[], caplets=[], warnings=[])
    if has_caps:
        surface = market.cap_surface(name)
        readout["caplet_unit"], readout["caplet_shift"] = surface.spec.unit, surface.spec.shift
        readout["caplets"] = [
            {"tenor": surface.spec.quotes[q].tenor, "end": end, "strike": surface.spec.quotes[q].strike, "vol": vol}
            for q, end, vol in surface.segments()
        ]
    if not has_swaptions:
        return readout

    cube, view = market.swaption_cube(name), market.curves.view()
    grid, offsets = cube.grid, offsets or [0.0]
    expiries = expiries or list(dict.fromkeys(grid.labels[node][0] for node in grid.time.argsort()))
    tenors = tenors or list(dict.fromkeys(grid.labels[node][1] for node in grid.tenor.argsort()))
    if len(expiries) * len(tenors) * len(offsets) > MAX_POINTS:
        raise TooLargeError("too_large", f"a read-out has at most {MAX_POINTS:,} points; ask for fewer")
    nodes = [(expiry, tenor) for expiry in expiries for tenor in tenors]
    days = ints([grid.index.calendar.settle(expiry, market.today) for expiry, _ in nodes])
    if view.time(days).min() <= 0:
        raise RatesmithError("invalid_dates", f"the expiry {iso(days.min())} is not after the market date")
    node, offset = np.arange(len(nodes)).repeat(len(offsets)), np.tile(floats(offsets), len(nodes))
    forward = benchmark_swaps(market.curves, grid.index, days, [tenor for _, tenor in nodes], view).forward[node]
    options = Options(forward, forward + offset, view.time(days)[node])
    vols = cube.vols(options, constant([parse_tenor(tenor).years for _, tenor in nodes])[node], node, view.warnings)
    readout["unit"] = unit = unit or grid.spec.unit
    readout["shift"] = shift = 0.0 if unit == "normal" else grid.spec.shift if shift is None else shift
    readout["swaptions"] = [
        {"expiry": nodes[n][0], "tenor": nodes[n][1], "strike_offset": away, "forward": rate, "vol": vol}
        for n, away, rate, vol in zip(
            *(a.tolist() for a in (node, offset, forward.value, vols.converted(options, unit, shift)))
        )
    ]
    readout["warnings"] = view.warnings.merged()
    return readout
