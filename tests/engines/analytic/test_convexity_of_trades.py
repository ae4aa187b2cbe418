"""Which model a trade takes its convexity from: one for all its legs, never one without a vol, and at a fair cost."""

import pytest

from ratesmith.market.market import Market
from ratesmith.validation import validate
from ratesmith.valuation.cost import Costs
from ratesmith.valuation.measures.table import costs_of
from ratesmith.valuation.planning import no_records
from ratesmith.valuation.pricing import planned
from ratesmith.valuation.requests import PriceRequest
from tests.support import markets
from tests.support.service import EURIBOR, SOFR, cap, codes, hull_white, ok, swap, swap_terms, swaption

USD, EUR = markets.synthetic("USD", smile=True, caps=True), markets.synthetic(caps=True)
NO_VOLS = markets.changed(USD, swaption_vols=[], cap_vols=[])
FREE, HELD, MARKET_VOLS = {"type": "hull_white"}, hull_white(0.01), {"type": "market"}
QUASI_GAUSSIAN = {"type": "quasi_gaussian", "volatility": 0.01, "mean_reversion": 0.03, "skew": 0, "vol_of_variance": 0}
PATHS, REPLICATION = {"type": "monte_carlo", "paths": 4096}, {"type": "replication"}
AVERAGED = {"averaging": "averaged"}
TERMS = swap_terms(SOFR, "payer", 0.04, "1M", "10Y", float_leg=AVERAGED)
SLOW = [
    {"type": "black_karasinski"},
    {"type": "cir"},
    {"type": "libor_market"},
    {"type": "gaussian", "factors": [{"mean_reversion": 0.02}, {"mean_reversion": 0.5}]},
]


def structured(coupon, funding=AVERAGED, index=SOFR, **more):
    terms = {"index": index, "notional": 1e7, "side": "payer", "start": "1M", "end": "10Y"}
    return {"type": "structured_swap", **terms, "coupon": coupon, "float_leg": funding, **more}


def fixed_coupons(**more):
    """The swap of `TERMS`."""
    return structured({"gearing": 0, "spread": 0.04}, **more)


def cancellable(day, **more):
    """Its fee is never worth paying."""
    return {"type": "cancellable_swap", **TERMS, "exercise": {"dates": [day], "fee": 1e8}, **more}


def seconds(trade, model, measures=()):
    request = validate(PriceRequest, {"market": USD, "trades": [trade], "model": model, "measures": list(measures)})
    market = Market(request.market.date, request.market.snapshot)
    return Costs(market, costs_of(request, market), planned(request, market, no_records)).total


def test_a_trade_without_options_takes_the_model_of_a_swap(service):
    expected, forward = service.pv(USD, swap(**TERMS), model=FREE), service.pv(USD, swap(**TERMS))
    assert abs(expected - forward) > 5000
    for trade in (fixed_coupons(), cancellable("2026-06-12")):
        result = service.price(USD, trade, ["vega"], model=FREE)
        assert result["pv"] == pytest.approx(expected, abs=0.01) and result["vega"]
        assert "no_convexity" not in codes(result)


@pytest.mark.parametrize(("market", "model"), [(NO_VOLS, FREE), (USD, {"type": "cir"})], ids=["no_vols", "slow"])
def test_a_model_that_is_fitted_to_nothing_keeps_the_forward_and_warns(service, market, model):
    result = service.price(market, cancellable("2026-06-12"), model=model)
    assert result["pv"] == pytest.approx(service.pv(market, swap(**TERMS)), abs=0.01)
    assert "no_convexity" in codes(result)


def test_coupons_that_outlive_the_options_take_the_later_vols(service):
    quotes = [
        {"expiry": expiry, "tenor": tenor, "value": 0.003 if expiry == "1M" else 0.01}
        for expiry in ("1M", "1Y", "5Y", "10Y")
        for tenor in ("1Y", "10Y")
    ]
    market = markets.changed(USD, swaption_vols=[{"index": SOFR, "quotes": quotes}])
    trade = cancellable("2026-07-13", exercise={"dates": ["2026-07-13"], "fee": 3e6})
    model, forward = FREE | {"mean_reversion": 0}, service.pv(market, swap(**TERMS))
    result, expected = (
        service.price(market, trade, model=model),
        service.pv(market, swap(**TERMS), model=hull_white(0.01, 0)),
    )
    assert result["pv"] - forward == pytest.approx(expected - forward, rel=0.1)
    assert max(abs(fit["residual"]) for fit in result["calibration"]) < 1e-6
    assert "model_extrapolated" in codes(service.price(market, trade, model=model | {"calibrate": ["volatility"]}))


def test_the_later_vols_have_their_vega(service):
    market, trade = markets.synthetic("USD"), cancellable("2026-07-13", exercise={"dates": ["2026-07-13"]})
    vega = service.price(market, trade, ["vega"], model=FREE)["vega"]
    name = max((name for name in vega if "/5Y" in name), key=lambda name: abs(vega[name]))
    up, down = (service.pv(markets.bumped(market, {name: size}), trade, model=FREE) for size in (0.1, -0.1))
    assert abs(vega[name]) > 1 and vega[name] == pytest.approx((up - down) / 0.2, rel=1e-3)


def test_theta_keeps_the_convexity_over_the_last_call(service):
    trade = cancellable("2026-06-16")
    convexity = service.pv(USD, swap(**TERMS), model=FREE) - service.pv(USD, swap(**TERMS))
    theta, plain = (service.price(USD, own, ["theta"], model=FREE)["theta"] for own in (trade, swap(**TERMS)))
    assert abs(theta - plain) < abs(convexity) / 5


@pytest.mark.parametrize("model", [None, MARKET_VOLS, HELD, {"type": "bachelier", "volatility": 0.01}])
@pytest.mark.parametrize(
    ("market", "index", "terms"),
    [
        (USD, SOFR, AVERAGED),
        (USD, SOFR, {"lookback": 5, "payment_lag": 4}),
        (EUR, EURIBOR, {"frequency": "1Y"}),
        (EUR, EURIBOR, {"payment_lag": 4}),
    ],
    ids=["averaged", "lookback", "long_periods", "paid_late"],
)
def test_identical_legs_cancel_under_replication(service, model, market, index, terms):
    result = service.price(market, structured(terms, terms, index, start="5Y"), model=model, method=REPLICATION)
    assert result["pv"] == pytest.approx(0, abs=0.01) and "no_convexity" not in codes(result)


def test_identical_legs_leave_nothing_out_without_vols(service):
    result = service.price(NO_VOLS, structured(AVERAGED))
    assert result["pv"] == pytest.approx(0, abs=0.01) and not codes(result)


@pytest.mark.parametrize("model", [None, QUASI_GAUSSIAN], ids=["default", "quasi_gaussian"])
def test_identical_legs_cancel_on_paths(service, model):
    result = service.price(USD, structured(AVERAGED, start="5Y", end="4Y"), model=model, method=PATHS)
    assert result["pv"] == pytest.approx(0, abs=0.01) and "no_convexity" not in codes(result)


def test_funding_that_is_followed_on_paths_has_the_closed_form(service):
    """Without skew, the quasi-Gaussian model is Hull-White."""
    never = {"knock_out": {"rate": {"tenor": "2Y"}, "level": 0.24, "direction": "up"}}
    terms = {"start": "5Y", "end": "4Y"}
    expected, forward = (service.pv(USD, swap(**TERMS | terms), model=model) for model in (HELD, None))
    for trade in (fixed_coupons(**terms), fixed_coupons(**terms, **never)):
        result = service.price(USD, trade, model=QUASI_GAUSSIAN, method=PATHS | {"paths": 65536})
        assert abs(result["pv"] - expected) < 4 * result["std_error"] + 20 < abs(expected - forward) / 10


@pytest.mark.parametrize("model", [MARKET_VOLS, HELD])
def test_a_capped_floater_against_its_funding_is_a_cap(service, model):
    trade = structured(AVERAGED | {"cap": 0.04, "frequency": "1Y"})
    expected = service.pv(USD, cap(SOFR, 0.04, "1M", "10Y", frequency="1Y", **AVERAGED), model=model)
    assert service.pv(USD, trade, model=model, method=REPLICATION) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("coupon", [{"timing": "arrears"}, {"rate": {"tenor": "10Y"}}], ids=["in_arrears", "cms"])
def test_funding_takes_its_convexity_where_the_coupons_do(service, coupon):
    fundings = ({"frequency": "1Y"}, {})
    mistimed, plain = service.pvs(EUR, [structured(coupon, funding, EURIBOR) for funding in fundings])
    swaps = [swap(start="1M", end="10Y", side="payer", float_leg=funding) for funding in fundings]
    expected, forwards = (service.pvs(EUR, swaps, model=model) for model in (MARKET_VOLS, None))
    assert mistimed - plain == pytest.approx(expected[0] - expected[1], abs=0.01)
    assert abs(expected[0] - forwards[0]) > 1000


def test_a_callable_takes_the_convexity_of_its_default_model(service):
    result = service.price(USD, fixed_coupons(call={"by": "payer", "fee": 1e8}))
    assert result["pv"] == pytest.approx(service.pv(USD, swap(**TERMS), model=result["model"]), abs=5)
    assert "no_convexity" not in codes(result)


def test_the_warning_says_where_paths_bring_a_part(service):
    option = swaption(TERMS | {"start": "5Y", "end": "4Y"})
    for chosen, words in (({}, "left out"), ({"model": QUASI_GAUSSIAN, "method": PATHS}, "taken only up to")):
        warnings = service.price(USD, option, **chosen)["warnings"]
        assert [words in warning["detail"] for warning in warnings if warning["code"] == "no_convexity"] == [True]


@pytest.mark.parametrize("model", [FREE, MARKET_VOLS, *SLOW], ids=lambda model: model["type"])
def test_an_immaterial_convexity_fits_nothing(service, model):
    trade, measures = swap(SOFR, start="0D", end="1Y", float_leg={"lookback": 2}), ["delta", "vega", "theta"]
    expected, fits = service.price(USD, trade, measures), service.solves("model")
    assert service.price(USD, trade, measures, model=model) == expected
    assert service.solves("model") == fits and seconds(trade, model) == seconds(trade, None)


@pytest.mark.parametrize("model", SLOW, ids=lambda model: model["type"])
def test_a_slow_model_is_not_fitted_for_a_convexity_alone(service, model):
    expected, fits = service.price(USD, swap(**TERMS)), service.solves("model")
    assert service.price(USD, swap(**TERMS), model=model) == expected
    assert service.solves("model") == fits and codes(expected) == {"no_convexity"}


def test_the_choice_is_the_trades_own_and_holds_under_a_scenario(service):
    market, small = markets.synthetic("USD"), swap(SOFR, start="0D", end="1Y", float_leg={"lookback": 2})
    assert service.pvs(market, [swap(**TERMS), small], model=FREE)[1] == service.pv(market, small)
    shifts = {name: 0.02 for name in markets.quotes_by_id(market) if "/swaption/" in name}
    body = {"market": market, "trades": [small], "model": FREE, "scenarios": [{"type": "custom", "shifts": shifts}]}
    reply = ok(service.client.post("/v1/scenarios", json=body | {"detail": "trade"}))
    assert reply["scenarios"][0]["trade_pnl"] == pytest.approx([0], abs=1e-3)


def test_the_cost_counts_the_fit_on_every_market_of_a_gamma():
    trade = swap(**TERMS)
    once, for_gamma = (seconds(trade, FREE, own) - seconds(trade, HELD, own) for own in ([], ["gamma"]))
    assert once > 0.01 and for_gamma > 10 * once


@pytest.mark.full
def test_a_call_removes_followed_funding_as_it_does_a_swaps(service):
    """The coupons compound, so both legs are followed. Their gearing is too small to matter."""
    terms = {"start": "2Y", "end": "6Y"}
    trade = structured({"gearing": 1e-6, "spread": 0.04}, call={"by": "payer"}, **terms)
    expected = service.pv(USD, fixed_coupons(call={"by": "payer"}, **terms), model=HELD)
    result = service.price(USD, trade, model=HELD, method=PATHS | {"paths": 32768})
    assert result["pv"] == pytest.approx(expected, abs=4 * result["std_error"] + result["duality_gap"])
