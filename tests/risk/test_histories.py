"""What a VaR does with a history that has twins or holes."""

import numpy as np
import pytest

from tests.support.service import DEMO, SOFR, codes, ok, swap

DATES = [f"2026-05-{day:02}" for day in range(1, 22)]
TEN_YEARS = (0.04 + 1e-3 * np.random.default_rng(0).normal(size=len(DATES)).cumsum()).tolist()
FLAT = [0.04] * len(DATES)


def var(service, *series):
    request = {"market": DEMO, "trades": [swap(SOFR, start="0D", end="9Y")], "confidence": 0.9}
    return ok(service.client.post("/v1/var", json=request | {"history": {"dates": DATES, "series": list(series)}}))


@pytest.mark.parametrize("names", ["ab", "ba"])
def test_series_of_one_tenor_are_averaged_whatever_their_names(service, names):
    twins = var(
        service, *({"name": name, "tenor": "10Y", "values": own} for name, own in zip(names, (TEN_YEARS, FLAT)))
    )
    mean = var(service, {"tenor": "10Y", "values": np.mean([TEN_YEARS, FLAT], axis=0).tolist()})
    assert twins["pnl"] == pytest.approx(mean["pnl"], abs=1e-5)
    assert codes(twins) - codes(mean) == {"duplicate_series"}


def test_holes_and_moves_that_are_left_out_are_counted(service):
    holed = {"tenor": "10Y", "values": [None if place == 7 else value for place, value in enumerate(TEN_YEARS)]}
    for series, words in (([holed, {"tenor": "3M", "values": FLAT}], "10Y in 2"), ([holed], "2 of the 20 moves")):
        details = {warning["code"]: warning["detail"] for warning in var(service, *series)["warnings"]}
        assert words in details["values_missing"]
    assert "values_missing" not in codes(var(service, {"tenor": "10Y", "values": TEN_YEARS}))


def test_an_empty_series_is_named(service):
    reply = var(service, {"tenor": "2Y", "values": TEN_YEARS}, {"tenor": "10Y", "values": [None] * len(DATES)})
    assert "10Y" in next(one["detail"] for one in reply["warnings"] if one["code"] == "values_missing")


def test_52_weeks_are_a_year(service):
    first, second = (
        var(service, {"tenor": one, "values": TEN_YEARS}, {"tenor": other, "values": FLAT})
        for one, other in (("1Y", "52W"), ("52W", "1Y"))
    )
    assert first["pnl"] == second["pnl"] and "duplicate_series" in codes(first)


@pytest.mark.parametrize(("level", "odd"), [(0.04, 0), (0.005, 0), (0.04, 0.004)])
def test_a_hole_written_as_zero_or_a_slip_of_the_unit_is_warned_of(service, level, odd):
    values = [odd if place == 7 else level for place in range(len(DATES))]
    assert "implausible_rate" in codes(var(service, {"tenor": "10Y", "values": values}))
    assert "implausible_rate" not in codes(var(service, {"tenor": "10Y", "values": TEN_YEARS}))
