"""Inputs on which rate pricers are known to go wrong. Number 5 is in test_references, with the published fixings."""

import math

import pytest

from tests.support import markets
from tests.support.service import DEMO, EURIBOR, SOFR, cap, codes, hull_white, ok, refused, swap, swap_terms, swaption

ALL_RISK = ["delta", "vega", "model_risk", "gamma", "theta"]


def flows(service, market, trade, kind, **more):
    return [flow for flow in service.price(market, trade, ["cashflows"], **more)["cashflows"] if flow["type"] == kind]


def period_dates(service, market, trade):
    fixed = flows(service, market, trade, "fixed")
    return [fixed[0]["start"], *(flow["end"] for flow in fixed)]


def test_1_an_agreed_end_does_not_move(service):
    terms = {
        "frequency": "3M",
        "roll": "month_end",
        "business_day_convention": "unadjusted",
        "last_regular_date": "2022-06-30",
    }
    dates = period_dates(
        service, markets.flat(0.01, SOFR, "2021-07-01"), swap(SOFR, start="2021-08-03", end="2022-08-03", **terms)
    )
    assert dates == ["2021-08-03", "2021-09-30", "2021-12-31", "2022-03-31", "2022-06-30", "2022-08-03"]


@pytest.mark.parametrize("stub", ["short_front", "short_back"])
def test_2_month_end_roll_makes_no_one_day_stub(service, stub):
    trade = swap("GENERIC-12M", start="2019-02-28", end="2024-02-28", roll="month_end", stub=stub)
    dates = period_dates(service, markets.flat(0.01, "GENERIC-12M", "2019-01-02"), trade)
    assert dates == ["2019-02-28", "2020-02-29", "2021-02-28", "2022-02-28", "2023-02-28", "2024-02-28"]


def test_3_a_stub_that_holidays_shrink_to_nothing_is_merged(service):
    # Saturday to Sunday: both roll to the Monday.
    trade = swap(start="2026-09-05", end="2028-09-06")
    assert period_dates(service, DEMO, trade) == ["2026-09-07", "2027-09-06", "2028-09-06"]
    assert service.pv(DEMO, trade) == pytest.approx(service.pv(DEMO, swap(start="2026-09-07", end="2028-09-06")))


@pytest.mark.parametrize("stub", ["short_front", "short_back"])
def test_4_an_interpolated_stub(service, stub):
    fixings = {"EUR-EURIBOR-1M": {"2024-01-11": 0.038}, "EUR-EURIBOR-3M": {"2024-01-11": 0.0392}}
    market = markets.flat(0.03, "EUR-EURIBOR-3M", "2024-01-12", fixings=fixings)
    trade = swap(
        "EUR-EURIBOR-3M", start="2024-01-15", end="2024-03-15", stub=stub, float_leg={"stub_indices": list(fixings)}
    )
    assert flows(service, market, trade, "float")[0]["rate"] == pytest.approx(0.03858, abs=1e-14)


def test_6_a_future_that_starts_on_a_holiday_keeps_its_start(service):
    market = markets.flat(0.05, SOFR, "2024-06-20", fixings={SOFR: {"2024-06-18": 0.09}})
    result = service.price(
        market, {"type": "future", "index": SOFR, "notional": 1e6, "start": "2024-06-19", "price": 95}
    )
    growth = (1 + 0.09 / 360) * math.exp(0.05 * 90 / 365)
    assert (result["start"], result["end"]) == ("2024-06-19", "2024-09-18")
    assert result["price"] == pytest.approx(100 * (1 - (growth - 1) * 360 / 91), abs=1e-10)


def test_7_a_missing_past_fixing_is_named(service):
    market = markets.changed(markets.synthetic(), fixings={})
    problem = refused(service.request(market, swap(start="2026-03-16", end="5Y", id="s1")), "missing_fixing")
    assert all(word in problem["detail"] for word in ("s1", EURIBOR, "2026-03-12"))
    assert problem["pointer"] == "/trades/0"


def test_8_yesterdays_overnight_fixing_is_estimated_only_on_request(service):
    market, trade = markets.synthetic("USD"), swap(SOFR, start="2026-03-16", end="5Y")
    fixings = market["snapshot"]["fixings"][SOFR]
    fixings["2026-06-12"] = fixings["2026-06-11"]
    expected = service.pv(market, trade)
    del fixings["2026-06-12"]
    assert "2026-06-12" in refused(service.request(market, trade), "missing_fixing")["detail"]
    result = service.price(market, trade, estimate_missing_fixings=True)
    assert (result["pv"], codes(result)) == (expected, {"estimated_fixing"})
    del fixings["2026-05-05"]
    refused(service.request(market, trade, estimate_missing_fixings=True), "missing_fixing")


def test_9_todays_fixing_beside_a_deposit_quote(service):
    market = markets.synthetic()
    market["snapshot"]["fixings"][EURIBOR]["2026-06-15"] = 0.0231
    assert max(abs(quote["residual"]) for quote in ok(service.put("fixed", market))["quotes"]) < 1e-10
    result = service.price(market, swap(start="0D", end="6M"), ["delta", "cashflows"])
    assert [flow["rate"] for flow in result["cashflows"] if flow["type"] == "float"] == [pytest.approx(0.0231)]
    assert result["delta"] and not any(name.startswith(EURIBOR) for name in result["delta"])


def test_10_two_spellings_of_one_tenor(service):
    market = markets.synthetic()
    market["snapshot"]["curves"][0]["quotes"].append({"type": "swap", "tenor": "12M", "value": 0.02})
    detail = refused(service.put("twice", market), "duplicate_node")["detail"]
    assert "EUR-ESTR/swap/12M" in detail and "EUR-ESTR/swap/1Y" in detail


def test_11_a_large_move_and_back_leaves_no_trace(service):
    replies = []
    for level in (0.001, 0.051, 0.001):
        market = markets.synthetic()
        for curve in market["snapshot"]["curves"]:
            for quote in curve["quotes"]:
                quote["value"] = level
        fit = ok(service.put("moving", market))
        trades = [swap(), swaption(swap_terms(), "bermudan")]
        replies.append((fit, service.book({"name": "moving", "date": market["date"]}, trades, ["delta", "vega"])))
    assert replies[0] == replies[2] != replies[1]


def test_12_a_quote_that_no_curve_fits_leaves_the_market_as_it_was(service):
    market = markets.synthetic("USD")
    version, path = ok(service.put("kept", market))["version"], f"/v1/markets/kept/{market['date']}"
    detail = refused(service.client.patch(path, json={"quotes": {"USD-SOFR/swap/30Y": 0.2}}), "curve_not_built")[
        "detail"
    ]
    assert "USD-SOFR/swap/30Y" in detail and "residual" in detail
    assert ok(service.client.get(path))["version"] == version


def test_13_percent_and_basis_points_are_recognised(service):
    assert "0.045" in refused(service.request(DEMO, swap(fixed_rate=4.5)), "implausible_unit")["detail"]
    market = markets.synthetic()
    market["snapshot"]["swaption_vols"][0]["quotes"][0]["value"] = 95
    assert "0.0095" in refused(service.put("units", market), "implausible_unit")["detail"]
    for name, value in (("EUR-ESTR/swap/5Y", 4.5), (f"{EURIBOR}/swaption/1Yx5Y", 95)):
        response = service.client.patch("/v1/markets/demo/2026-06-15", json={"quotes": {name: value}})
        assert name in refused(response, "implausible_unit")["detail"]


def test_14_negative_forward_and_strike(service):
    market = markets.flat(math.log(1 - 0.002), "GENERIC-12M")
    trade = swaption(swap_terms("GENERIC-12M", "payer", -0.004, "1Y", "1Y", notional=1))
    refused(service.request(market, trade, model={"type": "black", "volatility": 0.2}), "below_shift")
    for model, value in (
        ({"type": "black", "volatility": 0.2, "shift": 0.02}, 0.0025813242),
        ({"type": "bachelier", "volatility": 0.005}, 0.0031521942),
    ):
        result = service.price(market, trade, model=model)
        assert result["pv"] / result["annuity"] == pytest.approx(value, abs=1e-10)


@pytest.mark.parametrize("moneyness", [0, -0.01])
@pytest.mark.parametrize("family", ["bachelier", "black", "hull_white", "grid"])
def test_15_no_time_or_no_vol_leaves_the_intrinsic_value(service, moneyness, family):
    market = markets.synthetic()
    for start, volatility in (("0D", 0.007), ("2Y", 0.0)):
        terms = swap_terms(start=start, end="2Y")
        terms["fixed_rate"] = service.price(market, {"type": "swap", **terms})["par_rate"] + moneyness
        choice = {"model": {"type": family, "volatility": volatility}}
        if family == "grid":
            choice = {"model": hull_white(volatility), "method": {"type": "grid"}}
        result = service.price(market, swaption(terms), [*ALL_RISK[:3], "theta"], **choice)
        assert result["pv"] == pytest.approx(service.pv(market, {"type": "swap", **terms}), abs=1e-4)
        assert all(math.isfinite(value) for name in ALL_RISK[:3] for value in result[name].values())
    yesterday = service.price(market, swaption(terms, exercise={"dates": ["2026-06-12"]}), ALL_RISK, **choice)
    assert (yesterday["pv"], yesterday["expired"], yesterday["theta"], yesterday["delta"]) == (0, True, 0, {})


def test_16_cap_vols_that_leave_no_caplet_vol(service):
    quotes = [{"tenor": "1Y", "strike": 0.03, "value": 0.01}, {"tenor": "2Y", "strike": 0.03, "value": 0.002}]
    market = markets.changed(markets.synthetic(), cap_vols=[{"index": EURIBOR, "quotes": quotes}])
    assert "vol_not_fitted" in codes(ok(service.put("caps", market)))
    detail = refused(service.request(market, cap(start="6M", end="18M")), "vol_not_fitted")["detail"]
    assert "tenor 2Y" in detail and "strike 0.03" in detail
    assert service.pv(market, cap(start="6M", end="6M")) > 0


def test_17_sabr_at_the_money_and_where_it_breaks(service):
    market = markets.flat(math.log(1.03), "GENERIC-12M")
    model = {"type": "sabr", "alpha": 0.04, "beta": 0.5, "rho": -0.3, "nu": 0.4, "shift": 0}

    def option(strike, start="5Y"):
        return swaption(swap_terms("GENERIC-12M", "payer", strike, start, "1Y"))

    near = service.book(market, [option(0.03 + gap) for gap in (0, 1e-12, -1e-9, 1e-7, -2e-6)], ["delta"], model=model)[
        "trades"
    ]
    for result in near[1:]:
        assert result["implied_vol"] == pytest.approx(near[0]["implied_vol"], rel=1e-4)
        assert result["delta"] == pytest.approx(near[0]["delta"], rel=1e-3)
    refused(service.request(market, option(0.03, "30Y"), model=model | {"rho": -0.9, "nu": 1}), "sabr_breakdown")
    assert "negative_density" in codes(service.price(market, option(0.002, "30Y"), model=model))
    assert not codes(near[0])


def test_18_cash_annuity_of_one_period(service):
    terms = swap_terms("GENERIC-12M", "payer", 0.03, "0D", "1Y", notional=1)
    result = service.price(markets.flat(math.log(1.04), "GENERIC-12M"), swaption(terms, settlement="cash"))
    assert (result["annuity"], result["pv"]) == pytest.approx((1 / 1.04, 0.01 / 1.04), abs=1e-14)


@pytest.mark.parametrize(
    "trade", [swaption(swap_terms(SOFR, fixed_rate=0.04), "bermudan"), swaption(swap_terms()), cap(SOFR, 0.04)]
)
def test_19_mean_reversion_through_zero(service, trade):
    def result(mean_reversion):
        return service.price(DEMO, trade, ["delta", "model_risk"], model=hull_white(0.007, mean_reversion))

    at_zero, tiny = result(0.0), result(1e-12)
    for name in ("pv", "delta", "model_risk"):
        assert tiny[name] == pytest.approx(at_zero[name], rel=1e-9, abs=1e-7)
    for centre in (0.0, -0.02):
        bump = (result(centre + 1e-5)["pv"] - result(centre - 1e-5)["pv"]) * 5
        assert result(centre)["model_risk"]["mean_reversion"] == pytest.approx(bump, rel=1e-5)


def test_20_coterminal_vols_that_no_model_fits(service):
    quotes = [{"expiry": "1Y", "tenor": "4Y", "value": 0.01}, {"expiry": "2Y", "tenor": "3Y", "value": 0.005}]
    market = markets.flat(0.03, "GENERIC-12M", swaption_vols=[{"index": "GENERIC-12M", "quotes": quotes}])
    trade = swaption(swap_terms("GENERIC-12M", "payer", 0.03, "1Y", "4Y"), "bermudan", {"dates": ["1Y", "2Y"]})
    result = service.price(market, trade, ["delta", "vega"])
    assert {"poor_fit", "parameter_at_bound"} <= codes(result)

    def squared_misses(first, second):
        steps = [{"until": "1Y", "value": first}, {"until": "2Y", "value": second}]
        fit = ok(service.calibrate(market, {"type": "hull_white", "volatility_steps": steps}, trade=trade))
        return sum(instrument["residual"] ** 2 for instrument in fit["instruments"])

    first, second = (step["value"] for step in result["model"]["volatility_steps"])
    nearest = sum(instrument["residual"] ** 2 for instrument in result["calibration"])
    assert nearest == pytest.approx(squared_misses(first, second))
    assert nearest < min(squared_misses(first + a, second + b) for a, b in ((1e-5, 0), (-1e-5, 0), (0, 1e-4)))
    for name, vega in result["vega"].items():
        up, down = (service.pv(markets.bumped(market, {name: size}), trade) for size in (0.1, -0.1))
        assert vega == pytest.approx((up - down) * 5, rel=1e-3)


@pytest.mark.parametrize("strike", [0.0, 0.027])
def test_21_past_present_and_last_minute_exercise_dates(service, strike):
    terms = swap_terms(fixed_rate=strike, start="2025-06-17", end="2030-06-17")
    future = ["2027-06-15", "2028-06-15", "2029-06-14"]
    result = service.price(
        DEMO, swaption(terms, "bermudan", {"dates": ["2025-06-13", "2026-06-15", *future, "2030-06-10"]}), ["vega"]
    )
    assert [instrument["expiry"] for instrument in result["calibration"]] == future
    hold = service.pv(DEMO, swaption(terms, "bermudan", {"dates": future}))
    exercise = service.pv(DEMO, swap(fixed_rate=strike, start="2026-06-17", end="2030-06-17"))
    assert result["pv"] == pytest.approx(max(hold, exercise), abs=0.5)
    assert (exercise > hold) == (strike == 0) == (result["exercise_probabilities"][0]["probability"] > 0.99)


def test_22_more_exercise_dates_never_lower_the_value(service):
    terms, days = swap_terms(), [f"{year}-06-14" for year in (2031, 2027, 2035, 2029, 2033, 2028, 2036)]
    values = service.pvs(
        DEMO, [swaption(terms, "bermudan", {"dates": days[:n]}) for n in range(1, 8)], model=hull_white()
    )
    assert values == sorted(values) and values[0] < values[-1]
    assert values[0] == pytest.approx(
        service.pv(DEMO, swaption(terms, exercise={"dates": days[:1]}), model=hull_white()), abs=0.05
    )


@pytest.mark.parametrize(
    "choice", [{"model": {"type": "bachelier", "volatility": 0.007}}, {"method": {"type": "analytic"}}]
)
def test_23_an_unable_model_or_method_lists_the_able_ones(service, choice):
    response = service.request(DEMO, swaption(swap_terms(), "bermudan"), **choice)
    assert "hull_white by grid" in refused(response, "unsupported_model")["detail"]


def test_24_currencies_are_never_added(service):
    reply = service.book(DEMO, [swap(), swap(SOFR), swap(end="5Y")], ["delta"])
    eur, usd, more = (result["pv"] for result in reply["trades"])
    assert {name: total["pv"] for name, total in reply["totals"].items()} == pytest.approx(
        {"EUR": eur + more, "USD": usd}
    )
    assert all(name.startswith(currency) for currency, total in reply["totals"].items() for name in total["delta"])
