"""A resolved book is a value: it holds nothing of the market's quotes, or of the order of its lists."""

import datetime
import random

import pytest

from ratesmith.calibration.fingerprints import fingerprint
from ratesmith.market.market import Market
from ratesmith.market.snapshot import Snapshot
from ratesmith.products import PRODUCTS
from ratesmith.schema import type_of
from ratesmith.valuation import pricing
from ratesmith.valuation.book import resolve_book
from ratesmith.valuation.requests import PriceRequest
from tests.support import books, markets
from tests.support.service import DEMO, EURIBOR, SOFR, swap, swap_terms, swaption

MARKET = books.small_market()
TICKED = markets.bumped(MARKET, dict.fromkeys(markets.quotes_by_id(MARKET), 7))
REORDERED = TICKED | {"snapshot": books.reordered(TICKED["snapshot"], random.Random(0))}
OTHERS = {
    "date": books.days_later(MARKET, 1),
    "discounting": markets.changed(MARKET, discounting={"EUR": EURIBOR}),
    "calendar": markets.changed(MARKET, calendars=[{"name": "TOWN"}, {"name": "DESK", "holidays": ["2027-06-17"]}]),
}


def built(market):
    return Market(datetime.date.fromisoformat(market["date"]), Snapshot.model_validate(market["snapshot"]))


def request_of(trades):
    return PriceRequest.model_validate({"market": DEMO, "trades": trades, "measures": ["delta"]})


def test_every_product_resolves_alike_on_markets_with_the_same_terms():
    trades = request_of(books.random_book(0, map(type_of, PRODUCTS))).trades
    book, other = resolve_book(trades, built(MARKET)), built(REORDERED)
    assert fingerprint(resolve_book(trades, other).trades) == fingerprint(book.trades)
    assert resolve_book(trades, built(TICKED), book) is book
    currencies = [{leg.currency for part in trade.parts for leg in part.legs} for trade in book.trades]
    assert currencies == [{trade.currency} for trade in book.trades]


@pytest.mark.parametrize("other", [REORDERED, *OTHERS.values()], ids=["ticked", *OTHERS])
def test_a_kept_book_prices_as_a_fresh_one(other):
    request = request_of([swap(), swap(SOFR), swap(books.DESK), swaption(swap_terms(end="4Y"), "bermudan")])
    kept = resolve_book(request.trades, built(MARKET))
    assert pricing.price(request, built(other), book=kept) == pricing.price(request, built(other))


def test_a_book_of_other_trades_is_not_used():
    market, request = built(MARKET), request_of([swap(side="receiver", notional=5e7)])
    other = resolve_book(request_of([swap()]).trades, market)
    assert pricing.price(request, market, book=other) == pricing.price(request, market)
