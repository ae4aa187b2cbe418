"""The bootstrap of many rights at once gives the least-squares fit of each, and its risk."""

import pytest

from tests.support import markets
from tests.support.service import EURIBOR, codes, swap_terms, swaption

MARKET, MEASURES = markets.synthetic(smile=True), ["delta", "vega", "model_risk"]
# Stating the usual bounds sends a fit the long way.
SEARCHED = {"type": "hull_white", "bounds": {"volatility": [1e-5, 1]}}
BOOK = [
    swaption(swap_terms(), "bermudan"),
    swaption(swap_terms(side="receiver", fixed_rate=0.005, start="3M", end="4Y"), "bermudan", position="short"),
    swaption(swap_terms(end="20Y"), "bermudan", {"fee": 5e4}),
    swaption(swap_terms(start="0D", end="3Y"), "bermudan"),
    swaption(swap_terms(end="2Y"), "american"),
    swaption(swap_terms(end="5Y")),
    {"type": "callable_bond", "index": EURIBOR, "notional": 1e7, "fixed_rate": 0.03, "end": "6Y"},
]


def test_it_equals_the_least_squares_fit(service):
    solves = service.solves("model")
    quick = service.book(MARKET, BOOK, MEASURES, model={"type": "hull_white"})["trades"]
    assert service.solves("model") == solves + len(BOOK)
    for own, searched in zip(quick, service.book(MARKET, BOOK, MEASURES, model=SEARCHED)["trades"]):
        assert own["pv"] == pytest.approx(searched["pv"], rel=1e-10) and codes(own) == codes(searched)
        for found, expected in zip(fitted_cells(own), fitted_cells(searched), strict=True):
            assert found == (pytest.approx(expected, rel=1e-8, abs=1e-12) if isinstance(expected, float) else expected)
        for measure in MEASURES:
            largest, names = max(map(abs, searched[measure].values())), own[measure] | searched[measure]
            found, expected = ([result[measure].get(name, 0) for name in names] for result in (own, searched))
            assert found == pytest.approx(expected, abs=1e-7 * largest)


def fitted_cells(result):
    rows = [*result["calibration"], *result["model"]["volatility_steps"]]
    return [row[name] for row in rows for name in sorted(row)]


def test_a_vol_on_its_bound_is_left_to_the_search_and_spares_the_others(service):
    level = markets.synthetic()
    market = markets.bumped(level, {name: -45 for name in markets.quotes_by_id(level) if "/swaption/5Yx" in name})
    long, short = swaption(swap_terms(), "bermudan"), swaption(swap_terms(end="2Y"), "bermudan")
    bounded, free = service.book(market, [long, short], MEASURES)["trades"]
    assert "parameter_at_bound" in codes(bounded) - codes(free)
    assert bounded["pv"] == pytest.approx(service.pv(market, long, model=SEARCHED), rel=1e-12)
    assert free["vega"] == pytest.approx(service.price(market, short, MEASURES)["vega"], rel=1e-10)


def test_a_books_total_risk_is_the_sum_of_its_trades(service):
    by_trade, total = (service.book(MARKET, BOOK, MEASURES, detail=detail) for detail in ("trade", "total"))
    for measure in MEASURES:
        found, expected = (result["totals"]["EUR"][measure] for result in (total, by_trade))
        for name in found | expected:
            assert found.get(name, 0) == pytest.approx(expected.get(name, 0), rel=1e-8, abs=1e-5), name
