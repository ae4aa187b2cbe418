"""A book with its dates and conventions settled, as a value that outlives the market it was resolved on."""

from collections.abc import Sequence
from typing import NamedTuple

from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.market.market import Market, MarketTerms
from ratesmith.products.base import Product
from ratesmith.products.parts import Part
from ratesmith.valuation.planning import resolve_trade

UNKNOWN_CURRENCY = "XXX"


class ResolvedTrade(NamedTuple):
    """A trade that cannot be resolved has an `error` and no parts."""

    currency: str
    parts: list[Part]
    discount_curve: str = ""
    error: RatesmithError | None = None


class ResolvedBook(NamedTuple):
    """It holds dates, amounts and named curves, and no quote. So it serves every market that has these `terms`."""

    trades: tuple[ResolvedTrade, ...]
    terms: MarketTerms
    products: list[Product]  # that it was resolved from


def resolve_book(trades: Sequence[Product], market: Market, earlier: ResolvedBook | None = None) -> ResolvedBook:
    """`earlier` is kept if it is of these trades and serves this market, as it does after a tick."""
    if earlier is not None and earlier.terms == market.terms and earlier.products == list(trades):
        return earlier
    return ResolvedBook(tuple(_resolved(trade, market) for trade in trades), market.terms, list(trades))


def _resolved(trade: Product, market: Market) -> ResolvedTrade:
    currency = UNKNOWN_CURRENCY
    try:
        index = trade.main_index(market.curves)
        currency = index.currency
        discount, parts = resolve_trade(trade, index, market)
    except UnavailableError:
        raise
    except RatesmithError as error:
        return ResolvedTrade(currency, [], error=error)
    return ResolvedTrade(currency, parts, discount.name)
