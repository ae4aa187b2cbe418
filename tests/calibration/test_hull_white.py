import pytest
import QuantLib as ql

from tests.support import markets, quantlib
from tests.support.service import DEMO, EURIBOR, SOFR, cap, codes, hull_white, ok, refused, swap_terms, swaption

FREE = {"type": "hull_white"}
GRID = [(expiry, tenor) for expiry in ("1Y", "3Y", "7Y") for tenor in ("2Y", "5Y", "15Y")]


def market_of(service, model):
    """A market whose vols are this model's own."""
    market = markets.flat(0.02, "GENERIC-6M")
    trades = [swaption(swap_terms("GENERIC-6M", "payer", 0.02010033416833612, *node)) for node in GRID]
    results = service.book(market, trades, model=model)["trades"]
    quotes = [
        {"expiry": expiry, "tenor": tenor, "value": result["implied_vol"]}
        for (expiry, tenor), result in zip(GRID, results)
    ]
    return markets.changed(market, swaption_vols=[{"index": "GENERIC-6M", "quotes": quotes}])


def test_constant_parameters_are_recovered(service):
    model = FREE | {"calibrate": ["mean_reversion", "volatility"]}
    result = ok(service.calibrate(market_of(service, hull_white(0.009, 0.08)), model))
    assert result["model"] == pytest.approx(hull_white(0.009, 0.08), abs=1e-7)
    assert len(result["instruments"]) == len(GRID) and result["rms_error"] < 1e-8 and not codes(result)


def test_steps_and_a_negative_mean_reversion_are_recovered(service):
    steps = [{"until": f"{2026 + years}-01-15", "value": vol} for years, vol in ((1, 0.01), (3, 0.007), (7, 0.008))]
    market = market_of(service, FREE | {"mean_reversion": -0.015, "volatility_steps": steps})
    fitted = ok(service.calibrate(market, FREE | {"calibrate": ["mean_reversion"]}))["model"]
    assert fitted["mean_reversion"] == pytest.approx(-0.015, abs=1e-5)
    assert fitted["volatility_steps"] == [pytest.approx(step, abs=1e-6) for step in steps]


def test_bounds_hold_and_are_reported(service):
    model = FREE | {"calibrate": ["mean_reversion", "volatility"], "bounds": {"mean_reversion": [0, 0.05]}}
    result = ok(service.calibrate(market_of(service, hull_white(0.009, 0.08)), model))
    assert result["model"]["mean_reversion"] == 0.05 and codes(result) == {"poor_fit", "parameter_at_bound"}


def test_the_bootstrap_equals_quantlibs(service):
    market, terms = markets.synthetic(), swap_terms(start="2027-06-17", end="2033-06-17")
    result = ok(service.calibrate(market, FREE, trade=swaption(terms, "bermudan")))
    model = quantlib.Market(market).calibrated_gsr(terms, points=256)
    expected = list(model.volatility())
    assert [step["value"] for step in result["model"]["volatility_steps"]] == pytest.approx(expected, abs=5e-6)
    assert result["rms_error"] < 1e-13


def test_a_bermudans_model_reprices_its_coterminals_on_the_smile(service):
    terms = swap_terms(fixed_rate=0.035, start="2027-06-17", end="2034-06-17")
    model = service.price(DEMO, swaption(terms, "bermudan"))["model"]
    europeans = [swaption(terms | {"start": f"{year}-06-17"}) for year in range(2027, 2034)]
    assert service.pvs(DEMO, europeans, model=model) == pytest.approx(service.pvs(DEMO, europeans), abs=1e-5)


@pytest.mark.parametrize("model", [FREE, FREE | {"calibrate_to": ["USD-SOFR/cap/*/4%"]}])
def test_a_model_fitted_to_caps_reprices_them(service, model):
    trade = cap(SOFR, 0.04, "0D", "5Y")
    assert service.pv(DEMO, trade, model=model) == pytest.approx(service.pv(DEMO, trade), abs=1e-5)


def test_strikes_far_from_the_money_still_calibrate(service):
    result = service.price(
        markets.synthetic(), swaption(swap_terms(fixed_rate=0.15, start="1W", end="3Y"), "bermudan"), ["vega"]
    )
    assert max(abs(instrument["residual"]) for instrument in result["calibration"]) < 1e-10
    assert result["pv"] == pytest.approx(0, abs=1e-3)


def steps_of(notionals):
    return [{"date": f"{year}Y", "value": value} for year, value in enumerate(notionals) if year]


def test_a_level_notional_is_its_own_representative(service):
    plain = swap_terms("GENERIC-12M", "payer", 0.025, "1Y", "8Y")
    market = market_of(service, hull_white(0.009, 0.15))
    market["snapshot"]["curves"][0]["index"] = market["snapshot"]["swaption_vols"][0]["index"] = "GENERIC-12M"
    level, stepped = service.pvs(
        market, [swaption(terms, "bermudan") for terms in (plain, plain | {"notional_steps": steps_of([1e7] * 3)})]
    )
    assert stepped == pytest.approx(level, rel=1e-8)


@pytest.mark.parametrize(
    "notionals", [[1e7 - 1e6 * n for n in range(8)], [1e7 + 1e6 * n for n in range(8)], [1e7, 1e7, 5e6, 5e6, 5e6, 0]]
)
def test_representative_swaptions_recover_the_markets_own_model(service, notionals):
    """If the market is a Hull-White model, the right price of an amortiser is that model's."""
    truth, market = hull_white(0.009, 0.1), markets.flat(0.02, "GENERIC-12M")
    nodes = [(f"{expiry}Y", f"{tenor}Y") for expiry in range(1, 9) for tenor in range(1, 17)]
    results = service.book(
        market, [swaption(swap_terms("GENERIC-12M", "payer", 0.0202, *node)) for node in nodes], model=truth
    )["trades"]
    quotes = [
        {"expiry": expiry, "tenor": tenor, "value": result["implied_vol"]}
        for (expiry, tenor), result in zip(nodes, results)
    ]
    market = markets.changed(market, swaption_vols=[{"index": "GENERIC-12M", "quotes": quotes}])
    trade = swaption(
        swap_terms("GENERIC-12M", "payer", 0.0202, "1Y", "8Y", notional_steps=steps_of(notionals)), "bermudan"
    )
    result = service.price(market, trade, model=FREE | {"mean_reversion": 0.1})
    assert result["pv"] == pytest.approx(service.pv(market, trade, model=truth), rel=3e-3)
    assert "approximation" in codes(result)


def test_a_calibration_is_reused_by_its_id(service):
    model, trade = FREE | {"calibrate_to": [f"{EURIBOR}/swaption/*x7Y"]}, swaption(swap_terms(), "bermudan")
    first, again = (ok(service.calibrate(DEMO, model)) for _ in range(2))
    assert not first["cached"] and again == first | {"cached": True} == ok(
        service.client.get(f"/v1/calibrations/{first['id']}")
    )
    earlier = {"type": "calibration", "id": first["id"]}
    assert service.price(DEMO, trade, ["delta", "vega"], model=earlier) == service.price(
        DEMO, trade, ["delta", "vega"], model=model
    )

    elsewhere = service.price(markets.synthetic(), trade, ["vega"], model=earlier)
    assert (elsewhere["vega"], elsewhere["model"], codes(elsewhere)) == ({}, first["model"], {"no_vega"})
    refused(service.request(DEMO, cap(SOFR), model=earlier), "invalid_terms")
    assert service.client.delete(f"/v1/calibrations/{first['id']}").status_code == 204
    refused(service.request(DEMO, trade, model=earlier), "unknown_calibration", 404)


def test_a_held_model_reports_its_residuals(service):
    result = ok(service.calibrate(DEMO, hull_white(calibrate_to=[f"{EURIBOR}/swaption/5Yx5Y"])))
    (instrument,) = result["instruments"]
    reference = quantlib.Market(markets.synthetic())
    terms = swap_terms(fixed_rate=instrument["strike"], start="2031-06-18", end="2036-06-18")
    price = reference.bermudan(terms, reference.gsr(0.03, [0.007]), 400, [ql.Date(16, 6, 2031)])
    expected = reference.european(terms).impliedVolatility(
        price, reference.discount, 0.007, 1e-10, 100, 1e-7, 1.0, ql.Normal
    )
    assert instrument["model_vol"] == pytest.approx(expected, abs=1e-6)
    assert result["model"] == hull_white()


@pytest.mark.parametrize(
    ("model", "code"),
    [
        (FREE, "missing_vols"),
        (FREE | {"calibrate_to": ["EUR-ESTR/swap/5Y"]}, "unknown_quote"),
        (FREE | {"calibrate_to": ["*/swaption/5Yx5Y"]}, "invalid_terms"),
        ({"type": "bachelier", "volatility": 0.01}, "unsupported_model"),
    ],
)
def test_requests_that_name_nothing_to_fit_are_refused(service, model, code):
    refused(service.calibrate(DEMO, model), code)


def test_calibrations_are_listed(service):
    made = ok(service.calibrate(DEMO, {"type": "hull_white", "calibrate_to": ["EUR-EURIBOR-6M/swaption/1Yx5Y"]}))
    listed = ok(service.client.get("/v1/calibrations", params={"limit": 1000}))["calibrations"]
    assert {name: made[name] for name in ("id", "market", "currency", "model", "rms_error")} in listed
