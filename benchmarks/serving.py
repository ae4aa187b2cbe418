"""What one small request costs over HTTP, alone and in a crowd."""

import random
import statistics
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from benchmarks.harness import Client, Row, peak_megabytes, rounds, timed
from tests.support.processes import Server
from tests.support.service import DEMO, SOFR, ok
from tests.support.trades import random_terms

CLIENTS = 16


def _requests(seed: int, count: int) -> list[dict[str, Any]]:
    """Each with a swap of its own, so that no schedule is found in a cache."""
    draw = random.Random(seed)
    swaps = [{"type": "swap", **random_terms(draw, DEMO, SOFR, (3, 365), (1, 30))} for _ in range(count)]
    return [{"market": DEMO, "trades": [swap], "measures": ["delta"]} for swap in swaps]


def _against_the_probe(name: str, call: Callable[..., Any], first_seed: int) -> Row:
    def one_round(seed: int) -> tuple[float, float]:
        requests = _requests(first_seed + seed, 100 if seed else 1)
        swap = statistics.median(timed(call, "POST", "/v1/price", request)[0] for request in requests)
        return swap, statistics.median(timed(call, "GET", "/health/live")[0] for _ in requests)

    swap, probe = rounds(20, one_round)
    return Row(f"One swap with delta, through {name}", swap, "`/health/live`", probe, is_cost=True)


def single_swap(server: Server) -> Iterator[Row]:
    yield _against_the_probe("httpx", lambda verb, path, body=None: ok(server.client.request(verb, path, json=body)), 0)
    yield _against_the_probe("the leaner `http.client`", Client(server.port), 100)


def restart(_: Server) -> Iterator[Row]:
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for _start in range(4):
            elapsed, server = timed(Server(folder, warm_up=True, compile_cache_dir=None).start)
            times.append(elapsed)
            peak = peak_megabytes(server.process.pid)
            server.kill()
    work = "A restart until `/health/ready`, with the compilation cache"
    yield Row(work, times, "The first start", times[:1], is_cost=True, megabytes=peak)


def concurrent_clients(server: Server) -> Iterator[Row]:
    def latencies(requests: list[dict[str, Any]]) -> list[float]:
        client = Client(server.port)
        return [timed(client, "POST", "/v1/price", request)[0] for request in requests]

    def one_round(seed: int) -> tuple[float, float, float]:
        work = [_requests(1000 + CLIENTS * seed + number, 100) for number in range(CLIENTS)]
        with ThreadPoolExecutor(CLIENTS) as pool:
            elapsed, times = timed(lambda: [one for own in pool.map(latencies, work) for one in own])
        return statistics.quantiles(times, n=100)[98], statistics.median(times), elapsed / len(times)

    p99, median, each = rounds(5, one_round)
    work = f"The p99 of one swap from {CLIENTS} clients, at {1e3 / statistics.median(each):,.0f} requests a second"
    yield Row(work, p99, "Their median", median, is_cost=True)
