"""An option with `exercised_on` is what it delivered: each is held against that trade, written by hand."""

import pytest

from tests.support import books
from tests.support.service import EURIBOR, codes, refused, swap, swap_terms, swaption

FIRST, SECOND, END = "2027-06-17", "2028-06-17", "2032-06-17"
TERMS = swap_terms(start=FIRST, end=END)
BOND = {"index": EURIBOR, "notional": 1e7, "fixed_rate": 0.03, "start": "2026-06-17", "end": END}
NOTE = {"type": "structured_note", "index": EURIBOR, "notional": 1e7, "start": "2026-06-17", "end": END}
NOTE["coupon"] = {"floor": 0.02, "frequency": "1Y"}
BARRIER = {"direction": "up", "knock": "in", "level": 0.04}


@pytest.fixture(scope="module")
def later():
    """2028-06-16: after the notice of the 15th, and before its period starts on Monday the 19th."""
    return books.days_later(books.small_market(), 732)


@pytest.mark.parametrize(
    ("option", "day", "delivered"),
    [
        (swaption(TERMS), "2027-06-15", [swap(**TERMS)]),
        (swaption(TERMS, position="short"), FIRST, [swap(**TERMS | {"side": "receiver"})]),
        (swaption(TERMS, "bermudan", method={"type": "grid"}), "2028-06-15", [swap(**TERMS | {"start": SECOND})]),
        (
            swaption(TERMS, "bermudan", {"fee": 1e4}),
            "2028-06-15",
            [swap(**TERMS | {"start": SECOND}, fees=[{"date": SECOND, "amount": -1e4}])],
        ),
        (swaption(TERMS, "bermudan", {"fee": 1e4, "notice_days": 0}), FIRST, [swap(**TERMS)]),
        ({"type": "barrier_swaption", "underlying": TERMS, "barrier": BARRIER}, "2027-06-15", [swap(**TERMS)]),
        (
            {"type": "basket_swaption", "underlyings": [TERMS, TERMS | {"fixed_rate": 0.01}], "fee": 5e3},
            "2027-06-15",
            [swap(**TERMS), swap(**TERMS | {"fixed_rate": 0.01})],
        ),
        ({"type": "cancellable_swap", **TERMS}, "2028-06-15", [swap(**TERMS | {"end": SECOND})]),
        ({"type": "callable_bond", **BOND}, "2028-06-19", [{"type": "fixed_bond", **BOND, "end": SECOND}]),
        (NOTE | {"call": {}}, "2028-06-15", [NOTE | {"end": SECOND}]),
        (
            {
                "type": "bond_option",
                "option_type": "call",
                "expiry": "2027-09-01",
                "strike": 1.0,
                "underlying": {"type": "fixed_bond", **BOND},
            },
            "2027-09-01",
            [{"type": "fixed_bond", **BOND}],
        ),
    ],
)
def test_it_is_what_it_delivered(service, later, option, day, delivered):
    result = service.price(later, option | {"exercised_on": day}, ["delta"])
    expected = service.book(later, delivered, ["delta"])["totals"]["EUR"]
    assert abs(expected["pv"]) > 1000 and result["pv"] == pytest.approx(expected["pv"], rel=1e-10)
    assert result["delta"] == pytest.approx(expected["delta"], rel=1e-8)


def test_an_american_delivers_the_rest_of_the_running_period(service, later):
    option = swaption(TERMS, "american", exercised_on="2028-03-01")
    flows = service.price(later, option, ["cashflows"])["cashflows"]
    assert {(flow["start"], flow["end"]) for flow in flows[:2]} == {("2028-03-03", "2028-06-19")}


@pytest.mark.parametrize("trade", [{"type": "cancellable_swap", **TERMS}, {"type": "callable_bond", **BOND}])
def test_a_trade_that_was_called_has_ended(service, later, trade):
    result = service.price(later, trade | {"exercised_on": "2027-06-15"})
    assert (result["pv"], result["expired"]) == (0, True)


def test_before_its_exercise_it_is_still_an_option(service):
    market, option = books.small_market(), swaption(TERMS, "bermudan")
    result = service.price(market, option | {"exercised_on": "2028-06-15"})
    assert result["pv"] == service.pv(market, option) and "unused_term" in codes(result)


def test_a_lapse_and_an_unknown_settlement_are_pointed_out(service, later):
    assert "exercise_not_recorded" in codes(service.price(later, swaption(TERMS)))
    in_cash = swaption(TERMS, "bermudan", settlement="collateralized_cash", exercised_on="2028-06-15")
    result = service.price(later, in_cash)
    assert result["pv"] == 0 and codes(result) == {"settlement_left_out"}


@pytest.mark.parametrize(
    ("trade", "said"),
    [
        (swaption(TERMS, "bermudan", exercised_on="2028-01-10"), "2027-06-15, 2028-06-15"),
        (swaption(TERMS | {"side": "straddle"}, exercised_on="2027-06-15"), "payer or receiver"),
        (NOTE | {"exercised_on": "2027-06-15"}, "no option"),
    ],
)
def test_an_exercise_that_cannot_be_is_refused(service, later, trade, said):
    problem = refused(service.request(later, trade), "invalid_terms")
    assert said in problem["detail"] and problem["pointer"] == "/trades/0/exercised_on"
