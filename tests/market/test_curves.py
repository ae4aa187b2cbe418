import math

import numpy as np
import pytest
import QuantLib as ql
from scipy import integrate, optimize

from tests.frozen.samples import SNAPSHOT
from tests.support import markets, quantlib
from tests.support.service import EURIBOR, SOFR, codes, ok, refused, swap

TODAY = "2026-06-15"
DAYS = [str(np.datetime64(TODAY) + days) for days in (1, 20, 100, 500, 1234, 4000, 9000, 17000, 20000)]


def built(service, market, index, dates=()):
    fit = ok(service.put("curves", market))
    return fit, service.curve("curves", market["date"], index, dates)


def zero_curve(interpolation, years, zeros, **more):
    quotes = [{"type": "zero_rate", "tenor": f"{round(12 * year)}M", "value": zero} for year, zero in zip(years, zeros)]
    return markets.changed(
        markets.flat(0), curves=[{"index": "GENERIC-3M", "interpolation": interpolation, "quotes": quotes, **more}]
    )


def log_discounts(service, market, months):
    points = built(service, market, "GENERIC-3M", [f"{month}M" for month in months])[1]["points"]
    return np.log([point["discount_factor"] for point in points])


@pytest.mark.parametrize(
    ("interpolation", "curve_type"),
    [
        ("log_linear_discount", ql.PiecewiseLogLinearDiscount),
        ("linear_zero", ql.PiecewiseLinearZero),
        ("natural_cubic_zero", ql.PiecewiseNaturalCubicZero),
    ],
)
def test_bootstraps_agree_with_quantlib(service, interpolation, curve_type):
    market = markets.synthetic()
    for curve in market["snapshot"]["curves"]:
        curve["interpolation"] = interpolation
    zero_bounds = ql.IterativeBootstrap(1e-14, 0.005, 0.06) if "zero" in interpolation else None
    reference = quantlib.Market(market, curve_type, zero_bounds)
    for index in ("EUR-ESTR", EURIBOR):
        fit, readout = built(service, market, index, DAYS)
        assert max(abs(quote["residual"]) for quote in fit["quotes"]) < 1e-13
        expected = [reference.curves[index].discount(quantlib.date(day)) for day in DAYS]
        assert [point["discount_factor"] for point in readout["points"]] == pytest.approx(expected, abs=1e-10)
        assert codes(readout) == {"curve_extrapolated"}
    point = readout["points"][4]
    fixing = reference.indices[EURIBOR].fixingDate(ql.TARGET().adjust(quantlib.date(point["date"])))
    assert point["forward_rate"] == pytest.approx(reference.indices[EURIBOR].fixing(fixing), abs=1e-10)
    assert point["zero_rate"] == pytest.approx(-math.log(expected[4]) / point["time"], abs=1e-10)


def test_linear_forwards_follow_the_papers_recursion(service):
    years, zeros = [1, 2, 4, 7], [0.02, 0.025, 0.022, 0.03]
    forwards = [zeros[0]]
    for i in range(1, 4):
        forwards.append(
            2 * (zeros[i] * years[i] - zeros[i - 1] * years[i - 1]) / (years[i] - years[i - 1]) - forwards[-1]
        )
    months = [3, 15, 40, 70, 84, 120]
    expected = [
        -integrate.quad(
            lambda t: np.interp(t, years, forwards), 0, month / 12, points=years[:1], limit=200, epsabs=1e-13
        )[0]
        for month in months
    ]
    assert log_discounts(service, zero_curve("linear_forward", years, zeros), months) == pytest.approx(
        expected, abs=1e-9
    )


@pytest.mark.parametrize("seed", range(4))
def test_monotone_convex_agrees_with_quantlib(service, seed):
    years = np.cumsum(np.random.default_rng(seed).integers(1, 4, 10))
    averages = np.random.default_rng(seed).uniform(-0.01, 0.05, 10)
    zeros = np.cumsum(averages * np.diff(years, prepend=0)) / years
    # Its settings: no quadratic part, full monotonicity, forwards not forced to be positive.
    forward = ql.ConvexMonotoneInterpolation([0.0, *years.tolist()], [0.0, *averages], 0.0, 1.0, False)
    months = range(1, 12 * years[-1], 5)
    pieces = [integrate.quad(forward, month / 12, (month + 1) / 12, epsabs=1e-14)[0] for month in range(12 * years[-1])]
    expected = [-sum(pieces[:month]) for month in months]
    assert log_discounts(service, zero_curve("monotone_convex", years, zeros), months) == pytest.approx(
        expected, abs=1e-10
    )


def test_meeting_steps_recover_the_path_of_the_policy_rate(service):
    meetings, path = ["2026-07-30", "2026-09-17", "2026-10-29", "2026-12-10"], [0.036, 0.0335, 0.0335, 0.031]
    edges = np.diff([0, *((np.datetime64(day) - np.datetime64(TODAY)).astype(int) for day in meetings)])
    factors = [
        {"type": "discount_factor", "date": day, "value": v}
        for day, v in zip(meetings, np.exp(-np.cumsum(edges * path) / 365))
    ]
    truth = {"date": TODAY, "snapshot": {"curves": [{"index": SOFR, "quotes": factors}]}}
    tenors = ["1M", "2M", "4M", "5M"]
    rates = [
        result["par_rate"]
        for result in service.book(truth, [swap(SOFR, start="0D", end=tenor) for tenor in tenors])["trades"]
    ]
    quotes = [{"type": "swap", "tenor": tenor, "value": rate} for tenor, rate in zip(tenors, rates)]
    curve = {"index": SOFR, "interpolation": "meeting_steps", "meeting_dates": meetings, "quotes": quotes}
    days = ["2026-07-29", "2026-07-30", "2026-10-28", "2026-10-29"]
    fit, readout = built(service, markets.changed(truth, curves=[curve]), SOFR, days)
    assert [point["forward_rate"] for point in readout["points"]] == pytest.approx(
        360 * np.expm1(np.array(path) / 365), abs=1e-10
    )
    assert not codes(fit)
    quotes.append({"type": "swap", "tenor": "2W", "value": 0.0356})
    assert codes(built(service, markets.changed(truth, curves=[curve]), SOFR)[0]) == {"step_between_meetings"}


def svensson(t, level, slope, hump, decay, second_hump=0.0, second_decay=1.0):
    def loading(k):
        return (1 - np.exp(-k * t)) / (k * t)

    return (
        level
        + slope * loading(decay)
        + hump * (loading(decay) - np.exp(-decay * t))
        + second_hump * (loading(second_decay) - np.exp(-second_decay * t))
    )


@pytest.mark.parametrize(
    ("name", "truth"),
    [("nelson_siegel", (0.04, -0.02, 0.03, 0.6)), ("svensson", (0.04, -0.02, 0.03, 1.2, -0.02, 0.12))],
)
def test_parametric_fits_are_as_good_as_scipys(service, name, truth):
    years = np.array([0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30])
    zeros = svensson(years, *truth) + 2e-4 * np.cos(np.arange(12) * 2.5)
    best = optimize.least_squares(lambda x: svensson(years, *x) - zeros, truth, xtol=1e-14, ftol=1e-14, gtol=1e-14)
    fit, readout = built(service, zero_curve(name, years, zeros), "GENERIC-3M")
    assert [quote["residual"] for quote in fit["quotes"]] == pytest.approx(best.fun, abs=1e-7)
    assert [quote["fitted"] for quote in fit["quotes"]] == pytest.approx(
        svensson(years, **readout["parameters"]), abs=1e-14
    )
    assert codes(fit) == {"poor_fit"}


@pytest.mark.parametrize("quoted_as", ["swap_rate_difference", "leg_spread"])
def test_basis_quotes_mean_what_they_say(service, quoted_as):
    market, short = markets.synthetic(), "EUR-EURIBOR-3M"
    quotes = [
        {"type": "basis_swap", "tenor": t, "other_index": EURIBOR, "quoted_as": quoted_as, "value": v}
        for t, v in (("2Y", 0.001), ("10Y", 0.0007))
    ]
    market["snapshot"]["curves"].insert(0, {"index": short, "quotes": quotes})
    if quoted_as == "leg_spread":
        leg = {"type": "float", "notional": 1e7, "end": "10Y"}
        legs = [leg | {"index": EURIBOR, "side": "payer"}, leg | {"index": short, "side": "receiver", "spread": 0.0007}]
        assert service.pv(market, {"type": "legs", "legs": legs}) == pytest.approx(0, abs=1e-6)
    else:
        six, three = (service.price(market, swap(index, start="0D"))["par_rate"] for index in (EURIBOR, short))
        assert six - three == pytest.approx(0.0007, abs=1e-13)


def circular_market():
    """The discount curve's long end comes from a basis to the curve that it discounts."""
    market = markets.synthetic()
    estr = market["snapshot"]["curves"][0]
    estr["quotes"] = estr["quotes"][:6] + [
        {"type": "basis_swap", "tenor": t, "other_index": EURIBOR, "value": 0.002} for t in ("10Y", "30Y")
    ]
    return market


def test_curves_that_depend_on_each_other_are_solved_jointly(service):
    six, overnight = service.book(
        circular_market(), [swap(index, start="0D") for index in (EURIBOR, "EUR-ESTR")], ["delta"]
    )["trades"]
    assert six["par_rate"] - overnight["par_rate"] == pytest.approx(0.002, abs=1e-13)
    assert {"EUR-ESTR/basis_swap/10Y", f"{EURIBOR}/swap/10Y"} <= overnight["delta"].keys()


def test_discounting_follows_the_main_overnight_curve_unless_chosen(service):
    market = markets.synthetic()
    estr, euribor = market["snapshot"]["curves"]
    market["snapshot"]["curves"].insert(0, estr | {"index": "EUR-EONIA"})
    assert service.price(market, swap())["discount_curve"] == "EUR-ESTR"
    assert (
        service.price(markets.changed(market, discounting={"EUR": "EUR-EONIA"}), swap())["discount_curve"]
        == "EUR-EONIA"
    )
    two_terms = markets.changed(market, curves=[euribor, euribor | {"index": "EUR-EURIBOR-3M"}])
    refused(service.put("curves", two_terms), "ambiguous_discounting")


@pytest.mark.parametrize(
    "name", ["eur-atm-2016-02-29", "eur-smile-2016-02-29", "usd-atm-2024-03-19", "usd-full-2024-03-19"]
)
def test_real_snapshots_load_and_reprice(service, name):
    market = markets.real(name)
    fit = ok(service.put("real", market))
    assert {quote["id"] for quote in fit["quotes"]} == markets.quotes_by_id(market).keys()
    assert max(abs(quote["residual"]) for quote in fit["quotes"] if not quote["id"].endswith("bp")) < 1e-10
    smile = [abs(quote["residual"]) for quote in fit["quotes"] if quote["id"].endswith("bp")]
    assert bool(smile) == ("atm" not in name) and max(smile, default=0) < 0.002
    assert ("butterfly_arbitrage" in codes(fit)) == ("full" in name)


@pytest.mark.parametrize(
    ("quote", "code"),
    [
        ({"type": "discount_factor", "date": "2020-01-01", "value": 1.0}, "expired_quote"),
        ({"type": "future", "start": "2026-03-18", "value": 98}, "expired_quote"),
        ({"type": "future", "start": "2026-09-16", "value": 0.02}, "implausible_unit"),
        ({"type": "basis_swap", "tenor": "11Y", "other_index": "EUR-EURIBOR-3M", "value": 0}, "missing_curve"),
        ({"type": "swap", "tenor": "11Y", "value": 0.02, "id": "EUR-ESTR/swap/1Y"}, "duplicate_name"),
        ({"type": "swap", "value": 0.02}, "invalid_request"),
    ],
)
def test_quotes_that_cannot_be_used_are_refused(service, quote, code):
    market = markets.synthetic()
    market["snapshot"]["curves"][1]["quotes"].append(quote)
    refused(service.put("curves", market), code)


def test_a_discount_factor_of_one_today_is_accepted(service):
    quotes = [
        {"type": "discount_factor", "date": day, "value": value} for day, value in ((TODAY, 1), ("2027-06-15", 0.97))
    ]
    readout = built(
        service, {"date": TODAY, "snapshot": {"curves": [{"index": SOFR, "quotes": quotes}]}}, SOFR, [TODAY, "1Y"]
    )[1]
    assert [(p["discount_factor"], p["zero_rate"]) for p in readout["points"]] == [
        pytest.approx((v, -math.log(0.97))) for v in (1, 0.97)
    ]


def test_a_tick_gives_exactly_the_curves_of_its_snapshot(service):
    """A tick reuses the dates of the version before it, and must reuse nothing else."""
    path, ticks = "/v1/markets/{}/2026-06-15", {"EUR-EURIBOR-3M/future/2026-09-16": 97.7, "EUR-ESTR/swap/5Y": 0.023}
    ok(service.client.put(path.format("ticked"), json=SNAPSHOT))
    ticked = ok(
        service.client.patch(
            path.format("ticked"), json={"quotes": ticks | {"USD-SOFR/discount_factor/2036-06-16": 0.66}}
        )
    )
    whole = ok(service.client.put(path.format("whole"), json=ok(service.client.get(path.format("ticked")))["snapshot"]))
    assert ticked["quotes"] == whole["quotes"][: len(ticked["quotes"])]
    for curve in SNAPSHOT["curves"]:
        first, second = (service.curve(name, "2026-06-15", curve["index"])["points"] for name in ("ticked", "whole"))
        assert first == second
