"""`ratesmith.price`, in a program of the user's own."""

import gc
import multiprocessing
import pickle

import jax
import pytest

import ratesmith
from ratesmith.calibration import fitting
from ratesmith.conventions.calendars import Calendar
from tests.support import markets
from tests.support.service import cap, swap, swap_terms, swaption

MARKET = markets.flat(0.03)
REQUEST = {"market": MARKET, "trades": [swap("GENERIC-3M")]}


def test_a_reply_is_the_callers_own():
    ratesmith.price(REQUEST)["conventions"][0]["day_count"] = "mine"
    assert ratesmith.price(REQUEST)["conventions"][0]["day_count"] == "30/360"


def test_an_error_can_cross_to_another_process():
    with pytest.raises(ratesmith.RatesmithError) as raised:
        ratesmith.price(REQUEST | {"trades": [swap("USD-SOFR")]})
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.code, copy.detail, copy.pointer) == ("missing_curve", raised.value.detail, "/trades/0")


def test_single_precision_is_refused():
    with jax.enable_x64(False), pytest.raises(RuntimeError, match="double precision"):
        ratesmith.price(REQUEST)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_is_refused_where_it_would_hang():
    ratesmith.price(REQUEST)
    with multiprocessing.get_context("fork").Pool(1) as pool, pytest.raises(RuntimeError, match="spawn"):
        pool.apply_async(ratesmith.price, [REQUEST]).get(60)


def test_calendars_of_ones_own_are_not_kept_for_ever():
    def alive():
        gc.collect()
        return sum(type(one) is Calendar for one in gc.get_objects())

    before = alive()
    for year in range(2030, 2130):
        market = markets.changed(MARKET, calendars=[{"name": "OWN", "holidays": [f"{year}-03-03"]}])
        ratesmith.price({"market": market, "trades": [swap("GENERIC-3M", calendar="OWN")]})
    assert alive() - before < 50


def test_a_fit_that_fails_is_tried_once_for_all_its_trades(monkeypatch):
    tried, calibrate = [], fitting._calibrate
    monkeypatch.setattr(fitting, "_calibrate", lambda *given: tried.append(1) or calibrate(*given))
    model = {"type": "hull_white", "calibrate_to": ["none"]}
    request = {"market": markets.synthetic(), "trades": [swaption(swap_terms())] * 8, "model": model}
    results = ratesmith.price(request | {"on_error": "skip"})["trades"]
    assert [one["error"]["code"] for one in results] == ["unknown_quote"] * 8 and len(tried) == 1


def test_a_continuous_barrier_warns_where_vols_differ_by_path():
    barrier = {"direction": "up", "knock": "out", "level": 0.05, "monitoring": "continuous"}
    request = {"market": MARKET, "trades": [cap("GENERIC-3M", end="6M", type="barrier_cap", barrier=barrier)]}
    for model, warns in (
        ({"type": "cir", "volatility": 0.04}, True),
        ({"type": "hull_white", "volatility": 0.01}, False),
    ):
        (result,) = ratesmith.price(request | {"model": model, "method": {"type": "monte_carlo", "paths": 4096}})[
            "trades"
        ]
        assert any("continuous barrier" in warning["detail"] for warning in result["warnings"]) == warns
