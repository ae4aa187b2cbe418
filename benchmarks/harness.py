"""What the benchmarks share: a lean client, fresh quotes for every round, and the rows of the table."""

import http.client
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import orjson

from tests.support import markets
from tests.support.processes import ROOT


class Row(NamedTuple):
    """`ours` and `peer` are in `unit`. The ratio is peer / ours for a speed-up, and ours / peer for a cost."""

    work: str
    ours: float
    peer_name: str
    peer: float
    note: str = ""
    is_cost: bool = False
    unit: str = "ms"

    def line(self) -> str:
        ratio = f"costs {self.ours / self.peer:.2f}x" if self.is_cost else f"{self.peer / self.ours:.1f}x faster"
        figures = (
            f"{value:,.{2 if value < 10 else 1 if value < 100 else 0}f} {self.unit}" for value in (self.ours, self.peer)
        )
        return f"| {self.work} | {next(figures)} | {self.peer_name}: {next(figures)} | {ratio} | {self.note} |"


class Client:
    """One kept-alive connection. Encoding the request and decoding the reply are part of every timing."""

    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=900)

    def __call__(self, method: str, path: str, body: Any = None) -> Any:
        content = None if body is None else orjson.dumps(body)
        try:
            self._connection.request(method, path, content, {"Content-Type": "application/json"})
            response = self._connection.getresponse()
        except ConnectionError:  # the server closes a connection that idles while the peer runs
            self._connection.close()
            self._connection.request(method, path, content, {"Content-Type": "application/json"})
            response = self._connection.getresponse()
        reply = orjson.loads(response.read())
        if response.status >= 300:
            raise RuntimeError(reply)
        return reply


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work(*arguments)
    return 1e3 * (time.perf_counter() - start), result


class Figures(NamedTuple):
    fastest: list[float]
    median: list[float]


def rounds(count: int, one_round: Callable[[int], tuple[float, ...]]) -> Figures:
    """Both sides run in every round. A shared machine only ever adds time, so the fastest round is the figure."""
    columns = list(zip(*map(one_round, range(count))))
    return Figures([min(column) for column in columns], [statistics.median(column) for column in columns])


@contextmanager
def peer(name: str) -> Iterator[Callable[[Any], float]]:
    """A script of `peers/`, in their own environment. It works for each line that it reads, and prints `ms <time>`."""
    command = [ROOT / ".peers" / "bin" / "python", ROOT / "benchmarks" / "peers" / f"{name}.py"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def run(argument: Any) -> float:
            print(orjson.dumps(argument).decode(), file=process.stdin, flush=True)
            return next(float(line.split()[1]) for line in process.stdout if line.startswith("ms "))

        yield run


def market_named(name: str, **synthetic: Any) -> dict[str, Any]:
    """The real market, or a synthetic one in its currency where the public data is absent."""
    if (markets.SHARED / "markets" / f"{name}.json").exists():
        return markets.real(name)
    return markets.synthetic(name[:3].upper(), **synthetic)
