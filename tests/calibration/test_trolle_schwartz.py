"""Trolle-Schwartz fitted to smiles, and its risk through that fit."""

import numpy as np
import pytest

from tests.support import markets
from tests.support.risk import assert_risk_matches_bumps
from tests.support.service import SOFR, cap, codes, ok, swap_terms, swaption
from tests.support.trolle_schwartz import QUARTERLY, months, paper_swaption

TRUTH = {
    "kappa": 0.6,
    "theta": 1,
    "sigma": 0.8,
    "alpha0": 0.006,
    "alpha1": 0.004,
    "gamma": 0.25,
    "rho": -0.3,
    "v0": 1.3,
}
FREE = {"type": "trolle_schwartz"}


def feller(factor):
    return 2 * factor["kappa"] * factor["theta"] / factor["sigma"] ** 2


def own_market(service, **changes):
    """Swaption smiles and caps, as the model prices them."""
    flat, model = markets.flat(0.04), FREE | {"factors": [TRUTH | changes]}
    nodes = [(expiry, tenor, offset) for expiry in (1, 5) for tenor in (1, 5, 10) for offset in (-0.01, 0, 0.01)]
    trades = [paper_swaption(lambda time: np.exp(-0.04 * time), *node) for node in nodes]
    swaptions = [
        {"expiry": months(expiry), "tenor": months(tenor), "strike_offset": offset, "value": result["implied_vol"]}
        for (expiry, tenor, offset), result in zip(nodes, service.book(flat, trades, model=model)["trades"])
    ]
    caps = []
    for years, strike in ((2, 0.03), (2, 0.05), (4, 0.03), (4, 0.05)):
        trade = cap(QUARTERLY, strike, "3M", months(years - 0.25))
        vol = service.implied_vol(flat, trade, service.pv(flat, trade, model=model))
        caps.append({"tenor": months(years), "strike": strike, "value": vol})
    sections = {"swaption_vols": swaptions, "cap_vols": caps}
    return markets.changed(
        flat, **{name: [{"index": QUARTERLY, "unit": "normal", "quotes": q}] for name, q in sections.items()}
    )


@pytest.mark.full
def test_its_own_smiles_give_it_back_and_risk_matches_bumps(service):
    market, model = own_market(service), FREE | {"calibrate_to": ["*/swaption/*", "*/cap/*"]}
    fit = ok(service.calibrate(market, model))
    found = fit["model"]["factors"][0]
    assert found | {"kappa": TRUTH["kappa"]} == pytest.approx(TRUTH, rel=0.06) and fit["rms_error"] < 1e-5
    # Only the wings tell kappa, and they weigh least, so the penalty draws it furthest toward its start.
    assert found["kappa"] == pytest.approx(TRUTH["kappa"], rel=0.1)
    trades = [swaption(swap_terms(QUARTERLY, fixed_rate=0.05, start="3Y", end="4Y")), cap(QUARTERLY, 0.035, end="3Y")]
    results = assert_risk_matches_bumps(service, market, trades, 1, model=model)
    assert all({"cap", "swaption"} == {quote.split("/")[1] for quote in result["vega"]} for result in results)


@pytest.mark.full
def test_the_feller_condition_is_kept_unless_waived(service):
    market = own_market(service, sigma=1.6)
    kept, waived = (ok(service.calibrate(market, FREE | {"keep_feller": keep})) for keep in (True, False))
    assert 1 <= feller(kept["model"]["factors"][0]) < 1.1 and feller(waived["model"]["factors"][0]) < 0.6
    assert waived["rms_error"] < kept["rms_error"] / 3


def test_quotes_at_the_money_alone_give_a_regular_fit(service):
    result = service.price(markets.synthetic(), swaption(swap_terms(start="2Y", end="5Y")), ["vega"], model=FREE)
    quoted = service.price(markets.synthetic(), swaption(swap_terms(start="2Y", end="5Y")), ["vega"])
    assert "not_converged" not in codes(result)
    assert sum(result["vega"].values()) == pytest.approx(sum(quoted["vega"].values()), rel=0.05)


@pytest.mark.full
@pytest.mark.parametrize("every_strike", [False, True])
def test_three_factors_on_the_usd_smiles(service, every_strike):
    years, model = (1, 2, 5, 10), FREE | {"factors": [{}] * 3}
    if every_strike:
        model["calibrate_to"] = [f"*/swaption/{expiry}Yx{tenor}Y*" for expiry in years for tenor in years]
    fit = ok(service.calibrate(markets.real("usd-full-2024-03-19"), model))
    at_the_money = [one["residual"] for one in fit["instruments"] if not one["id"].endswith("bp")]
    assert len(at_the_money) == 16 and np.sqrt(np.mean(np.square(at_the_money))) < 3e-4
    assert "not_converged" not in codes(fit) and min(map(feller, fit["model"]["factors"])) >= 1


@pytest.mark.full
def test_simulated_risk_at_the_parameters_of_the_real_market(service):
    market, method = markets.real("usd-full-2024-03-19"), {"type": "monte_carlo", "paths": 16384}
    trades = [swaption(swap_terms(SOFR, fixed_rate=0.04, start="5Y", end="5Y"))]
    model = FREE | {"factors": [{}] * 2}
    (simulated,) = assert_risk_matches_bumps(
        service, market, trades, 1, size=0.01, tolerance=5e-3, model=model, method=method
    )
    assert "noisy_risk" not in codes(simulated)
    # Bumps on the same paths would share any noise, so it is also held against the Fourier price's risk.
    held = ok(service.calibrate(market, FREE | {"factors": [{}] * 3}))["model"]
    noisy, exact = (service.price(market, trades, ["model_risk"], model=held, method=way) for way in (method, None))
    risks = exact["model_risk"]
    largest = [max(abs(risks[name]) for name in risks if ("alpha" in name) == is_vol) for is_vol in (False, True)]
    for name, risk in risks.items():
        error = noisy["model_risk_std_error"][name]
        assert noisy["model_risk"][name] == pytest.approx(risk, abs=4 * error, rel=0.02), name
        assert error < 0.05 * largest["alpha" in name], name
