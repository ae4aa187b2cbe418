"""Totals by tag, summaries, and a portfolio in place of the trades of every route and job."""

import csv
import io
import random

import pytest

from ratesmith.dispatch.table import JOB_OPERATIONS
from ratesmith.valuation import book
from ratesmith.valuation.requests import OnBook
from tests.support import books, markets, quantlib
from tests.support.figures import differences
from tests.support.jobs import ended, result_of, submit
from tests.support.portfolios import dated_swap, patch, price, put, stored, unfixed_swap
from tests.support.service import DEMO, EURIBOR, SOFR, codes, ok, refused, swap, swap_terms, swaption
from tests.support.trades import random_terms

TYPES = ["swap", "legs", "fra", "future", "fixed_bond", "cap", "swaption", "callable_bond", "barrier_cap"]
QUICK = {
    "estimator": {"type": "regression"},
    "training_paths": 1024,
    "model": {"type": "hull_white", "volatility": 0.01},
}
MORE = {
    "price": {"measures": ["delta"], "group_by": "desk", "detail": "summary"},
    "scenario": {"scenarios": [{"type": "parallel", "shift": 0.001}], "group_by": "desk"},
    "var": {"history_market": "demo", "window": 5, "confidence": 0.8, "group_by": "desk"},
    "exposure": QUICK | {"dates": ["6M"], "paths": 4096},
    "surrogate": QUICK | {"test_states": 8},
    "hedge": QUICK | {"rebalance_days": 130, "paths": 1024},
    "hedge_notionals": {"instruments": [f"{EURIBOR}/swap/*"]},
    "solve": {"solve_for": "/trades/0/fixed_rate"},
}


@pytest.fixture(scope="module")
def mixed(service):
    """Two currencies and three groups, one of them without the tag."""
    draw = random.Random(1)
    tags = [{"tags": {"desk": "flow"}}, {"tags": {"desk": "=options", "trader": "x"}}, {}]
    ok(put(service.client, "mixed", [trade | draw.choice(tags) for trade in books.random_book(5, TYPES)], DEMO))
    return stored(service.client, "mixed")


@pytest.mark.parametrize(
    ("measures", "detail"), [(["delta", "vega"], "total"), (["delta", "theta", "parallel_gamma"], "trade")]
)
def test_a_group_is_its_trades_priced_alone(service, mixed, measures, detail):
    grouped = ok(price(service.client, "mixed", DEMO, measures, group_by="desk", detail=detail))
    assert list(grouped["groups"]) == ["", "=options", "flow"]
    for name, totals in grouped["groups"].items():
        own = [trade for trade in mixed if trade.get("tags", {}).get("desk", "") == name]
        assert not list(differences(totals, service.book(DEMO, own, measures, detail=detail)["totals"]))
    assert [trade["id"] for trade in grouped["trades"]] == [trade["id"] for trade in mixed]
    for currency, total in grouped["totals"].items():
        assert total["pv"] == pytest.approx(sum(own[currency]["pv"] for own in grouped["groups"].values()))


def test_kept_trades_give_the_reply_of_typed_ones(service, mixed):
    kept = ok(price(service.client, "mixed", DEMO, ["delta", "vega", "model_risk"], detail="total"))
    del kept["portfolio"]
    assert not list(differences(kept, service.book(DEMO, mixed, ["delta", "vega", "model_risk"], detail="total")))


def test_kept_swaps_agree_with_quantlib_after_a_tick(service):
    market, draw = markets.synthetic("USD"), random.Random(2)
    terms = [random_terms(draw, market, SOFR) for _ in range(30)]
    ok(service.put("kept", market))
    ok(put(service.client, "kept", [swap(**own, id=str(place)) for place, own in enumerate(terms)]))
    ok(price(service.client, "kept", {"name": "kept"}, detail="total"))
    peer, quote = quantlib.Market(market), f"{SOFR}/swap/7Y"
    peer.quotes[quote].setValue(0.041)
    ok(service.client.patch(f"/v1/markets/kept/{market['date']}", json={"quotes": {quote: 0.041}}))
    priced, swaps = (
        ok(price(service.client, "kept", {"name": "kept"}, ["delta"], detail="total")),
        list(map(peer.swap, terms)),
    )
    assert [trade["pv"] for trade in priced["trades"]] == pytest.approx([one.NPV() for one in swaps], abs=0.1)
    assert [trade["par_rate"] for trade in priced["trades"]] == pytest.approx(
        [one.fairRate() for one in swaps], abs=1e-9
    )
    bumped = []
    for shift in (1e-6, -1e-6):
        peer.quotes[quote].setValue(0.041 + shift)
        bumped.append(sum(one.NPV() for one in swaps))
    assert priced["totals"]["USD"]["delta"][quote] == pytest.approx(50 * (bumped[0] - bumped[1]), rel=1e-5)


def test_only_new_trades_are_resolved_again(service, monkeypatch):
    resolved, resolve = [], book.resolve_trade
    monkeypatch.setattr(book, "resolve_trade", lambda trade, *more: resolved.append(trade.id) or resolve(trade, *more))
    ok(service.put("ticked", markets.synthetic()))
    ok(put(service.client, "ticked", [dated_swap("a"), dated_swap("b")]))
    for place, change in enumerate([[], [], [dated_swap("c")]]):
        ok(
            service.client.patch(
                "/v1/markets/ticked/2026-06-15", json={"quotes": {f"{EURIBOR}/swap/5Y": 0.02 + place / 1e3}}
            )
        )
        ok(patch(service.client, "ticked", change))
        ok(price(service.client, "ticked", {"name": "ticked"}, ["delta"]))
    assert resolved == ["a", "b", "c"]


def test_a_summary_has_the_totals_and_hides_no_fault(service):
    trades = [
        dated_swap("fine", tags={"desk": "a"}),
        dated_swap("long", tags={"desk": "a"}) | {"end": "2090-06-17"},
        unfixed_swap("old") | {"tags": {"desk": "b"}},
    ]
    ok(put(service.client, "faulty", trades))
    problem = refused(price(service.client, "faulty", DEMO, detail="summary"), "missing_fixing")
    assert problem["pointer"] == "/portfolio" and problem["detail"].startswith("trade old")
    settings = {"group_by": "desk", "on_error": "skip"}
    summary = ok(price(service.client, "faulty", DEMO, ["delta"], detail="summary", **settings))
    whole = service.book(DEMO, trades, ["delta"], **settings)
    assert (summary["trades"], summary["conventions"], codes(summary)) == ([], [], {"curve_extrapolated"})
    assert not list(differences([summary["totals"], summary["groups"]], [whole["totals"], whole["groups"]]))
    assert summary["groups"]["b"]["EUR"]["excluded"] == summary["totals"]["EUR"]["excluded"] == ["old"]


def test_a_mistyped_tag_is_refused(service, mixed):
    assert '"desk"' in refused(price(service.client, "mixed", DEMO, group_by="dsk"), "unknown_tag")["detail"]


def test_groups_stay_text_in_a_spreadsheet(service, mixed):
    request = {"market": DEMO, "portfolio": {"name": "mixed"}, "group_by": "desk", "detail": "summary"}
    rows = list(csv.DictReader(io.StringIO(service.client.post("/v1/price?format=csv", json=request).text)))
    assert {row["group"] for row in rows} == {"", "(untagged)", "'=options", "flow"}
    listed = service.client.post("/v1/price?format=csv", json=request | {"detail": "trade"}).text
    groups = [row["group"].lstrip("'") for row in csv.DictReader(io.StringIO(listed))]
    assert groups == [trade.get("tags", {}).get("desk", "") for trade in mixed]


def test_each_route_that_takes_trades_is_tried_below():
    assert {name for name, one in JOB_OPERATIONS.items() if issubclass(one.request, OnBook)} == MORE.keys()


@pytest.mark.parametrize("name", MORE)
def test_a_portfolio_stands_for_its_trades_in_the_route_and_the_job(service, name):
    trades = [dated_swap("s", tags={"desk": "a"}), swaption(swap_terms(end="2Y"), id="o", tags={"desk": "b"})]
    version = ok(put(service.client, "small", trades, DEMO))["version"]
    path, request = JOB_OPERATIONS[name].path, {"market": {"name": "demo"}, **MORE[name]}
    typed = ok(service.client.post(path, json=request | {"trades": stored(service.client, "small")}))
    request["portfolio"] = {"name": "small"}
    for reply in (ok(service.client.post(path, json=request)), result_of(service.client, request, name)):
        assert reply.pop("portfolio") == {"name": "small", "version": version}
        assert not list(differences(reply, typed))


def test_groups_of_scenarios_and_var_add_up_their_trades(service):
    request = {"market": DEMO, "portfolio": {"name": "demo"}, "group_by": "desk"}
    is_flow = [trade["tags"]["desk"] == "flow" for trade in stored(service.client, "demo")]
    asked = request | {"scenarios": [{"type": "parallel", "shift": 0.001}]}
    (summed,), (listed,) = (
        ok(service.client.post("/v1/scenarios", json=asked | {"detail": detail}))["scenarios"]
        for detail in ("total", "trade")
    )
    flow = sum(pnl for pnl, own in zip(listed["trade_pnl"], is_flow) if own)
    assert [one["groups"]["flow"]["EUR"] for one in (summed, listed)] == pytest.approx([flow, flow])
    var = ok(service.client.post("/v1/var", json=request | {"history_market": "demo", "confidence": 0.95}))
    assert len(var["dates"]) == 60 and "short_history" not in codes(var)
    assert var["groups"][0]["var"] == pytest.approx(sum(one["var"] for one, own in zip(var["trades"], is_flow) if own))


def test_a_job_keeps_the_trades_that_it_was_given(service):
    version = ok(put(service.client, "fleeting", [unfixed_swap("a")]))["version"]
    job = ok(submit(service.client, {"market": DEMO, "portfolio": {"name": "fleeting"}}))
    service.client.delete("/v1/portfolios/fleeting")
    error = ended(service.client, job)["error"]
    assert (job["portfolio"]["version"], error["code"], error["pointer"]) == (version, "missing_fixing", "/portfolio")


def test_new_types_of_job_are_listed_only_on_request(service):
    job = ok(submit(service.client, {"market": DEMO, "trades": [swap()], "solve_for": "/trades/0/fixed_rate"}, "solve"))
    usual, every = (ok(service.client.get("/v1/jobs", params=query))["jobs"] for query in ({}, {"all_types": True}))
    assert job["id"] in {one["id"] for one in every} and "solve" not in {one["type"] for one in usual}
