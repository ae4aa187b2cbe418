"""The market model's simulation, beside FinancePy's."""

from collections.abc import Iterator

from benchmarks.harness import Client, Row, peer, rounds, timed
from tests.support import markets
from tests.support.processes import Server
from tests.support.service import cap

INDEX, PATHS = "GENERIC-6M", 16384
MODEL = {"type": "libor_market", "factor_count": 3, "volatility": 0.2}


def simulation_speed(server: Server) -> Iterator[Row]:
    """FinancePy only simulates. We also price: an option on the last rate, or one on each."""
    client, request = Client(server.port), {"market": markets.flat(0.04, INDEX), "model": MODEL}
    trades = cap(INDEX, 0.04, "234M", "6M"), cap(INDEX, 0.04, "6M", "234M")
    black = {"type": "black", "volatility": MODEL["volatility"]}

    def one_round(seed: int) -> tuple[float, ...]:
        method = {"type": "monte_carlo", "paths": PATHS, "seed": seed}
        (last, _), (every, reply) = (
            timed(client, "POST", "/v1/price", request | {"trades": [trade], "method": method}) for trade in trades
        )
        exact = client("POST", "/v1/price", request | {"trades": trades[1:], "model": black})["trades"][0]["pv"]
        return last, every, financepy(PATHS)["ms"], abs(reply["trades"][0]["pv"] / exact - 1)

    with peer("financepy_market_model") as financepy:
        last, every, theirs, gap = rounds(9, one_round)
    work = "A market model of 40 rates and 3 factors on 16,384 paths, with its last caplet"
    yield Row(work, last, "FinancePy, with no price", theirs)
    yield Row("The same, with all its caplets", every, "The same", theirs, f"within {max(gap):.2%} of Black's price")
