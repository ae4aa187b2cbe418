"""The HTTP interface, as tests use it."""

import re

DEMO = {"name": "demo", "date": "2026-06-15"}
EURIBOR, SOFR = "EUR-EURIBOR-6M", "USD-SOFR"


def swap_terms(index=EURIBOR, side="payer", fixed_rate=0.027, start="1Y", end="10Y", notional=1e7, **more):
    return {
        "index": index,
        "side": side,
        "notional": notional,
        "fixed_rate": fixed_rate,
        "start": start,
        "end": end,
        **more,
    }


def swap(*args, **terms):
    return {"type": "swap", **swap_terms(*args, **terms)}


def swaption(underlying, style="european", exercise=None, **more):
    return {"type": "swaption", "exercise": {"style": style, **(exercise or {})}, "underlying": underlying, **more}


def cap(index=EURIBOR, strike=0.03, start="6M", end="5Y", type="cap", notional=1e7, **more):
    return {"type": type, "index": index, "notional": notional, "strike": strike, "start": start, "end": end, **more}


def hull_white(volatility=0.007, mean_reversion=0.03, **more):
    return {"type": "hull_white", "mean_reversion": mean_reversion, "volatility": volatility, **more}


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def ok(response):
    assert response.is_success, response.text
    return response.json()


def refused(response, code, status=422):
    """Checks that a reply is this problem, and returns it."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    assert response.json()["code"] == code, response.text
    return response.json()


class Service:
    def __init__(self, client):
        self.client = client

    def request(self, market, trades, measures=(), **more):
        trades = trades if isinstance(trades, list) else [trades]
        return self.client.post(
            "/v1/price", json={"market": market, "trades": trades, "measures": list(measures), **more}
        )

    def book(self, market, trades, measures=(), **more):
        return ok(self.request(market, trades, measures, **more))

    def price(self, market, trade, measures=(), **more):
        return self.book(market, trade, measures, **more)["trades"][0]

    def pv(self, market, trade, **more):
        return self.price(market, trade, **more)["pv"]

    def pvs(self, market, trades, **more):
        return [result["pv"] for result in self.book(market, trades, **more)["trades"]]

    def implied_vol(self, market, trade, premium):
        return ok(self.client.post("/v1/vols/implied", json={"market": market, "trade": trade, "premium": premium}))[
            "vol"
        ]

    def put(self, name, market):
        """Stores an inline market, and returns the response."""
        return self.client.put(f"/v1/markets/{name}/{market['date']}", json=market["snapshot"])

    def curve(self, name, date, index, dates=()):
        return ok(self.client.get(f"/v1/markets/{name}/{date}/curves/{index}", params={"dates": list(dates)}))

    def calibrate(self, market, model, **more):
        return self.client.post("/v1/calibrations", json={"market": market, "model": model, **more})

    def counter(self, name, labels=""):
        return float(
            re.search(rf"^ratesmith_{name}_total{re.escape(labels)} (\S+)$", self.client.get("/metrics").text, re.M)[1]
        )

    def solves(self, stage):
        return self.counter("solves", f'{{stage="{stage}"}}')
