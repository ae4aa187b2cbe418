"""Swaps, FRAs, futures and bonds against QuantLib and against each other."""

import random

import numpy as np
import pytest
import QuantLib as ql

from tests.support import markets, quantlib
from tests.support.service import DEMO, EURIBOR, SOFR, codes, swap
from tests.support.trades import random_terms


def one_curve(index, rates=(0.012, 0.015, -0.002, 0.02, 0.025)):
    quotes = [
        {"type": "swap", "tenor": tenor, "value": rate} for tenor, rate in zip(("1Y", "2Y", "5Y", "10Y", "35Y"), rates)
    ]
    return {"date": "2026-06-15", "snapshot": {"curves": [{"index": index, "quotes": quotes}]}}


@pytest.mark.parametrize("index", quantlib.INDICES)
def test_random_swaps_on_every_index(service, index):
    draw, market = random.Random(index), one_curve(index)
    book = [random_terms(draw, market, index, (5, 1500)) for _ in range(25)]
    reference = quantlib.Market(market)
    for result, terms in zip(service.book(market, [{"type": "swap", **terms} for terms in book])["trades"], book):
        expected = reference.swap(terms)
        assert result["pv"] == pytest.approx(expected.NPV(), abs=1e-8 * terms["notional"])
        assert result["par_rate"] == pytest.approx(expected.fairRate(), abs=1e-10)
        assert result["annuity"] == pytest.approx(abs(expected.fixedLegBPS()) * 1e4 / terms["notional"], abs=1e-9)


@pytest.mark.parametrize(
    ("name", "index", "earliest"),
    [
        ("EUR", EURIBOR, -350),
        ("EUR", "EUR-ESTR", -350),
        ("USD", SOFR, -350),
        ("usd-atm-2024-03-19", SOFR, -400),
        ("eur-atm-2016-02-29", EURIBOR, 5),
    ],
)
def test_random_running_and_forward_swaps(service, name, index, earliest):
    draw, market = random.Random(7), markets.synthetic(name) if name.isupper() else markets.real(name)
    book = [random_terms(draw, market, index, (earliest, 600), (2, 27)) for _ in range(100)]
    reference = quantlib.Market(market)
    expected = [reference.swap(terms).NPV() for terms in book]
    assert service.pvs(market, [{"type": "swap", **terms} for terms in book]) == pytest.approx(expected, abs=1e-8 * 1e7)


@pytest.mark.parametrize(
    ("today", "terms", "start", "end"),
    [
        ("2026-06-15", {"start": "0D", "end": "18M"}, "2026-06-17", "2027-12-17"),
        ("2026-06-13", {"start": "0D", "end": "1W"}, "2026-06-17", "2026-06-24"),
        ("2026-06-15", {"start": "4M", "end": "1M"}, "2026-10-19", "2026-11-17"),  # from the unadjusted 17th
        ("2026-02-25", {"start": "0D", "end": "1M"}, "2026-02-27", "2026-03-31"),  # from a last business day
        ("2026-02-25", {"start": "0D", "end": "1M", "roll": "same_day"}, "2026-02-27", "2026-03-27"),
        ("2026-06-10", {"start": "3M", "end": "1Y", "roll": "imm"}, "2026-09-16", "2027-09-15"),
    ],
)
def test_tenors_count_as_the_contract_says(service, today, terms, start, end):
    result = service.price(markets.flat(0.02, EURIBOR, today), swap(**terms))
    assert (result["start"], result["end"]) == (start, end)


def test_the_reply_states_the_conventions(service):
    reply = service.book(DEMO, [swap(SOFR), swap(SOFR, float_leg={"lookback": 5})])
    (fixed, plain), (same, shifted) = (
        [reply["conventions"][place] for place in trade["conventions"]] for trade in reply["trades"]
    )
    assert fixed == same and (fixed["frequency"], fixed["day_count"], fixed["payment_lag"]) == ("1Y", "ACT/360", 2)
    assert shifted == plain | {"lookback": 5}


def test_a_trade_can_choose_its_discount_curve(service):
    market = markets.synthetic()
    reference, terms = quantlib.Market(market), random_terms(random.Random(1), market, EURIBOR)
    expected = reference.swap(terms)
    expected.setPricingEngine(ql.DiscountingSwapEngine(reference.curves[EURIBOR]))
    assert service.pv(market, {"type": "swap", **terms, "discount_curve": EURIBOR}) == pytest.approx(
        expected.NPV(), abs=0.01
    )


def test_a_basis_swap_is_the_difference_of_two_swaps(service):
    legs = [
        {"type": "float", "index": EURIBOR, "side": "receiver", "notional": 1e7, "end": "7Y"},
        {"type": "float", "index": "EUR-ESTR", "side": "payer", "notional": 1e7, "end": "7Y", "spread": 0.002},
    ]
    swaps = swap(EURIBOR, "payer", 0, "0D", "7Y"), swap("EUR-ESTR", "receiver", -0.002, "0D", "7Y")
    basis, *parts = service.pvs(DEMO, [{"type": "legs", "legs": legs}, *swaps])
    assert basis == pytest.approx(sum(parts), abs=1e-6)


def test_fras(service):
    market = markets.synthetic()
    reference = quantlib.Market(market)
    for start in ("2026-06-16", "2026-08-31", "2027-03-15", "2031-12-30"):
        trade = {
            "type": "fra",
            "index": EURIBOR,
            "side": "receiver",
            "notional": 1e7,
            "fixed_rate": 0.03,
            "start": start,
        }
        expected = ql.ForwardRateAgreement(
            reference.indices[EURIBOR], quantlib.date(start), ql.Position.Short, 0.03, 1e7, reference.discount
        )
        result = service.price(market, trade, ["cashflows"])
        assert (result["pv"], result["cashflows"][0]["amount"]) == pytest.approx(
            (expected.NPV(), expected.amount()), abs=1e-4
        )


def test_bonds(service):
    market = markets.synthetic()
    reference = quantlib.Market(market)
    start, end = ql.Date(10, 2, 2025), ql.Date(10, 2, 2033)
    schedule = ql.Schedule(
        start, end, ql.Period("6M"), ql.TARGET(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False
    )
    icma = ql.ActualActual(ql.ActualActual.ISMA, schedule)
    bond = {
        "type": "fixed_bond",
        "currency": "EUR",
        "notional": 1e6,
        "fixed_rate": 0.03,
        "start": start.ISO(),
        "end": end.ISO(),
    }
    bond |= {"frequency": "6M", "day_count": "ACT/ACT ICMA", "business_day_convention": "unadjusted"}
    for trade, expected in (
        (bond, ql.FixedRateBond(0, 1e6, schedule, [0.03], icma)),
        (
            bond | {"notional_steps": [{"date": "4Y", "value": 4e5}]},
            ql.AmortizingFixedRateBond(0, [1e6] * 8 + [4e5] * 8, schedule, [0.03], icma),
        ),
        (
            {"type": "zero_coupon_bond", "index": EURIBOR, "notional": 1e6, "end": "2033-02-12"},
            ql.ZeroCouponBond(0, ql.TARGET(), 1e6, ql.Date(12, 2, 2033)),
        ),
    ):
        expected.setPricingEngine(ql.DiscountingBondEngine(reference.discount))
        result = service.price(market, trade | {"position": "short"})
        assert (result["pv"], result["accrued_interest"]) == pytest.approx(
            (-expected.NPV(), -expected.accruedAmount() * 1e4), abs=1e-4
        )


@pytest.mark.parametrize(
    ("start", "end", "averaging"),
    [
        ("2026-03-18", "2026-06-17", "compounded"),
        ("2026-09-16", "2026-12-16", "compounded"),
        ("2026-06-01", "2026-07-01", "averaged"),
    ],
)
def test_overnight_futures(service, start, end, averaging):
    market = markets.synthetic("USD")
    method = ql.RateAveraging.Simple if averaging == "averaged" else ql.RateAveraging.Compound
    expected = ql.OvernightIndexFuture(
        quantlib.Market(market).indices[SOFR], quantlib.date(start), quantlib.date(end), ql.QuoteHandle(), method
    )
    result = service.price(
        market, {"type": "future", "index": SOFR, "notional": 1e6, "start": start, "averaging": averaging, "price": 96}
    )
    assert (result["end"], result["price"]) == (end, pytest.approx(expected.NPV(), abs=1e-9))
    assert result["pv"] == pytest.approx(
        (expected.NPV() - 96) * (2500 if averaging == "compounded" else 2500 / 3), abs=1e-5
    )
    assert codes(result) == {"no_convexity"}


@pytest.mark.parametrize("averaging", ["compounded", "averaged"])
def test_overnight_convexity_equals_the_moments_of_the_integrated_short_rate(service, averaging):
    """With r = f + convexity + x, the integral of r over the period is normal, with moments summed day by day."""
    kappa, sigma, market = 0.1, 0.02, markets.flat(0.03, SOFR, "2026-01-15")
    trade = {
        "type": "future",
        "index": SOFR,
        "notional": 1,
        "start": "2031-01-15",
        "end": "2031-04-15",
        "averaging": averaging,
        "price": 97,
    }
    plain = 1 - service.price(market, trade)["price"] / 100
    market["snapshot"]["curves"][0]["futures_convexity"] = {"mean_reversion": kappa, "volatility": sigma}
    t = (1826 + (np.arange(900) + 0.5) / 10) / 365
    mean = (sigma**2 / 2 * (np.expm1(-kappa * t) / kappa) ** 2).sum() / 3650
    early, gap = np.minimum.outer(t, t), np.abs(np.subtract.outer(t, t))
    variance = (sigma**2 * np.exp(-kappa * gap) * -np.expm1(-2 * kappa * early) / (2 * kappa)).sum() / 3650**2
    expected = plain + 4 * mean if averaging == "averaged" else 4 * ((1 + plain / 4) * np.exp(mean + variance / 2) - 1)
    assert 1 - service.price(market, trade)["price"] / 100 == pytest.approx(expected, abs=1e-9)
