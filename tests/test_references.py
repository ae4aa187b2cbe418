"""Published and recomputed figures. The real-market table was made with QuantLib 1.44."""

import csv
import datetime

import pytest

from tests.support import markets
from tests.support.service import EURIBOR, SOFR, hull_white, ok, swap, swap_terms, swaption

USD, EUR = "usd-atm-2024-03-19", "eur-atm-2016-02-29"
BERMUDAN = swaption(swap_terms(EURIBOR, "payer", 0.008, "2017-03-15", "2027-03-15"), "bermudan")


@pytest.mark.parametrize(
    ("market", "trade", "pv", "delta", "vega", "buckets"),
    [
        (USD, swap(SOFR, "payer", 0.04, "2024-06-20", "2031-06-20"), -60_821.21, 5_987.60, 0, {"swap/7Y": 4_604.30}),
        (USD, swap(SOFR, "receiver", 0.035, "2023-08-15", "2033-08-15"), -448_446.67, -7_632.42, 0, {}),
        (
            USD,
            swaption(swap_terms(SOFR, "payer", 0.04, "2027-09-15", "2034-09-15")),
            337_400.39,
            2_098.72,
            3_917.91,
            {"swaption/3Yx7Y": 2_017.67},
        ),
        (EUR, swap(EURIBOR, "receiver", 0.005, "2016-06-15", "2028-06-15"), -245_301.67, -11_797.09, 0, {}),
        (
            EUR,
            swaption(swap_terms(EURIBOR, "receiver", -0.001, "2018-03-15", "2023-03-15")),
            28_138.86,
            -740.16,
            1_623.80,
            {},
        ),
    ],
)
def test_swaps_and_europeans_on_real_markets(service, market, trade, pv, delta, vega, buckets):
    result = service.price(markets.real(market), trade, ["delta", "vega"])
    figures = result["pv"], sum(result["delta"].values()), sum(result["vega"].values())
    assert figures == pytest.approx((pv, delta, vega), abs=0.05)
    for name, value in buckets.items():
        assert (result["delta"] | result["vega"])[f"{SOFR}/{name}"] == pytest.approx(value, abs=0.05)


@pytest.mark.parametrize(("model", "pv"), [(hull_white(0.007, 0.03), 514_154), (None, 559_239)])
def test_bermudans_on_the_real_market(service, model, pv):
    assert service.pv(markets.real(EUR), BERMUDAN, model=model) == pytest.approx(pv, abs=100)


@pytest.mark.parametrize(
    ("market", "index", "day", "factor"),
    [
        (USD, SOFR, "2025-03-19", 0.951072200212),
        (USD, SOFR, "2054-03-19", 0.341951502541),
        (EUR, "EUR-EONIA", "2026-03-02", 0.977577516709),
        (EUR, EURIBOR, "2026-03-02", 0.951411324993),
    ],
)
def test_discount_factors(service, market, index, day, factor):
    ok(service.put("real", markets.real(market)))
    point = service.curve("real", market[-10:], index, [day])["points"][0]
    assert point["discount_factor"] == pytest.approx(factor, abs=1e-12)


def published_sofr(until):
    with markets.shared_file("files/fixings/nyfed_sofr.csv").open() as file:
        rows = [
            (datetime.datetime.strptime(row[0], "%m/%d/%Y").date(), row[2]) for row in list(csv.reader(file))[1:] if row
        ]
    return {str(day): float(rate) / 100 for day, rate in rows if str(day) <= until}


def compounded_sofr(service, start, end, **terms):
    market = markets.flat(0.02, SOFR, end, fixings={SOFR: published_sofr(end)})
    flows = service.price(market, swap(SOFR, start=start, end=end, float_leg=terms), ["cashflows"])["cashflows"]
    (flow,) = [flow for flow in flows if flow["type"] == "float"]
    assert not flow["projected"]
    return flow["rate"]


@pytest.mark.parametrize(
    ("terms", "rate"),
    [
        ({}, 0.024503426213),
        ({"lookback": 5}, 0.024506770866),
        ({"lookback": 5, "observation_shift": True}, 0.024603611707),
        ({"lockout": 3}, 0.024530144229),
        ({"lookback": 5, "observation_shift": True, "lockout": 3}, 0.024693783702),
    ],
)
def test_compounded_sofr(service, terms, rate):
    assert compounded_sofr(service, "2019-07-01", "2019-07-31", **terms) == pytest.approx(rate, abs=1e-12)


def test_sofr_compounds_over_good_friday(service):
    """Awkward input 5."""
    assert compounded_sofr(service, "2023-04-03", "2023-04-14") == pytest.approx(0.048146843402, abs=1e-12)


@pytest.mark.parametrize(("mean_reversion", "forward"), [(0.03, 0.0573037), (0.0, 0.0568611)])
def test_futures_convexity(service, mean_reversion, forward):
    quotes = [
        {"type": "zero_rate", "tenor": "5Y", "value": 0.05},
        {"type": "future", "start": "2031-01-15", "value": 94},
    ]
    convexity = {"mean_reversion": mean_reversion, "volatility": 0.015}
    curve = {"index": "GENERIC-3M", "futures_convexity": convexity, "quotes": quotes}
    ok(service.put("futures", markets.changed(markets.flat(0), curves=[curve])))
    point = service.curve("futures", "2026-01-15", "GENERIC-3M", ["5Y"])["points"][0]
    assert point["forward_rate"] == pytest.approx(forward, abs=5e-8)
