"""The P&L between two dates, against differences of prices, the listed cash flows, and the risk."""

import pytest

from tests.support import books, markets
from tests.support.figures import differences
from tests.support.jobs import result_of
from tests.support.portfolios import dated_swap, patch, price, put, stored
from tests.support.service import DEMO, SOFR, cap, codes, ok, refused, swap, swap_terms, swaption

CAUSES = ("carry", "rates", "vols", "new_trades", "removed_trades", "rest")
FIRST, LAST = {"name": "days", "date": "2026-06-15"}, {"name": "days", "date": "2026-06-18"}
EXPIRING = swap_terms(fixed_rate=0.01, start="2026-06-18", end="2031-06-18")
CALLED = {"type": "callable_bond", "index": "EUR-EURIBOR-6M", "notional": 1e6, "fixed_rate": 0.08}
CALLED |= {"start": "2025-06-18", "end": "2030-06-18"}


def moved(market, rates, vols):
    sizes = {
        name: vols if "/swaption/" in name or "/cap/" in name or "spread" in name else rates
        for name in markets.quotes_by_id(market)
    }
    return markets.bumped(market, sizes)


@pytest.fixture(scope="module")
def days(service):
    """Three days, in which rates rise by 3 bp and vols by 1 bp."""
    first = books.small_market()
    ok(service.put("days", first))
    ok(service.put("days", moved(books.days_later(first, 3), 3, 1)))
    return service.client


def pnl(client, name, **more):
    return client.post("/v1/pnl", json={"market": {"name": "days"}, "portfolio": {"name": name}, **more})


def rows(reply):
    return {row["id"]: row for row in reply["trades"]}


def test_held_trades_against_their_prices_their_cash_and_their_risk(service, days):
    trades = [
        swap(start="2025-06-17", id="paying", tags={"desk": "flow"}),
        swap(SOFR, start="2026-01-07", id="dollar", tags={"desk": "flow"}),
        swaption(swap_terms(), "bermudan", id="bermudan", tags={"desk": "options"}),
        cap(id="cap", fees=[{"date": "2D", "amount": -5e4}]),
    ]
    ok(put(days, "held", trades, FIRST))
    reply = ok(pnl(days, "held", group_by="desk"))
    before = rows(ok(price(days, "held", FIRST, ["delta", "vega", "cashflows"])))
    after = rows(ok(price(days, "held", LAST)))
    ok(service.put("still", books.days_later(books.small_market(), 3)))
    still = rows(ok(price(days, "held", {"name": "still"})))
    for name, row in rows(reply).items():
        cash = sum(flow["amount"] for flow in before[name]["cashflows"] if flow["payment_date"] <= LAST["date"])
        assert row["pnl"] == pytest.approx(after[name]["pv"] - before[name]["pv"] + cash, abs=1e-6)
        assert row["pnl"] == pytest.approx(sum(row[cause] for cause in CAUSES), abs=1e-6) and abs(row["rest"]) < 1
        if name in ("bermudan", "cap"):  # the others fix on the way, which carry takes at the forwards
            assert row["carry"] == pytest.approx(still[name]["pv"] - before[name]["pv"] + cash, abs=1e-3)
        assert row["rates"] == pytest.approx(3 * sum(before[name]["delta"].values()), rel=0.03)
        assert row["vols"] == pytest.approx(sum(before[name]["vega"].values()), rel=0.03)
    assert rows(reply)["paying"]["cash"] < -1e5 and rows(reply)["cap"]["cash"] == -5e4
    assert reply["groups"]["flow"]["USD"] == reply["totals"]["USD"]
    assert reply["totals"]["EUR"]["vols"] == pytest.approx(sum(own["EUR"]["vols"] for own in reply["groups"].values()))


def test_new_removed_and_amended_trades(service, days):
    ok(put(days, "changed", [dated_swap(name) for name in ("kept", "gone", "amended")], FIRST))
    new = swaption(swap_terms(), id="new", fees=[{"date": "0D", "amount": -4e5}])
    retagged = dated_swap("kept", tags={"desk": "other"})
    ok(patch(days, "changed", [new, dated_swap("amended", 0.03), retagged], ["gone"], LAST))
    found, after = rows(ok(pnl(days, "changed"))), rows(ok(price(days, "changed", LAST)))
    assert {name: row["status"] for name, row in found.items()} == {
        "kept": "held",
        "gone": "removed",
        "amended": "amended",
        "new": "new",
    }
    assert found["new"]["new_trades"] == found["new"]["pnl"] == pytest.approx(after["new"]["pv"] - 4e5)
    assert found["gone"]["removed_trades"] == pytest.approx(-after["kept"]["pv"])
    amendment = found["amended"]["new_trades"] + found["amended"]["removed_trades"]
    assert amendment == pytest.approx(after["amended"]["pv"] - after["kept"]["pv"])
    assert found["gone"]["rates"] == found["kept"]["rates"] and all(abs(row["rest"]) < 1e-3 for row in found.values())


def test_the_book_says_what_was_exercised(service, days):
    trades = [swaption(EXPIRING, id="swaption"), CALLED | {"id": "bond"}]
    ok(put(days, "exercised", trades, FIRST))
    forgotten = ok(pnl(days, "exercised"))
    assert rows(forgotten)["swaption"]["pnl"] == -rows(forgotten)["swaption"]["from_pv"] < -5e5
    assert rows(forgotten)["bond"]["cash"] == pytest.approx(8e4) and "exercise_not_recorded" in codes(forgotten)

    ok(patch(days, "exercised", [trade | {"exercised_on": "2026-06-16"} for trade in trades], market=LAST))
    found = rows(ok(pnl(days, "exercised")))
    assert found["swaption"]["pv"] == pytest.approx(service.pv(LAST, swap(**EXPIRING)))
    assert (found["bond"]["pv"], found["bond"]["cash"]) == (0, pytest.approx(1.08e6))
    assert all(row["status"] == "held" and abs(row["rest"]) < 1 for row in found.values())


def test_a_change_without_a_market_belongs_to_the_latest_date_then(service):
    first = books.small_market()
    ok(service.put("rolling", first))
    ok(put(service.client, "rolling", [dated_swap("a")]))
    ok(patch(service.client, "rolling", [dated_swap("b")]))
    for later, name in ((1, "c"), (2, "d")):
        ok(service.put("rolling", books.days_later(first, later)))
        ok(patch(service.client, "rolling", [dated_swap(name)]))
    reply = ok(pnl(service.client, "rolling", market={"name": "rolling", "date": "2026-06-16"}))
    assert {name: row["status"] for name, row in rows(reply).items()} == {"a": "held", "b": "held", "c": "new"}
    whole = ok(pnl(service.client, "rolling", market={"name": "rolling"}, from_portfolio=reply["from_portfolio"]))
    assert [name for name, row in rows(whole).items() if row["status"] == "new"] == ["c", "d"]


def test_between_two_versions_of_one_date_no_time_passes(service):
    version = ok(service.put("intraday", books.small_market()))["version"]
    ok(service.put("intraday", moved(books.small_market(), 0, 2)))
    ok(put(service.client, "intraday", [swaption(swap_terms(), id="o")], {"name": "intraday"}))
    asked = {"market": {"name": "intraday"}, "from_market": {"name": "intraday", "version": version}}
    total = ok(pnl(service.client, "intraday", **asked))["totals"]["EUR"]
    assert total["vols"] == pytest.approx(total["pnl"]) and total["pnl"] > 1000 and total["carry"] == 0


def test_the_demo_as_a_job_and_a_first_date_with_none_before(service):
    request = {"market": DEMO, "portfolio": {"name": "demo"}, "group_by": "desk"}
    direct = ok(service.client.post("/v1/pnl", json=request))
    assert not list(differences(result_of(service.client, request, "pnl"), direct))
    assert len(direct["trades"]) == len(stored(service.client, "demo")) and direct["warnings"] == []
    assert all(direct["totals"]["EUR"][cause] for cause in ("carry", "rates", "vols", "new_trades", "cash"))
    earliest = {"name": "demo", "date": "2026-03-18"}
    assert refused(pnl(service.client, "demo", market=earliest), "invalid_request")["pointer"] == "/from_market"
    refused(pnl(service.client, "demo", market=earliest, from_market=DEMO), "invalid_dates")
