"""One suite for every registered term-structure model. A new model adds its cases to CASES."""

import random

import pytest

from ratesmith.models import MODELS
from ratesmith.schema import type_of
from tests.support import markets
from tests.support.risk import assert_risk_matches_bumps
from tests.support.service import EURIBOR, cap, swap, swap_terms, swaption
from tests.support.trolle_schwartz import paper_model

STEPS = [{"until": "2Y", "value": 0.009}, {"until": "30Y", "value": 0.006}]
FOUR = [{"mean_reversion": kappa, "volatility": 0.005} for kappa in (0.0, 0.1, 0.5, 2.0)]
CORRELATION = [[1, -0.4, 0.2, 0], [-0.4, 1, -0.3, 0.1], [0.2, -0.3, 1, -0.2], [0, 0.1, -0.2, 1]]

# For each type: models with every parameter given, and then one to calibrate.
CASES = {
    "hull_white": ([{"mean_reversion": -0.01, "volatility_steps": STEPS}], {}),
    "gaussian": (
        [
            {"factors": [{"mean_reversion": 0, "volatility": 0.007}]},
            {
                "factors": [FOUR[0], {"mean_reversion": 0.5, "volatility_steps": STEPS}],
                "correlation": [[1, -0.7], [-0.7, 1]],
            },
            {"factors": FOUR, "correlation": CORRELATION},
        ],
        {"factors": [{"mean_reversion": 0.02}, {"mean_reversion": 0.6}], "correlation": [[1, -0.6], [-0.6, 1]]},
    ),
    "vasicek": ([{"initial_rate": 0.02, "long_term_rate": 0.035, "mean_reversion": 0.2, "volatility": 0.01}], {}),
    "trolle_schwartz": (
        [{"factors": paper_model(1)["factors"]}],
        {"factors": [{"kappa": 0.5, "sigma": 0.8, "gamma": 0.2, "rho": 0.3}]},
    ),
    "quasi_gaussian": ([{"volatility_steps": STEPS, "skew": 0.05, "vol_of_variance": 0.7}], {"vol_of_variance": 0.6}),
    "libor_market": (
        [{"factor_count": 2, "volatility": 0.15, "skew": 0.5, "shift": 0.02, "vol_of_variance": 0.7}],
        {"factor_count": 2, "calibrate": ["volatility"], "skew": 0.5},
    ),
    "cir": ([{"volatility": 0.04}], {}),
    "black_karasinski": ([{"volatility": 0.2, "shift": 0.01}], {}),
}
GIVEN = [
    pytest.param({"type": name, **model}, id=f"{name}-{n}")
    for name, (given, _) in CASES.items()
    for n, model in enumerate(given)
]
MARKET = markets.synthetic()
BOND = {"type": "zero_coupon_bond", "currency": "EUR", "notional": 1e7, "end": "12Y"}


def bump_size(name):
    """In basis points. The quasi-Gaussian fit stops within 0.01 of a digital's price, which would swamp the smaller."""
    return 1e-2 if name == "quasi_gaussian" else 1e-3


def simulation(**more):
    return {"type": "monte_carlo", "paths": 8192, **more}


def assert_agree(simulated, exact, relative):
    """Within the stated errors, which must themselves be small enough for that to mean something."""
    for result, value in zip(simulated, exact, strict=True):
        assert result["pv"] == pytest.approx(value, abs=4 * result["std_error"] + 1e-6)
        assert result["std_error"] < relative * abs(value)


def test_every_registered_model_has_cases():
    assert CASES.keys() == {type_of(model) for model in MODELS if model.family != "smile"}


@pytest.mark.parametrize("numeraire", ["spot", pytest.param("terminal", marks=pytest.mark.full)])
@pytest.mark.parametrize("model", GIVEN)
def test_bonds_are_martingales(service, model, numeraire):
    # A call with no strike to speak of is the bond, seen at the expiry.
    calls = [
        {"type": "bond_option", "option_type": "call", "expiry": expiry, "strike": 1e-15, "underlying": BOND}
        for expiry in ("1Y", "6Y", "11Y")
    ]
    trades = [BOND, *calls, BOND | {"end": "3Y"}, BOND | {"end": "20Y"}]
    exact = service.pvs(MARKET, [BOND] * 4 + trades[4:], model=model)
    assert_agree(
        service.book(MARKET, trades, model=model, method=simulation(numeraire=numeraire))["trades"], exact, 1e-3
    )


@pytest.mark.parametrize("model", GIVEN)
def test_parity(service, model):
    payer, receiver = (swaption(swap_terms(side=side, start="3Y")) for side in ("payer", "receiver"))
    barriers = [
        cap(type="barrier_cap", barrier={"direction": "up", "knock": knock, "level": 0.04, "count": 9})
        for knock in ("in", "out")
    ]
    short = {"position": "short"}
    for trades, equivalent in (
        ([payer, receiver | short], swap(start="3Y", fixed_rate=0.027)),
        (
            [cap(strike=0.01), cap(strike=0.01, type="floor") | short],
            swap(fixed_rate=0.01, start="6M", end="5Y", frequency="6M", day_count="ACT/360"),
        ),
    ):
        total = service.book(MARKET, trades, model=model, method=simulation())["totals"]["EUR"]
        assert total["pv"] == pytest.approx(service.pv(MARKET, equivalent, model=model), abs=4 * total["std_error"])
        assert total["std_error"] < 1000
    knock_in, knock_out, plain = service.pvs(MARKET, [*barriers, cap()], model=model, method=simulation())
    assert knock_in + knock_out == pytest.approx(plain, rel=1e-12) and 0 < knock_out < plain


@pytest.mark.parametrize("numeraire", ["spot", pytest.param("terminal", marks=pytest.mark.full)])
@pytest.mark.parametrize("model", GIVEN)
def test_simulation_agrees_with_the_closed_forms(service, model, numeraire):
    trades = [
        swaption(swap_terms(start="5Y", fixed_rate=0.03)),
        swaption(swap_terms("EUR-ESTR", "receiver", 0.025, "18M", "7Y")),
        cap(strike=0.025, start="2026-03-02"),
        cap("EUR-ESTR", 0.022, "2026-05-04", "2Y"),
        cap(strike=0.025, type="digital_cap", payout=0.01),
        {"type": "bond_option", "option_type": "put", "expiry": "4Y", "strike": 0.82, "underlying": BOND},
    ]
    simulated = service.book(MARKET, trades, model=model, method=simulation(numeraire=numeraire))["trades"]
    exact = service.pvs(MARKET, trades, model=model)
    if model["type"] == "black_karasinski":
        # Its overnight caplet is no closed form: it warns that it is priced like a term rate. Where the forward steps
        # within a period, a lognormal rate's vol steps too, and the cap comes out 0.17% low.
        overnight, approximate = simulated.pop(3), exact.pop(3)
        assert overnight["pv"] == pytest.approx(approximate, abs=4 * overnight["std_error"] + 0.002 * approximate)
    assert_agree(simulated, exact, 0.01)


@pytest.mark.parametrize("name", CASES)
def test_a_small_simulations_risk_agrees_with_bumps(service, name):
    """Through the fit, for one random move of all the curves' quotes and one of the vols."""
    model = {
        "type": name,
        "calibrate_to": ["*/swaption/1Yx2Y", "*/swaption/1Yx5Y", "*/swaption/3Yx2Y"],
        **CASES[name][1],
    }
    trades = [swaption(swap_terms(end="2Y")), cap(strike=0.025, end="1Y", type="digital_cap", payout=0.01)]
    choices = {"model": model, "method": simulation(paths=4096, smoothing="sigmoid")}
    results, draw = service.book(MARKET, trades, ["delta", "vega"], **choices)["trades"], random.Random(0)
    step = bump_size(name)
    for measure in ("delta", "vega"):
        quotes = [
            key for key, (quote, _) in markets.quotes_by_id(MARKET).items() if ("type" in quote) == (measure == "delta")
        ]
        move = {quote: draw.uniform(-step, step) for quote in quotes}
        up, down = (
            service.pvs(markets.bumped(MARKET, {quote: sign * size for quote, size in move.items()}), trades, **choices)
            for sign in (1, -1)
        )
        for result, high, low in zip(results, up, down, strict=True):
            predicted = sum(risk * move[quote] for quote, risk in result[measure].items())
            largest = max(map(abs, result[measure].values()))
            assert predicted == pytest.approx((high - low) / 2, abs=1e-3 * largest * step), measure


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.full] * (name != "hull_white")) for name in CASES]
)
def test_pathwise_risk_agrees_with_bumps_on_the_same_paths(service, name):
    model = {
        "type": name,
        "calibrate_to": ["*/swaption/1Yx2Y", "*/swaption/1Yx5Y", "*/swaption/3Yx2Y"],
        **CASES[name][1],
    }
    barrier = {"direction": "up", "knock": "out", "level": 0.04, "rebate": 1e4}
    trades = [
        swaption(swap_terms(end="4Y"), settlement="cash"),
        cap(strike=0.025, end="2Y", type="digital_cap", payout=0.01),
        cap("EUR-ESTR", 0.02, end="6M"),
        cap(strike=0.02, end="1Y", type="barrier_cap", barrier=barrier | {"count": 4}),
        {
            "type": "barrier_swaption",
            "underlying": swap_terms(start="3M", end="2Y", fixed_rate=0.02),
            "barrier": barrier | {"level": 0.03, "monitoring": "continuous"},
        },
    ]
    method = simulation(paths=4096, smoothing="sigmoid")
    results = assert_risk_matches_bumps(service, MARKET, trades, 1, size=bump_size(name), model=model, method=method)
    assert all(any(EURIBOR in quote for quote in result["vega"]) for result in results)
