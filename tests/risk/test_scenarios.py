import datetime
import math
import random

import numpy as np
import pytest
from scipy.stats import norm

from ratesmith.market.market import Market
from ratesmith.market.snapshot import Snapshot
from tests.support import markets
from tests.support.jobs import assert_same, result_of
from tests.support.service import DEMO, EURIBOR, SOFR, cap, codes, hull_white, ok, refused, swap, swap_terms, swaption

MARKET = markets.synthetic(caps=True)
CASH = [
    swap(),
    swap("EUR-ESTR", "receiver", 0.02, "2026-03-02", "7Y"),
    swap(start="2026-01-15", notional_steps=[{"date": "3Y", "value": 4e6}], float_leg={"gearing": 2, "spread": 0.001}),
    swap("EUR-ESTR", end="2Y", float_leg={"lookback": 2}),
    {"type": "fra", "index": EURIBOR, "side": "payer", "notional": 1e7, "fixed_rate": 0.02, "start": "6M"},
    {"type": "fixed_bond", "currency": "EUR", "notional": 1e6, "fixed_rate": 0.03, "end": "10Y"},
]
BOOK = [*CASH, cap(), swaption(swap_terms(end="4Y"), "bermudan")]


def post(service, path, trades, market=MARKET, **more):
    return service.client.post(f"/v1/{path}", json={"market": market, "trades": trades, **more})


@pytest.mark.parametrize("interpolation", ["log_linear_discount", "monotone_convex"])
def test_a_scenario_is_the_price_on_the_shifted_snapshot(service, interpolation):
    market = markets.changed(
        MARKET, curves=[c | {"interpolation": interpolation} for c in MARKET["snapshot"]["curves"]]
    )
    quotes, draw = markets.quotes_by_id(market), random.Random(0)
    rates, vols = ([name for name, (quote, _) in quotes.items() if ("type" in quote) == own] for own in (True, False))
    custom = {name: draw.uniform(-2, 2) for name in quotes}
    scenarios = [
        {"type": "parallel", "shift": 0.01},
        {"type": "parallel", "shift": 0.001, "quotes": ["*/swaption/*", "*/cap/*"], "name": "vols"},
        {"type": "custom", "shifts": {name: size * 1e-4 for name, size in custom.items()}},
        {"type": "bucketed", "shift": -0.0005, "quotes": ["*/swap/5Y"]},
    ]
    sizes = [
        dict.fromkeys(rates, 100),
        dict.fromkeys(vols, 10),
        custom,
        {"EUR-ESTR/swap/5Y": -5},
        {f"{EURIBOR}/swap/5Y": -5},
    ]
    results = ok(post(service, "scenarios", BOOK, market, scenarios=scenarios, detail="trade"))["scenarios"]
    assert [one["name"] for one in results] == ["0", "vols", "2", "EUR-ESTR/swap/5Y", f"{EURIBOR}/swap/5Y"]
    base = np.array(service.pvs(market, BOOK))
    for result, own in zip(results, sizes):
        assert result["trade_pnl"] == pytest.approx(service.pvs(markets.bumped(market, own), BOOK) - base, abs=1e-4)
        assert result["pnl"] == {"EUR": pytest.approx(sum(result["trade_pnl"]))}


def test_a_job_splits_the_scenarios(service):
    request = {
        "market": DEMO,
        "trades": [swap(SOFR), BOOK[-1]],
        "scenarios": [{"type": "bucketed", "shift": 1e-4, "quotes": ["*-6M/swap/*"]}],
    }
    assert_same(result_of(service.client, request, "scenario"), ok(service.client.post("/v1/scenarios", json=request)))


def test_risk_explains_a_days_profit(service):
    moves = {name: 8.0 if "type" in quote else 2.0 for name, (quote, _) in markets.quotes_by_id(MARKET).items()}
    later = markets.bumped(MARKET, moves) | {"date": "2026-06-16"}
    for index, rate in (("EUR-ESTR", 0.0195), (EURIBOR, 0.022)):
        later["snapshot"]["fixings"][index]["2026-06-15"] = rate
    ok(service.put("explained", later))
    trades, scenario = (
        [CASH[1], swaption(swap_terms())],
        {"type": "market", "market": {"name": "explained", "date": "2026-06-16"}},
    )
    (result,) = ok(post(service, "scenarios", trades, scenarios=[scenario]))["scenarios"]
    parts = result["explained"]["EUR"]
    assert sum(parts.values()) == pytest.approx(result["pnl"]["EUR"])
    assert abs(parts["unexplained"]) < parts["gamma"] / 5 and parts["theta"] < 0  # cross terms of rates and vols


LONG_DATED = swap_terms("GENERIC-3M", start="3Y", end="2Y")
STRADDLE = {"type": "forward_straddle", "index": "GENERIC-3M", "notional": 1e7, "start": "3Y", "end": "2Y"}


@pytest.mark.parametrize(
    ("trade", "warns"),
    [
        (swaption(LONG_DATED), False),
        (swaption(LONG_DATED, "bermudan", {"dates": ["6M", "3Y"]}), True),
        (STRADDLE | {"strike_date": "6M"}, True),
        (
            {
                "type": "barrier_swaption",
                "underlying": LONG_DATED,
                "barrier": {"direction": "up", "knock": "out", "level": 0.04, "count": 6},
            },
            True,
        ),
    ],
)
def test_a_decision_between_two_markets_is_flagged(service, trade, warns):
    scenario = {"type": "market", "market": markets.flat(0.03, date="2027-01-15")}
    result = ok(post(service, "scenarios", [trade], markets.flat(0.03), scenarios=[scenario], model=hull_white()))
    assert ("expired_between" in codes(result)) == warns


def test_bad_scenarios_are_named(service):
    unknown = {"type": "custom", "shifts": {"nothing": 0.001}}
    assert refused(post(service, "scenarios", CASH, scenarios=[unknown]), "unknown_quote")["pointer"] == "/scenarios/0"
    crash = {"type": "parallel", "shift": -0.02, "quotes": ["*/cap/*"], "name": "crash"}
    assert "crash" in post(service, "scenarios", BOOK, scenarios=[crash]).json()["detail"]


@pytest.mark.full
def test_var_matches_a_plain_loop_over_the_treasury_history(service):
    path = markets.shared_file("files/treasury/par_yields_2024_iso_dates.csv")
    imported = ok(service.client.post("/v1/imports/history", files=[("files", (path.name, path.read_bytes()))]))
    history, market = {name: imported[name] for name in ("dates", "series")}, markets.synthetic("USD")
    trades = [
        swap(SOFR, fixed_rate=0.04),
        swap(SOFR, "receiver", 0.04, end="2Y"),
        swaption(swap_terms(SOFR, fixed_rate=0.04)),
    ]
    results = {
        approach: ok(
            post(service, "var", trades, market, history=history, window=100, confidence=0.95, approach=approach)
        )
        for approach in ("full", "delta_gamma", "parametric")
    }

    built = Market(datetime.date(2026, 6, 15), Snapshot.model_validate(market["snapshot"]))
    years = {name: (day - built.today) / 365.25 for name, day in built.curves.groups()[0].node_days().items()}
    tenors = [int(one["tenor"][:-1]) / {"M": 12, "Y": 1}[one["tenor"][-1]] for one in history["series"]]
    moves, base = np.diff([one["values"] for one in history["series"]]).T[-100:], np.array(service.pvs(market, trades))
    shifted = (
        markets.bumped(market, {name: 1e4 * np.interp(t, tenors, move) for name, t in years.items()}) for move in moves
    )
    losses = np.array(sorted((base - service.pvs(one, trades) for one in shifted), key=lambda own: -own.sum()))
    full, deviation = results["full"], np.sqrt((losses.sum(1) ** 2).mean())
    assert [one["var"] for one in full["trades"]] == pytest.approx(losses[4], abs=1e-4)
    assert (full["var"], full["expected_shortfall"]) == pytest.approx((losses[4].sum(), losses[:5].sum() / 5), abs=1e-4)
    assert full["dates"] == history["dates"][-100:] and results["delta_gamma"]["var"] == pytest.approx(
        full["var"], rel=1e-3
    )
    gaussian = [results["parametric"][name] / deviation for name in ("var", "expected_shortfall")]
    assert gaussian == pytest.approx([norm.ppf(0.95), norm.pdf(norm.ppf(0.95)) / 0.05], rel=0.01)


def test_a_curve_on_basis_spreads_moves_once_with_all_rates(service):
    index = "EUR-EURIBOR-3M"
    quotes = [{"type": "basis_swap", "tenor": t, "other_index": EURIBOR, "value": 0.0008} for t in ("2Y", "5Y", "10Y")]
    market = markets.changed(MARKET, curves=[*MARKET["snapshot"]["curves"], {"index": index, "quotes": quotes}])
    trades = [swap(index, start="0D")]
    expected = pytest.approx(1e7 * 0.001 * service.price(market, trades[0])["annuity"], rel=0.05)
    shift = {"type": "parallel", "shift": 0.001}
    assert ok(post(service, "scenarios", trades, market, scenarios=[shift]))["scenarios"][0]["pnl"]["EUR"] == expected
    gammas = [service.price(market, one, ["gamma"])["gamma"]["parallel"] for one in (trades[0], swap(start="0D"))]
    assert gammas[0] == pytest.approx(gammas[1], rel=0.05)
    history = {
        "dates": ["2026-06-10", "2026-06-11", "2026-06-12"],
        "series": [{"tenor": "10Y", "values": [0.03, 0.029, 0.03]}],
    }
    assert ok(post(service, "var", trades, market, history=history))["var"] == expected


def test_var_from_stored_snapshots(service):
    levels, trade = [0.03, 0.031, 0.028, 0.0285], swap("GENERIC-3M")
    for day, level in enumerate(levels, 12):
        ok(service.put("past", markets.flat(level, date=f"2026-01-{day}")))
    result = ok(post(service, "var", [trade], {"name": "past", "date": "2026-01-15"}, history_market="past"))
    assert result["var"] == pytest.approx(
        service.pv(markets.flat(0.0285), trade) - service.pv(markets.flat(0.0255), trade)
    )
    assert len(result["pnl"]) == 3 and "short_history" in codes(result)
    refused(post(service, "var", [trade], markets.flat(0.03), history_market="unknown"), "invalid_terms")


def test_a_hedge_that_is_too_large_to_book_is_refused(service):
    huge = [swap(notional=9e14, start="0D", end="5Y")] * 2
    problem = refused(post(service, "hedges/notionals", huge, instruments=["*/swap/*"]), "invalid_terms")
    assert f"{EURIBOR}/swap/5Y" in problem["detail"]


def test_quoted_instruments_flatten_a_book(service):
    instruments = ["*/swap/*", "*/fra/*", "*/deposit", "*/swaption/*", "*/cap/*"]
    hedge = ok(post(service, "hedges/notionals", BOOK, instruments=instruments))
    before, after = (
        service.book(MARKET, trades, ["delta", "vega"])["totals"]["EUR"]
        for trades in (BOOK, BOOK + [one["trade"] for one in hedge["instruments"]])
    )
    for measure in ("delta", "vega"):
        assert math.hypot(*after[measure].values()) < 1e-6 * math.hypot(*before[measure].values())
    quoted = markets.quotes_by_id(MARKET)[name := f"{EURIBOR}/swap/5Y"][0]
    (only,) = ok(
        post(
            service,
            "hedges/notionals",
            [swap(fixed_rate=quoted["value"], start="0D", end="5Y")],
            instruments=["*/swap/*"],
        )
    )["instruments"]
    assert (only["id"], only["notional"]) == (name, pytest.approx(-1e7))
