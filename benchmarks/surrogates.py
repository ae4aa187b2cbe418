"""Surrogates beside simulation, and scenarios beside QuantLib."""

import random
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Client, Row, market_named, rounds, timed
from benchmarks.vanilla import Ticking
from tests.support.processes import Server
from tests.support.service import DEMO, SOFR, hull_white, swap_terms, swaption
from tests.support.trades import random_terms

STATES, SCENARIOS = 1024, 250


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
    yield Row(work, ours, "Simulating each", peer, f"both err by {error / 1e7:.0e} of notional", 1000)


def scenarios(server: Server) -> Iterator[Row]:
    desk, draw = Ticking(server, market_named("usd-atm-2024-03-19")), random.Random(0)
    quotes = {name: quote.value() for name, quote in desk.peer.quotes.items()}

    def revalued(book: list[dict], moves: list[dict[str, float]]) -> list[float]:
        swaps, values = [desk.peer.swap(terms) for terms in book], []
        for move in [*moves, dict.fromkeys(quotes, 0.0)]:
            for name, shift in move.items():
                desk.peer.quotes[name].setValue(quotes[name] + shift)
            values.append(sum(swap.NPV() for swap in swaps))
        return [value - values[-1] for value in values[:-1]]

    def one_round(_: int) -> tuple[float, float, float]:
        book = [random_terms(draw, desk.market, SOFR, (3, 365), (1, 30), whole_years=True) for _ in range(1000)]
        levels = [draw.gauss(0, 1e-3) for _ in range(SCENARIOS)]
        moves = [{name: level + draw.gauss(0, 1e-4) for name in quotes} for level in levels]
        request = {
            "market": desk.stored,
            "trades": [{"type": "swap", **terms} for terms in book],
            "scenarios": [{"type": "custom", "shifts": move} for move in moves],
        }
        (ours, reply), (peer, pnl) = timed(desk.client, "POST", "/v1/scenarios", request), timed(revalued, book, moves)
        return ours, peer, max(abs(one["pnl"]["USD"] - own) for one, own in zip(reply["scenarios"], pnl))

    ours, peer, gap = rounds(5, one_round)
    yield Row("250 scenarios on 1,000 SOFR swaps", ours, "QuantLib", peer, f"profits differ by {max(gap):.0e}", 20)
