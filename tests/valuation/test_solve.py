"""Solving for a number, against QuantLib, the figures of a price, and round trips."""

import math

import pytest

from ratesmith.numerics.root_search import RootSearch
from tests.support import markets, quantlib
from tests.support.portfolios import unfixed_swap
from tests.support.service import DEMO, EURIBOR, SOFR, cap, hull_white, ok, refused, swap, swap_terms, swaption

PATHS = {"model": hull_white(), "method": {"type": "monte_carlo", "paths": 2048, "training_paths": 1024}}
BOND = {"type": "callable_bond", "index": EURIBOR, "notional": 1e7, "fixed_rate": 0.031, "end": "6Y"}
BARRIER = {"direction": "up", "knock": "out", "level": 0.043}
STRADDLE = swaption(swap_terms(side="straddle"))


def solve(service, trades, pointer, target=0.0, market=DEMO, **more):
    request = {"market": market, "trades": trades, "solve_for": pointer, "target": target, **more}
    return service.client.post("/v1/solve", json=request)


def without(terms, name):
    return {key: value for key, value in terms.items() if key != name}


def test_a_par_rate_and_a_spread_that_were_left_out_are_quantlibs(service):
    market, terms = markets.synthetic(), swap_terms(start="2027-03-10", end="2034-03-10")
    peer = quantlib.Market(market).swap(terms)
    rate = ok(solve(service, [without(swap(**terms), "fixed_rate")], "/trades/0/fixed_rate", market=market))
    assert rate["value"] == pytest.approx(peer.fairRate(), abs=1e-11) and abs(rate["pv"]) < 1e-4
    assert rate["trades"] == [swap(**terms) | {"fixed_rate": rate["value"]}]
    spread = ok(solve(service, [swap(**terms)], "/trades/0/float_leg/spread", market=market))
    assert spread["value"] == pytest.approx(peer.fairSpread(), abs=1e-11)


def test_a_collar_that_costs_nothing(service):
    trades = [cap(strike=None, strike_offset=0), without(cap(type="floor", position="short"), "strike")]
    solved = ok(solve(service, trades, "/trades/1/strike"))
    assert solved["value"] == pytest.approx(solved["trades"][0]["strike"], abs=1e-10)  # by put-call parity


@pytest.mark.parametrize(
    ("trade", "path", "value", "settings"),
    [
        (swaption(swap_terms(), "bermudan"), "underlying/fixed_rate", 0.027, {}),
        (swaption(swap_terms(fixed_rate=None, strike_offset=0.004)), "underlying/strike_offset", 0.004, {}),
        (swaption(swap_terms(), exercise={"fee": 7e4}), "exercise/fee", 7e4, {}),
        (swaption(swap_terms(), model={"type": "black", "volatility": 0.31}), "model/volatility", 0.31, {}),
        (BOND, "fixed_rate", 0.031, {}),
        (swap(fees=[{"date": "1W", "amount": -2345.0}]), "fees/0/amount", -2345, {}),
        (swap(SOFR, notional=345.0), "notional", 345, {}),
        (swap(float_leg={"gearing": 1.7}), "float_leg/gearing", 1.7, {}),
        ({"type": "future", "index": SOFR, "notional": 1e6, "start": "6M", "price": 96.1}, "price", 96.1, {}),
        (cap(type="barrier_cap", barrier=BARRIER), "barrier/level", 0.043, PATHS),
        (swaption(swap_terms(end="4Y")), "underlying/fixed_rate", 0.027, PATHS),
    ],
)
def test_a_price_gives_its_number_back(service, trade, path, value, settings):
    """Under simulation that is far closer than the error, since every valuation has the same random numbers."""
    book = [swap(trade.get("index", EURIBOR)), trade]
    target = service.book(DEMO, book, **settings)["totals"].popitem()[1]["pv"]
    solved = ok(solve(service, book, f"/trades/1/{path}", target, **settings))
    assert solved["value"] == pytest.approx(value, abs=0.01 * solved.get("value_std_error", 0), rel=1e-8)
    assert sum(service.pvs(DEMO, solved["trades"], **settings)) == pytest.approx(solved["pv"], rel=1e-12)
    assert ("value_std_error" in solved) == bool(settings)


@pytest.mark.parametrize("excess", [1e5, 300])  # the second has both solutions between two values that are tried
def test_a_straddle_has_two_strikes_for_one_premium(service, excess):
    at_the_money = service.price(DEMO, swaption(swap_terms(side="straddle", fixed_rate=None, strike_offset=0)))
    pointer, target = "/trades/0/underlying/fixed_rate", at_the_money["pv"] + excess
    assert "lower and upper" in refused(solve(service, [STRADDLE], pointer, target), "several_solutions")["detail"]
    higher = ok(solve(service, [STRADDLE], pointer, target, lower=at_the_money["strike"]))
    assert higher["value"] > at_the_money["strike"] and higher["pv"] == pytest.approx(target, abs=1e-3)


@pytest.mark.parametrize(
    ("trades", "path", "target", "code", "said"),
    [
        ([cap()], "0/strike", -1e4, "no_solution", "the pv runs from"),
        ([cap()], "0/strike", 0, "no_solution", "only fades"),
        ([swap() | {"type": "cancellable_swap"}], "0/fixed_rate", 0, "no_solution", "cancelled before it starts"),
        ([swap(start="2025-06-17", end="2026-01-05")], "0/fixed_rate", 1, "no_solution", "stays at 0.00"),
        ([cap(type="digital_cap", start="2026-03-17", end="6M", payout=0.01)], "0/strike", 2e4, "no_solution", "jumps"),
        ([swap(), swap(SOFR)], "0/fixed_rate", 0, "invalid_terms", "currencies"),
        ([unfixed_swap(None)], "0/fixed_rate", 0, "missing_fixing", "trade 0"),
        ([without(swap(), "fixed_rate")], "0/strike", 0, "invalid_request", 'did you mean "fixed_rate"'),
        ([swap()], "0/end", 0, "invalid_request", "not a rate, an amount or a factor"),
        ([swap()], "0/fees/0/amount", 0, "invalid_request", "the trade has no fees/0/amount"),
        ([swap()], "1/fixed_rate", 0, "invalid_request", "no trade 1"),
        ([swap(), without(swap(), "fixed_rate")], "0/fixed_rate", 0, "invalid_request", "missing field: fixed_rate"),
    ],
)
def test_a_refusal_says_why(service, trades, path, target, code, said):
    assert said in refused(solve(service, trades, f"/trades/{path}", target), code)["detail"]


def test_a_tiny_premium_has_its_strike(service):
    solved = ok(solve(service, [cap(SOFR, notional=1e9, start="3M", end="1Y")], "/trades/0/strike", 1))
    assert service.pv(DEMO, solved["trades"][0]) == pytest.approx(1, rel=1e-3)


def test_a_root_next_to_where_a_function_ends():
    search = RootSearch(lambda x: math.sqrt(x - 0.3) - 0.1 if x >= 0.3 else math.nan)
    search.scan([0, 1, 2])
    search.approach_edges()
    (bracket,) = search.brackets()
    assert search.root(bracket) == pytest.approx(0.31, abs=1e-10)
