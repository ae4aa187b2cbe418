"""The least that a request could take on today's kernels: their bare calls, and the wire.

The request is run in this process to record those calls, which are then made again with nothing between them.
"""

import datetime
from collections.abc import Callable
from typing import Any
from unittest.mock import patch

import numpy as np
import orjson

from benchmarks.harness import Client, Row, timed
from ratesmith.autodiff.tape import sweep
from ratesmith.autodiff.traces import Traced
from ratesmith.cashflows.coupons import Coupons
from ratesmith.cashflows.legs import Leg
from ratesmith.market.market import Market
from ratesmith.market.snapshot import Snapshot
from ratesmith.numerics.threads import CORES
from ratesmith.risk.scenarios import ScenarioRequest, run_scenarios
from ratesmith.validation import parse
from ratesmith.valuation.book import resolve_book
from ratesmith.valuation.planning import no_records
from ratesmith.valuation.pricing import price
from ratesmith.valuation.requests import BookRequest, PriceRequest


def over_its_limit(ours: tuple[float, ...], limit: tuple[float, ...]) -> Row:
    return Row("The same", ours, "Its kernels and the wire alone", limit, is_cost=True)


def _kernels(work: Callable[[], Any]) -> tuple[float, Any]:
    """Their time on one core, and the work's result."""
    calls, call = [], Traced.__call__
    with patch.object(Traced, "__call__", lambda *arguments: calls.append(arguments) or call(*arguments)):
        result = work()
    return timed(lambda: [call(*arguments) for arguments in calls])[0], result


class Limits:
    """In milliseconds. A curve's bootstrap and a table of coupons are NumPy's work, and count as kernels."""

    def __init__(self, client: Client, market: dict[str, Any]) -> None:
        self._client, date = client, datetime.date.fromisoformat(market["date"])
        self._market = Market(date, Snapshot.model_validate(market["snapshot"])).check()

    def _round_trip(self) -> float:
        return timed(self._client, "GET", "/health/live")[0]

    def tick(self, quotes: dict[str, float]) -> float:
        before = self._market
        self._market = Market(before.date, before.snapshot.with_values(quotes, before.places), like=before)
        return self._round_trip() + timed(self._market.check)[0]

    def _coupons(self, request: BookRequest, with_risk: bool) -> float:
        parts = [part for trade in resolve_book(request.trades, self._market).trades for part in trade.parts]
        legs: list[Leg] = [leg for part in parts if part.kind == "linear" for leg in part.legs]

        def valued() -> None:
            view = self._market.curves.view()
            values = Coupons(legs, np.zeros(len(legs), dtype=np.int64), view).value(view).present_values()
            if with_risk:
                sweep([(values, np.ones(len(values)))], 1)

        return timed(valued)[0] if legs else 0.0

    def _whole(self, schema: Any, document: dict[str, Any], run: Callable[[Any], Any], cores: int) -> float:
        reading, request = timed(lambda: parse(schema, orjson.dumps(document)))
        kernels, reply = _kernels(lambda: run(request))
        writing, _ = timed(lambda: orjson.loads(orjson.dumps(reply)))
        coupons = self._coupons(request, with_risk=bool(document.get("measures")))
        return self._round_trip() + reading + kernels / cores + coupons + writing

    def price(self, document: dict[str, Any]) -> float:
        return self._whole(PriceRequest, document, lambda request: price(request, self._market), cores=1)

    def scenarios(self, document: dict[str, Any]) -> float:
        def run(request: ScenarioRequest) -> Any:
            return run_scenarios(request, lambda *_: self._market, no_records, np.inf)

        return self._whole(ScenarioRequest, document, run, CORES)
