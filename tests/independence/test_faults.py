"""The cases in which a result of release 0.1.0 hung on its neighbours, its cache or the order of a list."""

import pytest

from ratesmith.market import solutions
from ratesmith.store.solutions import StoredSolutions
from tests.support import markets
from tests.support.faults import replay
from tests.support.service import DEMO, codes, ok, refused, swap, swap_terms, swaption

BERMUDAN = swaption(swap_terms(), "bermudan")
SEARCHED = {"type": "hull_white", "calibrate": ["volatility"]}  # unlike the default fit, it is stored


def test_a_note_is_not_fitted_to_its_neighbours_basket(start):
    together, alone = replay(start("store"), "neighbours-basket")
    assert together["trades"][1]["pv"] == alone["trades"][0]["pv"] == pytest.approx(11_038_951, abs=1)


def test_a_cancellable_swap_has_one_annuity(service):
    alone, after_a_swaption = replay(service, "neighbours-annuity")
    assert alone["trades"][0]["annuity"] == pytest.approx(after_a_swaption["trades"][1]["annuity"], rel=1e-12)


def test_explained_pnl_leaves_the_later_markets_cache_clean(start):
    *_, used, clean = replay(start("store"), "explain-poisons-the-cache")
    assert used["trades"] == clean["trades"]


def test_the_order_of_indices_makes_no_profit(service):
    (reply,) = replay(service, "order-of-indices")
    assert reply["scenarios"][0]["pnl"] == {"SEK": 0.0}


def test_solutions_of_the_first_release_are_not_read(start, monkeypatch):
    """Its store is made here by its engine's version, with every solution spoiled."""
    expected, put = start("clean").pv(DEMO, BERMUDAN), StoredSolutions.put
    with monkeypatch.context() as earlier:
        earlier.setattr(solutions, "ENGINE", "1+" + solutions.ENGINE.partition("+")[2])
        earlier.setattr(StoredSolutions, "put", lambda self, key, solution: put(self, key, solution * 1.1))
        start("old").pv(DEMO, BERMUDAN)
        assert start("old").request(DEMO, BERMUDAN).status_code == 422, "the spoiled curves are read"
    assert start("old").pv(DEMO, BERMUDAN) == expected


def test_a_calibration_sent_again_replaces_a_spoiled_record(start, monkeypatch):
    put, model = StoredSolutions.put, {"type": "hull_white"}
    with monkeypatch.context() as earlier:
        earlier.setattr(solutions, "ENGINE", "1")
        earlier.setattr(StoredSolutions, "put", lambda self, key, x: put(self, key, x * (1 + ("/model/" in key))))
        ok(start("store").calibrate(DEMO, model, trade=BERMUDAN))
        spoiled = ok(start("store").calibrate(DEMO, model, trade=BERMUDAN))
    service = start("store")
    mended = ok(service.calibrate(DEMO, model, trade=BERMUDAN))
    assert mended["id"] == spoiled["id"] and mended["rms_error"] < 1e-10 < 1e-3 < spoiled["rms_error"]
    assert ok(service.client.get(f"/v1/calibrations/{mended['id']}"))["model"] == mended["model"]


def test_trades_that_resolve_alike_share_a_fit(start):
    service = start("store")
    typed = swaption(swap_terms(start="2027-06-17", end="2037-06-17"), "bermudan")
    first, solves = service.pv(DEMO, BERMUDAN, model=SEARCHED), service.solves("model")
    assert (service.pv(DEMO, typed, model=SEARCHED), service.solves("model")) == (first, solves)


def overnight_curves(*names, basis=()):
    indices = [{"name": name, "currency": "SEK", "calendar": "WEEKDAYS"} for name in names]
    quotes = {name: {"type": "swap", "tenor": "10Y", "value": 0.02} for name in names}
    quotes |= {name: {"type": "basis_swap", "tenor": "10Y", "other_index": "B", "value": 0.001} for name in basis}
    curves = [{"index": name, "quotes": [quote]} for name, quote in quotes.items()]
    return {"date": "2026-06-15", "snapshot": {"indices": indices, "curves": curves}}


@pytest.mark.parametrize("names", ["AB", "BA"])
def test_the_discount_curve_is_not_chosen_by_its_place(service, names):
    def chosen(market):
        reply = service.book(market, swap("A", end="5Y"))
        return reply["trades"][0]["discount_curve"], codes(reply)

    assert chosen(overnight_curves(*names)) == ("A", {"ambiguous_discounting"})
    assert chosen(overnight_curves(*names, basis="A")) == ("B", set())
    assert chosen(markets.changed(overnight_curves(*names), discounting={"SEK": "B"})) == ("B", set())


def test_calendars_that_are_each_others_base_are_refused(service):
    calendars = [{"name": "A", "base": "B"}, {"name": "B", "base": "TARGET+A"}]
    market = markets.changed(markets.flat(0.02), calendars=calendars)
    assert "its own base" in refused(service.request(market, swap("GENERIC-3M")), "unknown_calendar")["detail"]
