"""Booking writes tenors as dates without moving a price, and the booked trade then ages."""

import datetime
import json
import re

import pytest

from ratesmith.market import demo
from ratesmith.products import PRODUCTS
from ratesmith.schema import type_of
from tests.support import books
from tests.support.figures import differences
from tests.support.portfolios import price, put, stored
from tests.support.processes import ROOT
from tests.support.service import DEMO, EURIBOR, SOFR, cap, ok, refused, swap, swap_terms, swaption

TYPES = [type_of(product) for product in PRODUCTS]
GIVEN = {"type": "hull_white", "volatility": 0.007}
BOND = {"type": "callable_bond", "index": SOFR, "notional": 1e7, "fixed_rate": 0.04, "end": "8Y"}
STEPS = [{"date": "2Y", "value": 6e6}, {"date": "42M", "value": 3e6}]
AWKWARD = [
    swap(start="0D", notional_steps=STEPS, fixed_leg={"rate_steps": [{"date": "3Y", "value": 0.03}]}),
    swap(
        start="2027-06-16",
        roll="imm",
        notional_steps=STEPS,
        float_leg={"spread_steps": [{"date": "1Y", "value": 0.001}]},
    ),
    swap(start="0D", end="9M", fixed_leg={"calendar": "LONDON"}, fees=[{"date": "2D", "amount": 1e4}]),
    swap(start="0D", end="30M", stub="long_back", float_leg={"frequency": "3M"}),
    swap(SOFR, fixed_rate=None, strike_offset=0.001, start="3M", end="18M"),
    {"type": "fra", "index": EURIBOR, "side": "payer", "notional": 1e7, "strike_offset": 0, "start": "0D", "end": "7M"},
    {"type": "future", "index": SOFR, "notional": 1e6, "start": "2M", "averaging": "averaged", "price": 96.0},
    cap(strike=None, strike_offset=0, start="0D"),
    swaption(swap_terms(side="straddle", fixed_rate=None, strike_offset=0), exercise={"dates": ["1Y"]}),
    swaption(swap_terms(start="0D"), "bermudan", {"first_date": "2Y", "last_date": "5Y", "notice_days": 10}),
    swaption(swap_terms(), "bermudan", {"dates": ["1Y", "3Y", "54M"], "fee_steps": [{"date": "2Y", "value": 1e4}]}),
    swaption(swap_terms(end="3Y"), "american", {"first_date": "18M", "last_date": "3Y"}),
    BOND | {"call": {"dates": ["2Y", "3Y", "54M", "6Y"], "fee_steps": [{"date": "3Y", "value": 1e5}]}},
    BOND | {"call": {"dates": ["2Y", "5Y"], "notice_days": 20}},
    BOND | {"call": {"first_date": "3Y", "last_date": "6Y"}},
    cap(type="barrier_cap", barrier={"direction": "up", "knock": "out", "level": 0.04, "dates": ["1Y", "2Y"]}),
    cap(type="barrier_cap", barrier={"direction": "up", "knock": "in", "level": 0.04, "first_date": "2Y"}),
]


def dated_market(date):
    """The small market on another day, with a fixing for every day before."""
    return books.days_later(books.small_market(), (datetime.date.fromisoformat(date) - demo.DATE).days)


def named(trades):
    return [{**trade, "id": f"t{place}"} for place, trade in enumerate(trades)]


def tenors_in(trades):
    return re.findall(r'"(?:start|end|\w*date|expiry)": "\d+[DWMY]', json.dumps(trades))


def assert_booked_alike(service, trades, market, **settings):
    reply = ok(put(service.client, "booked", trades, market))
    assert not tenors_in(stored(service.client, "booked")) and "strike_offset" not in json.dumps(reply["booked"])
    typed = service.pvs(market, trades, **settings)
    kept = [trade["pv"] for trade in ok(price(service.client, "booked", market, **settings))["trades"]]
    assert kept == pytest.approx(typed, rel=1e-12, abs=1e-7)


def test_every_product_keeps_its_price(service):
    assert_booked_alike(service, books.random_book(3, TYPES), books.small_market())


# Spot is then a usual day, a month's last business day, the end of February, and past a weekend and a holiday.
@pytest.mark.parametrize("date", ["2026-06-15", "2026-10-28", "2027-02-24", "2026-12-24"])
def test_awkward_tenors_keep_their_price(service, date):
    simulated = {"method": {"type": "monte_carlo", "paths": 2048}}
    trades = [trade | {"model": GIVEN} | (simulated if "barrier" in trade else {}) for trade in AWKWARD]
    assert_booked_alike(service, named(trades), dated_market(date))


def test_every_term_sheet_can_be_booked(service):
    sheets = sorted((ROOT / "examples" / "term-sheets").glob("*.json"))
    trades = [json.loads(sheet.read_text()) for sheet in sheets]
    assert len(ok(put(service.client, "sheets", named(trades), DEMO))["booked"]) == len(sheets) > 10


def test_dates_are_unadjusted_and_keep_their_roll(service):
    ok(put(service.client, "booked", [swap(start="0D", end="4M", id="s")], dated_market("2026-10-28")))
    (trade,) = stored(service.client, "booked")
    assert (trade["start"], trade["end"], trade["roll"]) == ("2026-10-30", "2027-02-28", "month_end")


def test_a_tenor_that_means_a_date_for_each_leg_is_refused(service):
    trade = swap(start="0D", end="30M", float_leg={"roll": "same_day"}, id="s")
    refused(put(service.client, "booked", [trade], dated_market("2027-02-24")), "invalid_dates")


def test_a_booked_trade_ages_where_a_typed_one_rolls_along(service):
    ok(put(service.client, "booked", [swap(start="0D", end="2Y", id="s")], dated_market("2026-06-15")))
    later = dated_market("2027-03-01")
    (aged,) = ok(price(service.client, "booked", later, ["cashflows"]))["trades"]
    by_hand = service.price(later, swap(start="2026-06-17", end="2028-06-17", id="s"), ["cashflows"])
    assert not list(differences(aged, by_hand)) and aged["cashflows"][0]["payment_date"] == "2027-06-17"
    (matured,) = ok(price(service.client, "booked", dated_market("2028-07-03"), detail="total"))["trades"]
    assert (matured["pv"], matured["expired"]) == (0, True)


def test_a_booking_tells_how_terms_were_read(service):
    reply = ok(put(service.client, "booked", [swap(id="s", notional_steps=[{"date": "30Y", "value": 1}])], DEMO))
    assert [(one["code"], one["detail"][:8]) for one in reply["warnings"]] == [("unused_term", "trade s:")]
