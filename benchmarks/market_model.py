"""The market model's simulation, beside FinancePy's."""

from collections.abc import Iterator
from typing import Any

from benchmarks.harness import Client, Row, peer, rounds, timed
from tests.support import markets
from tests.support.processes import Server
from tests.support.service import DEMO, cap, swap_terms, swaption

INDEX, PATHS = "GENERIC-6M", 16384
MODEL = {"type": "libor_market", "factor_count": 3, "volatility": 0.2}


def _price(client: Client, seed: int, **request: Any) -> float:
    method = {"type": "monte_carlo", "paths": PATHS, "seed": seed, "upper_bound": False}
    return timed(client, "POST", "/v1/price", {"method": method, **request})[0]


def simulation_speed(server: Server) -> Iterator[Row]:
    """FinancePy only simulates. We also price: an option on the last rate, or one on each."""
    client, market = Client(server.port), markets.flat(0.04, INDEX)
    trades = {"its last caplet": cap(INDEX, 0.04, "234M", "6M"), "all its caplets": cap(INDEX, 0.04, "6M", "234M")}
    with peer("financepy_market_model") as financepy:

        def one_round(seed: int) -> tuple[float, ...]:
            ours = (_price(client, seed, market=market, model=MODEL, trades=[trade]) for trade in trades.values())
            return *ours, financepy(PATHS)

        figures = rounds(9, one_round)
    for name, fastest, median in zip(trades, *figures):
        work, note = (
            f"a market model of 40 rates and 3 factors on 16,384 paths, with {name}",
            figures.median[-1] / median,
        )
        yield Row(work, fastest, "FinancePy's simulation", figures.fastest[-1], f"by medians {note:.1f}x")


def bermudan_risk(server: Server) -> Iterator[Row]:
    client = Client(server.port)
    request = {
        "market": DEMO,
        "model": {"type": "libor_market"},
        "trades": [swaption(swap_terms(end="19Y"), "bermudan")],
    }
    asked = (["delta", "vega", "model_risk"], [])
    figures = rounds(5, lambda seed: tuple(_price(client, seed, measures=measures, **request) for measures in asked))
    work = "a 1-into-19 Bermudan under the calibrated market model, with all risk and its errors"
    yield Row(work, figures.fastest[0], "the price alone", figures.fastest[1], is_cost=True)
