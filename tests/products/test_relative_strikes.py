"""Strikes relative to the money, and straddles."""

import pytest

from tests.support import markets, quantlib
from tests.support.figures import differences
from tests.support.service import DEMO, EURIBOR, SOFR, cap, ok, refused, swap, swap_terms, swaption

RISK = ["delta", "vega", "theta", "parallel_gamma"]


def relative(offset=0.0, **terms):
    return swap_terms(fixed_rate=None, strike_offset=offset, **terms)


@pytest.mark.parametrize(("currency", "index"), [("EUR", EURIBOR), ("USD", SOFR)])
def test_an_offset_is_from_quantlibs_par_rate(service, currency, index):
    market, dates = markets.synthetic(currency), {"index": index, "start": "2027-03-10", "end": "2034-09-10"}
    par = quantlib.Market(market).swap(swap_terms(**dates)).fairRate()
    terms = relative(0.0025, **dates)
    trades = [swap(**terms), swaption(terms), swaption(terms, "bermudan"), {"type": "cancellable_swap", **terms}]
    assert [one["strike"] for one in service.book(market, trades)["trades"]] == pytest.approx(
        [par + 0.0025] * 4, abs=1e-11
    )


def test_at_the_money_is_where_both_sides_are_worth_the_same(service):
    fra = {"type": "fra", "index": EURIBOR, "side": "payer", "notional": 1e7, "start": "6M", "strike_offset": 0}
    uneven = swap(**relative(), float_leg={"spread": 0.002}, notional_steps=[{"date": "3Y", "value": 1e6}])
    assert service.pvs(DEMO, [fra, uneven]) == pytest.approx([0, 0], abs=1e-6)
    for pair in (
        [cap(SOFR, None, type=kind, strike_offset=0) for kind in ("cap", "floor")],
        [swaption(relative(side=side), exercise={"dates": ["3Y"]}) for side in ("payer", "receiver")],
    ):
        first, second = service.pvs(DEMO, pair)
        assert first == pytest.approx(second, rel=1e-10) and first > 1e4


def test_risk_and_scenarios_hold_the_strike(service):
    result = service.price(DEMO, swaption(relative(0.001)), RISK)
    absolute = swaption(swap_terms(fixed_rate=result.pop("strike")))
    assert not list(differences(result, service.price(DEMO, absolute, RISK)))
    request = {"market": DEMO, "scenarios": [{"type": "parallel", "shift": 0.01}]}
    first, second = (
        ok(service.client.post("/v1/scenarios", json=request | {"trades": [one]}))
        for one in (swaption(relative(0.001)), absolute)
    )
    assert first == second and first["scenarios"][0]["pnl"]["EUR"] > 1e5


def test_one_trade_that_has_no_money_fails_alone(service):
    trades = [swap(**relative()), swap(**relative(start="2025-06-17", end="2026-01-05")), swap(**relative(0.01))]
    results = service.book(DEMO, trades, on_error="skip")["trades"]
    assert results[1]["error"]["code"] == "invalid_terms"
    assert results[2]["strike"] == pytest.approx(results[0]["par_rate"] + 0.01, abs=1e-14)


@pytest.mark.parametrize("settlement", ["physical", "cash"])
def test_a_straddle_is_a_payer_and_a_receiver(service, settlement):
    straddle, *sides = (
        swaption(swap_terms(side=side), settlement=settlement) for side in ("straddle", "payer", "receiver")
    )
    result, pair = service.price(DEMO, straddle, RISK), service.book(DEMO, sides, RISK)
    assert not list(differences({name: result[name] for name in pair["totals"]["EUR"]}, pair["totals"]["EUR"]))
    assert service.implied_vol(DEMO, straddle, result["pv"]) == pytest.approx(
        pair["trades"][0]["implied_vol"], rel=1e-9
    )


@pytest.mark.parametrize(
    ("trade", "code", "pointer"),
    [
        (swap(fixed_rate=None), "invalid_request", "/trades/0/fixed_rate"),
        (cap(strike_offset=0), "invalid_request", "/trades/0"),
        (swap(**relative(25)), "implausible_unit", "/trades/0/strike_offset"),
        (swap(**relative(), fixed_leg={"rate_steps": [{"date": "2Y", "value": 0.03}]}), "invalid_terms", "/trades/0"),
        (swaption(swap_terms(side="straddle"), "bermudan"), "invalid_terms", "/trades/0/underlying/side"),
        (swap(side="straddle"), "invalid_request", "/trades/0/side"),
    ],
)
def test_refusals(service, trade, code, pointer):
    assert refused(service.request(DEMO, trade), code)["pointer"] == pointer
