"""Solves for a swap's rate, books it, follows the book's risk through a tick, and explains the demo's P&L."""

import sys

from ratesmith_client import Ratesmith

QUOTE = "EUR-EURIBOR-6M/swap/10Y"

with Ratesmith(*sys.argv[1:2], market="demo") as desk:
    desk.put_market("example", "2026-06-15", desk.snapshot())  # a copy, so that the tick leaves the demo as it is

    swap = {"id": "hedge", "type": "swap", "index": "Euribor 6M", "side": "payer", "notional": 1e7, "end": "10Y"}
    solved = desk.solve(swap, "fixed_rate", market="example")
    print(f"par rate {solved.value:.6f}")
    desk.put_portfolio("example", solved.trades, market="example")

    for count, update in enumerate(desk.live("example", market="example")):
        print(f"value {update.pv:.2f}, delta {update.delta[QUOTE]:.2f}")
        if count:
            break
        desk.tick({QUOTE: solved.value + 0.0001}, market="example")

    print(desk.pnl("demo", group_by="desk").totals.EUR)
    desk.delete_portfolio("example")
