"""What the benchmarks share: a lean client, the rounds, the peers' processes, and a row of results."""

import http.client
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from tests.support import markets
from tests.support.processes import ROOT


class Row(NamedTuple):
    """`ours` and `peer` have a figure in `unit` for each round. The first is cold, and counts only if it is alone.

    The ratio is peer / ours for a speed-up, and ours / peer for a cost.
    """

    work: str
    ours: Sequence[float]
    peer_name: str
    peer: Sequence[float]
    accuracy: str = ""
    is_cost: bool = False
    unit: str = "ms"
    megabytes: float | None = None  # the peak, if the work is not done by the benchmark's own server

    def warm(self, summary: Callable[[Sequence[float]], float]) -> tuple[float, float, float]:
        """Our figure, the peer's, and their ratio."""
        ours, peer = (summary(side[1:] or side) for side in (self.ours, self.peer))
        return ours, peer, ours / peer if self.is_cost else peer / ours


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


def rounds(count: int, one_round: Callable[[int], tuple[float, ...]]) -> list[tuple[float, ...]]:
    """A column for each of a round's figures. Both sides run in every round, and so meet the same machine."""
    return list(zip(*map(one_round, range(count + 1))))


def peak_megabytes(pid: int | str) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


@contextmanager
def peer(name: str) -> Iterator[Callable[[Any], dict[str, Any]]]:
    """A script of `peers/`, in their own environment. It answers each line of JSON with an object that has its `ms`."""
    command = [ROOT / ".peers" / "bin" / "python", ROOT / "benchmarks" / "peers" / f"{name}.py"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def run(argument: Any) -> dict[str, Any]:
            print(orjson.dumps(argument).decode(), file=process.stdin, flush=True)
            return next(orjson.loads(line) for line in process.stdout if line.startswith("{"))

        yield run


def market_named(name: str, **synthetic: Any) -> dict[str, Any]:
    """The real market, or a synthetic one in its currency where the public data is absent."""
    if (markets.SHARED / "markets" / f"{name}.json").exists():
        return markets.real(name)
    return markets.synthetic(name[:3].upper(), **synthetic)
