import pytest

from ratesmith.jobs.job_store import JobStore
from tests.support import markets
from tests.support.jobs import assert_same, ended, read, result_of, submit, until
from tests.support.processes import Server
from tests.support.service import DEMO, EURIBOR, SOFR, Service, cap, hull_white, ok, refused, swap, swap_terms, swaption

BERMUDAN = swaption(swap_terms(end="4Y"), "bermudan")
ENDLESS = {
    "market": DEMO,
    "trades": [swaption(swap_terms(end="20Y"), "bermudan")],
    "model": hull_white(),
    "method": {"type": "monte_carlo", "paths": 1 << 24},
    "measures": ["delta"],
}


def pieces_of(service, job):
    return JobStore(service.client.app.state.runtime.desk.store).state(job["id"])["pieces"]


def mixed_book(swaps=3000):
    simulation = {"model": hull_white(), "method": {"type": "monte_carlo", "paths": 131_072, "training_paths": 2048}}
    return [
        BERMUDAN | simulation,
        *(
            swap(SOFR if n % 3 else EURIBOR, fixed_rate=0.02 + n / 1e6, start=f"{n % 200}D", end=f"{1 + n % 20}Y")
            for n in range(swaps)
        ),
        *(swaption(swap_terms(fixed_rate=0.02 + n / 1e3, end="5Y", frequency="6M"), "bermudan") for n in range(8)),
        swap(start="2020-01-15", frequency="once"),
        cap(end="2Y") | simulation,
        cap(SOFR, 0.04),
    ]


@pytest.mark.parametrize("detail", ["trade", "total"])
def test_a_job_in_many_pieces_gives_the_direct_reply(service, detail):
    request = {
        "market": DEMO,
        "trades": mixed_book(),
        "measures": ["delta", "vega", "model_risk"],
        "on_error": "skip",
        "detail": detail,
    }
    job = ok(submit(service.client, request))
    pieces = pieces_of(service, job)
    assert len(pieces) > 5 and sum(bool(piece["after"]) for piece in pieces) == 2  # the simulation's, and the merge
    assert_same(ended(service.client, job)["result"], ok(service.client.post("/v1/price", json=request)))


@pytest.mark.parametrize(
    ("kind", "path", "request_"),
    [
        ("price", "price", {"trades": [swap(), swaption(swap_terms())], "measures": ["theta", "cashflows"]}),
        ("calibration", "calibrations", {"model": {"type": "hull_white"}, "trade": BERMUDAN}),
        ("simulation", "simulations", {"model": hull_white(), "dates": ["1Y"], "returned_paths": 2}),
        ("implied_vol", "vols/implied", {"trade": cap(), "premium": 1e5}),
    ],
)
def test_every_computing_request_runs_as_a_job(service, kind, path, request_):
    request = {"market": markets.synthetic(), **request_}
    background, direct = result_of(service.client, request, kind), ok(service.client.post(f"/v1/{path}", json=request))
    assert background | {"cached": None} == direct | {"cached": None}


def test_the_market_is_pinned_and_the_key_gives_the_same_job(service):
    client, market = service.client, markets.synthetic()
    version, stored = ok(service.put("pinned", market))["version"], {"name": "pinned", "date": market["date"]}
    blocker, request, key = (
        ok(submit(client, ENDLESS)),
        {"market": stored, "trades": [swap()]},
        {"Idempotency-Key": "a/b *"},
    )
    response = submit(client, request, **key)
    job = ok(response)
    assert (response.status_code, response.headers["location"], job["status"]) == (
        202,
        f"/v1/jobs/{job['id']}",
        "queued",
    )
    ok(client.patch(f"/v1/markets/pinned/{market['date']}", json={"quotes": {f"{EURIBOR}/swap/10Y": 0.03}}))
    assert ok(submit(client, request, **key))["id"] == job["id"] != ok(submit(client, request))["id"]
    refused(submit(client, request | {"measures": ["delta"]}, **key), "idempotency_key_reused")

    until(client, blocker, lambda state: state["status"] == "running")
    assert client.delete(f"/v1/jobs/{blocker['id']}").status_code == 204
    result = ended(client, job)["result"]
    assert result["market"]["version"] == version and result["trades"][0]["pv"] == service.pv(market, swap())
    assert read(client, blocker)["status"] == "cancelled"
    assert job["id"] in [entry["id"] for entry in ok(client.get("/v1/jobs"))["jobs"]]


def test_an_ended_job_is_deleted_on_request_or_with_age(service):
    store = service.client.app.state.runtime.desk.store
    first, second = (
        ended(service.client, ok(submit(service.client, {"market": DEMO, "trades": [swap()]}))) for _ in range(2)
    )
    assert service.client.delete(f"/v1/jobs/{first['id']}").status_code == 204
    JobStore(store).delete_older_than(1)
    assert read(service.client, second)["status"] == "succeeded"
    JobStore(store).delete_older_than(0)
    for job in (first, second):
        refused(service.client.get(f"/v1/jobs/{job['id']}"), "unknown_job", 404)
        assert not [key for key in store.keys("job", "", 10_000) if job["id"] in key]


def test_failures_are_those_of_the_direct_call(service):
    trades = [swap()] * 6000 + [swap(start="2020-01-15", frequency="once")]
    direct = refused(service.request(DEMO, trades), "missing_fixing")
    job = ended(service.client, ok(submit(service.client, {"market": DEMO, "trades": trades})))
    assert job["status"] == "failed" and job["error"] == {
        name: direct[name] for name in ("status", "code", "detail", "pointer")
    }
    # What is plain at once is refused at once.
    for trade, code in ((swap("NOPE"), "unknown_index"), (swap(fixed_rate=4), "implausible_unit")):
        assert refused(submit(service.client, {"market": DEMO, "trades": [trade]}), code)["pointer"].startswith(
            "/request/trades/0"
        )
    refused(submit(service.client, {"market": DEMO | {"name": "none"}, "trades": [swap()]}), "unknown_market", 404)


def test_a_costly_direct_request_is_pointed_to_jobs(service):
    before = service.solves("model")
    many = [swaption(swap_terms(fixed_rate=n / 1e5), "bermudan") for n in range(1000)]
    for request in (ENDLESS, {"market": DEMO, "trades": many, "measures": ["gamma"]}):
        assert "/v1/jobs" in refused(service.client.post("/v1/price", json=request), "too_expensive", 413)["detail"]
    assert service.solves("model") == before
    refused(submit(service.client, ENDLESS | {"measures": ["gamma"], "trades": many}), "too_expensive", 413)


@pytest.mark.full
def test_a_job_that_a_crash_interrupted_runs_again(service, tmp_path):
    request = {"market": DEMO, "trades": mixed_book(10), "on_error": "skip", "measures": ["delta"]}
    with Server(tmp_path, job_lease_seconds=2, max_open_jobs=1) as server:
        job = ok(submit(server.client, request))
        assert "retry-after" in (busy := submit(server.client, request)).headers and refused(busy, "too_many_jobs", 429)
        assert until(server.client, job, lambda state: state["progress"] > 0)["status"] == "running"
    with Server(tmp_path, job_lease_seconds=2) as server:
        assert_same(ended(server.client, job)["result"], ok(service.client.post("/v1/price", json=request)))


@pytest.mark.full
def test_a_hundred_thousand_trades_fit_in_a_job(tmp_path):
    trades = [
        swap(SOFR, fixed_rate=0.03 + n / 1e7, start=f"{n % 500}D", end=f"{1 + n % 30}Y", id=f"trade-{n}")
        for n in range(100_000)
    ]
    with Server(tmp_path) as server:
        result = result_of(server.client, {"market": DEMO, "trades": trades, "measures": ["delta"]})
        assert len(result["trades"]) == 100_000
        assert_same(result["trades"][-1], Service(server.client).price(DEMO, trades[-1], ["delta"]))
