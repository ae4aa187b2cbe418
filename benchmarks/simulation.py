"""The cost of Monte Carlo risk, and how time and memory grow with the paths."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.harness import Client, Row, rounds, timed
from tests.support.processes import Server
from tests.support.service import DEMO, cap, swap_terms, swaption

RISK = ["delta", "vega", "model_risk"]
G2 = {
    "type": "gaussian",
    "factors": [{"mean_reversion": 0.02}, {"mean_reversion": 0.5}],
    "correlation": [[1, -0.6], [-0.6, 1]],
    "calibrate_to": ["EUR-EURIBOR-6M/swaption/*x2Y", "EUR-EURIBOR-6M/swaption/*x10Y"],
}
_BARRIER = {"direction": "up", "knock": "out", "level": 0.05, "monitoring": "continuous"}
_BERMUDAN = swaption(swap_terms(), "bermudan")
TRADES = {
    "a 5-into-10 European": swaption(swap_terms(start="5Y")),
    "a 1-into-10 Bermudan without its upper bound": _BERMUDAN,
    "a 5-year cap with a continuous barrier": cap(type="barrier_cap", barrier=_BARRIER),
}


def _price(client: Client, trade: dict[str, Any], measures: list[str], paths: int, seed: int = 0) -> float:
    method = {"type": "monte_carlo", "paths": paths, "seed": seed, "upper_bound": False}
    request = {"market": DEMO, "trades": [trade], "model": G2, "method": method, "measures": measures}
    return timed(client, "POST", "/v1/price", request)[0]


def simulated_risk(server: Server) -> Iterator[Row]:
    client = Client(server.port)
    for name, trade in TRADES.items():
        figures = rounds(5, lambda seed, t=trade: tuple(_price(client, t, asked, 65536, seed) for asked in (RISK, [])))
        work = f"{name}, calibrated G2++, 65,536 paths, with all risk and its errors"
        yield Row(work, figures.fastest[0], "the price alone", figures.fastest[1], is_cost=True)


def peak_megabytes(server: Server) -> float:
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def path_scaling(_: Server) -> Iterator[Row]:
    """In a process of its own, so that the peak is this work's."""
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        client, times, peaks = Client(server.port), [], []
        for paths in (102_400, 1_024_000):
            times.append(min(_price(client, _BERMUDAN, RISK, paths, seed) for seed in range(3)))
            peaks.append(peak_megabytes(server))
    work = "that Bermudan with all risk on 1,024,000 paths"
    yield Row(work, times[1], "a tenth of the paths", times[0], is_cost=True)
    yield Row("its peak memory, the whole process", peaks[1], "a tenth of the paths", peaks[0], is_cost=True, unit="MB")
