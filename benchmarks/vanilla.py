"""Swaps, Bermudans and market building, over HTTP, against QuantLib in process."""

import datetime
import random
from collections.abc import Iterator
from typing import Any

import numpy as np
import QuantLib as ql

from benchmarks.harness import Client, Row, market_named, peak_megabytes, peer, rounds, timed
from benchmarks.limits import Limits, over_its_limit
from ratesmith.market.market import Market
from ratesmith.market.snapshot import Snapshot
from tests.support import markets, quantlib
from tests.support.processes import Server
from tests.support.service import EURIBOR, SOFR, swap_terms
from tests.support.trades import random_terms


class Ticking:
    """One market on both sides. Every round moves all its curve quotes, so that nothing is found in a cache."""

    def __init__(self, server: Server, market: dict[str, Any]) -> None:
        self.client, self.market, self.peer = Client(server.port), market, quantlib.Market(market)
        self._path, self.stored = f"/v1/markets/bench/{market['date']}", {"name": "bench", "date": market["date"]}
        self.client("PUT", self._path, market["snapshot"])
        self._draw = random.Random(0)

    def move(self) -> dict[str, float]:
        """Moves the peer's quotes, and returns their values."""
        moved = {name: quote.value() + self._draw.gauss(0, 1e-5) for name, quote in self.peer.quotes.items()}
        for name, value in moved.items():
            self.peer.quotes[name].setValue(value)
        return moved

    def send(self, quotes: dict[str, float]) -> None:
        self.client("PATCH", self._path, {"quotes": quotes})

    def tick_and_price(self, quotes: dict[str, float], trades: list[Any], measures: list[str], **more: Any) -> Any:
        self.send(quotes)
        return self.price(trades=trades, measures=measures, **more)

    def tick(self) -> dict[str, float]:
        """The same on both sides, which rebuild their curves."""
        self.send(moved := self.move())
        for curve in self.peer.curves.values():
            curve.discount(1.0)
        return moved

    def one_into_ten(self, seed: int) -> dict[str, Any]:
        """A Euribor swap near the money, on dates of its own."""
        draw, year = random.Random(seed), int(self.market["date"][:4]) + 1
        day = f"{self.market['date'][5:7]}-{draw.randint(10, 27)}"
        terms = swap_terms(EURIBOR, "payer", 0.0, f"{year}-{day}", f"{year + 10}-{day}")
        return terms | {"fixed_rate": round(self.peer.swap(terms).fairRate() + draw.uniform(-0.002, 0.002), 5)}

    def values_and_bumps(self, swaps: list[Any]) -> tuple[list[float], list[float]]:
        """The peer's values, and its book's delta."""
        values, delta = [swap.NPV() for swap in swaps], []
        for quote in self.peer.quotes.values():
            quote.setValue(quote.value() + 1e-4)
            delta.append(sum(swap.NPV() for swap in swaps) - sum(values))
            quote.setValue(quote.value() - 1e-4)
        return values, delta

    @staticmethod
    def gaps(reply: Any, values: list[float], delta: dict[str, float]) -> tuple[float, float]:
        """From a peer's figures: the prices' per unit of notional, and the deltas' as a share of the largest."""
        ours = reply["totals"]["USD"]["delta"]
        price_gap = max(abs(result["pv"] - value) for result, value in zip(reply["trades"], values)) / 1e7
        delta_gap = max(abs(ours.get(name, 0) - own) for name, own in delta.items())
        return price_gap, delta_gap / max(map(abs, ours.values()))

    def price(self, **request: Any) -> Any:
        return self.client("POST", "/v1/price", {"market": self.stored, **request})


def swap_book(server: Server) -> Iterator[Row]:
    desk = Ticking(server, market_named("usd-full-2024-03-19", smile=True, caps=True))
    limits = Limits(desk.client, desk.market)

    def build_and_bump(book: list[dict[str, Any]]) -> tuple[list[float], list[float]]:
        return desk.values_and_bumps([desk.peer.swap(terms) for terms in book])

    def one_round(seed: int) -> tuple[float, ...]:
        draw, quotes = random.Random(seed), desk.move()
        book = [random_terms(draw, desk.market, SOFR, (3, 365), (1, 30), whole_years=True) for _ in range(1000)]
        trades = [{"type": "swap", **terms} for terms in book]
        ours, reply = timed(lambda: desk.tick_and_price(quotes, trades, ["delta"], detail="total"))
        request = {"market": desk.stored, "trades": trades, "measures": ["delta"], "detail": "total"}
        least = limits.tick(quotes) + limits.price(request)
        bumping, (values, _) = timed(build_and_bump, book)
        adjoint = risks({"date": desk.market["date"], "quotes": quotes, "book": book})
        return ours, least, bumping, adjoint["ms"], *desk.gaps(reply, values, adjoint["delta"])

    with peer("quantlib_risks_swaps") as risks:
        ours, least, bumping, adjoint, price_gap, delta_gap = rounds(25, one_round)
    work = "A tick, then 1,000 SOFR swaps from terms to prices and the book's bucketed delta"
    yield Row(work, ours, "QuantLib, bumping", bumping, f"prices differ by {max(price_gap):.0e} of notional")
    accuracy = f"deltas differ by {max(delta_gap):.0e} of the largest"
    yield Row("The same", ours, "QuantLib-Risks, adjoint", adjoint, accuracy)
    yield over_its_limit(ours, least)


def curve_tick(server: Server) -> Iterator[Row]:
    """Both sides start from a built curve and new values of its quotes."""
    desk = Ticking(server, market_named("usd-full-2024-03-19", smile=True, caps=True))
    date, curve = datetime.date.fromisoformat(desk.market["date"]), desk.peer.curves[SOFR]
    built = Market(date, Snapshot.model_validate(desk.market["snapshot"]))

    def rebuilt(quotes: dict[str, float]) -> Market:
        market = Market(date, built.snapshot.with_values(quotes, built.places), like=built)
        _ = market.curves.group(SOFR).inverse_jacobian
        return market

    def one_round(_: int) -> tuple[float, ...]:
        ours, market = timed(rebuilt, desk.move())
        theirs, discount = timed(curve.discount, desk.peer.today + 7000)
        own = market.curves.log_discounts(market.conventions.index(SOFR), np.array([market.today + 7000]))
        return ours, theirs, abs(np.exp(own[0]) - discount)

    ours, theirs, gap = rounds(200, one_round)
    work = f"A curve of {len(desk.peer.quotes)} quotes rebuilt on a tick, with its Jacobian, in process"
    accuracy = f"discount factors differ by {max(gap):.0e}"
    yield Row(work, ours, "QuantLib, with no Jacobian", theirs, accuracy, megabytes=peak_megabytes("self"))


def _quantlib_full_market(market: dict[str, Any], overnight: bool) -> None:
    peer = quantlib.Market(market)
    quotes = market["snapshot"]["swaption_vols"][0]["quotes"]
    quoted = {(q["expiry"], q["tenor"], q.get("strike_offset", 0)): q["value"] for q in quotes}
    expiries, tenors, offsets = (list(dict.fromkeys(key[side] for key in quoted if key[2])) for side in range(3))
    offsets = sorted([0, *offsets])
    spreads = [
        [ql.makeQuoteHandle(quoted[e, t, away] - quoted[e, t, 0]) for away in offsets] for e in expiries for t in tenors
    ]
    index = peer.indices[SOFR]
    calendar, dollar = index.fixingCalendar(), ql.USDCurrency()

    def term_rate(tenor: str) -> Any:
        return ql.IborIndex(
            "Term", ql.Period(tenor), 2, dollar, calendar, quantlib.MF, False, ql.Actual360(), peer.discount
        )

    def swap_index(tenor: str) -> Any:
        if overnight:
            return ql.OvernightIndexedSwapIndex("SOFR", ql.Period(tenor), 2, dollar, index, True)
        fixed = ql.Period("1Y"), quantlib.MF, ql.Actual360()
        return ql.SwapIndex("Term", ql.Period(tenor), 2, dollar, calendar, *fixed, term_rate("1Y"))

    long, short = swap_index("10Y"), swap_index("1Y")
    guess = [[ql.makeQuoteHandle(value) for value in (0.04, 0.5, 0.4, 0.0)] for _ in spreads]
    # The loose tolerance stops it from trying further random starts where SABR cannot fit closely.
    cube = ql.SabrSwaptionVolatilityCube(
        peer.atm_vols(), [ql.Period(e) for e in expiries], [ql.Period(t) for t in tenors], offsets, spreads,
        long, short, False, guess, [False, True, False, False], False, ql.EndCriteria(1000, 20, 1e-8, 1e-8, 1e-8), 1.0,
        ql.LevenbergMarquardt(), 1.0, False, 1,
    )  # fmt: skip
    cube.volatility(5.0, 5.0, 0.04)

    caps = {(q["tenor"], q["strike"]): q["value"] for q in market["snapshot"]["cap_vols"][0]["quotes"]}
    lengths, strikes = (list(dict.fromkeys(key[side] for key in caps)) for side in (0, 1))
    matrix = ql.Matrix([[caps[length, strike] for strike in strikes] for length in lengths])
    flat = ql.CapFloorTermVolSurface(
        0, index.fixingCalendar(), quantlib.MF, [ql.Period(n) for n in lengths], strikes, matrix
    )
    # QuantLib strips forward-looking caplets, so it gets a quarterly term rate on the same curve.
    ql.OptionletStripper1(
        flat, term_rate("3M"), 0.04, 1e-6, 100, peer.discount, ql.Normal, 0.0, True
    ).optionletVolatilities(0)


def full_market(server: Server) -> Iterator[Row]:
    if not (markets.SHARED / "markets" / "usd-full-2024-03-19.json").exists():
        return
    client, market = Client(server.port), markets.real("usd-full-2024-03-19")
    names = list(markets.quotes_by_id(market))

    def one_round(seed: int) -> tuple[float, ...]:
        draw = random.Random(seed)
        moved = markets.bumped(market, {name: draw.gauss(0, 0.01) for name in names})
        ours, _ = timed(client, "PUT", f"/v1/markets/full/{market['date']}", moved["snapshot"])
        return ours, timed(_quantlib_full_market, moved, False)[0]

    ours, theirs = rounds(15, one_round)
    work = "Building and storing a market of 2,123 quotes: a curve, a SABR cube and stripped caps"
    yield Row(work, ours, "QuantLib, its cube on a stand-in term rate", theirs)
    yield Row("The same", ours, "QuantLib, its cube on SOFR", [timed(_quantlib_full_market, market, True)[0]])
