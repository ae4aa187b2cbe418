"""The quasi-Gaussian and market models: their limits, a published table, and their formulas against simulation."""

import datetime

import numpy as np
import pytest

from tests.support import markets
from tests.support.risk import assert_risk_matches_bumps
from tests.support.service import EURIBOR, SOFR, cap, codes, hull_white, ok, refused, swap_terms, swaption
from tests.support.trolle_schwartz import QUARTERLY, paper_swaption

FLAT, SMILES, HALF_YEARLY = markets.flat(0.04), markets.synthetic(smile=True, caps=True), "GENERIC-6M"
VARIANCE = {"vol_of_variance": 0.9, "variance_reversion": 0.45}
CHEYETTE = {"type": "quasi_gaussian", "volatility": 0.01, "skew": 0.12}
MARKET_MODEL = {"type": "libor_market", "volatility": 0.25, "skew": 0.5}
LOGNORMAL = {"type": "libor_market", "factor_count": 1, "volatility": 0.2, "skew": 1}
SIX_PERCENT = markets.flat(2 * np.log(1.03), HALF_YEARLY)


def simulation(paths=8192, **more):
    return {"type": "monte_carlo", "paths": paths, **more}


def rms(instruments):
    return np.sqrt(np.mean([one["residual"] ** 2 for one in instruments]))


def test_without_skew_or_variance_the_quasi_gaussian_model_is_hull_white(service):
    steps = [{"until": "2Y", "value": 0.009}, {"until": "30Y", "value": 0.006}]
    trades = [
        cap(strike=0.025),
        cap("EUR-ESTR", 0.022, "2026-05-04", "2Y"),
        swaption(swap_terms(start="10Y", end="20Y", fixed_rate=0.05)),
        swaption(swap_terms("EUR-ESTR", "receiver", 0.015, "18M", "7Y")),
    ]
    ours, theirs = ({"type": name, "volatility_steps": steps} for name in ("quasi_gaussian", "hull_white"))
    assert service.pvs(SMILES, trades, model=ours) == pytest.approx(service.pvs(SMILES, trades, model=theirs), abs=1e-3)
    bermudan = swaption(swap_terms(end="5Y"), "bermudan")
    result = service.price(SMILES, bermudan, model=CHEYETTE | {"skew": 0}, method=simulation(steps_per_year=2))
    exact = service.pv(SMILES, bermudan, model=hull_white(0.01))
    assert 0.995 * exact < result["lower_bound"] < exact < result["upper_bound"] < 1.005 * exact


def test_fees_spreads_and_rate_steps_are_not_folded_into_the_strike(service):
    dates, steps = {"start": "2Y", "end": "5Y"}, {"rate_steps": [{"date": "3Y", "value": 0.05}]}
    trades = [
        swaption(swap_terms(**dates), exercise={"fee": 2e5}),
        swaption(swap_terms(**dates, fixed_leg=steps)),
        swaption(swap_terms(side="receiver", **dates, float_leg={"spread": 0.01})),
    ]
    # The normal formula leaves out the model's skew, and so misses as it does for a plain swap at the same strike.
    strikes = 0.027 + 0.02 / 4.65, 0.027 + 0.023 * 0.385, 0.027 - 0.01  # by their shares of the annuity
    plain = [swaption(swap_terms(EURIBOR, t["underlying"]["side"], k, **dates)) for t, k in zip(trades, strikes)]
    normal = {"type": "analytic", "swaption_formula": "swap_rate"}
    misses = np.subtract(
        *(service.pvs(SMILES, trades + plain, model=hull_white(0.01), method=m) for m in (normal, None))
    )
    assert misses[:3] == pytest.approx(misses[3:], abs=100)
    gaussian = CHEYETTE | {"skew": 0, "vol_of_variance": 0}
    assert service.pvs(SMILES, trades, model=gaussian) == pytest.approx(
        service.pvs(SMILES, trades, model=hull_white(0.01)), rel=1e-6
    )


def test_a_lognormal_market_models_caplets_are_blacks(service):
    trade = cap(HALF_YEARLY, 0.07, end="5Y")
    exact = service.pv(SIX_PERCENT, trade, model={"type": "black", "volatility": 0.2})
    assert service.pv(SIX_PERCENT, trade, model=LOGNORMAL) == pytest.approx(exact, rel=1e-10)
    for scheme in ("predictor_corrector", "log_euler"):
        result = service.price(SIX_PERCENT, trade, model=LOGNORMAL, method=simulation(rate_scheme=scheme))
        assert result["pv"] == pytest.approx(exact, abs=4 * result["std_error"])
        assert result["std_error"] < 2e-3 * exact and result["method"]["rate_scheme"] == scheme


def test_an_overnight_rate_keeps_moving_through_its_period(service):
    """With a normal vol, a backward-looking caplet has a third of its period's variance more than a term one."""
    market, trade = markets.flat(0.04, SOFR), cap(SOFR, 0.04, "3M", "3M")
    model = LOGNORMAL | {"volatility": 0.25, "skew": 0}
    vol = 0.25 * 2 * -np.expm1(-0.02) * np.exp(0.01) * 360 / 365  # from the six-month rate's to the three-month rate's
    exact = service.pv(market, trade, model={"type": "bachelier", "volatility": vol})
    for method in (None, simulation()):
        assert service.pv(market, trade, model=model, method=method) == pytest.approx(exact, rel=6e-3)


# Andersen (2000), Table 1: the Bermudan payer, the Bermudan receiver and the first European, in bp with their errors.
@pytest.mark.parametrize(
    ("first", "end", "vol", "table"),
    [
        (1, 4, 0.2, ((157.7, 0.5), (156.6, 0.3), (121.9, 0.5))),
        pytest.param(5, 10, 0.15, ((282.7, 0.9), (279.5, 0.6), (252.3, 1.0)), marks=pytest.mark.full),
    ],
)
def test_andersens_bermudans(service, first, end, vol, table):
    terms = [swap_terms(HALF_YEARLY, side, 0.06, f"{first}Y", f"{end - first}Y", 1e4) for side in ("payer", "receiver")]
    trades = [swaption(terms[0], "bermudan"), swaption(terms[1], "bermudan"), swaption(terms[0])]
    results = service.book(SIX_PERCENT, trades, model=LOGNORMAL | {"volatility": vol}, method=simulation(32768))[
        "trades"
    ]
    for result, (value, error) in zip(results, table):
        assert result["pv"] == pytest.approx(value, abs=2 * np.hypot(error, result["std_error"]))
    assert all(result["upper_bound"] < 1.01 * result["lower_bound"] for result in results[:2])


@pytest.mark.parametrize(
    "model",
    [
        CHEYETTE | VARIANCE,
        MARKET_MODEL,
        *(
            pytest.param(m, marks=pytest.mark.full)
            for m in (CHEYETTE, MARKET_MODEL | VARIANCE, MARKET_MODEL | {"skew": 1})
        ),
    ],
    ids=str,
)
def test_the_swaption_formula_is_within_a_basis_point_of_simulation(service, model):
    nodes = [(*node, offset) for node in ((5, 5), (10, 10)) for offset in (-0.02, 0, 0.02)]
    trades = [paper_swaption(lambda time: np.exp(-0.04 * time), *node) for node in nodes]
    simulated = service.pvs(FLAT, trades, model=model, method=simulation(65536))
    results = service.book(FLAT, trades, model=model)["trades"]
    vols = [service.implied_vol(FLAT, trade, pv) for trade, pv in zip(trades, simulated)]
    assert [result["implied_vol"] for result in results] == pytest.approx(vols, abs=1e-4)
    assert all("approximation" in codes(result) for result in results)


@pytest.mark.parametrize(
    ("name", "index", "rate"), [("usd-full-2024-03-19", SOFR, 0.04), ("eur-smile-2016-02-29", EURIBOR, 0.005)]
)
@pytest.mark.full
def test_default_fits_to_the_real_markets(service, name, index, rate):
    market, bermudan = markets.real(name), swaption(swap_terms(index, fixed_rate=rate, end="9Y"), "bermudan")
    strip = ok(service.calibrate(market, {"type": "quasi_gaussian"}, trade=bermudan))
    assert len(strip["instruments"]) == 45 and max(abs(one["residual"]) for one in strip["instruments"]) < 2e-4
    grid = ok(service.calibrate(market, {"type": "libor_market"}))
    at_the_money = [one for one in grid["instruments"] if not one["id"].endswith("bp")]
    assert len(at_the_money) == (150 if index == SOFR else 18) and rms(at_the_money) < 1e-4
    for fit in (strip, grid):
        result = service.price(market, bermudan, model=fit["model"], method=simulation(4096, dual_bound=False))
        assert result["pv"] == pytest.approx(service.pv(market, bermudan), rel=0.08) and "not_converged" not in codes(
            fit
        )


def test_a_second_strip_finds_the_mean_reversion(service):
    nodes = [(expiry, tenor) for expiry in (1, 2, 3, 4) for tenor in (1, 2, 3, 4)]
    trades = [paper_swaption(lambda time: np.exp(-0.04 * time), *node) for node in nodes]
    quotes = [
        {"expiry": f"{expiry}Y", "tenor": f"{tenor}Y", "value": result["implied_vol"]}
        for (expiry, tenor), result in zip(nodes, service.book(FLAT, trades, model=hull_white(0.01, 0.12))["trades"])
    ]
    market = markets.changed(FLAT, swaption_vols=[{"index": QUARTERLY, "unit": "normal", "quotes": quotes}])
    bermudan = swaption(
        swap_terms(QUARTERLY, end="4Y", fixed_rate=0.04), "bermudan", {"dates": ["1Y", "2Y", "3Y", "4Y"]}
    )
    model = {"type": "quasi_gaussian", "skew": 0, "vol_of_variance": 0, "calibrate": ["mean_reversion"]}
    assert ok(service.calibrate(market, model, trade=bermudan))["model"]["mean_reversion"] == pytest.approx(
        0.12, abs=2e-3
    )


@pytest.mark.parametrize(
    "model",
    [
        {"type": "quasi_gaussian"},
        {
            "type": "libor_market",
            "calibrate": ["correlation_decay"],
            "calibrate_to": ["*/swaption/2Yx2Y*", "*/swaption/1Yx5Y*", "*/cap/2Y/*"],
        },
    ],
    ids=lambda model: model["type"],
)
@pytest.mark.full
def test_risk_through_a_fit_to_smiles(service, model):
    trades = [swaption(swap_terms(start="2Y", end="3Y", fixed_rate=0.03))]
    assert_risk_matches_bumps(service, SMILES, trades, 1, model=model)


def test_a_correlation_from_a_history(service):
    """Par yields of 2 and 10 years, made from two forward rates whose moves have a correlation of 0.6."""
    moves = np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], 2000) * 1e-4
    early, late = (0.03 + moves.cumsum(0)).T
    times = np.arange(0.5, 10.1, 0.5)
    bonds = np.exp(-early[:, None] * times.clip(max=2) - late[:, None] * (times - 2).clip(0))
    series = [
        {"tenor": f"{n // 2}Y", "values": (2 * (1 - bonds[:, n - 1]) / bonds[:, :n].sum(1)).tolist()} for n in (4, 20)
    ]
    history = {
        "dates": [str(datetime.date(2015, 1, 1) + datetime.timedelta(day)) for day in range(2000)],
        "series": series,
    }
    trade, model = swaption(swap_terms(QUARTERLY, fixed_rate=0.04, end="5Y")), MARKET_MODEL | {"factor_count": 2}
    result = service.price(FLAT, trade, model=model | {"history": history})
    assert result["model"]["correlation"][0][1] == pytest.approx(np.corrcoef(moves.T)[0, 1], abs=0.01)
    assert service.pv(FLAT, trade, model=result["model"]) == pytest.approx(result["pv"], rel=1e-12)
    assert result["pv"] < 0.98 * service.pv(FLAT, trade, model=model | {"factor_count": 1})


def test_a_trade_beyond_the_fitted_quotes_is_flagged(service):
    model = {"type": "libor_market", "skew": 1, "calibrate": ["volatility"], "calibrate_to": ["*/swaption/1Yx5Y"]}
    near, far = service.book(SMILES, [swaption(swap_terms(start=start)) for start in ("1Y", "5Y")], model=model)[
        "trades"
    ]
    assert "model_extrapolated" in codes(far) - codes(near)


@pytest.mark.parametrize(
    ("model", "code"),
    [
        (LOGNORMAL, "below_shift"),
        (LOGNORMAL | {"shift": 0.02, "period": "3M"}, "limit_exceeded"),
        (LOGNORMAL | {"correlation": [[1]], "long_correlation": 0.5}, "invalid_terms"),
        (LOGNORMAL | {"correlation": [[1, 2], [2, 1]], "correlation_years": [0, 5]}, "invalid_terms"),
        (
            {"type": "libor_market", "volatility_grid": {"until": ["1Y"], "years_ahead": [0], "values": [[9]]}},
            "invalid_terms",
        ),
    ],
)
def test_refusals(service, model, code):
    trade = swaption(swap_terms(QUARTERLY, start="40Y", end="30Y"))
    refused(service.request(markets.flat(-0.005), trade, model=model), code)
