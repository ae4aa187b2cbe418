"""Surrogates beside simulation."""

from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Client, Row, rounds, timed
from tests.support.processes import Server
from tests.support.service import DEMO, hull_white, swap_terms, swaption

STATES = 1024


def surrogate(server: Server) -> Iterator[Row]:
    """Every state costs a simulation the same, so one is timed and multiplied."""
    client = Client(server.port)
    request = {"market": DEMO, "trades": [swaption(swap_terms(), "bermudan")], "model": hull_white()}
    training, trained = timed(client, "POST", "/v1/surrogates", request | {"test_paths": 16384})
    error, (state,) = trained["accuracy"]["pv"], trained["inputs"]
    points = {"inputs": np.linspace(state["lowest"], state["highest"], STATES)[:, None].tolist()}

    def one_round(seed: int) -> tuple[float, float]:
        method = {"type": "monte_carlo", "target_error": error, "seed": seed, "dual_bound": False}
        peer, _ = timed(client, "POST", "/v1/price", request | {"method": method})
        ours = timed(client, "POST", f"/v1/surrogates/{trained['id']}/predict", points)[0]
        return ours, STATES * peer

    ours, peer = rounds(9, one_round)
    work = f"1,024 states of a 1-into-10 Bermudan, by a surrogate that took {training / 1e3:.0f} s to train and test"
    yield Row(work, ours, "Simulating each", peer, f"both err by {error / 1e7:.0e} of notional")
