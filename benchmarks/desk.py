"""A desk's work: books on a market with a whole cube, with the tick inside the time, against QuantLib in process.

QuantLib has its instruments built before the clock starts, and reads vols at the money alone.
"""

import random
from collections.abc import Iterator
from typing import Any

import QuantLib as ql

from benchmarks.harness import Row, market_named, peak_megabytes, rounds, timed
from benchmarks.limits import Limits, over_its_limit
from benchmarks.vanilla import Ticking
from tests.support import markets, quantlib
from tests.support.processes import Server
from tests.support.service import EURIBOR, SOFR, swaption
from tests.support.trades import random_terms

ALL_RISK = ["delta", "vega", "model_risk"]
Terms = dict[str, Any]


def dollar_cube() -> dict[str, Any]:
    return market_named("usd-full-2024-03-19", smile=True, caps=True)


def euro_cube() -> dict[str, Any]:
    """QuantLib's Bermudans need a term rate. These are real euro curves, under the dollar's vols at a euro's level."""
    vols = {
        kind: [
            own | {"index": EURIBOR, "quotes": [quote | {"value": 0.7 * quote["value"]} for quote in own["quotes"]]}
            for own in dollar_cube()["snapshot"][kind]
        ]
        for kind in ("swaption_vols", "cap_vols")
    }
    return markets.changed(market_named("eur-atm-2016-02-29"), **vols)


def at_the_money(market: dict[str, Any]) -> dict[str, Any]:
    (section,) = market["snapshot"]["swaption_vols"]
    quotes = [quote for quote in section["quotes"] if not quote.get("strike_offset")]
    return markets.changed(market, swaption_vols=[section | {"quotes": quotes}], cap_vols=[])


class PeerBermudan:
    def __init__(self, desk: Ticking, terms: Terms) -> None:
        self._model, self._helpers = desk.peer.coterminals(terms)
        self._option = desk.peer.bermudan_option(terms, self._model)

    def value(self) -> float:
        quantlib.fit_vols(self._model, self._helpers)
        return self._option.NPV()


def _values(options: list[PeerBermudan]) -> list[float]:
    return [option.value() for option in options]


def _bermudans(desk: Ticking, seeds: range) -> tuple[list[Terms], list[Terms]]:
    terms = [desk.one_into_ten(seed) for seed in seeds]
    return terms, [swaption(own, "bermudan") for own in terms]


def _gap(desk: Ticking, terms: Terms) -> str:
    """On the vols that QuantLib reads."""
    market = at_the_money(desk.market)
    for name, (quote, _) in markets.quotes_by_id(market).items():
        quote["value"] = desk.peer.quotes[name].value() if name in desk.peer.quotes else quote["value"]
    ours = desk.price(market=market, trades=[swaption(terms, "bermudan")])["trades"][0]["pv"]
    return f"without the smile, prices differ by {abs(ours - PeerBermudan(desk, terms).value()) / 1e7:.0e} of notional"


def bermudan_book(server: Server) -> Iterator[Row]:
    """Every Bermudan costs QuantLib about the same, so ten are timed and multiplied."""
    desk = Ticking(server, euro_cube())

    def one_round(seed: int) -> tuple[float, float]:
        terms, trades = _bermudans(desk, range(200 * seed, 200 * seed + 200))
        options = [PeerBermudan(desk, own) for own in terms[:10]]
        ours, _ = timed(desk.tick_and_price, desk.move(), trades, ALL_RISK)
        return ours, 20 * timed(_values, options)[0]

    ours, peer = rounds(7, one_round)
    work = "A tick, then 200 different 1-into-10 Bermudans, each calibrated, with all risk"
    yield Row(work, ours, "QuantLib, calibration and price", peer, _gap(desk, desk.one_into_ten(0)))


def one_bermudan(server: Server) -> Iterator[Row]:
    desk = Ticking(server, euro_cube())

    limits = Limits(desk.client, desk.market)

    def one_round(seed: int) -> tuple[float, ...]:
        (first, second, _), trades = _bermudans(desk, range(3 * seed, 3 * seed + 3))
        on_a_tick, on_a_still_market = PeerBermudan(desk, first), PeerBermudan(desk, second)
        moved = desk.move()
        ticked = timed(desk.tick_and_price, moved, trades[:1], ALL_RISK)[0]
        still = timed(lambda: desk.price(trades=trades[1:2], measures=ALL_RISK))[0]
        gamma = timed(lambda: desk.price(trades=trades[2:], measures=["gamma"]))[0]
        parallel = timed(lambda: desk.price(trades=trades[2:], measures=["parallel_gamma"]))[0]
        requests = [{"market": desk.stored, "trades": [trade], "measures": ALL_RISK} for trade in trades]
        least = limits.tick(moved) + limits.price(requests[0]), limits.price(requests[1])
        return ticked, still, gamma, parallel, *least, timed(on_a_tick.value)[0], timed(on_a_still_market.value)[0]

    ticked, still, gamma, parallel, least_ticked, least_still, peer_ticked, peer_still = rounds(25, one_round)
    yield Row("A tick, then one such Bermudan with all risk", ticked, "QuantLib, calibration and price", peer_ticked)
    yield over_its_limit(ticked, least_ticked)
    yield Row("The same on a still market", still, "QuantLib, calibration and price", peer_still)
    yield over_its_limit(still, least_still)
    yield Row(f"Its gamma matrix, of {len(desk.peer.quotes)} quotes", gamma, "Its delta and vega", still, is_cost=True)
    yield Row("Its parallel gamma", parallel, "Its delta and vega", still, is_cost=True)


def _curve_moves(desk: Ticking, draw: random.Random, count: int) -> list[dict[str, float]]:
    levels = [draw.gauss(0, 1e-3) for _ in range(count)]
    return [{name: level + draw.gauss(0, 1e-4) for name in desk.peer.quotes} for level in levels]


def _vol_move(names: list[str], draw: random.Random) -> dict[str, float]:
    """Uneven, as a day's is, so that some of Hull-White's vols meet their bound. A smile moves as one.

    So do all caps, whose flat vols would otherwise leave no caplet vols.
    """
    level, smiles = draw.gauss(0, 2e-4), {name: name.split("/")[2] for name in names}
    own = {smile: draw.gauss(0, 1e-4) for smile in dict.fromkeys(smiles.values())}
    return {name: level + own[smile] * ("/swaption/" in name) for name, smile in smiles.items()}


def _peer_pnl(desk: Ticking, instruments: list[Any], moves: list[dict[str, float]]) -> list[float]:
    quotes, values = {name: quote.value() for name, quote in desk.peer.quotes.items()}, []
    for move in [*moves, dict.fromkeys(quotes, 0.0)]:
        for name, shift in move.items():
            desk.peer.quotes[name].setValue(quotes[name] + shift)
        values.append(sum(instrument.NPV() for instrument in instruments))
    return [value - values[-1] for value in values[:-1]]


def _scenario_request(desk: Ticking, trades: list[Terms], moves: list[dict[str, float]]) -> dict[str, Any]:
    return {"market": desk.stored, "trades": trades, "scenarios": [{"type": "custom", "shifts": s} for s in moves]}


def _scenarios(desk: Ticking, trades: list[Terms], moves: list[dict[str, float]]) -> tuple[float, list[float]]:
    """The time of a tick and the request, and the P&L."""
    ticking, _ = timed(desk.send, desk.move())
    ours, reply = timed(desk.client, "POST", "/v1/scenarios", _scenario_request(desk, trades, moves))
    return ticking + ours, [sum(one["pnl"].values()) for one in reply["scenarios"]]


def _swaps(desk: Ticking, draw: random.Random, index: str, count: int) -> list[Terms]:
    return [random_terms(draw, desk.market, index, (3, 365), (1, 30), whole_years=True) for _ in range(count)]


def _underlyings(desk: Ticking, draw: random.Random, index: str, count: int) -> list[Terms]:
    """Within 1% of the money."""
    every = [random_terms(draw, desk.market, index, (30, 3650), (1, 20), whole_years=True) for _ in range(count)]
    return [own | {"fixed_rate": round(desk.peer.swap(own).fairRate() + draw.uniform(-0.01, 0.01), 5)} for own in every]


def swap_scenarios(server: Server) -> Iterator[Row]:
    desk, draw = Ticking(server, dollar_cube()), random.Random(0)

    def one_round(_: int) -> tuple[float, float, float]:
        swaps, moves = _swaps(desk, draw, SOFR, 1000), _curve_moves(desk, draw, 250)
        ours, own = _scenarios(desk, [{"type": "swap", **terms} for terms in swaps], moves)
        peer, pnl = timed(_peer_pnl, desk, list(map(desk.peer.swap, swaps)), moves)
        return ours, peer, max(abs(a - b) for a, b in zip(own, pnl))

    ours, peer, gap = rounds(4, one_round)
    yield Row(
        "A tick, then 250 scenarios on 1,000 SOFR swaps", ours, "QuantLib", peer, f"P&L differs by {max(gap):.0e}"
    )


def option_scenarios(server: Server) -> Iterator[Row]:
    desk, draw = Ticking(server, dollar_cube()), random.Random(0)
    limits = Limits(desk.client, desk.market)

    def one_round(_: int) -> tuple[float, float, float]:
        swaps, options = _swaps(desk, draw, SOFR, 800), _underlyings(desk, draw, SOFR, 200)
        trades = [*({"type": "swap", **terms} for terms in swaps), *map(swaption, options)]
        instruments = [*map(desk.peer.swap, swaps), *map(desk.peer.european, options)]
        moves = _curve_moves(desk, draw, 100)
        ours, peer = _scenarios(desk, trades, moves)[0], timed(_peer_pnl, desk, instruments, moves)[0]
        return ours, peer, limits.tick(desk.move()) + limits.scenarios(_scenario_request(desk, trades, moves))

    ours, peer, least = rounds(11, one_round)
    yield Row("A tick, then 100 scenarios on 800 SOFR swaps and 200 swaptions", ours, "QuantLib", peer)
    yield over_its_limit(ours, least)


def _peer_cap(desk: Ticking, terms: Terms) -> Any:
    cap = ql.Cap(desk.peer.swap(terms).floatingLeg(), [terms["fixed_rate"]])
    cap.setPricingEngine(ql.BachelierCapFloorEngine(desk.peer.discount, ql.makeQuoteHandle(0.007)))
    return cap


def mixed_book(desk: Ticking, draw: random.Random, seed: int = 0) -> tuple[tuple[list[Terms], ...], list[Terms]]:
    """The terms of 800 swaps, 100 swaptions, 50 caps and 50 Bermudans; and all of them as trades."""
    swaps, options = _swaps(desk, draw, EURIBOR, 800), _underlyings(desk, draw, EURIBOR, 100)
    caps = [random_terms(draw, desk.market, EURIBOR, (30, 365), (2, 10), (0, 0.02), True) for _ in range(50)]
    underlyings, bermudans = _bermudans(desk, range(50 * seed, 50 * seed + 50))
    trades = [*({"type": "swap", **terms} for terms in swaps), *map(swaption, options), *bermudans]
    for terms in caps:
        dates = {name: terms[name] for name in ("index", "notional", "start", "end")}
        trades.append({"type": "cap", "strike": terms["fixed_rate"], **dates})
    return (swaps, options, caps, underlyings), trades


def whole_book_scenarios(server: Server) -> Iterator[Row]:
    """QuantLib's time is multiplied up from 25 scenarios on the rest, and from ten Bermudans in one scenario."""
    desk, draw = Ticking(server, euro_cube()), random.Random(0)
    vols = [name for name in markets.quotes_by_id(desk.market) if name not in desk.peer.quotes]

    def one_round(seed: int) -> tuple[float, float]:
        (swaps, options, caps, underlyings), trades = mixed_book(desk, draw, seed)
        moves = _curve_moves(desk, draw, 250)
        ours, _ = _scenarios(desk, trades, [move | _vol_move(vols, draw) for move in moves])

        instruments = [*map(desk.peer.swap, swaps), *map(desk.peer.european, options)]
        instruments += [_peer_cap(desk, terms) for terms in caps]
        rest = timed(_peer_pnl, desk, instruments, moves[:24])[0]
        sample = [PeerBermudan(desk, terms) for terms in underlyings[:10]]
        _values(sample)  # each scenario's calibration starts from the one before
        desk.move()
        return ours, 10 * rest + 1250 * timed(_values, sample)[0]

    ours, peer = rounds(2, one_round)
    work = "A tick, then 250 scenarios of curves and vols on 800 swaps, 100 swaptions, 50 caps and 50 Bermudans"
    yield Row(work, ours, "QuantLib", peer)


def largest_book(server: Server) -> Iterator[Row]:
    desk, draw = Ticking(server, dollar_cube()), random.Random(0)
    trades, moves = (
        [{"type": "swap", **terms} for terms in _swaps(desk, draw, SOFR, 100_000)],
        _curve_moves(desk, draw, 1000),
    )
    tenth, _ = _scenarios(desk, trades[:10_000], moves)
    whole, _ = _scenarios(desk, trades, moves)
    work, megabytes = "1,000 scenarios on 100,000 swaps, as a direct request", peak_megabytes(server.process.pid)
    yield Row(work, [whole], "10,000 swaps", [tenth], is_cost=True, megabytes=megabytes)
