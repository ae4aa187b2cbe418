"""A figure depends on the trade, the market's version and the request's settings, and on nothing else."""

import copy
import itertools
import math
import random

import pytest

from ratesmith.api.app import create_app
from ratesmith.models import MODELS
from ratesmith.products import PRODUCTS
from ratesmith.schema import type_of
from tests.engines.test_every_model import CASES
from tests.support import books, markets
from tests.support.figures import differences
from tests.support.jobs import result_of
from tests.support.service import EURIBOR, cap, hull_white, ok, swap_terms, swaption

TYPES = [type_of(product) for product in PRODUCTS]
MARKET = books.small_market()
LATER = books.days_later(MARKET, 1)
SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.full) for seed in (1, 2))]
MEASURES = ["delta", "vega", "model_risk", "theta", "cashflows"]
SHIFTS = [{"type": "parallel", "shift": 0.005}, {"type": "parallel", "shift": 0.001, "quotes": ["*/swaption/*"]}]
HISTORY = {
    "dates": ["2026-06-10", "2026-06-11", "2026-06-12"],
    "series": [
        {"tenor": "2Y", "values": [0.024, 0.0246, 0.0238]},
        {"tenor": "10Y", "values": [0.027, 0.0262, 0.0271]},
        {"kind": "swaption_vol", "expiry": "1Y", "tenor": "5Y", "values": [0.008, 0.0082, 0.0079]},
    ],
}
# A snapshot in another order is another version, solved with other rounding. The risk of a fit that misses its
# quotes takes differences over 1e-7, which magnify that.
ANOTHER_SOLUTION = 1e-6
# A reverse sweep adds up fits in the order in which they were first built, which may move the last bit of a risk.
ORDER_OF_SUMS = 1e-14
# A regression's normal equations magnify it more: moving each quote by 1e-16 moves a path's P&L by 6e-6 of the largest.
ANOTHER_REGRESSION = dict.fromkeys(["exposure", "hedges", "surrogates"], 1e-4)
_versions = itertools.count()


def shuffled(book, seed):
    return random.Random(seed).sample(book, len(book))


def unused_market():
    """The same quotes under a version of their own, so that nothing fitted for another request is at hand."""
    spare = {"name": f"SPARE-{next(_versions)}"}
    return markets.changed(MARKET, calendars=[*MARKET["snapshot"]["calendars"], spare])


def by_trade(reply):
    """With conventions in place of their numbers, and calibration instruments by id."""
    return {
        trade["id"]: trade
        | {"conventions": [reply["conventions"][place] for place in trade["conventions"]]}
        | {"calibration": sorted(trade.get("calibration", []), key=lambda fit: fit["id"])}
        for trade in reply["trades"]
    }


def comparable(reply, request):
    """A reply without what may differ: the market's version, the record's id, and the order of trades and quotes."""
    figures = {name: value for name, value in reply.items() if name not in ("market", "id", "cached")}
    if "conventions" in reply:
        figures |= {"trades": by_trade(reply), "conventions": len(reply["conventions"])}
    if "instruments" in request:
        figures["instruments"] = {one["id"]: one["notional"] for one in reply["instruments"]}
    for name in ("trades", "instruments"):
        if isinstance(figures.get(name), list):
            figures[name] = sorted(figures[name], key=lambda one: one["id"])
    for scenario in reply.get("scenarios", ()):
        scenario["trade_pnl"] = dict(zip((trade["id"] for trade in request["trades"]), scenario["trade_pnl"]))
    if "warnings" in reply:
        figures["warnings"] = sorted(reply["warnings"], key=str)
    return figures


def figures_of(service, route, request, market=MARKET):
    return comparable(ok(service.client.post(route, json={**request, "market": market})), request)


def assert_same(first, second, **settings):
    found = list(differences(first, second, **settings))
    assert not found, "\n".join(found[:10])


def every_request(seed, later=LATER):
    """A request for each computing route that takes a market. Each book has all the products that its route takes."""
    book = books.random_book(seed, TYPES)
    book.append({"id": "own index", "type": "swap", **swap_terms(books.DESK, start="0D", end="5Y")})
    euros = books.random_book(seed, TYPES, [EURIBOR])
    euros.append({"id": "overnight", "type": "swap", **swap_terms(books.ESTR, start="2026-03-17", end="3Y")})
    bare = [{name: value for name, value in trade.items() if name not in books.SIMULATED} for trade in euros]
    followed = [one for one in bare if one["type"] not in ("barrier_swaption", "forward_straddle", "structured_swap")]
    options = [one for one in bare if one["type"] in ("swaption", "cap", "bond_option") or one["id"] == "overnight"]
    option, small = swaption(swap_terms(end="5Y")), {"estimator": {"type": "regression"}, "training_paths": 1024}
    gamma_book = books.random_book(seed, ["swap", "cap", "swaption"], [books.SOFR] * 2)
    return {
        "price": ("/v1/price", {"trades": book, "measures": MEASURES}),
        "gamma": ("/v1/price", {"trades": gamma_book, "measures": ["gamma"]}),
        "scenarios": ("/v1/scenarios", {"trades": book, "scenarios": SHIFTS, "detail": "trade"}),
        "explain": (
            "/v1/scenarios",
            {"trades": gamma_book, "scenarios": [{"type": "market", "market": later}], "detail": "trade"},
        ),
        "var": ("/v1/var", {"trades": euros, "history": HISTORY, "confidence": 0.5}),
        "notionals": ("/v1/hedges/notionals", {"trades": euros, "instruments": ["EUR-*/swap/*", "EUR-*x5Y"]}),
        "exposure": ("/v1/exposure", {"trades": followed, "dates": ["9M", "2Y"], "paths": 4096, **small}),
        "hedges": ("/v1/hedges", {"trades": options, "rebalance_days": 126, "paths": 1024, **small}),
        "surrogates": ("/v1/surrogates", {"trades": options, "test_states": 8, **small}),
        "calibration to a trade": ("/v1/calibrations", {"model": {"type": "hull_white"}, "trade": option}),
        "calibration to quotes": ("/v1/calibrations", {"model": {"type": "hull_white", "calibrate_to": ["EUR*x5Y"]}}),
        "simulation": (
            "/v1/simulations",
            {
                "index": EURIBOR,
                "model": {"type": "hull_white"},
                "method": {"type": "monte_carlo", "paths": 1024},
                "dates": ["1Y"],
                "observables": [{"type": "swap_rate", "tenor": "5Y"}],
            },
        ),
        "solve": (
            "/v1/solve",
            {"trades": [option | {"id": "o"}], "solve_for": "/trades/0/underlying/fixed_rate", "target": 1e5},
        ),
        "pnl": ("/v1/pnl", {"portfolio": {"name": "demo"}, "from_market": {"name": "demo", "date": "2026-06-12"}}),
        "implied vol": ("/v1/vols/implied", {"trade": option, "premium": 1.5e5}),
    }


NAMES = list(every_request(0))
WITH_BOOKS = [name for name, (_, request) in every_request(0).items() if "trades" in request]


def test_every_route_that_takes_a_market_has_a_request():
    schema = create_app().openapi()

    def fields(operation):
        content = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
        name = content.get("schema", {}).get("$ref", "").rpartition("/")[2]
        return schema["components"]["schemas"].get(name, {}).get("properties", {})

    computing = {path for path, verbs in schema["paths"].items() if "market" in fields(verbs.get("post", {}))}
    assert computing == {route for route, _ in every_request(0).values()}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", WITH_BOOKS)
def test_a_shuffled_book_gives_the_same_figures(service, name, seed):
    route, request = every_request(seed)[name]
    other = request | {"trades": shuffled(request["trades"], seed)}
    assert_same(figures_of(service, route, request), figures_of(service, route, other, unused_market()))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", NAMES)
def test_a_reordered_snapshot_gives_the_same_figures(service, name, seed):
    draw = random.Random(seed)
    market, later = (one | {"snapshot": books.reordered(one["snapshot"], draw)} for one in (MARKET, LATER))
    expected = figures_of(service, *every_request(seed)[name])
    found = figures_of(service, *every_request(seed, later)[name], market)
    assert_same(expected, found, tolerance=ANOTHER_REGRESSION.get(name, ANOTHER_SOLUTION))


def trade_figures(service, route, request, market=MARKET):
    """What the reply says of each trade."""
    figures = figures_of(service, route, request, market)
    if "trades" in figures:
        return figures["trades"]
    return {one["id"]: [own["trade_pnl"][one["id"]] for own in figures["scenarios"]] for one in request["trades"]}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", ["price", "gamma", "scenarios", "explain"])
def test_a_book_in_pieces_gives_the_same_figures(service, name, seed):
    route, request = every_request(seed)[name]
    # Trades that share paths may move each other within their error, which the next test holds.
    book = [trade for trade in request["trades"] if trade["type"] != "forward_straddle"]
    whole, mixed = trade_figures(service, route, request | {"trades": book}), shuffled(book, seed)
    by_type = [list(own) for _, own in itertools.groupby(book, lambda trade: trade["type"])]
    for pieces in (by_type, [[trade] for trade in mixed]):
        found, market = {}, unused_market()
        for piece in pieces:
            own = unused_market() if pieces is by_type else market
            found |= trade_figures(service, route, request | {"trades": piece}, own)
        assert_same(whole, found)


def test_shared_paths_move_a_trade_within_its_error_and_not_by_order(service):
    """The book is too large for one simulation, so its order could decide which trades share one."""
    settings = {"model": hull_white(), "method": {"type": "monte_carlo", "paths": 2048}}
    book = books.random_book(0, ["cap", "barrier_swaption", "forward_straddle"], [EURIBOR] * 44)
    book = [trade | settings for trade in book]
    whole = by_trade(service.book(MARKET, book))
    assert_same(whole, by_trade(service.book(MARKET, shuffled(book, 0))))
    for trade in book[::11]:
        alone, shared = service.price(MARKET, trade), whole[trade["id"]]
        assert alone["pv"] == pytest.approx(shared["pv"], abs=4 * math.hypot(alone["std_error"], shared["std_error"]))


def test_a_job_gives_the_direct_figures(service):
    route, request = every_request(0)["price"]
    reply = result_of(service.client, {**request, "market": MARKET})
    assert_same(figures_of(service, route, request), comparable(reply, request))


def given_model(spec):
    name = type_of(spec)
    return (
        {"type": name, **CASES[name][0][0]} if name in CASES else spec.model_config["json_schema_extra"]["examples"][0]
    )


@pytest.mark.parametrize("model", [given_model(spec) for spec in MODELS], ids=lambda model: model["type"])
def test_options_of_any_length_share_a_batch_under_every_model(service, model):
    spans = [("3M", "1Y"), ("2Y", "5Y"), ("10Y", "8Y")]
    book = [swaption(swap_terms(start=start, end=end)) for start, end in spans]
    book += [cap(index, start=start, end=end) for index in (EURIBOR, books.ESTR) for start, end in spans[:2]]
    book = [trade | {"id": str(place), "model": model} for place, trade in enumerate(book)]
    book = [trade for trade in book if model["type"] != "market" or trade.get("index") != books.ESTR]
    alone = {trade["id"]: by_trade(service.book(MARKET, trade))[trade["id"]] for trade in book}
    assert_same(by_trade(service.book(MARKET, book)), alone)


def earlier_requests(seed, stored):
    """Other books, and the same trades from the day before, which have the same terms and other dates."""
    draw, requests = random.Random(seed), []
    options = ["swaption", "cap", "cancellable_swap", "callable_bond", "bond_option", "structured_note", "cms_cap"]
    same = [one for one in every_request(seed)["gamma"][1]["trades"] if one["type"] == "swaption"]
    explain = {"trades": same, "scenarios": [{"type": "market", "market": stored["today"]}], "detail": "trade"}
    requests.append(("/v1/scenarios", explain, stored["yesterday"]))
    for name in ("price", "scenarios"):
        route, request = every_request(seed)[name]
        own = [trade for trade in request["trades"] if trade["type"] in options]
        mixed = draw.sample(own, 10) + books.random_book(seed + 100, options, [EURIBOR])
        trades = [trade | {"id": None} for trade in shuffled(mixed, seed)]
        requests += [(route, request | {"trades": trades}, market) for market in stored.values()]
    return shuffled(requests, seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_used_store_gives_a_cold_ones_figures_before_and_after_a_restart(start, seed):
    today, tomorrow = LATER, books.days_later(MARKET, 2)
    stored = {name: {"name": "desk", "date": one["date"]} for name, one in (("yesterday", MARKET), ("today", today))}

    def with_markets(service):
        ok(service.put("desk", MARKET))
        # The used store comes to the same version by a tick.
        ticked = copy.deepcopy(today)
        ticked["snapshot"]["curves"][0]["quotes"][0]["value"] += 1e-4
        ok(service.put("desk", ticked))
        return service

    def all_figures(service):
        return {name: figures_of(service, *one, stored["today"]) for name, one in every_request(seed, tomorrow).items()}

    cold = start("cold")
    ok(cold.put("desk", today))
    expected = all_figures(cold)

    used, quote = with_markets(start("used")), today["snapshot"]["curves"][0]["quotes"][0]
    tick = {"quotes": {f"{books.ESTR}/swap/{quote['tenor']}": quote["value"]}}
    ok(used.client.patch(f"/v1/markets/desk/{today['date']}", json=tick))
    for route, request, market in earlier_requests(seed, stored):
        ok(used.client.post(route, json={**request, "market": market}))
    assert_same(all_figures(used), expected, tolerance=ORDER_OF_SUMS)
    assert_same(all_figures(start("used")), expected, tolerance=ORDER_OF_SUMS)
