"""Portfolios as versioned records, through HTTP on both stores."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

from ratesmith.store import portfolios
from ratesmith.store.protocol import all_keys
from tests.support import markets
from tests.support.figures import differences
from tests.support.jobs import Worker, result_of
from tests.support.portfolios import dated_swap, patch, price, put, stored
from tests.support.service import EURIBOR, cap, ok, refused, swap, swap_terms, swaption

EUR = {"name": "eur"}


@pytest.fixture
def desk(replica):
    service = replica()
    ok(service.put("eur", markets.synthetic(caps=True)))
    return service


def ids(trades):
    return [trade["id"] for trade in trades]


def test_every_version_is_kept_until_the_portfolio_is_deleted(desk, replica):
    client, other = desk.client, replica().client
    response = put(client, "rates", [dated_swap("a"), dated_swap("b")])
    first = ok(response)
    assert response.headers["etag"] == f'"{first["version"]}"' and (first["sequence"], first["trade_count"]) == (1, 2)
    second = ok(patch(other, "rates", [dated_swap("c"), dated_swap("a", 0.03)], ["b"]))

    assert stored(client, "rates") == [dated_swap("a", 0.03), dated_swap("c")]
    assert ids(stored(replica().client, "rates", version=first["version"])) == ["a", "b"]
    listed = ok(other.get("/v1/portfolios/rates/versions"))["versions"]
    assert [entry["version"] for entry in listed] == [first["version"], second["version"]]
    assert ok(client.get("/v1/portfolios"))["portfolios"] == listed[1:]

    assert other.delete("/v1/portfolios/rates").status_code == 204
    refused(client.get("/v1/portfolios/rates", params={"version": first["version"]}), "unknown_portfolio", 404)
    refused(patch(client, "rates", [dated_swap("a")]), "unknown_portfolio", 404)
    assert not list(all_keys(client.app.state.runtime.desk.store, "portfolio"))


def test_a_version_is_a_hash_of_the_trades_however_they_came(desk):
    whole = ok(put(desk.client, "whole", [dated_swap("a"), dated_swap("b")]))
    ok(put(desk.client, "built", [dated_swap("a") | {"type": "SWAP", "index": "euribor 6m", "side": "Payer"}]))
    assert ok(patch(desk.client, "built", [dated_swap("b")]))["version"] == whole["version"]
    assert ok(put(desk.client, "whole", [dated_swap("a"), dated_swap("b")])) == whole


def test_a_change_for_another_version_is_refused(desk):
    first = ok(put(desk.client, "rates", [dated_swap("a")]))["version"]
    ok(patch(desk.client, "rates", [dated_swap("b")], **{"If-Match": f'"{first}"'}))
    stale = {"If-Match": first}
    refused(patch(desk.client, "rates", remove=["a"], **stale), "stale_version", 412)
    refused(put(desk.client, "rates", [], **{"If-None-Match": "*"}), "stale_version", 412)
    ok(put(desk.client, "other", [], **{"If-None-Match": "*"}))
    refused(put(desk.client, "rates", [], **stale), "stale_version", 412)
    refused(desk.client.delete("/v1/portfolios/rates", headers=stale), "stale_version", 412)
    assert ids(stored(desk.client, "rates")) == ["a", "b"]


def test_concurrent_changes_through_two_replicas_lose_nothing(desk, replica, monkeypatch):
    monkeypatch.setattr(portfolios, "_MOST_CHANGES", 7)  # so that some versions are stored whole
    clients = desk.client, replica().client
    ok(put(desk.client, "rates", [dated_swap(f"old {n}") for n in range(20)]))

    def change(n):
        return ok(patch(clients[n % 2], "rates", [dated_swap(f"new {n}")], [f"old {n}"] * (n < 20)))

    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(change, range(40)))
    assert sorted(reply["sequence"] for reply in replies) == list(range(2, 42))
    fresh = replica().client
    assert sorted(ids(stored(fresh, "rates"))) == sorted(f"new {n}" for n in range(40))
    for reply in replies:
        assert len(stored(fresh, "rates", version=reply["version"])) == reply["trade_count"]


@pytest.mark.parametrize(
    ("change", "code", "pointer"),
    [
        ({"upsert": [dated_swap("b"), dated_swap(None)]}, "invalid_request", "/upsert/1/id"),
        ({"upsert": [dated_swap("b"), dated_swap("b")]}, "duplicate_name", "/upsert/1/id"),
        ({"upsert": [dated_swap("b"), swap(id="c")]}, "market_needed", "/upsert/1"),
        ({"upsert": [dated_swap("b", None, strike_offset=0)]}, "market_needed", "/upsert/0"),
        ({"upsert": [dated_swap("b", index="EURIBOR-7M")], "market": EUR}, "unknown_index", "/upsert/0/index"),
        ({"upsert": [dated_swap("b") | {"end": "2026-01-01"}]}, "invalid_dates", "/upsert/0"),
        ({"upsert": [dated_swap("b", roll_day=3)], "market": EUR}, "invalid_dates", "/upsert/0"),
        ({"upsert": [dated_swap("b")], "remove": ["a", "z"]}, "unknown_trade", "/remove/1"),
        ({"upsert": [dated_swap("a")], "remove": ["a"]}, "invalid_request", "/remove/0"),
    ],
)
def test_a_faulty_change_changes_nothing(desk, change, code, pointer):
    ok(put(desk.client, "rates", [dated_swap("a")]))
    assert refused(patch(desk.client, "rates", **change), code)["pointer"] == pointer
    assert stored(desk.client, "rates") == [dated_swap("a")]


def test_a_portfolio_has_a_limit_that_changes_cannot_pass(desk, monkeypatch):
    monkeypatch.setattr(portfolios, "MAX_TRADES", 2)
    ok(put(desk.client, "rates", [dated_swap("a"), dated_swap("b")]))
    refused(patch(desk.client, "rates", [dated_swap("c")]), "too_large", 413)
    assert ok(patch(desk.client, "rates", [dated_swap("c")], ["a"]))["trade_count"] == 2


def test_it_prices_as_its_trades_do_after_each_tick_and_change(desk, replica):
    trades = [swap(id="s"), swaption(swap_terms(), "bermudan", id="b"), cap(id="c"), swap(start="0D", id="t")]
    ok(put(desk.client, "rates", trades, EUR))
    other, path = replica().client, "/v1/markets/eur/2026-06-15"
    steps = [
        lambda: other.patch(path, json={"quotes": {f"{EURIBOR}/swap/5Y": 0.03}}),
        lambda: patch(other, "rates", [dated_swap("s")], ["c"]),
        lambda: other.patch(path, json={"fixings": {EURIBOR: {"2026-06-15": 0.05}}}),
        lambda: other.patch(path, json={"quotes": {f"{EURIBOR}/swap/5Y": 0.02}}),
    ]
    values = []
    for step in steps:
        ok(step())
        kept = ok(price(desk.client, "rates", EUR, ["delta", "vega"], detail="total"))
        assert kept.pop("portfolio")["version"] == ok(other.get("/v1/portfolios/rates"))["version"]
        assert not list(differences(kept, desk.book(EUR, stored(other, "rates"), ["delta", "vega"], detail="total")))
        values.append(kept["totals"]["EUR"]["pv"])
    assert len(set(values)) == len(steps)


def test_an_empty_portfolio_is_worth_nothing(desk):
    ok(put(desk.client, "rates", []))
    for detail in ("trade", "summary"):
        priced = ok(price(desk.client, "rates", EUR, ["delta"], detail=detail, group_by="desk"))
        assert (priced["trades"], priced["totals"]) == ([], {})
    response = desk.client.post("/v1/exposure", json={"market": EUR, "portfolio": {"name": "rates"}})
    assert "no trades" in refused(response, "invalid_request")["detail"]


def test_a_market_by_name_is_its_latest_date(desk):
    earlier = markets.synthetic() | {"date": "2026-06-12"}
    version = ok(desk.put("eur", earlier))["version"]
    assert desk.book(EUR, swap())["market"]["date"] == "2026-06-15"
    assert desk.book(EUR | {"version": version}, swap())["market"]["date"] == "2026-06-12"
    problem = refused(desk.request(EUR | {"date": "2026-06-13"}, swap()), "unknown_market", 404)
    assert "2026-06-12, 2026-06-15" in problem["detail"] and problem["pointer"] == "/market"


def test_each_route_and_its_job_gives_the_same_on_either_store(service, replica, settings, tmp_path):
    client, book = replica(demo=True).client, {"market": {"name": "demo"}, "portfolio": {"name": "demo"}}
    requests = {
        "price": book | {"measures": ["delta"], "group_by": "desk", "detail": "summary"},
        "pnl": book | {"from_market": {"name": "demo", "date": "2026-06-10"}, "group_by": "desk"},
        "solve": book | {"solve_for": "/trades/1/fixed_rate", "target": 1.2e7},
    }
    with Worker(tmp_path, redis_url=settings["redis_url"]) if settings["redis_url"] else nullcontext():
        for name, request in requests.items():
            expected = ok(service.client.post(f"/v1/{name}", json=request))
            for reply in (ok(client.post(f"/v1/{name}", json=request)), result_of(client, request, name)):
                assert not list(differences(reply, expected))
