import copy

import pytest
import QuantLib as ql

from tests.engines.test_options import named_market
from tests.market.test_curves import circular_market
from tests.support import markets, quantlib
from tests.support.risk import assert_risk_matches_bumps
from tests.support.service import DEMO, EURIBOR, SOFR, cap, hull_white, ok, refused, swap, swap_terms, swaption

FREE = {"type": "hull_white"}
BOND = {"type": "fixed_bond", "currency": "EUR", "notional": 1e7, "fixed_rate": 0.03, "end": "8Y"}
AMORTISING = [{"date": f"{year}Y", "value": 1e7 - 1.3e6 * year} for year in range(1, 6)]


def eur_book():
    terms = swap_terms(fixed_rate=0.033, start="14M", end="6Y")
    return [
        swap(start="2026-02-10", end="12Y"),
        swap("EUR-ESTR", start="2026-02-10", end="3Y", float_leg={"lookback": 3, "lockout": 2}),
        {"type": "fra", "index": EURIBOR, "side": "payer", "notional": 1e7, "fixed_rate": 0.02, "start": "9M"},
        BOND,
        swaption(terms),
        swaption(terms, settlement="cash"),
        swaption(terms, "bermudan", {"fee": 1e4}),
        swaption(terms | {"notional_steps": AMORTISING}, "bermudan"),
        cap(strike=0.025),
        cap(strike=0.025, type="digital_floor", payout=0.01),
        cap(strike=0.025, end="3Y", model=FREE),
    ]


@pytest.mark.parametrize("most", [10, pytest.param(None, marks=pytest.mark.full)])
def test_every_product_through_sabr_and_stripping(service, most):
    assert_risk_matches_bumps(service, markets.synthetic(smile=True, caps=True), eur_book(), most)


@pytest.mark.parametrize(
    ("name", "most"),
    [
        ("eur-atm-2016-02-29", None),
        ("usd-full-2024-03-19", 4),
        ("eur-smile-2016-02-29", 4),
        pytest.param("usd-atm-2024-03-19", None, marks=pytest.mark.full),
    ],
)
def test_real_markets(service, name, most):
    index, strike = (SOFR, 0.045) if name.startswith("usd") else (EURIBOR, 0.008)
    terms = swap_terms(index, "payer", strike, "13M", "9Y")
    trades = [{"type": "swap", **terms}, swaption(terms), swaption(terms, "bermudan")]
    assert_risk_matches_bumps(
        service, markets.real(name), trades + [cap(SOFR, 0.0425, "1Y", "5Y")] * ("full" in name), most
    )


@pytest.mark.parametrize("smile", ["sabr", "linear"])
def test_lognormal_smiles(service, smile):
    market = markets.synthetic(smile=True, caps=True)
    for section in (*market["snapshot"]["swaption_vols"], *market["snapshot"]["cap_vols"]):
        section |= {
            "unit": "lognormal",
            "shift": 0.03,
            "quotes": [{**q, "value": 17 * q["value"]} for q in section["quotes"]],
        }
    market["snapshot"]["swaption_vols"][0]["smile"] = {"type": smile}
    terms = swap_terms(fixed_rate=0.034, start="14M", end="4Y")
    assert_risk_matches_bumps(
        service, market, [swaption(terms), swaption(terms, "bermudan"), cap(strike=0.025)], 4, size=0.005
    )


@pytest.mark.parametrize(
    "model",
    [
        FREE | {"calibrate": ["mean_reversion"]},
        FREE
        | {
            "calibrate": ["mean_reversion", "volatility"],
            "calibrate_to": ["*/swaption/1Yx*", "*/swaption/5Yx*", "*/cap/5Y/*"],
        },
        FREE | {"calibrate": ["mean_reversion"], "calibrate_to": ["*/swaption/2Yx*", "*/swaption/5Yx*"]},
    ],
)
def test_risk_through_least_squares_fits(service, model):
    trades = [swaption(swap_terms(end="5Y"), "bermudan")]
    if "calibrate_to" in model:
        trades.append(
            {"type": "bond_option", "option_type": "put", "expiry": "30M", "strike": 1.03, "underlying": BOND}
        )
    assert_risk_matches_bumps(service, markets.synthetic(caps=True), trades, 3, model=model)


@pytest.mark.parametrize(
    "interpolation",
    [
        "linear_zero",
        "natural_cubic_zero",
        "linear_forward",
        "monotone_convex",
        "meeting_steps",
        pytest.param("nelson_siegel", marks=pytest.mark.full),
        pytest.param("svensson", marks=pytest.mark.full),
    ],
)
def test_every_interpolation(service, interpolation):
    market = markets.changed(markets.synthetic(), swaption_vols=[])
    for curve in market["snapshot"]["curves"]:
        curve["interpolation"] = interpolation
        curve["quotes"] = [
            {**quote, "value": quote["value"] + 1e-4 * (place % 3)} for place, quote in enumerate(curve["quotes"][:14])
        ]
        if interpolation == "meeting_steps":
            curve["meeting_dates"] = ["2026-07-29", "2026-09-23", "2027-01-27", "2027-07-28"]
    assert_risk_matches_bumps(
        service, market, [swap(start="4M", end="80M"), swap("EUR-ESTR", start="0D", end="17Y")], 3, size=0.01
    )


def test_futures_basis_swaps_and_discount_factors(service):
    market = markets.changed(circular_market(), swaption_vols=[])
    quotes = [
        {"type": "future", "start": "2026-09-16", "value": 97.8},
        {"type": "future", "start": "6M", "value": 97.7},
        {"type": "discount_factor", "date": "2028-06-14", "value": 0.955},
        {"type": "zero_rate", "tenor": "5Y", "value": 0.025},
    ]
    market["snapshot"]["curves"].append(
        {"index": "EUR-EURIBOR-3M", "futures_convexity": {"volatility": 0.01}, "quotes": quotes}
    )
    future = {"type": "future", "index": "EUR-EURIBOR-3M", "notional": 1e6, "start": "2026-09-16", "price": 97.8}
    trades = [swap("EUR-EURIBOR-3M", start="1M", end="4Y"), swap(end="15Y"), future]
    results = assert_risk_matches_bumps(
        service, market, trades, times={"EUR-EURIBOR-3M/discount_factor/2028-06-14": 2.0}
    )
    assert results[2]["delta"] == pytest.approx({"EUR-EURIBOR-3M/future/2026-09-16": -25})


def test_a_par_swap_has_delta_to_its_own_quote_alone(service):
    market = named_market("USD")
    quote = markets.quotes_by_id(market)[f"{SOFR}/swap/7Y"][0]
    result = service.price(market, swap(SOFR, "payer", quote["value"], "0D", "7Y"), ["delta"])
    assert result["delta"] == pytest.approx({f"{SOFR}/swap/7Y": result["annuity"] * 1e3})


@pytest.mark.parametrize(
    ("trade", "model", "units"),
    [
        (swaption(swap_terms(), "bermudan"), hull_white(), {"mean_reversion": 1e-4, "volatility": 1e-4}),
        (swaption(swap_terms(), "bermudan"), FREE | {"mean_reversion": 0.03}, {"mean_reversion": 1e-4}),
        (
            cap(),
            FREE | {"mean_reversion": 0.03, "calibrate_to": [f"{EURIBOR}/swaption/3Yx*"]},
            {"mean_reversion": 1e-4},
        ),
        (cap(), {"type": "black", "volatility": 0.2}, {"volatility": 0.01}),
        (
            swaption(swap_terms()),
            {"type": "sabr", "alpha": 0.03, "beta": 0.5, "rho": 0.2, "nu": 0.3},
            dict.fromkeys(["alpha", "beta", "rho", "nu"], 1e-4),
        ),
    ],
)
def test_model_risk_to_given_parameters(service, trade, model, units):
    risk = service.price(DEMO, trade, ["model_risk"], model=model)["model_risk"]
    for name, unit in units.items():
        up, down = (service.pv(DEMO, trade, model=model | {name: model[name] + size * unit}) for size in (0.1, -0.1))
        assert risk[name] == pytest.approx((up - down) * 5, rel=1e-4)


def test_model_risk_to_a_fitted_step_holds_the_others(service):
    trade = swaption(swap_terms(), "bermudan")
    result = service.price(DEMO, trade, ["model_risk"])
    values = []
    for size in (1e-5, -1e-5):
        model = copy.deepcopy(result["model"])
        (step := model["volatility_steps"][2])["value"] += size
        values.append(service.pv(DEMO, trade, model=model))
    assert result["model_risk"][f"volatility_steps/{step['until']}"] == pytest.approx(
        (values[0] - values[1]) * 5, rel=1e-5
    )


def test_a_books_risk_is_the_sum_of_its_trades_however_it_is_asked_for(service):
    trades = [
        *eur_book(),
        *(swap(SOFR, fixed_rate=0.03 + n / 1e5, start=f"{n % 90}D", end=f"{1 + n % 30}Y") for n in range(2100)),
    ]
    measures = ["delta", "vega", "model_risk", "theta"]
    detailed, total = (service.book(DEMO, trades, measures, detail=detail) for detail in ("trade", "total"))
    assert not any(measure in result for result in total["trades"] for measure in measures)
    for currency, book in total["totals"].items():
        own = [result for result in detailed["trades"] if result["currency"] == currency]
        assert (book["pv"], book["theta"]) == pytest.approx(
            [sum(result[name] for result in own) for name in ("pv", "theta")]
        )
        for measure in measures[:3]:
            summed = {name: sum(result[measure].get(name, 0) for result in own) for name in book[measure]}
            assert book[measure] == pytest.approx(summed, abs=1e-6) and detailed["totals"][currency][
                measure
            ] == pytest.approx(summed, abs=1e-4)
    alone = service.price(DEMO, trades[-1], ["delta"])
    assert alone["delta"] == pytest.approx(detailed["trades"][-1]["delta"])


def small_market():
    market = markets.synthetic(smile=True)
    for curve in market["snapshot"]["curves"]:
        curve["quotes"] = [quote for quote in curve["quotes"] if quote.get("tenor") in (None, "1Y", "3Y", "7Y")]
    return market


def test_gamma_matches_second_differences_of_the_price(service):
    market, terms = small_market(), swap_terms(end="5Y")
    trades = [{"type": "swap", **terms}, swaption(terms), swaption(terms, "bermudan")]
    reply = service.book(market, trades, ["gamma"])
    short, long = f"{EURIBOR}/swap/3Y", f"{EURIBOR}/swap/7Y"
    curve_quotes = [name for name, (quote, _) in markets.quotes_by_id(market).items() if "type" in quote]

    def second_difference(first, second):
        corners = [
            service.pvs(markets.bumped(market, {n: a * (n in first) + b * (n in second) for n in curve_quotes}), trades)
            for a, b in ((0.5, 0.5), (0.5, -0.5), (-0.5, 0.5), (-0.5, -0.5))
        ]
        return [a - b - c + d for a, b, c, d in zip(*corners)]

    gammas = [result["gamma"] for result in reply["trades"]]
    assert [gamma["parallel"] for gamma in gammas] == pytest.approx(
        second_difference(curve_quotes, curve_quotes), rel=1e-3
    )
    for first, second in ((long, long), (short, long), ("EUR-ESTR/swap/7Y", long)):
        assert [gamma["cross"][first][second] for gamma in gammas] == pytest.approx(
            second_difference([first], [second]), rel=2e-3
        )
    total = service.book(market, trades, ["gamma"], detail="total")["totals"]["EUR"]["gamma"]
    assert (
        total["parallel"]
        == pytest.approx(sum(g["parallel"] for g in gammas))
        == reply["totals"]["EUR"]["gamma"]["parallel"]
    )


def next_day(service, market, day):
    """Tomorrow's snapshot, as a user would write it: the same quotes, and today's fixings at their forwards."""
    ok(service.put("today", market))
    later = copy.deepcopy(market) | {"date": day}
    for index, start in (("EUR-ESTR", "2026-06-15"), (EURIBOR, "2026-06-17")):
        later["snapshot"]["fixings"][index]["2026-06-15"] = service.curve("today", market["date"], index, [start])[
            "points"
        ][0]["forward_rate"]
    return later


def test_theta_is_tomorrows_value_and_the_cash_in_between(service):
    market, dates = markets.synthetic(smile=True, caps=True), {"start": "2027-06-17", "end": "2032-06-17"}
    trades = [
        swap(start="2025-06-16", end="2030-06-16"),
        swap("EUR-ESTR", start="2026-01-15", end="2029-01-15"),
        swaption(swap_terms(**dates)),
        swaption(swap_terms(**dates), "bermudan", fees=[{"date": "2026-06-16", "amount": -1e5}]),
        cap(strike=0.01, start="2025-12-16", end="2028-12-16"),
    ]
    results = service.book(market, trades, ["theta", "cashflows"])["trades"]
    for result, tomorrow in zip(results, service.pvs(next_day(service, market, "2026-06-16"), trades)):
        cash = sum(flow["amount"] for flow in result["cashflows"] if flow["payment_date"] == "2026-06-16")
        assert result["theta"] == pytest.approx(tomorrow + cash - result["pv"], abs=1e-6)
        assert abs(result["theta"]) < 1500
    # Dates given as tenors stay where they are today.
    assert service.price(market, swaption(swap_terms(start="1Y", end="5Y")), ["theta"])["theta"] == results[2]["theta"]


def test_theta_agrees_with_moving_quantlibs_date(service):
    market, terms = markets.synthetic("USD"), swap_terms(SOFR, "payer", 0.03, "2027-06-17", "2037-06-17")
    values = [quantlib.Market(market | {"date": day}).european(terms).NPV() for day in ("2026-06-15", "2026-06-16")]
    assert ql.Settings.instance().evaluationDate.ISO() == "2026-06-16"
    assert service.price(market, swaption(terms), ["theta"])["theta"] == pytest.approx(values[1] - values[0], abs=1e-3)


def test_an_option_exercised_today_has_its_swaps_theta(service):
    terms = swap_terms(fixed_rate=0.005, start="0D", end="5Y")
    trades = [{"type": "swap", **terms}, swaption(terms), swaption(terms, "bermudan")]
    thetas = [result["theta"] for result in service.book(DEMO, trades, ["theta"])["trades"]]
    assert thetas[1:] == pytest.approx([thetas[0]] * 2, abs=0.1)


def test_theta_drops_a_quote_that_expires(service):
    market = markets.synthetic("USD")
    market["snapshot"]["curves"][0]["quotes"].append({"type": "discount_factor", "date": "2026-06-16", "value": 0.9999})
    plain = service.price(markets.synthetic("USD"), swap(SOFR), ["theta"])["theta"]
    assert service.price(market, swap(SOFR), ["theta"])["theta"] == pytest.approx(plain, abs=5)


def test_a_bad_trade_fails_the_request_or_is_skipped(service):
    good = [swap(id="a"), swaption(swap_terms(), id="b")]
    # The swap of this one can be priced, and its option cannot.
    half = swap(id="half", fixed_rate=-0.05) | {"type": "cancellable_swap"}
    trades = [good[0], swap(start="2020-01-15", frequency="once", id="old"), half, good[1], swap("NOPE", id="=lost")]
    assert refused(service.request(DEMO, trades[:4]), "missing_fixing")["pointer"] == "/trades/1"
    reply = service.book(DEMO, trades, ["delta"], on_error="skip", detail="total")
    errors = [result.get("error", {}).get("code") for result in reply["trades"]]
    assert errors == [None, "missing_fixing", "below_shift", None, "unknown_index"]
    assert reply["totals"]["EUR"] == service.book(DEMO, good, ["delta"], detail="total")["totals"]["EUR"] | {
        "excluded": ["old", "half"]
    }
    assert reply["totals"]["XXX"]["excluded"] == ["=lost"]
    refused(service.request(DEMO, [swap(id="1"), swap()]), "duplicate_name")
