"""A stack of markets gives what each shifted snapshot gives alone, and leaves the rest to the long way."""

import copy
import random

import pytest

from ratesmith.market.market import Market
from ratesmith.risk import value_at_risk
from ratesmith.valuation import stacks
from tests.support import markets
from tests.support.service import DEMO, EURIBOR, SOFR, cap, codes, hull_white, ok, refused, swap, swap_terms, swaption

FULL = markets.synthetic(smile=True, caps=True)
TERMS = swap_terms(end="5Y")
BOND = {"index": EURIBOR, "notional": 1e7, "fixed_rate": 0.03, "end": "6Y"}
STACKED = [
    swap(),
    swap("EUR-ESTR", start="0D", float_leg={"lookback": 2}),
    {"type": "fra", "index": EURIBOR, "side": "payer", "notional": 1e7, "fixed_rate": 0.02, "start": "9M"},
    swaption(TERMS),
    swaption(TERMS | {"side": "receiver", "start": "3Y"}, settlement="cash", position="short"),
    swaption(TERMS, model={"type": "hull_white"}),
    swaption(TERMS, model={"type": "sabr", "alpha": 0.035, "rho": -0.1, "nu": 0.3}),
    cap(),
    cap(type="digital_floor", strike=0.02, payout=0.01),
    cap(model=hull_white()),
    swaption(TERMS, "bermudan"),
    swaption(swap_terms(side="receiver", end="8Y"), "bermudan", {"fee": 2e4}),
    swaption(TERMS, "bermudan", model=hull_white()),
    {"type": "cancellable_swap", **TERMS},
    {"type": "callable_bond", **BOND},
]
ONE_BY_ONE = [
    swaption(TERMS, "bermudan", model={"type": "hull_white", "calibrate": ["mean_reversion"]}),
    swap("EUR-ESTR", float_leg={"averaging": "averaged"}, model=hull_white()),
]


def interpolated(name):
    return markets.changed(FULL, curves=[curve | {"interpolation": name} for curve in FULL["snapshot"]["curves"]])


def with_vols(**fields):
    (section,) = copy.deepcopy(FULL["snapshot"]["swaption_vols"])
    for quote in section["quotes"] if "unit" in fields else ():
        quote["value"] *= 18
    return markets.changed(FULL, swaption_vols=[section | fields])


def moves(market, count, seed=0):
    """In each quote's unit of risk."""
    draw, quotes = random.Random(seed), markets.quotes_by_id(market)
    levels = [(draw.gauss(0, 20), draw.gauss(0, 1)) for _ in range(count)]
    return [
        {name: own["/swaption/" in name or "/cap/" in name] + draw.gauss(0, 0.1) for name in quotes} for own in levels
    ]


def scenarios(service, market, trades, sizes, **more):
    quotes = markets.quotes_by_id(market)
    units = {name: 0.01 if section.get("unit") == "lognormal" else 1e-4 for name, (_, section) in quotes.items()}
    listed = [{"type": "custom", "shifts": {name: size * units[name] for name, size in own.items()}} for own in sizes]
    return service.client.post("/v1/scenarios", json={"market": market, "trades": trades, "scenarios": listed, **more})


def assert_equal_to_snapshots(service, market, trades, sizes):
    """To a hundredth of a currency unit in ten million."""
    base, reply = service.pvs(market, trades), ok(scenarios(service, market, trades, sizes, detail="trade"))
    for own, result in zip(sizes, reply["scenarios"]):
        expected = [after - before for after, before in zip(service.pvs(markets.bumped(market, own), trades), base)]
        assert result["trade_pnl"] == pytest.approx(expected, abs=1e-2, rel=0)


@pytest.fixture
def rebuilt(monkeypatch):
    """Lists the markets that are built for one scenario alone."""
    built, shifted = [], Market.shifted
    monkeypatch.setattr(Market, "shifted", lambda self, shifts: built.append(shifts) or shifted(self, shifts))
    return built


@pytest.mark.parametrize(
    "market",
    [
        FULL,
        interpolated("monotone_convex"),
        interpolated("natural_cubic_zero"),
        with_vols(smile={"type": "linear"}),
        with_vols(unit="lognormal", shift=0.03),
    ],
    ids=["usual", "monotone_convex", "cubic", "linear_smile", "lognormal"],
)
def test_a_stack_equals_the_shifted_snapshots(service, rebuilt, market):
    assert_equal_to_snapshots(service, market, STACKED, moves(market, 3))
    assert not rebuilt


def test_it_holds_on_a_real_cube(service, rebuilt):
    market = markets.real("usd-full-2024-03-19")
    terms = swap_terms(SOFR, fixed_rate=0.04)
    trades = [swaption(terms | {"start": "4M", "end": "2Y"}), swaption(terms, "bermudan"), cap(SOFR, 0.045)]
    assert_equal_to_snapshots(service, market, trades, moves(market, 3))
    assert not rebuilt


def test_what_no_stack_takes_is_valued_market_by_market(service, rebuilt):
    assert_equal_to_snapshots(service, FULL, [swap(), *ONE_BY_ONE], moves(FULL, 2))
    assert len(rebuilt) == 2
    assert_equal_to_snapshots(service, interpolated("svensson"), [swap(), swaption(TERMS)], moves(FULL, 2))
    assert len(rebuilt) == 4


@pytest.mark.parametrize("mean_reversion", [0, 0.05, -0.02])
def test_a_vol_that_meets_its_bound_stays_on_the_stack(service, rebuilt, mean_reversion):
    """The shifted snapshots are fitted by least squares."""
    market, draw = markets.synthetic(), random.Random(0)
    vols = [name for name in markets.quotes_by_id(market) if "/swaption/" in name]
    collapse = {name: -45 for name in vols if "/swaption/5Yx" in name}
    sizes = [*moves(market, 1), collapse, *({name: draw.gauss(0, 12) for name in vols} for _ in range(2))]
    model = {"type": "hull_white", "mean_reversion": mean_reversion}
    trades = [swaption(swap_terms(end=end), "bermudan", model=model) for end in ("10Y", "20Y", "3Y")]
    assert "parameter_at_bound" in codes(service.price(markets.bumped(market, collapse), trades[0]))
    assert_equal_to_snapshots(service, market, [*trades, swaption(TERMS)], sizes)
    assert not rebuilt


def test_smiles_that_a_scenario_turns_round_are_fitted_as_its_snapshots_are(service):
    """Today's fits are then poor starts."""
    market, draw = markets.real("usd-full-2024-03-19"), random.Random(0)
    offsets = {name: quote.get("strike_offset", 0) for name, (quote, _) in markets.quotes_by_id(market).items()}
    skewed = markets.bumped(market, {name: -1500 * offset for name, offset in offsets.items() if offset})
    back = {name: 1500 * offset + draw.gauss(0, 3) for name, offset in offsets.items() if offset}
    starts = ("1Y", "5Y", "10Y", "20Y", "30Y")
    trades = [swaption(swap_terms(SOFR, fixed_rate=0.05, start=start, end="10Y")) for start in starts]
    assert_equal_to_snapshots(service, skewed, trades, [back])


def test_a_smile_that_a_scenario_ruins_is_refused_as_in_its_snapshot(service):
    market, size = markets.real("usd-full-2024-03-19"), {f"{SOFR}/swaption/30Yx30Y": 98}
    trades = [swaption(swap_terms(SOFR, fixed_rate=0.055, start="30Y", end="30Y"))]
    refused(scenarios(service, market, trades, [size]), "vol_not_fitted")
    shifted = {"market": markets.bumped(market, size), "trades": trades}
    refused(service.client.post("/v1/price", json=shifted), "vol_not_fitted")


def test_a_vol_below_zero_is_refused_by_its_scenario(service):
    sizes = [*moves(FULL, 2), {f"{EURIBOR}/swaption/5Yx5Y": -500}]
    problem = refused(scenarios(service, FULL, [swaption(TERMS)], sizes), "invalid_request")
    assert "scenario 2" in problem["detail"] and "5Yx5Y" in problem["detail"]


def test_blocks_change_nothing(service, monkeypatch):
    sizes = moves(FULL, 20)
    whole = ok(scenarios(service, FULL, STACKED, sizes, detail="trade"))["scenarios"]
    monkeypatch.setattr(stacks, "_MOST_SCENARIOS", 2)
    monkeypatch.setattr(stacks, "_FEWEST_FOR_A_THREAD", 2)
    monkeypatch.setattr(stacks, "_MOST_NUMBERS", 1)
    for one, cut in zip(whole, ok(scenarios(service, FULL, STACKED, sizes))["scenarios"]):
        assert cut["pnl"]["EUR"] == pytest.approx(sum(one["trade_pnl"]), abs=1e-5, rel=0)


def test_a_book_may_have_more_periods_than_one_table_holds(service):
    trade, up = swap(end="40Y", frequency="1M"), [{"type": "parallel", "shift": 1e-3}]
    alone, many = (
        ok(service.client.post("/v1/scenarios", json={"market": DEMO, "trades": [trade] * count, "scenarios": up}))
        for count in (1, 500)
    )
    assert many["scenarios"][0]["pnl"]["EUR"] == pytest.approx(500 * alone["scenarios"][0]["pnl"]["EUR"], rel=1e-12)


def test_a_var_that_is_too_large_to_hold_has_the_same_contributions(service, monkeypatch):
    draw, dates = random.Random(0), [f"2026-05-{day:02}" for day in range(1, 31)]
    history = {"dates": dates, "series": [{"tenor": "10Y", "values": [draw.gauss(0.03, 1e-3) for _ in dates]}]}
    request = {"market": FULL, "trades": STACKED[:5], "history": history, "confidence": 0.9}
    held = ok(service.client.post("/v1/var", json=request))
    monkeypatch.setattr(value_at_risk, "MAX_VALUES", 1)
    twice = ok(service.client.post("/v1/var", json=request))
    assert twice["pnl"] == pytest.approx(held["pnl"], abs=1e-6)
    assert twice["trades"] == [pytest.approx(trade, abs=1e-6) for trade in held["trades"]]


@pytest.mark.parametrize("market", [FULL, interpolated("monotone_convex")], ids=["usual", "monotone_convex"])
def test_gamma_on_a_stack_is_the_change_of_delta(service, rebuilt, market):
    chosen = [f"{EURIBOR}/swap/5Y", "EUR-ESTR/swap/5Y"]
    reply = service.book(market, STACKED, ["gamma"], gamma_quotes=chosen)
    assert not rebuilt
    changes = {}
    for name in chosen:
        up, down = (
            service.book(markets.bumped(market, {name: size}), STACKED, ["delta"])["trades"] for size in (1, -1)
        )
        for other in chosen:
            changes[name, other] = [(a["delta"].get(other, 0) - b["delta"].get(other, 0)) / 2 for a, b in zip(up, down)]
    for name, other in changes:
        expected = [(a + b) / 2 for a, b in zip(changes[name, other], changes[other, name])]
        found = [result["gamma"]["cross"].get(name, {}).get(other, 0) for result in reply["trades"]]
        assert found == pytest.approx(expected, rel=1e-5, abs=1e-5)
    assert all(set(result["gamma"]["cross"]) <= set(chosen) for result in reply["trades"])


def test_parallel_gamma_is_the_second_difference_of_the_price(service):
    trades, rates = [swap(), swaption(TERMS), cap(), swaption(TERMS, "bermudan")], FULL["snapshot"]["curves"]
    outright = [
        name for name, (quote, own) in markets.quotes_by_id(FULL).items() if own in rates and "basis" not in name
    ]
    down, middle, up = (service.pvs(markets.bumped(FULL, dict.fromkeys(outright, size)), trades) for size in (-1, 0, 1))
    expected = [a - 2 * b + c for a, b, c in zip(down, middle, up)]
    alone = service.book(FULL, trades, ["parallel_gamma"])
    assert [result["parallel_gamma"] for result in alone["trades"]] == pytest.approx(expected, rel=1e-3)
    for more in ({}, {"gamma_quotes": ["*/swap/2Y"]}):
        total = service.book(FULL, trades, ["gamma"], detail="total", **more)["totals"]["EUR"]
        assert total["gamma"]["parallel"] == pytest.approx(alone["totals"]["EUR"]["parallel_gamma"], rel=1e-3)


def test_gamma_quotes_are_honoured_or_refused(service):
    refused(service.request(DEMO, swap(), ["delta"], gamma_quotes=["*"]), "invalid_request")
    problem = refused(service.request(DEMO, swap(), ["gamma"], gamma_quotes=["*/swaption/*"]), "unknown_quote")
    assert problem["pointer"] == "/gamma_quotes"
