"""A G2++ Bermudan with all its risk, over HTTP, against QuantLib's finite-difference price in process."""

import random
from collections.abc import Iterator
from typing import Any

import QuantLib as ql

from benchmarks.harness import Row, market_named, rounds, timed
from benchmarks.vanilla import Ticking
from tests.support.processes import Server
from tests.support.service import EURIBOR, swap_terms, swaption

# The slow factor's vol is fitted to the co-terminal swaptions in every round, which gives the trade its vega.
_MODEL = {
    "type": "gaussian",
    "factors": [{"mean_reversion": 0.03}, {"mean_reversion": 0.5, "volatility": 0.008}],
    "correlation": [[1, -0.7], [-0.7, 1]],
}
_MEASURES = ["delta", "vega", "model_risk"]

# Time steps, nodes of each factor, damping steps and the tail probability left out. In a search over these and two
# schemes, this was the cheapest within 1e-5 of notional across strikes. Its errors partly cancel: finer can be worse.
_PEER_MESH = (60, 60, 31, 0, 1e-3)


def _finite_differences(desk: Ticking, terms: dict[str, Any], fitted: dict[str, Any]) -> float:
    parameters = [factor[name] for factor in fitted["factors"] for name in ("mean_reversion", "volatility")]
    model = ql.G2(desk.peer.discount, *parameters, fitted["correlation"][0][1])
    option = ql.Swaption(desk.peer.swap(terms), ql.BermudanExercise(desk.peer.exercise_dates(terms)))
    option.setPricingEngine(ql.FdG2SwaptionEngine(model, *_PEER_MESH))
    return float(option.NPV())


def g2_bermudan(server: Server) -> Iterator[Row]:
    desk = Ticking(server, market_named("eur-atm-2016-02-29"))
    year = int(desk.market["date"][:4]) + 1
    errors: list[tuple[float, float]] = []

    def one_round(seed: int) -> tuple[float, ...]:
        draw = random.Random(seed)
        desk.tick()
        day = f"{desk.market['date'][5:7]}-{draw.randint(10, 27)}"
        terms = swap_terms(EURIBOR, "payer", 0.0, f"{year}-{day}", f"{year + 10}-{day}")
        terms["fixed_rate"] = round(desk.peer.swap(terms).fairRate() + draw.uniform(-0.002, 0.002), 5)
        request = {"trades": [swaption(terms, "bermudan")], "model": _MODEL}
        # The second request finds the fit in the cache, and so starts from fitted parameters as the peer does.
        (ours, reply), (again, _) = (timed(lambda: desk.price(**request, measures=_MEASURES)) for _ in range(2))
        result = reply["trades"][0]
        peer, value = timed(_finite_differences, desk, terms, result["model"])
        converged = desk.price(**request, method={"type": "grid", "nodes": 257})["trades"][0]["pv"]
        errors.append((abs(result["pv"] - converged) / terms["notional"], abs(value - converged) / terms["notional"]))
        return ours, again, peer

    fastest, median = rounds(12, one_round)
    our_error, peer_error = map(max, zip(*errors))
    accuracy = f"worst errors against a 257-node grid: {our_error:.0e} of notional, and QuantLib's {peer_error:.0e}"
    works = ("a 1-into-10 G2++ Bermudan, calibrated, with delta, vega and model risk", "the same, with its fit cached")
    for work, ours, usual in zip(works, fastest, median):
        note = f"{median[-1] / usual:.1f}x by medians; {accuracy}"
        yield Row(work, ours, "QuantLib, one finite-difference price on given parameters", fastest[-1], note)
