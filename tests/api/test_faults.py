"""Real servers and a real Redis, when things go wrong."""

import json
import math
import random
import signal
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager

import pytest

from ratesmith.api.runtime import Runtime
from ratesmith.errors import UnavailableError
from ratesmith.settings import Settings
from ratesmith.store.redis_store import RedisStore
from tests.api.observing import ENDLESS, ONE_SWAP, announced, in_flight, logged, metric, outcome, sent
from tests.support import markets
from tests.support.processes import COMPILED, RedisServer, Server, wait_until
from tests.support.service import DEMO, EURIBOR, Service, cap, hull_white, ok, refused, swap, swap_terms, swaption
from tests.support.trades import random_terms

MARKET, QUOTE = markets.synthetic(), f"{EURIBOR}/swap/5Y"
BERMUDAN = swaption(swap_terms(), "bermudan")


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis"), "--maxmemory-policy", "volatile-lru") as running:
        yield running


@pytest.fixture(scope="module")
def replica(redis, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("replica"), redis_url=redis.url, markets_in_memory=2) as running:
        yield running


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    limits = {"threads": 1, "max_requests": 4, "max_body_mb": 2, "max_held_mb": 3, "max_direct_seconds": 1e6}
    with Server(tmp_path_factory.mktemp("small"), **limits) as running:
        yield running


def stored(name):
    return {"name": name, "date": MARKET["date"]}


def path(name):
    return f"/v1/markets/{name}/{MARKET['date']}"


def assert_retry(response, code, status):
    refused(response, code, status)
    assert int(response.headers["retry-after"]) >= 1


@contextmanager
def writing(server):
    """Three clients store new snapshots. Yields the versions acknowledged by name, and the count of each status."""
    acknowledged, statuses, done = {}, Counter(), threading.Event()

    def write(client):
        for number in range(2000):
            name = f"load-{client}-{number}"
            response = Service(server.client).put(name, markets.bumped(MARKET, {QUOTE: number / 100}))
            statuses[response.status_code] += 1
            if response.is_success:
                acknowledged[name] = response.json()["version"]
            else:
                assert_retry(response, "store_unavailable", 503)
            if done.wait(0.02):
                return

    with ThreadPoolExecutor(3) as pool:
        writers = [pool.submit(write, client) for client in range(3)]
        try:
            yield acknowledged, statuses
        finally:
            done.set()
    for writer in writers:
        writer.result()


def assert_serves_without_redis(server, inline_pv):
    assert_retry(server.client.post("/v1/price", json=ONE_SWAP, timeout=20), "store_unavailable", 503)
    assert_retry(server.client.get("/health/ready", timeout=20), "store_unavailable", 503)
    assert ok(server.client.get("/health/live")) and Service(server.client).pv(MARKET, swap()) == inline_pv
    assert math.isnan(metric(server.client, "ratesmith_job_queue_depth"))


def test_redis_killed_under_load_loses_no_acknowledged_snapshot(redis, replica):
    inline_pv = Service(replica.client).pv(MARKET, swap())
    with writing(replica) as (acknowledged, statuses):
        wait_until(lambda: len(acknowledged) >= 10, 120)
        redis.kill()
        try:
            wait_until(lambda: statuses[503] >= 5, 60)
            assert_serves_without_redis(replica, inline_pv)
        finally:
            before = len(acknowledged)
            redis.start()
        wait_until(lambda: len(acknowledged) >= before + 10, 60)
    assert replica.answers()
    assert {name: ok(replica.client.get(path(name)))["version"] for name in acknowledged} == acknowledged


def test_a_redis_that_hangs_holds_up_no_thread(redis, replica):
    inline_pv = Service(replica.client).pv(MARKET, swap())
    redis.process.send_signal(signal.SIGSTOP)
    try:
        assert_serves_without_redis(replica, inline_pv)
        # Only the first request waits for the time-out. The rest are refused without trying.
        for _ in range(20):
            assert "not answering" in refused(replica.client.get("/v1/markets"), "store_unavailable", 503)["detail"]
    finally:
        redis.process.send_signal(signal.SIGCONT)
    wait_until(replica.answers, 60)
    assert ok(replica.client.post("/v1/price", json=ONE_SWAP))


def test_the_queue_depth_counts_jobs_that_no_worker_has_taken(replica):
    job = ok(replica.client.post("/v1/jobs", json={"type": "price", "request": ONE_SWAP}))
    assert metric(replica.client, "ratesmith_job_queue_depth") == 1
    replica.client.delete(f"/v1/jobs/{job['id']}")
    assert metric(replica.client, "ratesmith_job_queue_depth") == 0


def test_eviction_takes_calibrations_and_never_records(redis, replica):
    service, store = Service(replica.client), RedisStore(redis.url)
    ok(service.put("evicted", MARKET))
    fitted = ok(service.calibrate(stored("evicted"), {"type": "hull_white"}))
    model = {"type": "calibration", "id": fitted["id"]}
    pv, records = service.pv(stored("evicted"), BERMUDAN, model=model), set(redis.client.keys("ratesmith:record*"))
    assert redis.client.keys("ratesmith:cache:evicted/*/model/*")
    redis.client.config_set("maxmemory", redis.client.info()["used_memory"] + (1 << 20))
    try:
        with pytest.raises(UnavailableError):  # records crowd out every cache entry, and are then refused
            for number in range(1000):
                assert store.write({f"filler/{number}": bytes(20_000)})
        assert not redis.client.keys("ratesmith:cache:*") and records <= set(redis.client.keys())
        for rate in (0.01, 0.02):  # these push the market out of the replica's own memory
            service.pv(markets.bumped(MARKET, {QUOTE: rate}), swap())
        solves = service.solves("model")
        assert service.pv(stored("evicted"), BERMUDAN, model=model) == pytest.approx(pv, rel=1e-12)
        assert service.solves("model") == solves + 1
    finally:
        redis.client.config_set("maxmemory", 0)
        store.close()


def test_a_redis_that_could_lose_records_is_warned_of(replica, tmp_path, caplog):
    careless = ("--appendonly", "no", "--maxmemory", "64mb", "--maxmemory-policy", "allkeys-lru")
    with RedisServer(tmp_path, *careless) as redis:
        settings = Settings(redis_url=redis.url, compile_cache_dir=COMPILED, warm_up=False, demo=False)
        with closing(Runtime(settings)) as runtime:
            assert runtime.ready.wait(60)
    assert "volatile-lru" in caplog.text and "appendonly" in caplog.text
    assert "could be lost" not in replica.log.read_text()


@pytest.mark.full
def test_identical_cold_requests_through_two_replicas_calibrate_once(redis, replica, tmp_path):
    with Server(tmp_path, redis_url=redis.url) as other, ThreadPoolExecutor(16) as pool:
        services = [Service(replica.client), Service(other.client)]
        ok(services[0].put("cold", MARKET))
        model = {"type": "hull_white", "calibrate": ["volatility"]}  # the default fit is too quick to be worth a lock
        before = sum(service.solves("model") for service in services)
        values = list(pool.map(lambda service: service.pv(stored("cold"), BERMUDAN, model=model), services * 8))
        assert sum(service.solves("model") for service in services) == before + 1
        assert values == [values[0]] * 16


@pytest.mark.full
def test_overload_is_refused_while_probes_and_reads_answer(small):
    body = json.dumps(ONE_SWAP).encode()
    with ExitStack() as stack:
        waiting = [stack.enter_context(announced(small, len(body))) for _ in range(4)]
        wait_until(lambda: in_flight(small) == 4, 30)
        for _ in range(20):
            assert_retry(small.client.post("/v1/price", content=body), "overloaded", 429)
        assert all(ok(small.client.get(route)) for route in ("/health/live", "/health/ready", "/v1/jobs"))
        for connection in waiting:
            connection.send(body)
        assert [outcome(connection) for connection in waiting] == [(200, None)] * 4
    assert ok(small.client.post("/v1/price", content=body))


def test_bodies_are_refused_before_they_are_read(small):
    def chunked(megabytes):
        return small.client.post("/v1/price", content=(b" " * (1 << 18) for _ in range(4 * megabytes)))

    with announced(small, 3 << 20) as too_large:
        assert outcome(too_large) == (413, "too_large")
    refused(chunked(3), "too_large", 413)
    with announced(small, 2 << 20):
        wait_until(lambda: metric(small.client, "ratesmith_held_body_bytes") == 2 << 20, 30)
        with announced(small, 2 << 20) as second:
            assert outcome(second) == (429, "overloaded")
        assert_retry(chunked(2), "overloaded", 429)
        assert ok(small.client.post("/v1/price", json=ONE_SWAP))
    wait_until(lambda: not in_flight(small), 30)
    assert metric(small.client, "ratesmith_held_body_bytes") == 0 and not logged(small, level="error")


def test_long_work_starves_no_read_and_stops_when_its_caller_leaves(small):
    job = ok(small.client.post("/v1/jobs", json={"type": "price", "request": ONE_SWAP}))
    with sent(small, ENDLESS):
        wait_until(lambda: in_flight(small) == 1, 30)
        for route in (f"/v1/jobs/{job['id']}", "/v1/markets", "/v1/markets/demo/2026-06-15"):
            assert ok(small.client.get(route, timeout=30))
        assert in_flight(small) == 1
    assert ok(small.client.post("/v1/price", json=ONE_SWAP, timeout=90))


@pytest.mark.full
def test_slow_uploads_and_long_work_are_cut_off(tmp_path):
    with Server(tmp_path, upload_seconds=0.5, deadline_seconds=1, max_direct_seconds=1e6) as server:
        with announced(server, 100) as stalled:
            assert outcome(stalled) == (408, "slow_upload")
        late = refused(server.client.post("/v1/price", json=ENDLESS), "deadline_exceeded", 413)
        assert "/v1/jobs" in late["detail"]


def test_sigterm_drains(tmp_path):
    body = json.dumps(ONE_SWAP).encode()
    with Server(tmp_path) as server, announced(server, len(body)) as early:
        wait_until(lambda: in_flight(server) == 1, 30)
        server.client.headers["Connection"] = "close"
        server.process.terminate()
        wait_until(lambda: not server.answers(), 30)
        assert_retry(server.client.get("/health/ready"), "shutting_down", 503)
        assert_retry(server.client.post("/v1/price", content=body), "shutting_down", 503)
        assert ok(server.client.get("/health/live"))
        early.send(body)
        assert outcome(early) == (200, None) and server.process.wait(60) == 0
        assert not logged(server, level="error")


@pytest.mark.full
def test_a_drain_gives_notice_and_then_has_an_end(tmp_path):
    settings = {"drain_notice_seconds": 3, "drain_seconds": 0.2, "max_direct_seconds": 1e6}
    with Server(tmp_path, **settings) as server, sent(server, ENDLESS) as endless:
        wait_until(lambda: in_flight(server) == 1, 30)
        server.process.terminate()
        wait_until(lambda: not server.answers(), 30)
        assert ok(server.client.get("/v1/markets"))
        assert outcome(endless) == (503, "shutting_down") and server.process.wait(60) == 0


def varied_request(service, draw):
    terms, client = random_terms(draw, DEMO, EURIBOR, (5, 700), (2, 12)), service.client
    name = f"m{draw.getrandbits(40)}"
    choices = [
        lambda: service.book(DEMO, {"type": "swap", "id": name, **terms}, ["delta", "cashflows"]),
        lambda: service.book(DEMO, swaption(terms), ["vega"]),
        lambda: service.book(DEMO, swaption(terms, "bermudan"), ["delta", "vega"]),
        lambda: service.book(DEMO, cap(strike=terms["fixed_rate"], model=hull_white(draw.uniform(0.004, 0.01)))),
        lambda: service.book(markets.bumped(MARKET, {QUOTE: draw.random()}), swap(), ["delta"]),
        lambda: ok(client.patch("/v1/markets/demo/2026-06-15", json={"quotes": {QUOTE: draw.uniform(0.024, 0.025)}})),
        lambda: refused(client.get(path(name)), "unknown_market", 404),
        lambda: refused(client.get(f"/{name}", headers={"Host": f"{name}.example"}), "unknown_host", 400),
        lambda: refused(service.request(DEMO, swap(index=name)), "unknown_index"),
        lambda: refused(client.post("/v1/price", content=bytes(1 << 20)), "invalid_json"),
    ]
    draw.choice(choices)()


@pytest.mark.skipif(sys.platform != "linux", reason="the memory metric needs Linux")
@pytest.mark.parametrize(("settling", "count"), [(2000, 10_000)])
@pytest.mark.full
def test_memory_stays_flat(replica, settling, count):
    service, draw, megabytes = Service(replica.client), random.Random(count), []
    for requests in (settling, count):  # the first part compiles, and fills the bounded caches
        for _ in range(requests):
            varied_request(service, draw)
        megabytes.append(metric(replica.client, "process_resident_memory_bytes") / 2**20)
    assert megabytes[0] > 50 and megabytes[1] - megabytes[0] < 30, megabytes
