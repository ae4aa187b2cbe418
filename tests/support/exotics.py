"""Structured trades, and the example term sheets."""

import json

from tests.support.processes import ROOT
from tests.support.service import EURIBOR

SHEETS = {
    path.stem: json.loads(path.read_text()) for path in sorted((ROOT / "examples" / "term-sheets").glob("*.json"))
}
CMS, SPREAD = {"rate": {"tenor": "10Y"}}, {"rate": {"tenor": "10Y"}, "minus": {"tenor": "2Y"}}
ANNUAL = {"frequency": "1Y", "day_count": "30/360"}


def terms(kind, **more):
    return {"type": kind, "index": EURIBOR, "notional": 1e7, "start": "1Y", "end": "4Y", **more}


def structured_swap(coupon, **more):
    return terms("structured_swap", **{"side": "receiver", "coupon": coupon, **more})


def note(coupon, **more):
    return terms("structured_note", coupon=coupon, **more)


def simulation(paths=8192, **more):
    return {"type": "monte_carlo", "paths": paths, **more}


def coupon_rates(result):
    return [flow["rate"] for flow in result["cashflows"] if flow["type"] == "structured"]
