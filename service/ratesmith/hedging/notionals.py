"""The notionals of quoted instruments that leave a book with the least risk."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from ratesmith.arrays import Floats, floats, ints
from ratesmith.calibration.quoted import matching
from ratesmith.conventions.dates import iso, parse_tenor
from ratesmith.errors import RatesmithError, TooLargeError
from ratesmith.market import quotes
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId, identify
from ratesmith.market.standard_swaps import quoted_swaps
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.risk.revaluation import curve_quotes
from ratesmith.schema import MAX_NOTIONAL, Label, example, reply
from ratesmith.validation import validate
from ratesmith.valuation import pricing
from ratesmith.valuation.planning import ModelSource
from ratesmith.valuation.replies import OfBook
from ratesmith.valuation.requests import DEMO_MARKET, BookRequest, PriceRequest, Trade
from ratesmith.warning_log import Notice, one_of_each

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
class HedgeNotionalsReply(OfBook):
    """The hedge with the least sum of squares of delta and vega. Each currency is hedged on its own."""

    market: MarketId
    """The version that was used."""
    instruments: list[HedgeInstrument]
    """Those that are needed."""
    delta: dict[str, float]
    """What the hedged book has left, in the currency of the trades that have it."""
    vega: dict[str, float]
    """The same."""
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


def _in_order(market: Market) -> list[str]:
    """The quotes' ids by kind, index and maturity, however the snapshot lists them."""
    nodes = {name: day for group in market.curves.groups() for name, day in group.node_days().items()}
    keys = {}
    for name, (quote, section) in market.snapshot.by_id().items():
        match quote:
            case quotes.SwaptionQuote() | quotes.SpreadQuote():
                kind = 1 if isinstance(quote, quotes.SwaptionQuote) else 3
                place = parse_tenor(quote.expiry).years, parse_tenor(quote.tenor).years, quote.strike_offset
            case quotes.CapQuote():
                kind, place = 2, (0, parse_tenor(quote.tenor).years, quote.strike)
            case _:
                kind, place = 0, (0, nodes.get(name, 0), 0)
        keys[name] = kind, section.index, place, name
    return sorted(keys, key=keys.__getitem__)


def _risk(result: Mapping[str, Any]) -> dict[str, float]:
    return result["delta"] | result["vega"]


def _require_one_currency_a_quote(totals: Mapping[str, Any], units: list[Any]) -> None:
    """A quanto's risk to another currency's quotes is in its own, and cannot be set against risk in theirs."""
    held = [(currency, _risk(total), "/trades") for currency, total in sorted(totals.items())]
    offered = [(unit["currency"], _risk(unit), "/instruments") for unit in units]
    currency_of: dict[str, str] = {}
    for currency, risk, pointer in [*held, *offered]:
        for name in sorted(risk):
            if (other := currency_of.setdefault(name, currency)) != currency:
                detail = (
                    f"the risk to {name} is partly in {other} and partly in {currency}, and the market has no exchange "
                    "rate; hedge a quanto apart from the other currency's trades, with instruments of its own currency"
                )
                raise RatesmithError("invalid_terms", detail, pointer)


def _least_risk(risk: Floats, matrix: Floats) -> tuple[Floats, Floats]:
    """The amount of each column that leaves the least sum of squares, and the risk that is left."""
    amounts = floats(np.linalg.lstsq(matrix, -risk, rcond=1e-8)[0])
    noise = 1e-9 * np.abs(risk).max()
    amounts[np.abs(matrix * amounts).max(0) <= noise] = 0
    left = risk + matrix @ amounts
    return amounts, np.where(np.abs(left) > noise, left, 0.0)


def hedge_notionals(
    request: HedgeNotionalsRequest, market: Market, records: ModelSource, seconds: float
) -> HedgeNotionalsReply:
    quoted = {name: (quote, section.index) for name, (quote, section) in market.snapshot.by_id().items()}
    ids = _in_order(market)
    matched = matching(request.instruments, ids, "instruments")
    if len(chosen := [name for name in ids if name in matched]) > MAX_INSTRUMENTS:
        raise TooLargeError("too_large", f"the limit is {MAX_INSTRUMENTS:,} instruments", "/instruments")
    measures = ["delta", "vega"]
    book = pricing.price(request.priced(measures=measures, detail="total"), market, records, seconds)
    trades = [_trade(*quoted[name], market, _UNIT) | {"id": name} for name in chosen]
    asked = validate(PriceRequest, {"market": request.market, "trades": trades, "measures": measures})
    units = pricing.price(asked, market, records, seconds)["trades"]
    _require_one_currency_a_quote(book["totals"], units)

    def column(result: Any) -> list[float]:
        risk = _risk(result)
        return [risk.get(name, 0.0) for name in ids]

    notionals, left = dict.fromkeys(chosen, 0.0), np.zeros(len(ids))
    for currency, total in book["totals"].items():
        own = [unit for unit in units if unit["currency"] == currency]
        matrix = floats([column(unit) for unit in own]).reshape(len(own), len(ids)).T
        amounts, unhedged = _least_risk(floats(column(total)), matrix)
        notionals |= {unit["id"]: amount * _UNIT for unit, amount in zip(own, amounts.tolist())}
        left += unhedged
    if too_large := [name for name, notional in notionals.items() if abs(notional) > MAX_NOTIONAL]:
        detail = f"the hedge in {too_large[0]} exceeds the largest notional, {MAX_NOTIONAL:g}; scale the book down"
        raise RatesmithError("invalid_terms", detail, "/trades")
    rates, remaining = set(curve_quotes(market)), {name: size for name, size in zip(ids, left.tolist()) if size}
    hedge: Any = [
        {"id": name, "notional": notional, "trade": _trade(*quoted[name], market, notional)}
        for name, notional in notionals.items()
        if notional
    ]
    return {
        "market": identify(market),
        "instruments": hedge,
        "delta": {name: size for name, size in remaining.items() if name in rates},
        "vega": {name: size for name, size in remaining.items() if name not in rates},
        "warnings": one_of_each(warning for trade in book["trades"] for warning in trade["warnings"]),
    }
