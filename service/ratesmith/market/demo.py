"""A synthetic market for trying the service. Its numbers come from smooth formulas, and are no real quotes."""

import datetime
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ratesmith.conventions.calendars import built_in
from ratesmith.conventions.dates import day_number, iso, parse_tenor, to_date
from ratesmith.market.snapshot import SECTIONS, Snapshot

NAME, DATE = "demo", datetime.date(2026, 6, 15)
PAST_DATES = 60  # few enough for the first page of a list of markets to reach the latest

_LONG_END = [f"{years}Y" for years in (*range(2, 11), 12, 15, 20, 25, 30, 40, 50)]
_EXPIRIES = ["1M", "3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "15Y", "20Y", "30Y"]
_TENORS = ["1Y", "2Y", "5Y", "7Y", "10Y", "20Y", "30Y"]
_OFFSETS = [-0.02, -0.01, -0.005, 0.005, 0.01, 0.02]


def _years(tenor: str) -> float:
    return parse_tenor(tenor).years


def _swaps(tenors: list[str], short: float, long: float) -> list[dict[str, Any]]:
    rates = (long + (short - long) * math.exp(-_years(tenor) / 6) for tenor in tenors)
    return [{"type": "swap", "tenor": tenor, "value": round(rate, 6)} for tenor, rate in zip(tenors, rates)]


def _vol(level: float, expiry: float, tenor: float, offset: float) -> float:
    atm = level * (0.72 + 0.28 * math.exp(-expiry / 25) - 0.12 * math.exp(-expiry)) * (1 - 0.005 * tenor)
    return round(math.hypot(atm, offset * 0.22 * (1 + expiry) ** -0.25) + 0.03 * offset, 6)


def _swaptions(index: str, level: float, offsets: list[float]) -> dict[str, Any]:
    quotes = [
        {
            "expiry": expiry,
            "tenor": tenor,
            "strike_offset": away,
            "value": _vol(level, _years(expiry), _years(tenor), away),
        }
        for expiry in _EXPIRIES
        for tenor in _TENORS
        for away in (0, *(offsets if expiry in ("3M", "1Y", "5Y", "10Y") and tenor in ("2Y", "10Y") else ()))
    ]
    return {"index": index, "quotes": quotes}


def _caps(index: str, level: float, centre: float) -> dict[str, Any]:
    quotes = [
        {"tenor": f"{years}Y", "strike": round(centre + away, 4), "value": _vol(level, years / 2, 0.5, away)}
        for years in (1, 2, 3, 5, 7, 10, 20, 30)
        for away in (-0.02, -0.01, 0, 0.01, 0.02, 0.03)
    ]
    return {"index": index, "quotes": quotes}


def _spreads(index: str, level: float) -> dict[str, Any]:
    quotes = [
        {"expiry": expiry, "tenor": "10Y", "minus_tenor": "2Y", "value": _vol(level, _years(expiry), 8, 0)}
        for expiry in ("1Y", "5Y", "10Y")
    ]
    return {"index": index, "quotes": quotes}


def _fixings(calendar: str, rate: float) -> dict[str, float]:
    today, is_open = day_number(DATE), built_in(calendar).is_open
    return {iso(day): round(rate + 1e-6 * (today - day), 6) for day in range(today - 400, today) if is_open[day]}


def demo_snapshot() -> Snapshot:
    short_end = ["1M", "3M", "6M", "1Y"]
    money_market = [{"type": "deposit", "value": 0.022}, {"type": "fra", "start": "6M", "value": 0.0235}]
    return Snapshot.model_validate(
        {
            "curves": [
                {"index": "EUR-ESTR", "quotes": _swaps(short_end + _LONG_END, 0.0195, 0.027)},
                {"index": "EUR-EURIBOR-6M", "quotes": money_market + _swaps(_LONG_END, 0.022, 0.029)},
                {"index": "USD-SOFR", "quotes": _swaps(short_end + _LONG_END, 0.036, 0.04)},
            ],
            "swaption_vols": [_swaptions("EUR-EURIBOR-6M", 0.008, _OFFSETS), _swaptions("USD-SOFR", 0.01, [])],
            "cap_vols": [_caps("EUR-EURIBOR-6M", 0.008, 0.02), _caps("USD-SOFR", 0.01, 0.04)],
            "spread_vols": [_spreads("EUR-EURIBOR-6M", 0.0035)],
            "fixings": {
                "EUR-EURIBOR-6M-CMS-2Y": _fixings("TARGET", 0.024),
                "EUR-EURIBOR-6M-CMS-10Y": _fixings("TARGET", 0.0277),
                "EUR-ESTR": _fixings("TARGET", 0.0195),
                "EUR-EURIBOR-6M": _fixings("TARGET", 0.022),
                "USD-SOFR": _fixings("US-SOFR", 0.036),
            },
        }
    )


def snapshots() -> Iterator[tuple[datetime.date, Snapshot]]:
    """The demo's date, and then back from it by a random walk of the rates' level and slope, and of the vols."""
    latest, calendar = demo_snapshot(), built_in("TARGET")
    yield DATE, latest
    draw, (level, slope, vols) = np.random.RandomState(2026), (0.0, 0.0, 0.0)  # its stream never changes
    for back in range(1, PAST_DATES + 1):
        date = to_date(calendar.advance(day_number(DATE), -back))
        level, slope, vols = draw.normal((level, slope, vols), (3e-4, 2e-4, 0.008))
        document = latest.document()
        for name in SECTIONS:
            for quote in (quote for section in document[name] for quote in section["quotes"]):
                steepness = 1 - math.exp(-_years(quote.get("tenor", "6M")) / 6)
                moved = quote["value"] + level + slope * steepness if name == "curves" else quote["value"] * (1 + vols)
                quote["value"] = round(float(moved), 6)
        for series in document["fixings"].values():
            for day in [day for day in series if day >= str(date)]:
                del series[day]
        yield date, Snapshot.model_validate(document)
