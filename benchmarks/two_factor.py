"""A G2++ Bermudan with all its risk, over HTTP, against QuantLib's finite-difference price in process."""

from collections.abc import Iterator
from typing import Any

import QuantLib as ql

from benchmarks.harness import Row, market_named, rounds, timed
from benchmarks.vanilla import Ticking
from tests.support.processes import Server
from tests.support.service import swaption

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

    def one_round(seed: int) -> tuple[float, ...]:
        desk.tick()
        terms = desk.one_into_ten(seed)
        request = {"trades": [swaption(terms, "bermudan")], "model": _MODEL}
        # The second request finds the fit in the cache, and so starts from fitted parameters as the peer does.
        (ours, reply), (again, _) = (timed(lambda: desk.price(**request, measures=_MEASURES)) for _ in range(2))
        result = reply["trades"][0]
        theirs, value = timed(_finite_differences, desk, terms, result["model"])
        converged = desk.price(**request, method={"type": "grid", "nodes": 257})["trades"][0]["pv"]
        return ours, again, theirs, *(abs(pv - converged) / terms["notional"] for pv in (result["pv"], value))

    ours, again, theirs, our_error, their_error = rounds(12, one_round)
    accuracy = f"errors of {max(our_error):.0e} of notional, and {max(their_error):.0e} for the peer"
    name, cached = "QuantLib, one price by finite differences", (ours[0], *again[1:])
    yield Row("A 1-into-10 G2++ Bermudan with all risk, its fit cached", cached, name, theirs, accuracy)
    yield Row("The same, calibrating it too", ours, "The same", theirs)
