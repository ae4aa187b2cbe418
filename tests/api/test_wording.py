"""Requests as a new user would guess them: read in any spelling that is certain, and else told what to write."""

import re

import pytest

from tests.support import markets
from tests.support.service import DEMO, EURIBOR, SOFR, ok, refused, swap, swap_terms, swaption

INTERNALS = re.compile(r"Input (should|tag)|literal\[|function-|\^\[|\\d|String should|List should|more:")


def asking(trade=None, **fields):
    return {"market": DEMO, "trades": [trade or swap()], **fields}


def changed(*gone, **fields):
    return asking({name: value for name, value in swap().items() if name not in gone} | fields)


@pytest.mark.parametrize(
    ("request_", "pointer", "said"),
    [
        (asking(measures=["delta", "dv01"]), "/measures/1", 'did you mean "delta"'),
        (asking(measures=["npv"]), "/measures/0", "without being asked"),
        (asking(measures="delta"), "/measures", '["delta"]'),
        (asking(greeks=["delta"]), "/greeks", 'write "measures"'),
        (asking(model={"type": "lmm"}), "/model/type", 'did you mean "libor_market"'),
        (asking(model="hw"), "/model", '{"type": "hull_white"}'),
        (asking(model={"type": "hull_white", "sigma": 0.01}), "/model/sigma", 'write "volatility"'),
        (asking(method={"type": "monte_carlo", "paths": -1}), "/method/paths", "must be at least"),
        (asking(market="demo"), "/market", '{"name": "demo"}'),
        (asking(market={"name": "my market"}), "/market/name", "letters, digits"),
        (asking(market=DEMO | {"date": "15/06/2026"}), "/market/date", "2031-06-17"),
        (asking(trades=swap()), "/trades", "a list"),
        ({"market": DEMO}, "/trades", "missing field: trades (or portfolio)"),
        (
            changed("end", maturity="10Y"),
            "/trades/0/maturity",
            'unknown field: maturity (write "end"); missing field: end',
        ),
        (
            changed("side", "fixed_rate", notionl=1, colour=1),
            "/trades/0/notionl",
            "colour; missing fields: side (payer or receiver), fixed_rate (or strike_offset)",
        ),
        (changed("notional", notionl=1), "/trades/0/notionl", 'write "notional"'),
        (changed("type"), "/trades/0/type", "swap, legs"),
        (changed(type="irs"), "/trades/0/type", 'did you mean "swap"'),
        (changed(frequency="quarterly"), "/trades/0/frequency", 'did you mean "3M"'),
        (changed(fixed_rate="ATM"), "/trades/0/fixed_rate", '"strike_offset": 0'),
        (changed(fixed_rate="atm - 25"), "/trades/0/fixed_rate", '"strike_offset": -0.0025'),
        (changed(fixed_rate="4%"), "/trades/0/fixed_rate", "write 0.04"),
        (changed(notional="10m"), "/trades/0/notional", "write 10000000"),
        (changed(notional=-1), "/trades/0/notional", "side or position"),
        (changed(side="pay", end=10), "/trades/0/end", '"10Y"? Also, side: "pay" is not known; did you mean "payer"'),
        (changed(day_count="ACT/365"), "/trades/0/day_count", 'did you mean "ACT/365F"'),
        (changed(spread=0.001), "/trades/0/spread", 'put it in "float_leg"'),
        (changed(desk="flow"), "/trades/0/desk", 'put it in "tags"'),
        (changed(calendar="New York"), "/trades/0/calendar", "LONDON+NEW-YORK"),
        (changed(index="Euribor"), "/trades/0/index", "EUR-EURIBOR-3M or EUR-EURIBOR-6M"),
        (changed(float_leg={"calendar": "MOON"}), "/trades/0/float_leg/calendar", "TARGET"),
        (changed(type="swaption"), "/trades/0/index", 'put it in "underlying"'),
        (asking(swaption(swap_terms(), expiry="1Y")), "/trades/0/expiry", 'write "dates" in "exercise"'),
        (asking(swaption(swap_terms()) | {"exercise": "Bermudan"}), "/trades/0/exercise", '{"style": "bermudan"}'),
    ],
)
def test_an_error_says_what_to_write(service, request_, pointer, said):
    response = service.client.post("/v1/price", json=request_)
    problem = response.json()
    assert response.status_code == 422 and said in problem["detail"] and problem["pointer"] == pointer
    assert not INTERNALS.search(problem["detail"])


@pytest.mark.parametrize(
    "path", ["/v1/markets/a*b/2026-06-15", "/v1/markets?limit=many", "/v1/jobs/a*b", "/v1/jobs?all_types=all"]
)
def test_a_parameters_error_shows_no_internals(service, path):
    assert not INTERNALS.search(refused(service.client.get(path), "invalid_request")["detail"])


@pytest.mark.parametrize(
    "field", [{"fixed_rate": "0,025"}, {"fixed_rate": "2,500%"}, {"frequency": 2}, {"start": "today"}]
)
def test_no_value_is_offered_where_two_could_be_meant(service, field):
    assert not re.search("write|did you mean", service.client.post("/v1/price", json=changed(**field)).json()["detail"])


def test_an_unknown_route_names_the_nearest(service):
    assert "POST /v1/price" in refused(service.client.post("/prices"), "unknown_route", 404)["detail"]


def test_any_letter_case_and_any_alias_give_the_same_reply(service):
    terms = swap_terms(day_count="ACT/360", calendar="TARGET+LONDON")
    usual = swaption(terms, "bermudan", discount_curve="EUR-ESTR", model={"type": "hull_white"})
    typed = terms | {
        "index": "Euribor 6M",
        "side": "PAYER",
        "end": "10y",
        "day_count": "act/360",
        "calendar": "Target+london",
    }
    loose = swaption(typed, "Bermudan", discount_curve="€str", model={"type": "Hull_White"}, type="Swaption")
    assert service.book(DEMO, loose, ["Delta"], detail="TOTAL") == service.book(DEMO, usual, ["delta"], detail="total")
    assert ok(service.client.get("/v1/markets/demo/2026-06-15/vols/sofr?unit=Normal&tenors=5y"))["index"] == SOFR


def test_a_snapshot_is_stored_in_the_one_spelling(service):
    def market(index, kind, tenor, currency):
        curve = {"index": index, "quotes": [{"type": kind, "tenor": tenor, "value": 0.03}]}
        fixings = {index: {"2026-06-12": 0.03}, f"{index}-CMS-{tenor}": {"2026-06-12": 0.03}}
        return {
            "date": DEMO["date"],
            "snapshot": {"curves": [curve], "fixings": fixings, "discounting": {currency: index}},
        }

    usual = market(EURIBOR, "swap", "10Y", "EUR")
    assert (
        ok(service.put("loose", market("euribor 6m", "Swap", "10y", "eur")))["version"]
        == ok(service.put("usual", usual))["version"]
    )
    path = f"/v1/markets/loose/{DEMO['date']}"
    twice = {f"{EURIBOR}/swap/10Y": 0.04, f"{EURIBOR}/swap/10y": 0.05}
    refused(service.client.patch(path, json={"quotes": twice}), "duplicate_name")
    ok(service.client.patch(path, json={"quotes": {"Euribor6M/Swap/10y": 0.04}}))
    assert service.price({"name": "loose"}, swap(start="0D"))["par_rate"] == pytest.approx(0.04)
    ok(service.client.patch(path, json={"fixings": {"Euribor6M": {"2026-06-11": 0.02}}}))
    assert ok(service.client.get(path))["snapshot"]["fixings"][EURIBOR] == {"2026-06-11": 0.02, "2026-06-12": 0.03}


def test_a_snapshots_own_index_comes_before_an_alias(service):
    dollars = markets.synthetic("USD")
    own = {"index": "SOFR", "quotes": [{"type": "swap", "tenor": "20Y", "value": 0.08}]}
    definition = {"name": "SOFR", "currency": "MXN", "calendar": "WEEKDAYS"}
    market = markets.changed(dollars, indices=[definition], curves=[*dollars["snapshot"]["curves"], own])
    results = service.book(market, [swap("SOFR"), swap("sofr"), swap("usd sofr")])["trades"]
    assert [result["currency"] for result in results] == ["MXN", "MXN", "USD"]
