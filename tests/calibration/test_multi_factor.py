import numpy as np
import pytest

from tests.models.cases import G2, G3, INDEX, NODES, european, free, gaussian, market_of
from tests.support import markets
from tests.support.risk import assert_risk_matches_bumps
from tests.support.service import DEMO, SOFR, cap, codes, ok, swap_terms, swaption

BENCHMARKS = {
    "type": "gaussian",
    "factors": [{"mean_reversion": 0.03}, {"mean_reversion": 0.5}],
    "benchmark_tenors": ["1Y", "10Y"],
}
TRADES = [european("2Y", "6Y", 0.035), cap(INDEX, 0.03, "1Y", "6Y", notional=1)]


def column(model, name):
    return [factor[name] for factor in model["factors"]]


def rough_market(service):
    """One that no model fits exactly."""
    market = market_of(service, G2)
    for place, quote in enumerate(market["snapshot"]["swaption_vols"][0]["quotes"]):
        quote["value"] += 1e-4 * np.sin(2.0 * place)
    return market


def test_two_free_factors_are_recovered_but_for_the_pull_of_the_start(service):
    result = ok(service.calibrate(market_of(service, G2), free(2)))
    fitted = result["model"]
    assert column(fitted, "mean_reversion") == pytest.approx([0.03, 0.5], rel=0.02)
    assert column(fitted, "volatility") == pytest.approx([0.008, 0.01], rel=0.02)
    assert fitted["correlation"][0][1] == pytest.approx(-0.7, rel=0.02)
    assert result["rms_error"] < 5e-6 and not codes(result)


def test_three_correlations_are_fitted_as_a_valid_matrix(service):
    start = G3 | {"correlation": [[1, -0.5, 0.3], [-0.5, 1, -0.5], [0.3, -0.5, 1]], "calibrate": ["correlation"]}
    market = market_of(service, G3)
    fitted = ok(service.calibrate(market, start))["model"]
    assert np.array(fitted["correlation"]) == pytest.approx(np.array(G3["correlation"]), abs=1e-3)
    assert fitted["factors"] == G3["factors"]
    assert service.pvs(market, TRADES, model=fitted) == pytest.approx(service.pvs(market, TRADES, model=start), 1e-12)


def test_given_factors_stay_independent_and_bounds_hold(service):
    market, model = market_of(service, G2), gaussian([0.03, 0.5], [0.008, 0.01])
    assert ok(service.calibrate(market, model | {"calibrate": ["volatility"]}))["model"]["correlation"][0][1] == 0
    result = ok(service.calibrate(market, model | {"calibrate": ["correlation"], "bounds": {"correlation": [-0.5, 0]}}))
    assert result["model"]["correlation"][0][1] == -0.5 and "parameter_at_bound" in codes(result)


def test_two_benchmark_rates_fit_two_strips_and_can_be_sent_again(service):
    market = rough_market(service)
    model = BENCHMARKS | {"correlation": [[1, 0.7], [0.7, 1]], "calibrate_to": ["*x1Y", "*x10Y"]}
    result = ok(service.calibrate(market, model))
    assert len(result["instruments"]) == 6 and result["rms_error"] < 5e-6
    assert [len(steps) for steps in column(result["model"], "volatility_steps")] == [3, 3]
    again = service.pvs(market, TRADES, model=result["model"])
    assert again == pytest.approx(service.pvs(market, TRADES, model=model), rel=1e-12)


def test_the_basket_is_the_surface_unless_only_vols_are_fitted(service):
    market, trade = market_of(service, G2), swaption(swap_terms(INDEX, start="1Y", end="4Y"), "bermudan")
    shaped, held = (
        ok(service.calibrate(market, m, trade=trade))["instruments"]
        for m in (free(2), G2 | {"calibrate": ["volatility"]})
    )
    assert (len(shaped), len(held)) == (len(NODES), 8)


def test_caps_serve_where_there_are_no_swaptions(service):
    market = markets.changed(markets.synthetic("USD", caps=True), swaption_vols=[])
    result = service.price(market, cap(SOFR, 0.04), model=free(1))
    assert {one["id"].split("/")[1] for one in result["calibration"]} == {"cap"}


def test_steps_fitted_to_caps_reprice_them(service):
    model = G2 | {"calibrate": ["volatility_steps"], "calibrate_to": ["USD-SOFR/cap/*/4%"]}
    trade = cap(SOFR, 0.04, "0D", "5Y")
    assert service.pv(DEMO, trade, model=model) == pytest.approx(service.pv(DEMO, trade), rel=1e-3)


def test_annealing_leaves_a_local_minimum_and_repeats_with_its_seed(service):
    market = market_of(service, gaussian([0.05, 1.5], [0.01, 0.012], -0.9))
    stuck = gaussian([0.05, 0.06], [0.005, 0.005], 0.5, calibrate=["mean_reversion", "volatility", "correlation"])
    stuck["bounds"] = {"volatility": [1e-5, 0.05]}
    plain, first, second = (
        ok(service.calibrate(market, stuck | more))
        for more in ({}, {"annealing": {"seed": 1}}, {"annealing": {"seed": 1}, "calibrate_to": ["*"]})
    )
    assert first["rms_error"] < plain["rms_error"] / 2
    assert not second["cached"] and second["model"] == first["model"]


@pytest.mark.parametrize("model", [free(2), BENCHMARKS, pytest.param(free(3), marks=pytest.mark.full)])
@pytest.mark.full
def test_risk_through_the_fit_equals_bumps(service, model):
    assert_risk_matches_bumps(service, rough_market(service), TRADES, most=2, size=0.01, model=model)


def test_a_held_parameter_moves_with_the_others_fitted_again(service):
    market = rough_market(service)

    def model(rho):
        return free(2, correlation=[[1, rho], [rho, 1]])

    risk = service.price(market, TRADES[0], ["model_risk"], model=model(-0.6))["model_risk"]["correlation/0/1"]
    up, down = (service.pv(market, TRADES[0], model=model(-0.6 + shift)) for shift in (1e-4, -1e-4))
    assert risk == pytest.approx((up - down) / 2, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "model", "error"),
    [
        ("eur-atm-2016-02-29", free(2), 5.1),
        ("eur-atm-2016-02-29", BENCHMARKS, 1),
        pytest.param("eur-atm-2016-02-29", free(4), 3, marks=pytest.mark.full),
        pytest.param("usd-atm-2024-03-19", free(2), 6.3, marks=pytest.mark.full),
        pytest.param("usd-atm-2024-03-19", BENCHMARKS, 3, marks=pytest.mark.full),
    ],
)
def test_real_markets_are_fitted_with_sane_vega(service, name, model, error):
    market = markets.real(name)
    trade = swaption(swap_terms(market["snapshot"]["swaption_vols"][0]["index"], "payer", 0.02, "5Y", "5Y"))
    result = service.price(market, trade, ["vega"], model=model)
    assert np.sqrt(np.mean([one["residual"] ** 2 for one in result["calibration"]])) < error * 1e-4
    assert "not_converged" not in codes(result)
    vegas, own = np.array(list(result["vega"].values())), sum(service.price(market, trade, ["vega"])["vega"].values())
    assert vegas.sum() == pytest.approx(own, rel=0.2) and np.abs(vegas).sum() < 3 * own


def test_a_vol_of_zero_is_held_like_any_other(service):
    model = gaussian([0.1, 0.5], [0.008, 0], 0, calibrate=["mean_reversion"])
    assert column(ok(service.calibrate(market_of(service, G2), model))["model"], "volatility") == [0.008, 0]
