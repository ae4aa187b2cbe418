"""The notionals of quoted instruments that leave a book with the least risk."""

from typing import Any

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from ratesmith.calibration.quoted import matching
from ratesmith.conventions.dates import iso, parse_tenor
from ratesmith.errors import RatesmithError, TooLargeError
from ratesmith.market import quotes
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId, identify
from ratesmith.market.standard_swaps import quoted_swaps
from ratesmith.numerics.arrays import floats, ints
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.risk.revaluation import curve_quotes
from ratesmith.schema import Label, Notice, example, reply
from ratesmith.validation import validate
from ratesmith.valuation import pricing
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.requests import DEMO_MARKET, BookRequest, PriceRequest, Trade

MAX_INSTRUMENTS, _UNIT = 2000, 1e6


class HedgeNotionalsRequest(BookRequest):
    """A book, and the quotes whose instruments may hedge it."""

    model_config = example(
        {"market": DEMO_MARKET, "trades": [{"type": "swap", **SWAP_EXAMPLE}], "instruments": ["EUR-*/swap/*"]}
    )

    instruments: list[Label] = Field(min_length=1, max_length=MAX_INSTRUMENTS)
    """Ids of swap, FRA, future, swaption or cap quotes, or of a term rate's deposit. `*` matches anything."""


@reply
class HedgeInstrument(TypedDict):
    """One instrument of a hedge."""

    id: str
    """Its quote's."""
    notional: float
    """Positive to pay fixed, or to buy a future, a payer swaption or a cap."""
    trade: Trade
    """Ready to book."""


@reply
class HedgeNotionalsReply(TypedDict):
    """The hedge with the least sum of squares of delta and vega."""

    market: MarketId
    """The version that was used."""
    instruments: list[HedgeInstrument]
    """Those that are needed."""
    delta: dict[str, float]
    """What the hedged book has left."""
    vega: dict[str, float]
    """What the hedged book has left."""
    warnings: list[Notice]
    """About the book's trades."""


def _trade(quote: quotes.Quote, name: str, market: Market, notional: float) -> dict[str, Any]:
    index = market.conventions.index(name)
    size, side = {"index": name, "notional": abs(notional)}, {"side": "payer" if notional > 0 else "receiver"}
    position = {"position": "long" if notional > 0 else "short"}
    match quote:
        case quotes.SwapQuote():
            dates = {"start": quote.start or "0D", "end": quote.tenor or str(quote.end)}
            return {"type": "swap", **size, **side, "fixed_rate": quote.value, **dates}
        case quotes.FraQuote() | quotes.DepositQuote() if index.tenor and not getattr(quote, "tenor", None):
            return {"type": "fra", **size, **side, "fixed_rate": quote.value, "start": quote.start or "0D"}
        case quotes.FutureQuote():
            terms = quote.model_dump(mode="json", include={"start", "end", "averaging"}, exclude_none=True)
            return {"type": "future", **size, **position, "price": quote.value, **terms}
        case quotes.SwaptionQuote():
            expiry = index.calendar.settle(quote.expiry, market.today)
            forward = quoted_swaps(market.curves, index, ints([expiry]), [quote.tenor], market.curves.view()).forward
            swap = {"side": "payer", "fixed_rate": float(forward.value[0]) + quote.strike_offset, "end": quote.tenor}
            return {"type": "swaption", **position, "underlying": size | swap | {"start": iso(index.spot(expiry))}}
        case quotes.CapQuote():
            skipped = index.tenor.months if index.tenor else 0
            dates = {"start": f"{skipped}M", "end": f"{parse_tenor(quote.tenor).months - skipped}M"}
            return {"type": "cap", **size, **position, "strike": quote.strike, **dates}
    raise RatesmithError("invalid_terms", f"{quote.id_on(name)} is no instrument that can be booked", "/instruments")


def flatten(
    request: HedgeNotionalsRequest, market: Market, records: ModelSource, seconds: float
) -> HedgeNotionalsReply:
    quoted = {name: (quote, section.index) for name, (quote, section) in market.snapshot.by_id().items()}
    chosen = matching(request.instruments, list(quoted), "instruments")
    if len(ids := [name for name in quoted if name in chosen]) > MAX_INSTRUMENTS:
        raise TooLargeError("too_large", f"the limit is {MAX_INSTRUMENTS:,} instruments", "/instruments")
    measures = ["delta", "vega"]
    book = pricing.price(request.priced(measures=measures, detail="total"), market, records, seconds)
    units = [_trade(*quoted[name], market, _UNIT) | {"id": name} for name in ids]
    asked = validate(PriceRequest, {"market": request.market, "trades": units, "measures": measures})
    results = pricing.price(asked, market, records, seconds)["trades"]

    def column(result: Any) -> list[float]:
        risk = result["delta"] | result["vega"]
        return [risk.get(name, 0.0) for name in quoted]

    risk, matrix = floats(list(map(column, book["totals"].values()))).sum(0), floats(list(map(column, results))).T
    amounts = np.linalg.lstsq(matrix, -risk, rcond=1e-8)[0]
    least = 1e-9 * np.abs(risk).max()
    amounts[np.abs(matrix * amounts).max(0) <= least] = 0
    left = {name: size for name, size in zip(quoted, (risk + matrix @ amounts).tolist()) if abs(size) > least}
    rates = set(curve_quotes(market))
    hedge: Any = [
        {"id": name, "notional": notional, "trade": _trade(*quoted[name], market, notional)}
        for name, notional in zip(ids, (amounts * _UNIT).tolist())
        if notional
    ]
    return {
        "market": identify(market),
        "instruments": hedge,
        "delta": {name: size for name, size in left.items() if name in rates},
        "vega": {name: size for name, size in left.items() if name not in rates},
        "warnings": list({notice["code"]: notice for trade in book["trades"] for notice in trade["warnings"]}.values()),
    }
