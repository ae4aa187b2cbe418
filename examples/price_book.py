"""Prices a small book on the demo market, and prints its largest risks. Takes the server's URL."""

from connection import DEMO, connect, expect
from ratesmith_client.api.pricing import price
from ratesmith_client.models import Cap, PriceRequest, Swap, SwapTerms, Swaption

INDEX = "EUR-EURIBOR-6M"
underlying = SwapTerms(index=INDEX, side="receiver", notional=1e7, fixed_rate=0.026, start="2Y", end="5Y")
book = [
    Swap(id="swap", index=INDEX, side="payer", notional=1e7, fixed_rate=0.025, end="10Y"),
    Cap(id="cap", index=INDEX, notional=1e7, strike=0.03, start="6M", end="5Y"),
    Swaption(id="swaption", underlying=underlying),
]

with connect() as client:
    reply = expect(price.sync(client=client, body=PriceRequest(market=DEMO, trades=book, measures=["delta", "vega"])))

for trade in reply.trades:
    print(f"{trade.id:<36}{trade.pv:>12,.0f} {trade.currency}")
total = reply.totals["EUR"]
for name, risk in ("delta", total.delta), ("vega", total.vega):
    print(f"\nLargest {name}, per basis point")
    for quote, amount in sorted(risk.to_dict().items(), key=lambda item: -abs(item[1]))[:3]:
        print(f"{quote:<36}{amount:>12,.0f}")
