"""The public files of ../shared/data, as they are."""

import datetime

import numpy as np
import pytest

from ratesmith.conventions.dates import day_number, iso
from ratesmith.conventions.indices import Conventions
from tests.imports.files import imported, sections, skipped
from tests.support.markets import quotes_by_id, real, shared_file
from tests.support.service import EURIBOR, SOFR, ok, swap

PUBLISHED = {
    SOFR: ("nyfed_sofr", "nyfed_sofr_averages_index", 360),
    "EUR-ESTR": ("ecb_estr", "ecb_estr_compounded_index", 360),
    "GBP-SONIA": ("boe_sonia", "boe_sonia_compounded_index", 365),
}


def read(service, kind, *names, **options):
    paths = [shared_file(f"files/{name}.csv") for name in names]
    result = imported(service, kind, *paths, **options)
    for path, report in zip(paths, result["files"]):
        rows = len(path.read_bytes().splitlines()) - (not report["layout"].startswith("ore"))
        assert report["used"] + sum(reason["count"] for reason in report["skipped"]) == rows
    return result


def stored(service, result):
    """The fits of the vols, once those of the curves are checked."""
    fits = {quote["id"]: quote for quote in ok(service.put("public", result))["quotes"]}
    vols = {name: fit for name, fit in fits.items() if "/swaption/" in name or "/cap/" in name}
    assert len(fits) - len(vols) == sum(map(len, sections(result["snapshot"]).values()))
    assert max(abs(fit["residual"]) for name, fit in fits.items() if name not in vols) < 1e-10
    return vols


def values(market):
    return {name: quote["value"] for name, (quote, _) in quotes_by_id(market).items()}


def test_ores_two_currencies_build_with_their_basis_curves(service):
    result = read(service, "quotes", "ore/market_20240610_ir", "ore/fixings_20240610_ir")
    assert (result["date"], skipped(result, 0), skipped(result, 1)) == ("2024-06-10", {}, {"holiday": 11})
    assert {index: {quote["type"] for quote in quotes} for index, quotes in sections(result["snapshot"]).items()} == {
        "EUR-ESTR": {"deposit", "swap"},
        "EUR-EURIBOR-3M": {"deposit", "future", "swap"},
        EURIBOR: {"deposit", "fra", "basis_swap"},
        SOFR: {"deposit", "future", "swap"},
        "USD-FEDFUNDS": {"deposit", "swap", "basis_swap"},
    }
    vols, quotes = stored(service, result), values(result)
    assert len(vols) == 280 + 2310 + 266 + 1568
    assert max(abs(fit["residual"]) for name, fit in vols.items() if not name.endswith("bp")) < 1e-10
    smiles = [fit for name, fit in vols.items() if name.endswith("bp")]
    # Only strikes below SABR's shift go without a residual.
    assert {fit["id"].split("/")[-1] for fit in smiles if "residual" not in fit} <= {"-1000bp", "-500bp"}
    assert np.median([abs(fit["residual"]) for fit in smiles if "residual" in fit]) < 1e-4

    market = {"name": "public", "date": "2024-06-10"}
    for index, other in ((EURIBOR, "EUR-EURIBOR-3M"), ("USD-FEDFUNDS", SOFR)):
        expected = quotes[f"{other}/swap/10Y"] + quotes[f"{index}/basis_swap/10Y"]
        assert service.price(market, swap(index, start="0D"))["par_rate"] == pytest.approx(expected, abs=1e-10)
    assert quotes[f"{SOFR}/future/2024-04-17"] == 94.65  # the contract of 2024-07, which is running


def test_ores_usd_file_agrees_with_the_snapshot_made_from_it(service):
    result, full = (
        read(service, "quotes", "ore/market_20240319_usd_ir", "fixings/nyfed_sofr"),
        real("usd-full-2024-03-19"),
    )
    stored(service, result)
    ours = values(result)
    # Below 2Y that snapshot has Fed Funds swaps in place of SOFR's. Its vols are rounded.
    for name, value in values(full).items():
        assert ours[name if name in ours else name.replace(SOFR, "USD-FEDFUNDS")] == pytest.approx(value, abs=1e-8), (
            name
        )
    fixings = full["snapshot"]["fixings"][SOFR]
    assert {date: result["snapshot"]["fixings"][SOFR][date] for date in fixings} == pytest.approx(fixings, abs=1e-15)


def test_ores_file_builds_without_fixings(service):
    result = read(service, "quotes", "ore/market_20240319_usd_ir")
    assert skipped(result) == {"missing_fixing": 1}
    stored(service, result)


@pytest.mark.parametrize("name", ["eur-atm-2016-02-29", "eur-smile-2016-02-29"])
def test_stratas_three_curves_agree_with_the_snapshots_made_from_them(service, name):
    files = ("quotes-20160229-eur", "EUR-DSCONOIS-E3BS-E6IRS-nodes", "swaption-normal-vols-20160229-eur")
    result = read(service, "quotes", *(f"strata/{file}" for file in files), index=EURIBOR)
    counts = {index: len(quotes) for index, quotes in sections(result["snapshot"]).items()}
    assert counts == {"EUR-EONIA": 14, "EUR-EURIBOR-3M": 12, EURIBOR: 11}
    stored(service, result)
    ours, theirs = values(result), values(real(name))
    assert theirs.keys() - ours.keys() == {f"EUR-EONIA/swap/{tenor}" for tenor in ("9M", "6Y", "8Y", "9Y")}  # no nodes
    assert all(ours[quote] == theirs[quote] for quote in theirs.keys() & ours.keys())


@pytest.mark.parametrize("index", PUBLISHED)
def test_a_publishers_fixings_compound_to_its_index(service, index):
    fixings_file, index_file, year = PUBLISHED[index]
    fixings = read(service, "fixings", f"fixings/{fixings_file}")["fixings"][index]
    history = read(service, "history", f"fixings/{index_file}")
    (levels,) = (dict(zip(history["dates"], one["values"])) for one in history["series"] if one["kind"] == "level")
    # SOFR's index starts at 1 with its first fixing, before its file does.
    first, base = (min(fixings), 1.0) if index == SOFR else min(levels.items())
    dates = sorted(date for date in {*fixings, *levels} if date >= first)
    days = np.diff(np.array(dates, dtype="datetime64[D]")).astype(int)
    compounded = dict(zip(dates[1:], base * np.cumprod(1 + np.array([fixings[d] for d in dates[:-1]]) * days / year)))
    misses = {date for date, level in levels.items() if date != first and abs(compounded[date] - level) > 1e-8}
    assert len(levels) > 1500 and misses == ({"2023-02-14"} if index == "GBP-SONIA" else set())


@pytest.mark.parametrize("index", PUBLISHED)
def test_a_publishers_dates_are_the_calendars_business_days(service, index):
    result = read(service, "fixings", f"fixings/{PUBLISHED[index][0]}")
    assert skipped(result) == {}
    dates = list(result["fixings"][index])
    first, last = (day_number(datetime.date.fromisoformat(date)) for date in (dates[0], dates[-1]))
    is_open = Conventions().index(index).calendar.is_open
    assert dates == [iso(day) for day in range(first, last + 1) if is_open[day]]


def test_the_treasurys_files_join_into_one_history(service):
    result = read(service, "history", "treasury/par_yields_1990_2023", "treasury/par_yields_2024_iso_dates")
    assert (result["dates"][0], result["dates"][-1], len(result["dates"])) == ("1990-01-02", "2024-12-31", 8756)
    assert skipped(result) == {"no_value": 1}
    ends = {one["tenor"]: (one["values"][0], one["values"][-1]) for one in result["series"]}
    assert (len(ends), ends["1M"], ends["10Y"]) == (13, (None, 0.044), (0.0794, 0.0458))
