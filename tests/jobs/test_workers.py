"""Celery workers as real processes, on a real Redis."""

import base64
import json
import signal

import pytest

from tests.jobs.test_in_process import BERMUDAN, ENDLESS, mixed_book
from tests.support.jobs import Worker, assert_same, ended, read, result_of, submit, until
from tests.support.processes import Server, wait_until
from tests.support.service import DEMO, hull_white, ok, swap

SMALL = {"market": DEMO, "trades": [swap()]}
LONG = {
    "market": DEMO,
    "trades": [BERMUDAN],
    "model": hull_white(),
    "method": {"type": "monte_carlo", "paths": 1 << 19},
    "measures": ["delta"],
}


@pytest.fixture
def settings(redis_server):
    return {"redis_url": redis_server.url, "job_lease_seconds": 2}


@pytest.fixture
def client(settings, tmp_path):
    with Server(tmp_path, **settings) as server:
        yield server.client


def test_two_workers_split_trades_and_paths_and_reach_the_direct_numbers(
    service, client, settings, redis_server, tmp_path
):
    waiting = ok(submit(client, SMALL))
    message = json.loads(redis_server.client.lindex("ratesmith:jobs", 0))
    assert message["content-type"] == "application/json" and json.loads(base64.b64decode(message["body"]))[0] == [
        waiting["id"]
    ]
    assert read(client, waiting)["status"] == "queued"

    book = {"market": DEMO, "trades": mixed_book(), "measures": ["delta", "vega"], "on_error": "skip"}
    with Worker(tmp_path, **settings) as first, Worker(tmp_path, **settings) as second:
        assert ended(client, waiting)["status"] == "succeeded"
        for request in (book, LONG):
            before = first.pieces_done(), second.pieces_done()
            assert_same(result_of(client, request), ok(service.client.post("/v1/price", json=request)))
            assert first.pieces_done() > before[0] and second.pieces_done() > before[1]


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
@pytest.mark.full
def test_a_worker_lost_in_mid_job_is_replaced_and_nothing_counts_twice(
    service, client, settings, redis_server, tmp_path, ending
):
    with Worker(tmp_path, **settings) as first:
        job = ok(submit(client, LONG))
        until(client, job, lambda state: state["progress"] > 0)
        wait_until(lambda: redis_server.client.keys("ratesmith:cache:lease/*"))
        first.process.send_signal(ending)
        assert (first.process.wait(60) == 0) == (ending == signal.SIGTERM)
    redis_server.client.delete("ratesmith:jobs")  # even the calls for help are lost
    assert read(client, job)["status"] == "running"
    with Worker(tmp_path, **settings):
        result = ended(client, job)["result"]
    assert result["trades"][0]["method"]["paths"] == 1 << 19
    assert_same(result, ok(service.client.post("/v1/price", json=LONG)))


@pytest.mark.full
def test_a_worker_outlives_a_restart_of_redis_and_obeys_a_cancellation(client, settings, redis_server, tmp_path):
    with Worker(tmp_path, **settings):
        endless = ok(submit(client, ENDLESS))
        until(client, endless, lambda state: state["status"] == "running")
        redis_server.kill()
        assert submit(client, SMALL).status_code == 503
        redis_server.start()
        wait_until(lambda: client.delete(f"/v1/jobs/{endless['id']}").status_code == 204)
        assert result_of(client, SMALL)["trades"][0]["pv"] != 0
        assert read(client, endless)["status"] == "cancelled"


@pytest.mark.full
def test_a_piece_that_keeps_losing_its_workers_fails_the_job(client, settings, redis_server, tmp_path):
    job = ok(submit(client, SMALL))
    redis_server.client.set(f"ratesmith:record:job-tries/{job['id']}/0", '{"format": 1, "tries": 3}')
    with Worker(tmp_path, **settings):
        assert ended(client, job)["error"]["code"] == "workers_lost"
