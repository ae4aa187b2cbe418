"""Trolle-Schwartz options by Fourier inversion, beside the paper's recipe in vectorised NumPy."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.harness import Client, Row, rounds, timed
from tests.support import markets
from tests.support import trolle_schwartz as paper
from tests.support.processes import Server

SWAPTIONS = list(itertools.product((1 / 12, 0.25, 0.5, 1, 2, 3, 5), (1, 2, 3, 5, 7, 10)))
CAPS = (1, 2, 3, 4, 5, 7, 10)


def _discount(time: Any) -> Any:
    return np.exp(-paper.LONG_RATE[3] * time)


def _recipe(model: dict[str, Any], converged: bool = False) -> np.ndarray:
    """Every option as bond puts: each one's trade, count, expiry, maturity and strike."""
    puts = []
    for trade, (expiry, tenor) in enumerate(SWAPTIONS):
        rate = paper.par_rate(_discount, expiry, expiry + tenor)
        count, maturity, strike = paper.duration_option(model, _discount, expiry, tenor, rate)
        puts.append((trade, count, expiry, maturity, strike))
    for trade, end in enumerate(CAPS, len(SWAPTIONS)):
        count = 1 + paper.par_rate(_discount, 0.25, end) / 4
        puts += [(trade, count, start, start + 0.25, 1 / count) for start in np.arange(0.25, end, 0.25)]
    trade, count, expiry, maturity, strike = np.transpose(puts)
    rule = paper.fine_rule(model, expiry, maturity, 30, 10) if converged else paper.PAPER_RULE
    return np.bincount(trade.astype(int), count * paper.bond_puts(model, _discount, expiry, maturity, strike, rule))


def fourier_book(server: Server) -> Iterator[Row]:
    client, market = Client(server.port), markets.flat(paper.LONG_RATE[3])
    client("PUT", f"/v1/markets/flat/{market['date']}", market["snapshot"])
    trades = [paper.paper_swaption(_discount, *one) for one in SWAPTIONS]
    trades += [paper.paper_cap(_discount, end) for end in CAPS]
    request = {"market": {"name": "flat", "date": market["date"]}, "trades": trades}

    def ours(model: dict[str, Any]) -> list[float]:
        method = {"type": "fourier", "swaption_formula": "stochastic_duration"}
        return [
            one["pv"] for one in client("POST", "/v1/price", request | {"model": model, "method": method})["trades"]
        ]

    def one_round(number: int) -> tuple[float, float]:
        model = paper.paper_model(3, v0=1 + number / 100)
        return timed(ours, model)[0], timed(_recipe, model)[0]

    (times, peer), model = rounds(15, one_round), paper.paper_model(3)
    exact = _recipe(model, converged=True)
    errors = [np.abs(prices - exact).max() for prices in (ours(model), _recipe(model))]
    accuracy = f"errors of {errors[0]:.0e} of notional, and {errors[1]:.0e} for the peer"
    work = "42 swaptions and 7 caps under three-factor Trolle-Schwartz"
    yield Row(work, times, "The paper's recipe, in our own NumPy", peer, accuracy)
