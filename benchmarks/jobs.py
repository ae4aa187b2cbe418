"""How jobs scale with the trades and with the workers."""

import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from benchmarks.harness import Client, Row, peak_megabytes, timed
from tests.support.jobs import Worker
from tests.support.processes import RedisServer, Server
from tests.support.service import DEMO, SOFR, hull_white, swap_terms, swaption
from tests.support.trades import random_terms


def _run(client: Client, request: dict[str, Any]) -> None:
    """From submission until the result is read."""
    job = client("POST", "/v1/jobs", {"type": "price", "request": request})
    while "finished_at" not in job:
        time.sleep(0.02)
        job = client("GET", f"/v1/jobs/{job['id']}")
    if job["status"] != "succeeded":
        raise RuntimeError(job)


def large_books(server: Server) -> Iterator[Row]:
    draw, client, times = random.Random(0), Client(server.port), []
    for count in (10_000, 100_000):
        trades = [{"type": "swap", **random_terms(draw, DEMO, SOFR, (3, 365), (1, 30))} for _ in range(count)]
        request = {"market": DEMO, "trades": trades, "measures": ["delta"], "detail": "total"}
        times.append([statistics.median(timed(_run, client, request)[0] for _ in range(3))])
    yield Row("A job of 100,000 swaps with the book's delta", times[1], "10,000 swaps", times[0], is_cost=True)


def two_workers(_: Server) -> Iterator[Row]:
    draw = random.Random(0)

    def bermudans(count: int) -> dict[str, Any]:
        trades = [swaption(swap_terms(fixed_rate=draw.uniform(0.02, 0.035)), "bermudan") for _ in range(count)]
        return {"market": DEMO, "trades": trades, "measures": ["delta", "vega"]}

    def simulation(paths: int) -> dict[str, Any]:
        return bermudans(1) | {"model": hull_white(), "method": {"type": "monte_carlo", "paths": paths}}

    works = {
        "300 calibrated Bermudans": lambda: bermudans(300),
        "A Bermudan on 1,048,576 paths": lambda: simulation(1 << 20),
    }
    times: dict[str, list[float]] = {name: [] for name in works}
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        url = running.enter_context(RedisServer(folder)).url
        client = Client(running.enter_context(Server(folder, redis_url=url)).port)
        for core in (0, 1):
            worker = running.enter_context(Worker(folder, ("taskset", "-c", core), redis_url=url))
            for request in (bermudans(40), simulation(1 << 19)):  # loads the kernels into the new worker
                _run(client, request)
            for name, work in works.items():
                times[name].append(statistics.median(timed(_run, client, work())[0] for _ in range(3)))
        peak = peak_megabytes(worker.process.pid)
    for name, (one, two) in times.items():
        yield Row(f"{name} with risk, on two one-core workers", [two], "One worker", [one], megabytes=peak)
