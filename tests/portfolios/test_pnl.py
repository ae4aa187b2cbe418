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
        swap(start="2025-06-16", id="paying", tags={"desk": "flow"}),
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


ON_THE_DAY = CALLED | {"call": {"dates": ["2026-06-18"], "fee": 500}}
ZERO = {"type": "zero_coupon_bond", "currency": "EUR", "notional": 1e6, "end": "2030-06-18"}


@pytest.mark.parametrize(
    ("trade", "day", "cash"),
    [
        (ON_THE_DAY, "2026-06-18", 1.0805e6),
        (
            {"type": "bond_option", "option_type": "call", "expiry": "2026-06-17", "strike": 0.5, "underlying": ZERO},
            "2026-06-17",
            -5e5,
        ),
        (swaption(EXPIRING, exercise={"dates": ["2026-06-15"], "fee": 2e4}), "2026-06-15", -2e4),
    ],
)
def test_what_an_exercise_costs_on_its_own_day_is_cash(days, trade, day, cash):
    days.delete("/v1/portfolios/paid")
    ok(put(days, "paid", [trade | {"id": "t"}], FIRST))
    ok(patch(days, "paid", [trade | {"id": "t", "exercised_on": day}], market=LAST))
    row = rows(ok(pnl(days, "paid")))["t"]
    assert row["cash"] == pytest.approx(cash) and abs(row["rest"]) < 1


PAST_CALL = CALLED | {
    "id": "t",
    "start": "2025-06-12",
    "end": "2030-06-12",
    "call": {"dates": ["2026-06-12", "2027-06-14"]},
}
REDEEMED, PREMIUM = {"exercised_on": "2026-06-12"}, {"fees": [{"date": "2026-06-10", "amount": -1e3}]}


@pytest.mark.parametrize(
    ("before", "after", "cash"),
    [
        ({}, REDEEMED, 1e6),
        (REDEEMED, {}, -1e6),
        (REDEEMED, {"exercised_on": "2027-06-14"}, -1e6),
        (None, REDEEMED | PREMIUM, 1e6 - 1e3),
        (PREMIUM, {"fees": [{"date": "2026-06-10", "amount": -3e3}]}, -2e3),
        (REDEEMED | PREMIUM, REDEEMED | PREMIUM, 0),
    ],
)
def test_a_payment_that_is_recorded_late_or_corrected_counts_once(days, before, after, cash):
    days.delete("/v1/portfolios/late")
    ok(put(days, "late", [] if before is None else [PAST_CALL | before], FIRST))
    ok(patch(days, "late", [PAST_CALL | after], market=LAST))
    reply = ok(pnl(days, "late"))
    assert rows(reply)["t"]["cash"] == pytest.approx(cash) and ("cash_restated" in codes(reply)) == bool(cash)


def test_what_ends_by_itself_is_paid_once(days):
    future = {"type": "future", "index": "EUR-EURIBOR-6M", "notional": 1e7, "price": 95.0, "start": "2026-06-18"}
    straddle = {
        "type": "forward_straddle",
        "index": SOFR,
        "notional": 1e6,
        "strike_date": "1M",
        "start": "1Y",
        "end": "2Y",
    }
    future["fees"] = [{"date": "1M", "amount": -1000}]
    trades = {"future": future, "cash": swaption(EXPIRING, settlement="cash"), "unstruck": straddle | books.SIMULATED}
    ok(put(days, "ending", [trade | {"id": name} for name, trade in (trades | {"removed": future}).items()], FIRST))
    ok(patch(days, "ending", remove=["removed"], market=LAST))
    found = rows(ok(pnl(days, "ending")))
    for name in ("future", "removed", "cash"):
        assert abs(found[name]["pv"]) < 1000 and found[name]["cash"] == pytest.approx(found[name]["from_pv"], rel=0.02)
    assert all(abs(row["rest"]) < 1 for row in found.values())


def test_an_amended_trade_pays_on_its_new_terms(days):
    ok(put(days, "unwound", [dated_swap("s")], FIRST))
    ok(patch(days, "unwound", [dated_swap("s", notional=5e6, fees=[{"date": "0D", "amount": 3e4}])], market=LAST))
    row = rows(ok(pnl(days, "unwound")))["s"]
    assert row["cash"] == 3e4 and row["new_trades"] + row["removed_trades"] == pytest.approx(3e4 - row["pv"])


def test_a_span_is_the_sum_of_its_days(service):
    client, dates = service.client, [f"2026-06-{day}" for day in range(15, 20)]
    for passed in range(len(dates)):
        ok(service.put("week", moved(books.days_later(books.small_market(), passed), passed, 0)))
    on = [{"name": "week", "date": date} for date in dates]
    paying = swap(start="2025-06-17", end="2030-06-17")
    ok(put(client, "week", [paying | {"id": "leaves"}, dated_swap("stays")], on[0]))
    ok(patch(client, "week", [dated_swap("passes")], ["leaves"], on[1]))
    ok(patch(client, "week", [paying | {"id": "comes"}], ["passes"], on[4]))
    request = {"market": on[-1], "from_market": on[0], "portfolio": {"name": "week"}}
    whole = ok(client.post("/v1/pnl", json=request))
    each = [rows(ok(pnl(client, "week", market=market))) for market in on[1:]]
    for name, row in rows(whole).items():
        assert row["pnl"] == pytest.approx(sum(day[name]["pnl"] for day in each if name in day), abs=1e-6)
    assert len(whole["trades"]) == 4 and whole["totals"]["EUR"]["cash"] == 0
    assert not list(differences(result_of(client, request, "pnl"), whole))


def test_a_span_settles_an_option_on_its_own_days_market(service):
    for passed, rates in enumerate([0, 20, 0]):
        ok(service.put("spike", moved(books.days_later(books.small_market(), passed), rates, 0)))
    option = swaption(EXPIRING, settlement="cash", id="o")
    ok(put(service.client, "spike", [option], FIRST | {"name": "spike"}))
    reply = ok(pnl(service.client, "spike", market={"name": "spike"}, from_market=FIRST | {"name": "spike"}))
    assert reply["totals"]["EUR"]["cash"] == pytest.approx(service.pv({"name": "spike", "date": "2026-06-16"}, option))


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
