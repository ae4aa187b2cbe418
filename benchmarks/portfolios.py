"""Stored portfolios on a moving market: asking for their risk after a tick, and having it streamed."""

import http.client
import random
import selectors
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from typing import Any

import orjson

from benchmarks.desk import dollar_cube, euro_cube, mixed_book
from benchmarks.harness import Row, peer, rounds, timed
from benchmarks.vanilla import Ticking
from tests.support.processes import Server
from tests.support.service import SOFR
from tests.support.trades import random_terms

NAME, SWAPS = "bench", 5000


def _store(desk: Ticking, trades: list[dict[str, Any]]) -> None:
    named = [trade | {"id": str(place)} for place, trade in enumerate(trades)]
    desk.client("PUT", f"/v1/portfolios/{NAME}", {"trades": named, "market": desk.stored})


def stored_swaps(server: Server) -> Iterator[Row]:
    """Both peers have their swaps built before the clock starts."""
    desk, draw = Ticking(server, dollar_cube()), random.Random(0)
    book = [random_terms(draw, desk.market, SOFR, (3, 365), (1, 30), whole_years=True) for _ in range(SWAPS)]
    _store(desk, [{"type": "swap", **terms} for terms in book])
    swaps = [desk.peer.swap(terms) for terms in book]

    def ours(quotes: dict[str, float], detail: str) -> Any:
        desk.send(quotes)
        return desk.price(portfolio={"name": NAME}, measures=["delta"], detail=detail)

    def one_round(_: int) -> tuple[float, ...]:
        summary = timed(ours, desk.move(), "summary")[0]
        total, reply = timed(ours, quotes := desk.move(), "total")
        bumping, (values, _) = timed(desk.values_and_bumps, swaps)
        adjoint = risks({"date": desk.market["date"], "quotes": quotes, "book": book, "kept": True})
        return summary, total, bumping, adjoint["ms"], *desk.gaps(reply, values, adjoint["delta"])

    with peer("quantlib_risks_swaps") as risks:
        summary, total, bumping, adjoint, price_gap, delta_gap = rounds(15, one_round)
    accuracy = (
        f"prices differ by {max(price_gap):.0e} of notional",
        f"deltas differ by {max(delta_gap):.0e} of the largest",
    )
    yield Row(
        f"A tick, then the delta of {SWAPS:,} stored SOFR swaps, as a summary", summary, "QuantLib, bumping", bumping
    )
    yield Row("The same", summary, "QuantLib-Risks, adjoint", adjoint)
    yield Row("The same with each swap's result", total, "QuantLib, bumping", bumping, accuracy[0])
    yield Row("The same", total, "QuantLib-Risks, adjoint", adjoint, accuracy[1])


class _Subscribers:
    """All in one thread. Each reads its whole event, and the last one also decodes it."""

    def __init__(self, stack: ExitStack, port: int, count: int) -> None:
        self._selector = stack.enter_context(selectors.DefaultSelector())
        for _ in range(count):
            connection = stack.enter_context(closing(http.client.HTTPConnection("127.0.0.1", port)))
            connection.request("GET", f"/v1/portfolios/{NAME}/live?market={NAME}&measures=delta,vega")
            self._selector.register(connection.sock, selectors.EVENT_READ)

    def event(self) -> Any:
        received = {key.fileobj: bytearray() for key in self._selector.get_map().values()}
        waiting = set(received)
        while waiting:
            for key, _ in self._selector.select():
                received[key.fileobj] += key.fileobj.recv(1 << 20)
                if b"}\n\n" in received[key.fileobj][-100:]:
                    waiting.discard(key.fileobj)
        return orjson.loads(received[key.fileobj].partition(b"data: ")[2].partition(b"\n")[0])


def live_risk(server: Server) -> Iterator[Row]:
    desk = Ticking(server, euro_cube())
    _store(desk, mixed_book(desk, random.Random(0))[1])

    def polled() -> None:
        desk.send(desk.move())
        desk.price(portfolio={"name": NAME}, measures=["delta", "vega"], detail="total")

    def streamed(count: int) -> float:
        with ExitStack() as stack:
            subscribers = _Subscribers(stack, server.port, count)
            before, quotes, start = subscribers.event(), desk.move(), time.perf_counter()
            desk.send(quotes)
            assert subscribers.event()["market"]["version"] != before["market"]["version"]
            return 1e3 * (time.perf_counter() - start)

    asked, one, many = rounds(9, lambda _: (timed(polled)[0], streamed(1), streamed(100)))
    work = "From a tick to its event: delta and vega of 800 swaps, 100 swaptions, 50 caps and 50 Bermudans"
    yield Row(work, one, "A tick and a request for the same", asked, is_cost=True)
    yield Row("The same, until 100 subscribers all have it", many, "One subscriber", one, is_cost=True)
