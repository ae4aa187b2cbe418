"""Files that could be taken for something else: each is read as it is meant, or refused with a remedy."""

import datetime

import pytest
import QuantLib as ql

from ratesmith.errors import RatesmithError
from ratesmith.imports.readers import READERS
from ratesmith.imports.tables.table import Source
from ratesmith.market.history import HistorySeries
from tests.imports.files import as_bytes, imported, sections, send, skipped
from tests.support.markets import shared_file
from tests.support.service import EURIBOR, SOFR, codes, ok, refused

TODAY = "2026-06-15"
MATRIX = "expiry,1Y,5Y\n1Yr,110,100\n"


def read(kind, *files, **options):
    reader, schema = READERS[kind]
    return reader([Source(as_bytes(file)) for file in files], schema(**options))


def refusal(kind, file, **options):
    with pytest.raises(RatesmithError) as caught:
        read(kind, file, **options)
    return caught.value


def vols(file, part="swaption_vols", **options):
    (section,) = read("vols", file, **{"index": SOFR, **options})[part]
    return section["quotes"]


def series(file, **options):
    return {one["name"]: (one["kind"], *one["values"]) for one in read("history", file, **options)["series"]}


# Units.


@pytest.mark.parametrize("header", ["", "date,index,value\n"])
@pytest.mark.parametrize("other", ["FX-ECB-EUR-USD,1.08", "EQ-ABC,2200", "EUHICPXT,12.5"])
def test_rows_that_are_skipped_have_no_say_in_the_unit(header, other):
    others = "".join(f"2026-06-{day},{other}\n" for day in (10, 11, 12))
    result = read("fixings", f"{header}2026-06-10,USD-SOFR,0.0431\n{others}")
    assert result["fixings"] == {SOFR: {"2026-06-10": 0.0431}}
    assert skipped(result) == {"unknown_index": 3}


def test_nor_have_holidays_and_later_dates():
    file = "date,SOFR\n2026-06-12,4.31\n2026-06-13,0\n2026-06-14,0\n2026-06-16,0\n2026-06-17,0\n"
    result = read("fixings", file, date=TODAY)
    assert result["fixings"] == {SOFR: {"2026-06-12": 0.0431}}
    assert skipped(result) == {"holiday": 2, "after_market_date": 2}


def test_a_bad_first_line_of_ores_fixings_is_no_title():
    second = "2026-06-11,USD-SOFR,0.043\n"
    assert refusal("fixings", "2026-06-10,USD-SOFR,about 0.04\n" + second).code == "invalid_number"
    assert skipped(read("fixings", "2026-06-10,USD-SOFR,\n" + second)) == {"no_value": 1}


def test_fixings_that_are_not_wanted_need_no_unit():
    result = read("vols", "date,SOFR\n2026-06-12,0.05\n", "SOFR normal vols in bp\n" + MATRIX)
    assert skipped(result) == {"other_kind": 1}


@pytest.mark.parametrize("name", ["products_20250210/fixings.csv", "fixings_20160205.txt"])
def test_ores_own_fixings_are_as_written(name):
    path = shared_file(f"files/ore/{name}")
    lines = [line.replace(",", " ").split() for line in path.read_text().splitlines()]
    written = {(line[1], line[0]): float(line[2]) for line in lines if len(line) == 3 and line[0][0].isdigit()}
    fixings = read("fixings", path)["fixings"]
    found = {(index, date): rate for index in (SOFR, EURIBOR) for date, rate in fixings.get(index, {}).items()}
    assert len(found) > 150 and found == {key: written[key] for key in found}


def test_a_history_judges_each_kind_of_series_apart():
    lines = "2026-06-10,USD-SOFR,0.0431\n2026-06-10,FX-ECB-EUR-USD,1.08\n2026-06-10,EQ-ABC,22\n2026-06-10,AUCPI,13\n"
    assert list(series(lines).values()) == [("rate", 0.0431), ("level", 1.08), ("level", 22), ("level", 13)]
    assert series("date,SOFR,EURUSD\n2026-06-10,4.31,1.08\n") == {"SOFR": ("rate", 0.0431), "EURUSD": ("level", 1.08)}
    for other in ("VIX", "SOFR spread", "implied vol"):
        assert "rates_in" in refusal("history", f"date,SOFR,{other}\n2026-06-10,0.0431,14\n").detail


def test_rates_near_zero_take_the_unit_of_the_rates_beside_them():
    found = series("date,1 Mo,10 Yr,30 Yr,repo\n2021-06-10,0.01,1.45,2.15,0.02\n")
    assert [value for _, value in found.values()] == [0.0001, 0.0145, 0.0215, 0.0002]


def test_the_unit_of_the_strikes_is_not_that_of_the_vols():
    file = "Normal cap vols, strikes in %\ntenor,0.1,0.2\n2Y,0.007,0.008\n"
    assert vols(file, "cap_vols")[0] == {"tenor": "2Y", "strike": 0.001, "value": 0.007}


def test_stratas_values_follow_a_unit_in_their_heading():
    nodes = "Curve Name,Ticker,Type,Convention,Time\nC,A,OIS,EUR-FIXED-1Y-ESTR-OIS,P28D\n"
    snapshot = read("quotes", nodes, "Ticker,Value (%)\nA,0.21\n")["snapshot"]
    assert sections(snapshot) == {"EUR-ESTR": [{"type": "swap", "tenor": "4W", "value": 0.0021}]}


# Levels.


@pytest.mark.parametrize(
    "file",
    [
        *(f"DATE,{name}\n" for name in ("SOFRINDEX", "SOFR_Index", "sofr idx", "SONIA Compounded Index", "IUDZOS2")),
        "SOFR Index\ndate,value\n",
        "date,index_value\n",
    ],
)
def test_an_index_level_is_no_rate(file):
    file += "2026-06-10,1.25\n"
    assert list(series(file).values()) == [("level", 1.25)]
    assert refusal("fixings", file, index=SOFR).code == "not_fixings"


def test_levels_and_rates_in_one_column_or_side_by_side():
    by_name = "date,index_name,index_value\n2026-06-10,SOFR,4.31\n2026-06-10,SOFRINDEX,1.25\n"
    by_column = "date,rate,index\n2026-06-10,4.31,1.25\n"
    for file in (by_name, by_column):
        assert list(series(file).values()) == [("rate", 0.0431), ("level", 1.25)]
        assert read("fixings", file, index=SOFR)["fixings"] == {SOFR: {"2026-06-10": 0.0431}}


# Words.


@pytest.mark.parametrize("options", [{}, {"index": SOFR}])
@pytest.mark.parametrize(
    "heading",
    [
        *("3M Term SOFR", "SOFR30DAYAVG", "SOFR (30-day avg)", "SOFR (compounded)", "SOFR 3M", "SOFR 90", "SOFR bid"),
        *("SOFR OIS", "SOFR 99th percentile", "SOFR spread", "SOFR futures", "EUR SOFR", "SOFR lockout", "TermSOFR"),
        "Rate (average)",
    ],
)
def test_a_heading_that_says_more_is_no_fixing(heading, options):
    error = refusal("fixings", f"Date,{heading}\n2026-06-10,4.11\n", **options)
    assert error.code == "not_fixings" and "ignore_words" in error.detail


@pytest.mark.parametrize(
    ("file", "index"),
    [
        ("CME Term SOFR\ndate,rate\n2026-06-10,4.11\n", SOFR),
        ("SOFR\n30-day average\ndate,rate\n2026-06-10,4.11\n", SOFR),
        ("ESTR fixings\ndate,rate\n2026-06-10,4.11\n", SOFR),
        ("date,SOFR\n,average\n2026-06-10,4.11\n", SOFR),
        ("date,index,tenor,value\n2026-06-10,SOFR,3M,4.11\n", SOFR),
        ("date,index,type,tenor,value\n2026-06-10,SOFR,fixing,3M,4.11%\n", SOFR),
        ("date,currency,rate\n2026-06-10,CAD,4.11\n", SOFR),
        ("date,DGS10\n2026-06-10,4.11\n", SOFR),
        ("date,3 month Euribor\n2026-06-10,4.11\n", EURIBOR),
    ],
)
def test_nor_is_one_whose_title_or_other_columns_do(file, index):
    assert refusal("fixings", file, index=index).code == "not_fixings"


@pytest.mark.parametrize(
    ("top", "index"),
    [
        ("date,Daily SOFR fixing (%)", SOFR),
        ("date,Secured Overnight Financing Rate (SOFR)", SOFR),
        ("date,USD SOFR O/N close", SOFR),
        ("date,SOFR (Acme feed)", SOFR),
        ("date,PX_LAST", SOFR),
        ("date,Tagesgeld", "EUR-ESTR"),
        ("date,Euro short-term rate", "EUR-ESTR"),
        ("date,Sterling Overnight Index Average (SONIA)", "GBP-SONIA"),
        ("date,Swiss Average Rate Overnight", "CHF-SARON"),
        ("date,6-month Euribor", EURIBOR),
        ("date,Euribor 1Y", "EUR-EURIBOR-12M"),
        ("SOFR fixings for swaps, last 30 days\nExported by J. Smith on 15 June 2026 at 17:30\ndate,rate", SOFR),
        ("Provided without warranty; subject to change\ndate,Price", SOFR),
        ("Index: SOFR (ACT/360)\ndate,rate", SOFR),
    ],
)
def test_harmless_words_do_no_harm(top, index):
    assert read("fixings", f"{top}\n2026-06-10,4.11\n", index=index)["fixings"] == {index: {"2026-06-10": 0.0411}}


def test_the_options_that_settle_a_heading(service):
    file = "Date,3M Term SOFR\n2026-06-10,4.11\n"
    assert "'3M', 'term'" in refused(send(service, "fixings", file), "not_fixings")["detail"]
    assert imported(service, "fixings", file, index="USD-TSFR-3M")["fixings"] == {"USD-TSFR-3M": {"2026-06-10": 0.0411}}
    assert list(imported(service, "fixings", file, ignore_words=["3M", "Term"])["fixings"]) == [SOFR]
    assert "unread_words" in codes(imported(service, "fixings", "Acme SOFR\ndate,rate\n2026-06-10,4.11\n"))


@pytest.mark.parametrize(
    ("words", "offset"),
    [
        ("ATM+100bp", 0.01),
        ("ATM -50", -0.005),
        ("(ATMF \u2212 0.25%)", -0.0025),
        ("payers, ATM plus 100 basis points", 0.01),
        ("strike offset: -25bp", -0.0025),
        ("+200bp", 0.02),
        ("ATM - 15 June 2026", None),
        ("ATM straddles, 1Y to 30Y, mid of bid and ask, OIS discounting", None),
    ],
)
def test_an_offset_in_a_title_is_honoured(words, offset):
    title = f'"USD-SOFR normal swaption vols (bp) {words}"\n'
    for table in (MATRIX, "expiry,tenor,vol\n1Y,1Y,110\n"):
        first = vols(title + table)[0]
        assert (first.get("strike_offset"), first["value"]) == (offset, 0.011)


@pytest.mark.parametrize("table", [MATRIX, "expiry,tenor,vol\n1Y,1Y,110\n"])
@pytest.mark.parametrize(
    "words",
    [
        *("strike 3%", "100bp OTM receivers", "bid", "spread to ATM", "EUR", "Term SOFR", "Euribor 6M", "per day"),
        *("premiums", "caps", "midcurve", "shifted", "1-day change", "ATM+/-50bp"),
    ],
)
def test_vols_whose_title_says_more_are_refused(words, table):
    error = refusal("vols", f"Normal vols (bp) {words}\n{table}", index=SOFR)
    assert error.code == "unread_words" and "ignore_words" in error.detail


def test_a_shift_in_a_title_is_honoured():
    (section,) = read("vols", "Black vols (%), shift 3%\nexpiry,5Y\n1Y,24\n", index=SOFR)["swaption_vols"]
    assert (section["shift"], section["quotes"][0]["value"]) == (0.03, 0.24)
    assert "set shift" in refusal("vols", "Displaced lognormal\nexpiry,5Y\n1Y,24\n", index=SOFR).detail


@pytest.mark.parametrize(
    ("kind", "file"),
    [
        ("vols", "Caplet vols (bp)\ntenor,2%,3%\n2Y,70,80\n"),
        ("vols", "Swaption vols (bp)\ntenor,strike,vol\n2Y,3%,80\n"),
        ("vols", "1Y expiry\ntenor,strike,vol (bp)\n2Y,3%,80\n"),
        ("vols", "option_expiry,tenor,strike,vol (bp)\n1Y,2Y,3%,80\n"),
        ("vols", "expiry,tenor,moneyness,vol (bp)\n1Y,2Y,50,80\n"),
        ("vols", "expiry,strike,1Y,5Y\n1Y,ATM+50bp,0.007,0.008\n"),
        ("quotes", "type,tenor,value (ask)\nswap,2Y,3%\n"),
        ("quotes", "type,tenor,currency,value\nswap,2Y,EUR,3%\n"),
        ("quotes", "Term SOFR swaps\ntype,tenor,value\nswap,2Y,3%\n"),
        ("quotes", "type,tenor,compounding,value\nzero_rate,2Y,annual,3%\n"),
        ("quotes", "type,tenor,rate (semi-annual)\nzero_rate,2Y,3%\n"),
        ("history", "date,10Y (5Y forward)\n2026-06-10,4.1\n"),
        ("history", "Swap spreads\ndate,2Y,10Y\n2026-06-10,0.3,0.4\n"),
        ("history", "date,1Yx10Y forward rate (%)\n2026-06-10,4.1\n"),
        ("history", "date,1Yx10Y ATM+50bp (bp)\n2026-06-10,80\n"),
        ("trades", "type,index,side,notional (millions),fixed_rate,end\nswap,SOFR,payer,10,3%,5Y\n"),
        ("trades", "type,index,side,notional (EUR),fixed_rate,end\nswap,SOFR,payer,1e7,3%,5Y\n"),
        ("trades", "Notionals in thousands\ntype,index,side,notional,fixed_rate,end\nswap,SOFR,payer,10,3%,5Y\n"),
    ],
)
def test_no_reader_passes_over_a_word(kind, file):
    options = {"index": SOFR} if kind in ("vols", "quotes") else {}
    assert refusal(kind, file, **options).code == "unread_words"


@pytest.mark.parametrize(
    ("kind", "file"),
    [
        ("quotes", "USD SOFR OIS curve, annual, mid\ntype,tenor,ccy,index,value (mid)\nswap,2Y,USD,SOFR,3%\n"),
        ("quotes", "Euribor 6M swaps, ESTR discounting\nindex,type,tenor,value\nEuribor 6M,swap,2Y,3%\n"),
        ("history", "Daily Treasury Par Yield Curve Rates\ndate,2 Yr,10 Yr (USD)\n2026-06-10,4.1,4.2\n"),
        ("history", "Term SOFR\ndate,1M,3M\n2026-06-10,4.1,4.2\n"),
        ("trades", "Payer swaps, 5Y\ntype,index,side,notional (USD),fixed_rate (%),end\nswap,SOFR,payer,1e7,3,5Y\n"),
    ],
)
def test_words_that_agree_with_the_rows_are_accepted(kind, file):
    assert read(kind, file)["files"][0]["used"] == 1


def test_a_name_in_ores_key_is_not_passed_over():
    keys = [
        "IR_SWAP/RATE/EUR/ESTER/2D/1D/2Y",
        "BASIS_SWAP/BASIS_SPREAD/3M/1D/EUR/ESTER/2Y",
        "IR_SWAP/RATE/USD/SOFR/2D/3M/2Y",
    ]
    result = read("quotes", "".join(f"{TODAY},{key},0.002\n" for key in keys))
    assert sections(result["snapshot"])["EUR-EURIBOR-3M"][0]["other_index"] == "EUR-ESTR"
    assert skipped(result) == {"unknown_index": 1}


# Smiles.

SMILE = [
    {"expiry": "1Y", "tenor": "10Y", "strike_offset": -0.005, "value": 0.009},
    {"expiry": "1Y", "tenor": "10Y", "value": 0.0088},
    {"expiry": "1Y", "tenor": "10Y", "strike_offset": 0.005, "value": 0.0092},
]


@pytest.mark.parametrize("corner", ["expiry", ""])
@pytest.mark.parametrize(
    "across", ["-50bp,ATM,+50bp", "-50,0,50", "ATM-50,ATM,ATM+50", "-0.5%,ATM,0.5%", "-.005,0,.005"]
)
def test_a_smile_by_offset_needs_its_tenor(corner, across):
    file = f"normal vols (bp)\n{corner},{across}\n1Yr,90,88,92\n"
    assert "swap_tenor" in refusal("vols", file, index=SOFR).detail
    assert vols(file, swap_tenor="10Y") == SMILE


@pytest.mark.parametrize(
    "file",
    [
        "Vols into 10Y\nexpiry,-50bp,ATM,+50bp\n1Y,90,88,92\n",
        "Swaptions, 1Y expiry\ntenor,-50bp,ATM,+50bp\n10Y,90,88,92\n",
        "expiry,tenor,-50bp,ATM,+50bp\n1Y,10Y,90,88,92\n",
        "tenor,expiry,-50bp,ATM,+50bp\n10Y,1Y,90,88,92\n",
    ],
)
def test_a_smile_may_give_its_own_tenor(file):
    assert vols(file, vols_in="basis_points") == SMILE


def test_a_smile_by_strike_or_of_spreads_is_refused():
    by_strike = "expiry,2.50,3.00,3.50\n1Yr,84,72,63\n"
    for options in ({}, {"swap_tenor": "10Y"}):
        error = refusal("vols", by_strike, index=SOFR, vols_in="basis_points", **options)
        assert error.code == "ambiguous_layout" and "ATM+50bp" in error.detail
    spreads = "expiry,-50bp,ATM,+50bp\n1Y,2,88,4\n"
    assert "spreads" in refusal("vols", spreads, index=SOFR, swap_tenor="10Y").detail
    assert "fixed strike" in refusal("vols", "Caps\ntenor,-50bp,ATM,+50bp\n1Y,90,88,92\n", index=SOFR).detail


@pytest.mark.parametrize(
    ("top", "options"),
    [
        ("maturity,-1%,3%", {}),
        ("Cap vols\nexpiry,-1,3", {}),
        ("expiry,-1%,3%", {"vols_of": "cap"}),
        ("SOFR 3M cap/floor flat vols\nterm,-1%,3%", {}),
    ],
)
def test_caps_stay_caps(top, options):
    quotes = vols(f"{top}\n2Y,70bp,80bp\n", "cap_vols", **options)
    assert quotes == [{"tenor": "2Y", "strike": -0.01, "value": 0.007}, {"tenor": "2Y", "strike": 0.03, "value": 0.008}]


# Days.


def quantlib_date(date):
    return ql.DateParser.parseISO(date)


@pytest.mark.parametrize("spelling", ["{} days", "{} DAY", "{}D"])
def test_a_swap_of_calendar_days_ends_that_many_after_spot(spelling):
    rows = "".join(f"swap,{spelling.format(count)},4%\n" for count in (1, 28, 30, 360))
    quotes = sections(read("quotes", "type,tenor,value\n" + rows, index=SOFR, date=TODAY)["snapshot"])[SOFR]
    spot = ql.UnitedStates(ql.UnitedStates.SOFR).advance(quantlib_date(TODAY), 2, ql.Days)
    assert [quote.get("tenor") or quote["end"] for quote in quotes] == [
        "1D",
        "4W",
        (spot + 30).ISO(),
        (spot + 360).ISO(),
    ]


def test_a_curve_in_days_prices_those_swaps_at_par(service):
    file = "index,type,tenor,value\nUSD-SOFR,swap,90 days,4.2%\nUSD-SOFR,swap,360 days,3.8%\nUSD-SOFR,swap,2Y,3.5%\n"
    market = {"date": TODAY, "snapshot": imported(service, "quotes", file, date=TODAY)["snapshot"]}
    end = str(datetime.date(2026, 6, 17) + datetime.timedelta(360))
    swap = {"type": "swap", "index": SOFR, "side": "payer", "notional": 1, "fixed_rate": 0, "end": end}
    assert service.price(market, swap)["par_rate"] == pytest.approx(0.038, abs=1e-10)
    ok(service.put("in-days", market))


def test_other_quotes_end_on_the_calendar_day():
    file = (
        "type,tenor,date,expiry,value\ndeposit,100 days,,,2%\nzero_rate,200 days,,,2%\n"
        "discount_factor,,300 days,,0.98\nswaption,5Y,,45 days,70bp\n"
    )
    snapshot = read("quotes", file, index=EURIBOR, date=TODAY)["snapshot"]
    (deposit, zero, factor), (swaption,) = sections(snapshot)[EURIBOR], sections(snapshot, "swaption_vols")[EURIBOR]
    target, today = ql.TARGET(), quantlib_date(TODAY)
    spot = target.advance(today, 2, ql.Days)
    assert target.advance(spot, ql.Period(deposit["tenor"])) == target.adjust(spot + 100, ql.ModifiedFollowing)
    assert target.advance(today, ql.Period(swaption["expiry"])) == target.adjust(today + 45, ql.ModifiedFollowing)
    assert [zero["date"], factor["date"]] == [target.adjust(today + n, ql.ModifiedFollowing).ISO() for n in (200, 300)]


def test_days_without_a_date_are_months_with_a_warning_or_are_refused():
    def tenors(file, *others, **options):
        result = read("quotes", f"type,tenor,value\n{file}", *others, index=SOFR, **options)
        return [quote.get("tenor") or quote["end"] for quote in sections(result["snapshot"])[SOFR]], codes(result)

    assert tenors("swap,90 days,4%\nswap,360 days,4%\n") == (["3M", "1Y"], {"days_as_months"})
    assert tenors("swap,90D,4%\n", days_in="business") == (["90D"], set())
    assert tenors("swap,90 days,4%\n", f"date,type,tenor,value\n{TODAY},swap,2Y,4%\n") == (["2026-09-15", "2Y"], set())
    assert "set date" in refusal("quotes", "type,tenor,value\nswap,100 days,4%\n", index=SOFR).detail
    assert vols("expiry,1Y\n30D,70bp\n")[0]["expiry"] == "1M"


def test_days_in_ores_keys():
    file = "".join(f"{TODAY},IR_SWAP/RATE/USD/SOFR/2D/1D/{term},0.04\n" for term in ("3D", "91D", "360D", "1092D"))
    quotes = sections(read("quotes", file)["snapshot"])[SOFR]
    assert [quote.get("tenor") or quote["end"] for quote in quotes] == ["3D", "13W", "2027-06-12", "156W"]


def test_days_in_trades():
    def file(start, end):
        return f"type,index,side,notional,fixed_rate,start,end\nswap,SOFR,payer,1e7,3%,{start},{end}\n"

    def term(start, end, **options):
        (trade,) = read("trades", file(start, end), **options)["trades"]
        return trade["start"], trade["end"]

    assert term("2D", "91 days") == ("2D", "13W")
    assert (
        term("2026-06-17", "360 days") == term("2026-06-17", "360D", days_in="calendar") == ("2026-06-17", "2027-06-12")
    )
    assert term("2D", "360D", days_in="business") == ("2D", "360D")
    assert term("2D", "360D") == ("2D", "360D")
    (warning,) = read("trades", file("2D", "360D"))["warnings"]
    assert "360D was read as business days" in warning["detail"]
    assert refusal("trades", file("2D", "360 days")).code == "malformed_tenor"


def test_a_historys_days_are_calendar_days_already():
    history = read("history", "date,360 days\n2026-06-10,4.1\n")
    assert HistorySeries(**history["series"][0]).tenor_years == pytest.approx(360 / 365.25)


# The reported files.


def reported(name):
    return shared_file(f"../faults/files/{name}")


def test_the_reported_files():
    for name in ("ore-fixings-with-fx.csv", "ore-fixings-with-equity.txt"):
        assert read("fixings", reported(name))["fixings"] == {SOFR: {"2026-06-10": 0.0431, "2026-06-11": 0.043}}
    for name in ("smile-by-strike.csv", "smile-by-offset.csv"):
        assert "swap_tenor" in refusal("vols", reported(name), index=SOFR).detail
    assert {quote["strike_offset"] for quote in vols(reported("grid-off-the-money.csv"))} == {0.01}
    for name in ("term-sofr.csv", "sofr-average.csv"):
        assert refusal("fixings", reported(name)).code == "not_fixings"
    assert series(reported("sofr-index.csv")) == {"SOFRINDEX": ("level", 1.25, 1.2501, 1.2503)}
    quotes = sections(read("quotes", reported("tenors-in-days.csv"), date=TODAY)["snapshot"])[SOFR]
    assert [quote.get("end") for quote in quotes] == ["2026-07-17", "2026-09-15", "2027-06-12", None]
