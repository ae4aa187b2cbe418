"""Each layout of quotes, vols, fixings and histories, on synthetic files."""

import pytest

from ratesmith.imports.draft import CURVE_QUOTES
from tests.imports.files import EXAMPLES, imported, sections, send, skipped
from tests.support.service import EURIBOR, SOFR, codes, ok, refused

QUOTES = """index,type,start,tenor,date,other_index,expiry,strike_offset,strike,value,interpolation,unit,source
EUR-ESTR,zero_rate,,1Y,,,,,,2%,linear_zero,,broker
EUR-ESTR,discount_factor,,,2036-06-16,,,,,0.78,,,
EUR-EURIBOR-6M,deposit,,,,,,,,0.022,,,
EUR-EURIBOR-6M,fra,6M,,,,,,,0.023,,,
EUR-EURIBOR-6M,swap,,5Y,,,,,,0.025,,,
EUR-EURIBOR-6M,swap,,5Y,,,,,,0.025,,,
EUR-EURIBOR-6M,swap,,7Y,,,,,,#N/A,,,
EUR-EURIBOR-3M,future,2026-09-16,,,,,,,97.85,,,
EUR-EURIBOR-3M,basis swap,,5Y,,EURIBOR 6M,,,,8bp,,,
EUR-EURIBOR-6M,swaption,,4Y,,,1Y,ATM,,0.007,,,
EUR-EURIBOR-6M,swaption,,4Y,,,1Y,50bp,,0.0072,,,
EUR-EURIBOR-6M,cap,,3Y,,,,,3%,0.28,,lognormal,
EUR-EURIBOR-6M,fixing,,,2026-06-11,,,,,0.0221,,,
"""
ORE = """# synthetic, for tests
2026-06-15,MM/RATE/USD/SOFR/0D/1D,0.043
2026-06-15,OI_FUTURE/PRICE/USD/2026-03/XCME:SRA/3M,95.6
2026-06-15,OI_FUTURE/PRICE/USD/2026-06/XCME:SER/1M,95.7
2026-06-15,OI_FUTURE/PRICE/USD/2026-12/XCME:SRA/3M,95.9
2026-06-15,IR_SWAP/RATE/USD/SOFR/0D/1D/2Y,0.039
2026-06-15,IR_SWAP/RATE/USD/2D/1D/1Y,0.041
2026-06-15,BASIS_SWAP/BASIS_SPREAD/1D/1D/USD/SOFR_FedFunds/1Y,-0.0001
2026-06-15,BASIS_SWAP/BASIS_SPREAD/1D/1D/USD/SOFR_FedFunds/2Y,-0.0002
2026-06-15,IR_SWAP/RATE/EUR/ESTER/2D/1D/2Y,0.021
2026-06-15,MM/RATE/EUR/2D/6M,0.022
2026-06-15,FRA/RATE/EUR/6M/6M,0.023
2026-06-15,IR_SWAP/RATE/EUR/2D/6M/2Y,0.024
2026-06-15,MM_FUTURE/PRICE/EUR/2026-09/XICE:FEI/3M,97.8
2026-06-15,BASIS_SWAP/BASIS_SPREAD/6M/3M/EUR/2Y,0.0007
2026-06-15,SWAPTION/RATE_NVOL/EUR/1Y/1Y/ATM,0.007
2026-06-15,SWAPTION/RATE_NVOL/EUR/1Y/1Y/Smile/-0.005,0.0071
2026-06-15,SWAPTION/RATE_NVOL/GBP/SONIA/1Y/1Y/ATM,0.009
2026-06-15,CAPFLOOR/RATE_NVOL/USD/2Y/1D/0/0/0.04,0.01
2026-06-15,CAPFLOOR/RATE_NVOL/USD/2Y/1D/1/1/0,0.01
2026-06-15,IR_SWAP/RATE/SEK/2D/3M/2Y,0.02
2026-06-15,FX/RATE/EUR/USD,1.1
"""
STRATA = """Valuation Date,Symbology,Ticker,Field Name,Value
2026-06-15,T,OIS2,MarketValue,0.021
2026-06-15,T,FIX6,MarketValue,0.022
2026-06-15,T,FRA6,MarketValue,0.023
2026-06-15,T,IRS2,MarketValue,0.024
2026-06-15,T,FIX3,MarketValue,0.0215
2026-06-15,T,BS2,MarketValue,0.0007
2026-06-15,T,ON,MarketValue,0.019
"""
NODES = """Curve Name,Label,Symbology,Ticker,Field Name,Type,Convention,Time
Discount,,T,OIS2,MarketValue,OIS,EUR-FIXED-1Y-ESTR-OIS,2Y
Discount,,T,ON,MarketValue,DEP,EUR-Deposit-T0,1D
Six,,T,FIX6,MarketValue,FIX,EUR-EURIBOR-6M,
Six,,T,FRA6,MarketValue,FRA,EUR-EURIBOR-6M,6Mx12M
Six,,T,IRS2,MarketValue,IRS,EUR-FIXED-1Y-EURIBOR-6M,P2Y
Three,,T,FIX3,MarketValue,FIX,EUR-EURIBOR-3M,
Three,,T,BS2,MarketValue,BS3,EUR-FIXED-1Y-EURIBOR-3M-EURIBOR-6M,2Y
"""


def values_by_id(service, result):
    fit = ok(service.put("imported", result))
    curve_quotes = [quote for quote in fit["quotes"] if "/swaption/" not in quote["id"] and "/cap/" not in quote["id"]]
    assert max(abs(quote["residual"]) for quote in curve_quotes) < 1e-10
    return {quote["id"]: quote["value"] for quote in fit["quotes"]}


def par_rate(service, market, index):
    swap = {"type": "swap", "index": index, "side": "payer", "notional": 1, "fixed_rate": 0, "end": "2Y"}
    return service.price({"date": market["date"], "snapshot": market["snapshot"]}, swap)["par_rate"]


def test_one_table_holds_every_kind_of_quote(service):
    result = imported(service, "quotes", QUOTES, date="2026-06-15")
    snapshot = result["snapshot"]
    assert {quote["type"] for quotes in sections(snapshot).values() for quote in quotes} == set(CURVE_QUOTES)
    assert values_by_id(service, result) == {
        "EUR-ESTR/zero_rate/1Y": 0.02,
        "EUR-ESTR/discount_factor/2036-06-16": 0.78,
        "EUR-EURIBOR-6M/deposit": 0.022,
        "EUR-EURIBOR-6M/fra/6M": 0.023,
        "EUR-EURIBOR-6M/swap/5Y": 0.025,
        "EUR-EURIBOR-3M/future/2026-09-16": 97.85,
        "EUR-EURIBOR-3M/basis_swap/5Y": 0.0008,
        "EUR-EURIBOR-6M/swaption/1Yx4Y": 0.007,
        "EUR-EURIBOR-6M/swaption/1Yx4Y/+50bp": 0.0072,
        "EUR-EURIBOR-6M/cap/3Y/3%": 0.28,
    }
    assert snapshot["curves"][0]["interpolation"] == "linear_zero"
    assert (snapshot["swaption_vols"][0]["unit"], snapshot["cap_vols"][0]["unit"]) == ("normal", "lognormal")
    assert snapshot["fixings"] == {EURIBOR: {"2026-06-11": 0.0221}}
    assert skipped(result) == {"duplicate": 1, "no_value": 1}
    assert result["files"][0]["ignored_columns"] == ["source"]
    assert codes(result) == {"rows_left_out"}


def test_a_unit_for_rates_leaves_prices_alone(service):
    file = "type,start,tenor,value (%)\nfuture,2026-09-16,,96.1\nswap,,2Y,3.9\n"
    quotes = sections(imported(service, "quotes", file, index="sofr")["snapshot"])[SOFR]
    assert [quote["value"] for quote in quotes] == [96.1, 0.039]


@pytest.mark.parametrize(
    ("old", "new", "code", "cause"),
    [
        ("7Y,,,,,,#N/A", "5Y,,,,,,0.026", "conflicting_rows", "line 8: EUR-EURIBOR-6M/swap/5Y is 0.026 here"),
        ("0.78,", "0.78,monotone_convex", "conflicting_rows", "line 3: EUR-ESTR has the interpolation"),
        ("0.023", "2.3", "ambiguous_unit", "line 5, column value: '2.3'"),
        ("index,type", "Rates in percent\nindex,type", "ambiguous_unit", "title"),
        ("97.85", "0.9785", "implausible_unit", "line 9"),
        ("fra,6M,,", "fra,6M,6M,", "invalid_request", "line 5, column tenor"),
        ("strike_offset", "strike_ofset", "unknown_column", "perhaps strike_offset"),
        ("EUR-ESTR,zero", ",zero", "missing_index", "line 2"),
    ],
)
def test_a_bad_quote_is_named(service, old, new, code, cause):
    assert cause in refused(send(service, "quotes", QUOTES.replace(old, new)), code)["detail"]


def test_one_market_date_is_read(service):
    file = (EXAMPLES / "quotes.csv").read_text() + "2026-06-16,EUR-ESTR,swap,,1Y,0.0207\n"
    assert "line 12" in refused(send(service, "quotes", file), "several_dates")["detail"]
    result = imported(service, "quotes", file, date="2026-06-16")
    assert sections(result["snapshot"]) == {"EUR-ESTR": [{"type": "swap", "tenor": "1Y", "value": 0.0207}]}
    assert skipped(result) == {"other_date": 10}


def test_vols_and_fixings_can_be_patched_in(service):
    curves = imported(service, "quotes", EXAMPLES / "quotes.csv")
    vols = imported(service, "vols", EXAMPLES / "swaption-vols.csv", EXAMPLES / "cap-vols.csv")
    fixings = imported(service, "fixings", EXAMPLES / "fixings.csv")["fixings"]
    ok(service.put("patched", curves))
    tick = {"swaption_vols": vols["swaption_vols"], "cap_vols": vols["cap_vols"], "fixings": fixings}
    patched = ok(service.client.patch("/v1/markets/patched/2026-06-15", json=tick))
    names = ("cap-vols", "fixings", "quotes", "swaption-vols")
    whole = imported(service, "quotes", *(EXAMPLES / f"{name}.csv" for name in names))
    assert patched["version"] == ok(service.put("whole", whole))["version"]
    values = values_by_id(service, whole)
    assert (values[f"{EURIBOR}/swaption/1Yx5Y"], values[f"{EURIBOR}/cap/5Y/3%"]) == (0.00705, 0.00715)


@pytest.mark.parametrize(
    ("file", "options", "unit", "value", "shift"),
    [
        (",5Y,10Y\n1Y,0.0075,\n", {}, "normal", 0.0075, None),
        ("Tenor \\ Expiry,1 Yr,2 Yr\n5 Yr,75bp,n/a\n", {}, "normal", 0.0075, None),
        ("expiry;5Y;10Y\n1Y;0,75;\n", {"vol_unit": "normal"}, "normal", 0.0075, None),
        ("expiry,5Y,10Y\n1Y,5,\n", {"vols_in": "basis_points"}, "normal", 0.0005, None),
        ("Black vols\nexpiry,5Y,10Y\n1Y,24,\n", {}, "lognormal", 0.24, None),
        ("Log-normal, shift 2%\nexpiry,5Y,10Y\n1Y,0.24,\n", {"shift": 0.02}, "lognormal", 0.24, 0.02),
    ],
)
def test_a_grid_of_swaption_vols(service, file, options, unit, value, shift):
    result = imported(service, "vols", file, index=SOFR, **options)
    (section,) = result["swaption_vols"]
    assert section["quotes"] == [{"expiry": "1Y", "tenor": "5Y", "value": value}]
    assert (section["unit"], section.get("shift"), result["files"][0]["blank_cells"]) == (unit, shift, 1)


@pytest.mark.parametrize("strikes", ["-0.5%,3%", "-0.005,0.03", "-0.5,3"])
def test_a_grid_of_cap_vols(service, strikes):
    result = imported(service, "vols", f"tenor,ATM,{strikes}\n2Y,0.006,0.007,0.008\n", index=SOFR)
    assert sections(result, "cap_vols")[SOFR] == [
        {"tenor": "2Y", "strike": -0.005, "value": 0.007},
        {"tenor": "2Y", "strike": 0.03, "value": 0.008},
    ]
    assert "atm_caps_left_out" in codes(result) and result["files"][0]["ignored_columns"] == ["ATM"]


def test_vols_one_to_a_row(service):
    file = "date,expiry,tenor,strike_minus_forward,normal_vol\n2026-06-15,1Y,5Y,0,70\n2026-06-15,1Y,5Y,-0.01,72\n"
    result = imported(service, "vols", file, index=SOFR)
    assert result["date"] == "2026-06-15" and codes(result) == {"unit_inferred"}
    assert sections(result, "swaption_vols")[SOFR] == [
        {"expiry": "1Y", "tenor": "5Y", "value": 0.007},
        {"expiry": "1Y", "tenor": "5Y", "strike_offset": -0.01, "value": 0.0072},
    ]


@pytest.mark.parametrize(
    ("file", "code", "remedy"),
    [
        ("expiry,5Y\n1Y,45\n", "ambiguous_unit", "set vol_unit"),
        ("normal\nexpiry,5Y\n1Y,5\n", "ambiguous_unit", "set vols_in"),
        ("shifted Black\nexpiry,5Y\n1Y,0.2\n", "ambiguous_unit", "set shift"),
        ("expiry,5Y,9Y\n,bp,%\n1Y,70,0.7\n", "ambiguous_unit", "different units"),
        ("tenor,5Y\n1Y,0.007\n", "ambiguous_layout", "expiry/tenor"),
        ("expiry,2,5\n1Y,0.007,0.008\n", "ambiguous_layout", "5Y"),
        ("expiry,2Y,5Y,1OY\n1Y,0.007,0.008,0.009\n", "unknown_column", "'1OY'"),
    ],
)
def test_vols_that_could_mean_two_things_are_refused(service, file, code, remedy):
    assert remedy in refused(send(service, "vols", file, index=SOFR), code)["detail"]


@pytest.mark.parametrize(
    "file", [ORE, ORE.replace(",", "  ").replace("2026-06-15", "20260615").lower()], ids=["csv", "txt"]
)
def test_ores_keys(service, file):
    result = imported(service, "quotes", file)
    assert values_by_id(service, result) == {
        "USD-SOFR/deposit": 0.043,
        "USD-SOFR/future/2026-09-16": 95.9,
        "USD-SOFR/swap/2Y": 0.039,
        "USD-FEDFUNDS/swap/1Y": 0.041,
        "USD-FEDFUNDS/basis_swap/2Y": -0.0002,
        "EUR-ESTR/swap/2Y": 0.021,
        "EUR-EURIBOR-6M/deposit": 0.022,
        "EUR-EURIBOR-6M/fra/6M": 0.023,
        "EUR-EURIBOR-6M/swap/2Y": 0.024,
        "EUR-EURIBOR-3M/future/2026-09-16": 97.8,
        "EUR-EURIBOR-3M/basis_swap/2Y": 0.0007,
        "EUR-EURIBOR-6M/swaption/1Yx1Y": 0.007,
        "EUR-EURIBOR-6M/swaption/1Yx1Y/-50bp": 0.0071,
        "USD-SOFR/cap/2Y/4%": 0.01,
    }
    reasons = {"title": 1, "expired": 1, "missing_fixing": 1, "same_node": 1, "no_curve": 1, "unknown_index": 1}
    assert skipped(result) == reasons | {"unsupported": 2}
    assert par_rate(service, result, "USD-FEDFUNDS") == pytest.approx(0.039 - 0.0002, abs=1e-12)
    assert par_rate(service, result, "EUR-EURIBOR-3M") == pytest.approx(0.024 - 0.0007, abs=1e-12)


def test_ores_running_future_is_used_once_its_fixings_come(service):
    fixings = "".join(f"2026-06-{day:02},USD-SOFR,0.043\n" for day in range(1, 17)) + "2026-06-12,SEK-STIBOR-3M,0.02\n"
    result = imported(service, "quotes", ORE, fixings)
    assert values_by_id(service, result)["USD-SOFR/future/2026-06-01/averaged"] == 95.7
    assert skipped(result, 1) == {"holiday": 4, "after_market_date": 1, "unknown_index": 1}


def test_ores_vols_alone(service):
    result = imported(service, "vols", ORE)
    assert list(sections(result, "swaption_vols")) == [EURIBOR, "GBP-SONIA"]
    assert skipped(result)["other_kind"] == 14
    assert "spreads" in refused(send(service, "vols", ORE.replace("0.0071", "0.0001")), "implausible_unit")["detail"]


def test_stratas_quotes_with_their_nodes(service):
    result = imported(service, "quotes", NODES, STRATA)
    assert values_by_id(service, result) == {
        "EUR-ESTR/swap/2Y": 0.021,
        "EUR-EURIBOR-6M/deposit": 0.022,
        "EUR-EURIBOR-6M/fra/6M": 0.023,
        "EUR-EURIBOR-6M/swap/2Y": 0.024,
        "EUR-EURIBOR-3M/deposit": 0.0215,
        "EUR-EURIBOR-3M/basis_swap/2Y": 0.0007,
    }
    assert par_rate(service, result, "EUR-EURIBOR-3M") == pytest.approx(0.024 - 0.0007, abs=1e-12)
    assert (skipped(result, 0), skipped(result, 1)) == ({"unsupported": 1}, {"no_node": 1})
    refused(send(service, "quotes", STRATA), "missing_file")
    assert "'BS2'" in refused(send(service, "quotes", NODES, STRATA.replace("BS2", "B")), "missing_quote")["detail"]
    refused(send(service, "quotes", NODES.replace("6Mx12M", "6Mx9M"), STRATA), "malformed_tenor")


@pytest.mark.parametrize(
    ("file", "index"),
    [
        (
            "Effective Date,Rate Type,Rate (%),Volume ($Billions)\n06/11/2026,SOFR,0.05,900\n06/11/2026,TGCR,0.04,1\n",
            SOFR,
        ),
        (
            '"DATE","TIME PERIOD","Euro short-term rate (EST.B.EU000A2X2A25.WT)"\n"2026-06-11","11 Jun 2026","0.05"',
            "EUR-ESTR",
        ),
        ('"Date","Overnight index average   [a]  IUDSOIA"\n"11 Jun 26","0.05"\n', "GBP-SONIA"),
        ("2026-06-11,USD-FedFunds,0.0005\n", "USD-FEDFUNDS"),
        ("date,index,value\n2026-06-11,SEK-STIBOR-3M,0.0005\n", "SEK-STIBOR-3M"),
        ("SARON in percent\ndate,fixing\n2026-06-11,0.05\n", "CHF-SARON"),
        ("date,Euribor 6M (bp),ESTR (bp)\n2026-06-11,5,\n", EURIBOR),
    ],
)
def test_fixings_know_their_index_and_unit(service, file, index):
    assert imported(service, "fixings", file)["fixings"] == {index: {"2026-06-11": 0.0005}}


def test_plain_fixings_show_their_unit_or_are_refused(service):
    def read(file, **options):
        result = imported(service, "fixings", file, index=SOFR, **options)
        return result["fixings"][SOFR]["2026-06-11"], codes(result)

    assert read("2026-06-11,4.31\n") == (0.0431, {"unit_inferred"})
    assert read("date,value\n2026-06-11,0.0431\n") == (0.0431, {"unit_inferred"})
    assert read("date,rate\n2026-06-11,0.05\n", rates_in="percent") == (0.0005, set())
    for file in ("date,rate\n2026-06-11,0.05\n", "date,value\n2026-06-09,0.05\n2026-06-10,0.05\n2026-06-11,0.3\n"):
        assert "rates_in" in refused(send(service, "fixings", file, index=SOFR), "ambiguous_unit")["detail"]
    refused(send(service, "fixings", "date,value\n2026-06-11,0.0431\n"), "missing_index")
    refused(send(service, "fixings", "date,SOFR\n2026-06-11,4.3\n2026-06-11,4.4\n"), "conflicting_rows")


def test_a_history_keeps_its_gaps_and_joins_files(service):
    old = "Date,1.5 Month,30 Yr,Note\n1/3/00,5.3,,new year\n12/31/99,,,\n12/30/99,0.05,6.4,\n"
    result = imported(service, "history", old, "Date,30 Yr\n2000-01-04,6.5\n")
    assert result["dates"] == ["1999-12-30", "2000-01-03", "2000-01-04"]
    assert result["series"] == [
        {"name": "1.5 Month", "kind": "rate", "tenor": "6W", "values": [0.0005, 0.053, None]},
        {"name": "30 Yr", "kind": "rate", "tenor": "30Y", "values": [0.064, None, 0.065]},
    ]
    assert skipped(result) == {"no_value": 1}
    assert (result["files"][0]["blank_cells"], result["files"][0]["ignored_columns"]) == (1, ["Note"])


def test_a_compounded_index_is_a_history_of_levels_and_no_fixing(service):
    file = "Effective Date,Rate Type,Rate (%),30-Day Average SOFR,SOFR Index\n06/11/2026,SOFRAI,,0.05,1.2345\n"
    assert "history" in refused(send(service, "fixings", file), "not_fixings")["detail"]
    assert [(one["kind"], one["values"]) for one in imported(service, "history", file)["series"]] == [
        ("rate", [0.0005]),
        ("level", [1.2345]),
    ]


def test_a_column_of_names_splits_a_history(service):
    result = imported(service, "history", "date,index,rate\n2026-06-11,A,2.1\n2026-06-11,B,3.1\n")
    assert {one["name"]: one["values"] for one in result["series"]} == {"A rate": [0.021], "B rate": [0.031]}
