"""One suite for both stores. Redis is a real server."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from ratesmith.market.solutions import ENGINE
from ratesmith.settings import Settings
from ratesmith.store import open_store
from ratesmith.store.protocol import all_keys
from tests.support import markets, processes
from tests.support.service import EURIBOR, Service, cap, ok, refused, swap, swap_terms, swaption

DATE, QUOTE = "2026-06-15", f"{EURIBOR}/swap/5Y"
PATH, STORED = f"/v1/markets/eur/{DATE}", {"name": "eur", "date": DATE}
SEARCHED = {"type": "hull_white", "calibrate": ["volatility"]}  # unlike the default fit, it is stored
BOOK = [swap(), swaption(swap_terms(), "bermudan", model=SEARCHED), cap()]
STAGES = ("curve", "caplet", "model")


@pytest.fixture
def store(settings, tmp_path):
    opened = open_store(Settings(data_dir=tmp_path, **settings))
    yield opened
    opened.close()


def tick(service, value, quote=QUOTE, **headers):
    return service.client.patch(PATH, json={"quotes": {quote: value}}, headers=headers)


def test_a_write_is_all_or_nothing(store):
    assert store.write({"a/1": b"one", "a/2": b"two", "b": b"x"}, {"a/1": None})
    assert not store.write({"a/1": None, "a/3": b"three"}, {"a/2": b"other"})
    assert store.write({"a/1": None, "a/4": b"four"}, {"a/2": b"two"})
    assert (store.keys("a/", "", 10), store.keys("a/", "a/2", 10), store.read("a/1")) == (["a/2", "a/4"], ["a/4"], None)


def test_a_deletion_is_all_or_nothing(store):
    store.write({"a": b"one", "b": b"\0\xff", "c": b"three"})
    for stale in ({"b": b"other"}, {"b": None}, {"d": b"four"}, {"a": b"one", "d": None, "c": None}):
        assert not store.write({"a": None, "b": None}, stale)
    assert store.write({"a": None, "b": None}, {"d": None, "b": b"\0\xff"})
    assert (store.keys("", "", 10), store.read("a"), store.read("b")) == (["c"], None, None)


def test_cache_entries_expire(store):
    store.cache_put("short", b"1", 1)
    store.cache_put("long", b"2", 600)
    processes.wait_until(lambda: store.cache_get("short") is None, 10)
    assert store.cache_get("long") == b"2"


def test_a_market_from_put_to_delete(replica, store):
    service, market = replica(), markets.synthetic()
    response = service.put("eur", market)
    first = ok(response)["version"]
    assert response.headers["etag"] == f'"{first}"'
    read = ok(service.client.get(PATH))
    assert read["snapshot"] == market["snapshot"] and ok(service.put("eur", read))["version"] == first

    second = ok(tick(service, 0.027, **{"If-Match": f'"{first}"'}))["version"]
    refused(tick(service, 0.028, **{"If-Match": f'"{first}"'}), "stale_version", 412)
    refused(service.client.delete(PATH, headers={"If-Match": first}), "stale_version", 412)
    third = ok(tick(service, 0.02, "EUR-ESTR/swap/1Y"))["version"]
    assert [entry["version"] for entry in ok(service.client.get(f"{PATH}/versions"))["versions"]] == [
        first,
        second,
        third,
    ]

    other = replica()
    assert ok(other.client.get(PATH, params={"version": first}))["snapshot"] == market["snapshot"]
    latest = ok(other.client.get(PATH))
    values = markets.quotes_by_id(latest)
    assert (values[QUOTE][0]["value"], values["EUR-ESTR/swap/1Y"][0]["value"]) == (0.027, 0.02)
    assert other.book({"date": DATE, "snapshot": latest["snapshot"]}, swap())["market"]["version"] == third

    assert other.client.delete(PATH).status_code == 204
    for reference in (STORED, STORED | {"version": first}):
        refused(service.request(reference, swap()), "unknown_market", 404)
    refused(tick(service, 0.03), "unknown_market", 404)
    assert not list(all_keys(store, ""))


def test_a_tick_back_to_an_earlier_version_stays_readable(replica):
    service, market = replica(), markets.synthetic()
    first = ok(service.put("eur", market))["version"]
    ok(tick(service, 0.027))
    assert ok(tick(service, markets.quotes_by_id(market)[QUOTE][0]["value"]))["version"] == first
    assert ok(replica().client.get(PATH))["snapshot"] == market["snapshot"]


def test_a_tick_can_add_quotes_curves_and_fixings(replica):
    service, market = replica(), markets.synthetic()
    ok(service.put("eur", market))
    added = {
        "curves": [
            {"index": EURIBOR, "quotes": [{"type": "swap", "tenor": "11Y", "value": 0.028}]},
            {"index": "EUR-EURIBOR-3M", "quotes": [{"type": "deposit", "value": 0.02}]},
        ],
        "swaption_vols": [{"index": EURIBOR, "quotes": [{"expiry": "4Y", "tenor": "4Y", "value": 0.0123}]}],
        "fixings": {EURIBOR: {DATE: 0.0222}},
    }
    ok(service.client.patch(PATH, json=added))
    other = replica()
    stored = ok(other.client.get(PATH))
    new = {f"{EURIBOR}/swap/11Y", "EUR-EURIBOR-3M/deposit", f"{EURIBOR}/swaption/4Yx4Y"}
    assert markets.quotes_by_id(stored).keys() == markets.quotes_by_id(market).keys() | new
    assert stored["snapshot"]["fixings"][EURIBOR] == market["snapshot"]["fixings"][EURIBOR] | {DATE: 0.0222}
    assert other.price(STORED, swap(start="0D", end="11Y"))["par_rate"] == pytest.approx(0.028)
    assert refused(tick(service, 0.02, "nope/1"), "unknown_quote")["pointer"] == "/quotes/nope~11"


def test_lists_are_paged(replica):
    service = replica()
    expected = [(name, f"2026-01-{day}") for name in ("a", "a1", "b") for day in (15, 16)]
    for name, date in reversed(expected):
        ok(service.put(name, markets.flat(0.01, date=date)))
    seen, page = [], {"next_cursor": ""}
    while "next_cursor" in page:
        page = ok(service.client.get("/v1/markets", params={"limit": 4, "cursor": page["next_cursor"]}))
        seen += [(entry["name"], entry["date"]) for entry in page["markets"]]
    assert seen == expected
    assert len(ok(service.client.get("/v1/markets", params={"name": "a"}))["markets"]) == 2


@pytest.mark.full
def test_a_second_process_reuses_every_solution_and_never_a_stale_one(replica, settings, tmp_path):
    service, market, model = replica(), markets.synthetic(smile=True, caps=True), {"type": "hull_white"}
    ok(service.put("eur", market))
    first, calibration = service.book(STORED, BOOK, ["delta", "vega"]), ok(service.calibrate(STORED, model))
    with processes.Server(tmp_path, **settings) as server:
        second = Service(server.client)
        assert second.book(STORED, BOOK, ["delta", "vega"]) == first
        assert ok(second.calibrate(STORED, model)) == calibration | {"cached": True}
        assert [second.solves(stage) for stage in STAGES] == [0, 0, 0]

        ok(tick(service, 0.027))
        markets.quotes_by_id(market)[QUOTE][0]["value"] = 0.027
        assert second.pvs(STORED, BOOK) == service.pvs(market, BOOK) != [result["pv"] for result in first["trades"]]


def test_concurrent_ticks_through_two_replicas_lose_no_update(replica):
    services, market = [replica(), replica()], markets.synthetic()
    ok(services[0].put("eur", market))
    values = {name: quote["value"] + 1e-5 for name, (quote, _) in list(markets.quotes_by_id(market).items())[:24]}
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda n, name: ok(tick(services[n % 2], values[name], name)), range(24), values))
    stored = markets.quotes_by_id(ok(replica().client.get(PATH)))
    assert {name: stored[name][0]["value"] for name in values} == values


def test_a_damaged_cache_entry_is_solved_again(replica, store):
    service = replica()
    version = ok(service.put("eur", markets.synthetic()))["version"]
    expected, key = service.pv(STORED, swap()), f"eur/{DATE}/{version}/1/{ENGINE}/curve/{EURIBOR}"
    intact = store.cache_get(key)
    store.cache_put(key, intact[:20] + bytes([intact[20] ^ 1]) + intact[21:], 600)
    before = service.solves("curve")
    assert replica().pv(STORED, swap()) == expected
    assert (service.solves("curve"), store.cache_get(key)) == (before + 1, intact)


def test_a_record_from_a_later_release_is_refused_and_kept(replica, store):
    store.write({f"market/eur/{DATE}": b'{"format": 99}'})
    refused(replica().put("eur", markets.synthetic()), "newer_format", 500)
    assert store.read(f"market/eur/{DATE}") == b'{"format": 99}'


def test_only_an_empty_store_gets_the_demo(replica):
    offered = ok(replica(demo=True).client.get("/v1/markets"))
    assert {entry["name"] for entry in offered["markets"]} == {"demo"} and offered["markets"][-1]["date"] == DATE
    service = replica()
    ok(service.put("eur", markets.synthetic()))
    for entry in offered["markets"]:
        service.client.delete(f"/v1/markets/demo/{entry['date']}")
    assert [entry["name"] for entry in ok(replica(demo=True).client.get("/v1/markets"))["markets"]] == ["eur"]
