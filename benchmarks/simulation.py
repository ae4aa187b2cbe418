"""The cost of Monte Carlo risk, and how time and memory grow with the paths."""

import statistics
from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks.harness import Client, Row, peak_megabytes, rounds, timed
from tests.support.processes import Server
from tests.support.service import DEMO, swap_terms, swaption

RISK = ["delta", "vega", "model_risk"]
_QUOTES = {"calibrate_to": ["EUR-EURIBOR-6M/swaption/*x2Y", "EUR-EURIBOR-6M/swaption/*x10Y"]}
MODELS = {
    "Hull-White": {"type": "hull_white"},
    "G2++": {
        "type": "gaussian",
        "factors": [{"mean_reversion": 0.02}, {"mean_reversion": 0.5}],
        "correlation": [[1, -0.6], [-0.6, 1]],
        **_QUOTES,
    },
    "Vasicek": {"type": "vasicek"},
    "CIR": {"type": "cir"},
    "Black-Karasinski": {"type": "black_karasinski"},
    "quasi-Gaussian": {"type": "quasi_gaussian"},
    "Trolle-Schwartz": {"type": "trolle_schwartz"},
    "the market model": {"type": "libor_market"},
}
TRADES = {
    "5-into-10 European": swaption(swap_terms(start="5Y")),
    "1-into-10 Bermudan": swaption(swap_terms(), "bermudan"),
}


def _price(
    client: Client, trade: dict[str, Any], model: dict[str, Any], measures: list[str], seed: int, paths: int = 32768
) -> tuple[float, Any]:
    method = {"type": "monte_carlo", "paths": paths, "seed": seed, "dual_bound": False}
    request = {"market": DEMO, "trades": [trade], "model": model, "method": method, "measures": measures}
    return timed(client, "POST", "/v1/price", request)


def simulated_risk(server: Server) -> Iterator[Row]:
    client = Client(server.port)

    def one_round(trade: dict[str, Any], model: dict[str, Any], seed: int) -> tuple[float, ...]:
        (with_risk, _), (alone, reply) = (_price(client, trade, model, asked, seed) for asked in (RISK, []))
        return with_risk, alone, reply["trades"][0]["std_error"] / reply["trades"][0]["pv"]

    for name, model in MODELS.items():
        for product, trade in TRADES.items():
            with_risk, alone, error = rounds(7, partial(one_round, trade, model))
            accuracy = f"standard error {statistics.median(error):.0e} of the price"
            yield Row(f"A {product} with all risk, under {name}", with_risk, "Its price", alone, accuracy, is_cost=True)


def path_scaling(server: Server) -> Iterator[Row]:
    price, times, peaks = (
        partial(_price, Client(server.port), TRADES["1-into-10 Bermudan"], MODELS["G2++"], RISK),
        [],
        [],
    )
    for paths in (102_400, 1_024_000):
        times.append([price(seed, paths)[0] for seed in range(4)])
        peaks.append([peak_megabytes(server.process.pid)])
    work, name = "The G2++ Bermudan with all risk on 1,024,000 paths", "A tenth of the paths"
    yield Row(work, [statistics.median(times[1])], name, times[0], is_cost=True)
    yield Row("Its peak memory", peaks[1], name, peaks[0], is_cost=True, unit="MB")
