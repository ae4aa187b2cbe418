"""A book with its dates and conventions settled, as a value that outlives the market it was resolved on."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from ratesmith.conventions.indices import Index
from ratesmith.conventions.spelling import path_to_unknown
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.interruption import checkpoint
from ratesmith.market.curves import Curves
from ratesmith.market.market import Market, MarketTerms
from ratesmith.products.base import Product
from ratesmith.products.parts import LinearLegs, Part
from ratesmith.products.strikes import RelativeStrike, strike_rates, with_strike
from ratesmith.validation.explaining import pointer_to
from ratesmith.valuation.kept import KeptTrades

UNKNOWN_CURRENCY = "XXX"
_STRUCK_TOGETHER = 512

Terms = TypeVar("Terms", bound=Product)
Struck = tuple[Terms, list[float]] | RatesmithError


class ResolvedTrade(NamedTuple):
    """A trade that cannot be resolved has an `error` and no parts. `strikes` are what its offsets came to."""

    currency: str
    parts: list[Part]
    discount_curve: str = ""
    error: RatesmithError | None = None
    strikes: Sequence[float] = ()


class ResolvedBook(NamedTuple):
    """It holds dates, amounts and named curves, and no quote. So it serves every market that has these `terms`.

    Strikes relative to the money are the exception: they tie it to the version that it was `struck_on`.
    """

    trades: tuple[ResolvedTrade, ...]
    terms: MarketTerms
    products: list[Product]  # that it was resolved from
    struck_on: str | None = None

    def serves(self, market: Market) -> bool:
        return self.terms == market.terms and (self.struck_on is None or self.struck_on == market.version)


def _relative_strikes(trade: Product, curves: Curves) -> list[RelativeStrike]:
    index = trade.main_index(curves)
    return trade.relative_strikes(index, curves.discount_index(index.currency, trade.discount_curve), curves)


def _with_strikes(trade: Terms, strikes: Sequence[RelativeStrike], rates: Sequence[float]) -> Terms:
    for strike, rate in zip(strikes, rates):
        trade = with_strike(trade, strike.path, rate)
    return trade


def struck_together(trades: Sequence[Terms], curves: Curves) -> dict[int, Struck[Terms]]:
    """By place, for those that have offsets: the trade with rates in their stead and those rates, or its fault."""
    places = [place for place, trade in enumerate(trades) if trade.has_strike_offset]
    found: dict[int, Struck[Terms]] = {}
    waiting = [places[first : first + _STRUCK_TOGETHER] for first in range(0, len(places), _STRUCK_TOGETHER)]
    while waiting:
        checkpoint()
        block = waiting.pop()
        try:
            strikes = [_relative_strikes(trades[place], curves) for place in block]
            every_rate = iter(strike_rates([strike for own in strikes for strike in own], curves))
        except UnavailableError:
            raise
        except RatesmithError as error:
            if len(block) == 1:
                found[block[0]] = error
            else:
                waiting += [block[: len(block) // 2], block[len(block) // 2 :]]
            continue
        for place, own in zip(block, strikes):
            rates = list(itertools.islice(every_rate, len(own)))
            found[place] = _with_strikes(trades[place], own, rates), rates
    return found


def struck(trade: Terms, outcome: Struck[Terms] | None) -> tuple[Terms, list[float]]:
    """From its entry of `struck_together`, if it has one."""
    if isinstance(outcome, RatesmithError):
        raise outcome
    return outcome or (trade, [])


def resolve_trade(trade: Product, index: Index, market: Market) -> tuple[Index, list[Part]]:
    """The index that discounts a trade on `index`, and the trade's parts."""
    curves = market.curves
    if trade.has_strike_offset:
        trade = struck(trade, struck_together([trade], curves)[0])[0]
    discount = curves.discount_index(index.currency, trade.discount_curve)
    parts = trade.after_exercise(trade.parts(index, discount, curves), curves)
    if trade.fees:
        parts.append(LinearLegs(index, tuple(fee.leg(index, discount, curves.today) for fee in trade.fees)))
    return discount, parts


def resolve_book(trades: Sequence[Product], market: Market, earlier: ResolvedBook | None = None) -> ResolvedBook:
    """`earlier` is kept if it is of these trades and serves this market, as it does after a tick.

    A stored portfolio brings its own earlier books, of which each trade that has not changed is kept.
    """
    books = [earlier] if earlier else trades.books if isinstance(trades, KeptTrades) else []
    serving = next((book for book in books if book.serves(market)), None)
    if serving is not None and serving.products == list(trades):
        return serving
    known = dict(zip(map(id, serving.products), serving.trades)) if serving else {}
    with_rates = struck_together(trades, market.curves)
    resolved = [
        known.get(id(trade)) or _resolved(trade, market, with_rates.get(place)) for place, trade in enumerate(trades)
    ]
    book = ResolvedBook(tuple(resolved), market.terms, list(trades), market.version if with_rates else None)
    if isinstance(trades, KeptTrades):
        trades.keep_book(book, in_place_of=serving)
    return book


def pointed(error: RatesmithError, trade: Product, market: Market) -> RatesmithError:
    """A name is looked up far from its field, so the error for an unknown one gets its pointer here."""
    if error.pointer or error.code not in ("unknown_index", "unknown_calendar"):
        return error
    return error.within(pointer_to(path_to_unknown(trade.model_dump(mode="json"), market.conventions) or ()))


def _resolved(trade: Product, market: Market, with_rates: Struck[Product] | None) -> ResolvedTrade:
    currency = UNKNOWN_CURRENCY
    try:
        index = trade.main_index(market.curves)
        currency = index.currency
        trade, strikes = struck(trade, with_rates)
        discount, parts = resolve_trade(trade, index, market)
    except UnavailableError:
        raise
    except RatesmithError as error:
        return ResolvedTrade(currency, [], error=pointed(error, trade, market))
    return ResolvedTrade(currency, parts, discount.name, None, strikes)
