"""Stores a market, moves one quote, and compares a swap's change in value with its delta. Takes the server's URL."""

from connection import connect, expect
from ratesmith_client.api.markets import delete_market, put_market, tick_market
from ratesmith_client.api.pricing import price
from ratesmith_client.models import Curve, MarketRef, NumberMap, PriceRequest, Snapshot, Swap, SwapQuote, Tick

NAME, DATE, QUOTE = "tick-example", "2026-06-15", "USD-SOFR/swap/5Y"
rates = {"1Y": 0.037, "2Y": 0.0375, "5Y": 0.038, "10Y": 0.039}
curve = Curve(index="USD-SOFR", quotes=[SwapQuote(tenor=tenor, value=rate) for tenor, rate in rates.items()])
swap = Swap(index="USD-SOFR", side="payer", notional=1e7, fixed_rate=0.0375, end="5Y")
request = PriceRequest(market=MarketRef(name=NAME, date=DATE), trades=[swap], measures=["delta"])

with connect() as client:
    stored = expect(put_market.sync(NAME, DATE, client=client, body=Snapshot(curves=[curve])))
    (before,) = expect(price.sync(client=client, body=request)).trades

    # With `if_match`, the tick is refused if someone else has changed the market meanwhile.
    tick = Tick(quotes=NumberMap.from_dict({QUOTE: rates["5Y"] + 0.0001}))
    expect(tick_market.sync(NAME, DATE, client=client, body=tick, if_match=stored.version))
    (after,) = expect(price.sync(client=client, body=request)).trades

    delete_market.sync(NAME, DATE, client=client)

print(f"change in value {after.pv - before.pv:,.2f}")
print(f"delta           {before.delta[QUOTE]:,.2f}")
