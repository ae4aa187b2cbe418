"""A call takes effect on its own date and pays accrued interest, or else it is refused."""

import numpy as np
import pytest
import QuantLib as ql

from tests.support import markets
from tests.support.exotics import note, simulation, structured_swap
from tests.support.service import DEMO, EURIBOR, SOFR, codes, hull_white, refused, swap, swaption

RATE, REVERSION, VOL = 0.035, 0.03, 0.009
MARKET, MODEL = markets.flat(RATE, "EUR-ESTR", "2026-06-15"), hull_white(VOL, REVERSION)
TODAY, TARGET, ACT365 = ql.Date(15, 6, 2026), ql.TARGET(), ql.Actual365Fixed()
TERMS = {"index": "EUR-ESTR", "notional": 1e7, "start": "2025-03-15", "end": "2033-03-15", "adjust_accruals": False}
BOND = {"type": "callable_bond", **TERMS, "fixed_rate": 0.04, "day_count": "30/360"}


def date(text):
    return ql.DateParser.parseISO(text)


@pytest.fixture
def curve():
    ql.Settings.instance().evaluationDate = TODAY
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, RATE, ACT365))


def schedule():
    ends, rules = (date(TERMS["start"]), date(TERMS["end"])), (ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward)
    return ql.Schedule(*ends, ql.Period("1Y"), TARGET, *rules, False)


def with_one_call(curve, decided, redeemed, by, notionals=(1e7,), lag=0):
    """QuantLib's coupons and Hull-White bond prices, integrated over the short rate on the day of the decision."""
    thirty = ql.Thirty360(ql.Thirty360.BondBasis)
    leg = ql.FixedRateLeg(schedule(), thirty, list(notionals), [0.04], paymentCalendar=TARGET, paymentLag=lag)
    coupons = [ql.as_coupon(flow) for flow in leg]
    left = [coupon.nominal() for coupon in coupons[1:]] + [0]
    flows = [(one, one.amount() + one.nominal() - after) for one, after in zip(coupons, left) if one.date() > TODAY]
    removed = [(one, amount) for one, amount in flows if one.accrualEndDate() > redeemed]
    running = removed[0][0]
    cost = running.nominal() + running.accruedAmount(redeemed)

    model, time = ql.HullWhite(curve, REVERSION, VOL), ACT365.yearFraction(TODAY, decided)
    scores = np.linspace(-7, 7, 2001)
    rates = RATE + scores * VOL * np.sqrt(-np.expm1(-2 * REVERSION * time) / (2 * REVERSION))  # forward measure

    def bond_prices(day):
        return np.array([model.discountBond(time, ACT365.yearFraction(TODAY, day), rate) for rate in rates])

    gain = sum(amount * bond_prices(one.date()) for one, amount in removed) - cost * bond_prices(
        TARGET.adjust(redeemed)
    )
    sign, weights = 1 if by == "payer" else -1, np.exp(-(scores**2) / 2)
    option = curve.discount(decided) * np.maximum(sign * gain, 0) @ weights / weights.sum()
    return sum(amount * curve.discount(one.date()) for one, amount in flows) - sign * option


@pytest.mark.parametrize("by", ["payer", "receiver"])
@pytest.mark.parametrize(
    "day",
    # In the running period, between coupons, on a Saturday, around a coupon, after a closed one, in the last period.
    ["2026-09-01", "2028-06-15", "2028-06-17", "2029-03-14", "2029-03-15", "2029-03-16", "2031-03-17", "2032-12-15"],
)
def test_a_bond_is_redeemed_on_its_call_date(service, curve, by, day):
    result = service.price(MARKET, BOND | {"call": {"by": by, "dates": [day]}}, model=MODEL)
    assert result["pv"] == pytest.approx(with_one_call(curve, date(day), date(day), by), abs=10)
    assert [one["date"] for one in result["exercise_probabilities"]] == [day] and not codes(result)


@pytest.mark.parametrize("day", ["2028-06-15", "2029-02-15", "2029-02-16"])
def test_a_call_with_notice_on_an_amortising_bond_that_pays_late(service, curve, day):
    terms = {"payment_lag": 3, "notional_steps": [{"date": "4Y", "value": 6e6}]}
    bond = BOND | terms | {"call": {"dates": [day], "notice_days": 20}}
    redeemed = TARGET.advance(date(day), 20, ql.Days)
    expected = with_one_call(curve, date(day), redeemed, "payer", [1e7] * 4 + [6e6], lag=3)
    assert service.pv(MARKET, bond, model=MODEL) == pytest.approx(expected, abs=10)


QUARTERLY = [f"{year}-{month:02}-15" for year in (2027, 2028, 2032) for month in (3, 6, 9, 12)]


def test_quarterly_calls_of_annual_coupons_agree_with_a_tree(service, curve):
    calls = ql.CallabilitySchedule()
    for day in QUARTERLY:
        calls.append(ql.Callability(ql.BondPrice(100, ql.BondPrice.Clean), ql.Callability.Call, date(day)))
    thirty, issued = ql.Thirty360(ql.Thirty360.BondBasis), date(TERMS["start"])
    bond = ql.CallableFixedRateBond(0, 100, schedule(), [0.04], thirty, ql.Following, 100, issued, calls)
    bond.setPricingEngine(ql.TreeCallableFixedRateBondEngine(ql.HullWhite(curve, REVERSION, VOL), 800))
    ours = service.pv(MARKET, BOND | {"call": {"dates": QUARTERLY}}, model=MODEL)
    assert ours == pytest.approx(1e5 * bond.NPV(), abs=200)


def test_a_fixed_note_and_a_simulation_agree_with_the_grid(service):
    bond = BOND | {"call": {"dates": QUARTERLY}}
    coupon = {"gearing": 0, "spread": 0.04, "day_count": "30/360", "payment_lag": 0}
    fixed_note = {"type": "structured_note", **TERMS, "coupon": coupon, "call": bond["call"]}
    expected, on_grid = service.pvs(MARKET, [bond, fixed_note], model=MODEL)
    assert on_grid == pytest.approx(expected, abs=10)
    for result in service.book(MARKET, [bond, fixed_note], model=MODEL, method=simulation())["trades"]:
        assert result["pv"] == pytest.approx(expected, abs=4 * result["std_error"] + 500)  # the rule's loss


def test_a_call_between_coupons_has_its_own_swaption_in_the_basket(service):
    market, days = markets.synthetic(), ["2026-06-16", "2028-06-15", "2032-12-15", "2033-03-14"]
    bond = BOND | {"index": EURIBOR, "fixed_rate": 0.025, "call": {"dates": days}}
    result = service.price(market, bond, ["delta", "vega"])
    assert [one["id"] for one in result["calibration"]] == [f"swaption/{day}x2033-03-15" for day in days[:3]]
    assert "poor_fit" not in codes(result)
    for measure in ("delta", "vega"):
        name = max(result[measure], key=lambda name: abs(result[measure][name]))
        up, down = (service.pv(markets.bumped(market, {name: size}), bond) for size in (0.1, -0.1))
        assert result[measure][name] == pytest.approx((up - down) / 0.2, rel=1e-3)


def test_a_calibrated_price_is_smooth_across_a_coupon_date(service):
    bond = BOND | {"index": EURIBOR, "fixed_rate": 0.025}
    trades = [bond | {"call": {"dates": [f"2029-03-{day}"]}} for day in (13, 14, 15, 16)]
    assert np.abs(np.diff(service.pvs(DEMO, trades))).max() < 1e7 * 0.025 / 360


def test_a_bond_that_is_called_today_pays_par_and_accrued_interest(service):
    bond = BOND | {"fixed_rate": 0.08, "call": {"dates": ["2026-06-15"]}}
    result = service.price(MARKET, bond, ["theta"], model=MODEL)
    assert result["pv"] == pytest.approx(1e7 * (1 + 0.08 * 90 / 360), abs=1e-3)
    assert result["theta"] == pytest.approx(0, abs=1e-3)


def test_a_call_at_maturity_is_flagged(service):
    both, one = (BOND | {"call": {"dates": days}} for days in (["2028-06-15", "2033-03-15"], ["2028-06-15"]))
    flagged, plain = service.book(MARKET, [both, one], model=MODEL)["trades"]
    assert flagged["pv"] == plain["pv"] and codes(flagged) == {"unused_term"}


def ended_on(day, **more):
    """Their periods start on 17 June."""
    coupon, call = {"gearing": -1, "spread": 0.05, "frequency": "1Y"}, {"dates": [day], **more}
    return [
        note(coupon, call=call),
        structured_swap(coupon, call=call),
        swap(end="4Y") | {"type": "cancellable_swap", "exercise": call},
    ]


@pytest.mark.parametrize(
    ("day", "more", "valid"),
    [
        ("2028-06-20", {}, "2028-06-19 or 2029-06-18"),
        ("2029-01-15", {}, "2028-06-19 or 2029-06-18"),
        ("2028-06-16", {"notice_days": 2}, "2028-06-15 or 2029-06-14"),
        ("2030-09-16", {}, "use 2030-06-17,"),
    ],
)
def test_floating_coupons_cannot_end_between_their_dates(service, day, more, valid):
    floating_note, *swaps = ended_on(day, **more)
    for trade in [floating_note, *swaps * day.startswith("2028-06")]:  # just after a period's start
        assert valid in refused(service.request(DEMO, trade, model=MODEL), "invalid_dates")["detail"]


def test_a_long_notice_may_be_listed(service):
    for listed, counted in zip(ended_on("2029-04-17"), ended_on("2029-04-17", notice_days=43)):
        result = service.price(DEMO, listed, model=MODEL)
        assert "read_as_notice" in codes(result)
        assert result["pv"] == pytest.approx(service.pv(DEMO, counted, model=MODEL), abs=1e-6)


def test_a_fee_step_on_the_day_of_payment_applies_to_a_call_on_a_closed_day(service):
    call = {"dates": ["2028-06-17", "2029-06-15"]}
    stepped = call | {"fee": 3e5, "fee_steps": [{"date": "2028-06-19", "value": 0}]}
    result, free = service.book(MARKET, [BOND | {"call": stepped}, BOND | {"call": call}], model=MODEL)["trades"]
    assert result["pv"] == pytest.approx(free["pv"], abs=1e-6) and not codes(result)


def test_a_structured_swap_is_called_after_a_long_holiday(service):
    """Its periods start on 1 May 2027, and Tokyo next opens five days later."""
    terms = {"index": "JPY-TONA", "start": "2027-05-01", "adjust_accruals": False, "payment_lag": 0}
    ours = structured_swap({"gearing": 0, "spread": 0.01}, **terms, call={"by": "receiver", "first_date": "0D"})
    plain = swap(side="receiver", fixed_rate=0.01, end="4Y", **terms) | {"type": "cancellable_swap"}
    found, expected = service.pvs(markets.flat(0.01, "JPY-TONA"), [ours, plain], model=MODEL)
    assert found == pytest.approx(expected, abs=10)


def test_a_long_notice_that_is_not_stated_is_flagged(service):
    for implied, stated in zip(ended_on("2028-06-05"), ended_on("2028-06-05", notice_days=10)):
        flagged, plain = service.book(DEMO, [implied, stated], model=MODEL)["trades"]
        assert flagged["pv"] == plain["pv"] and codes(flagged) - codes(plain) == {"read_as_notice"}


def test_a_call_just_before_a_coupon_pays_the_price_of_its_own_day(service):
    def bond(day, **call):
        return BOND | {"call": {"dates": [day], "fee": 3e5, **call}}

    at_par_from_the_coupon = {"fee_steps": [{"date": "2029-03-15", "value": 0}]}
    for day in ("2029-03-12", "2029-03-13", "2029-03-14"):
        stepped, level = service.pvs(MARKET, [bond(day, **at_par_from_the_coupon), bond(day)], model=MODEL)
        assert stepped == level
    on_the_coupon = [bond("2029-03-15", **at_par_from_the_coupon), bond("2029-03-15", fee=0)]
    assert len(set(service.pvs(MARKET, on_the_coupon, model=MODEL))) == 1


def test_a_listed_tenor_is_the_call_for_that_anniversarys_coupon(service):
    bond = {"type": "callable_bond", "index": "EUR-ESTR", "notional": 1e7, "end": "7Y", "fixed_rate": 0.04}
    calls = {"dates": ["2Y"]}, {"dates": ["2028-06-15"], "notice_days": 2}
    by_tenor, with_notice = service.pvs(MARKET, [bond | {"call": call} for call in calls], model=MODEL)
    assert by_tenor == pytest.approx(with_notice, abs=1e-6)


TO_PAR = {"fee": 2e5, "fee_steps": [{"date": "2Y", "value": 0}]}


@pytest.mark.parametrize(
    ("start", "call"),
    [
        ("2026-06-22", {"dates": ["2Y", "3Y"], **TO_PAR}),
        ("1Y", {"first_date": "2Y", **TO_PAR}),
        ("2026-06-22", {"last_date": "2Y"}),
        ("2026-06-12", {"first_date": "2Y"}),
        ("2022-06-03", {"first_date": "2Y"}),
    ],
)
def test_a_tenor_that_may_be_meant_from_the_start_is_warned_of(service, start, call):
    bond = {
        "type": "callable_bond",
        "index": "EUR-ESTR",
        "notional": 1e7,
        "end": "9Y",
        "fixed_rate": 0.04,
        "call": call,
    }
    off_spot, at_spot = service.book(MARKET, [bond | {"start": start}, bond], model=MODEL)["trades"]
    assert "ambiguous_tenor" in codes(off_spot) - codes(at_spot)


@pytest.mark.parametrize(
    ("index", "terms"),
    [
        (SOFR, {"frequency": "6M"}),
        (SOFR, {"frequency": "3M"}),
        (SOFR, {"stub": "short_back", "end": "78M"}),
        (EURIBOR, {"frequency": "3M"}),
        (EURIBOR, {"stub": "short_back", "end": "75M"}),
    ],
)
def test_a_bonds_fit_is_that_of_the_swaption_on_its_own_periods(service, index, terms):
    shared = {"index": index, "notional": 1e7, "end": "6Y", "fixed_rate": 0.04 if index == SOFR else 0.026, **terms}
    bond = {"type": "callable_bond", **shared, "call": {"first_date": "1Y"}}
    twin = swaption(shared | {"side": "receiver"}, "bermudan", {"first_date": "1Y"})
    by_default, of_twin = service.book(DEMO, [bond, twin])["trades"]
    assert codes(by_default) <= {"vol_extrapolated"}  # its last swaps are shorter than any that is quoted
    # One basis point of notional. Legs of two lengths would cost fifty.
    assert by_default["pv"] == pytest.approx(service.pv(DEMO, bond, model=of_twin["model"]), abs=1e3)
