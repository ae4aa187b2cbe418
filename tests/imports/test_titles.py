"""What titles and headings say of units, strikes, conventions and tenors."""

import pytest

from ratesmith.errors import RatesmithError
from ratesmith.imports.readers import READERS
from ratesmith.imports.tables.table import Source
from ratesmith.market.history import History
from tests.imports.files import workbook
from tests.imports.test_meanings import read, refusal, vols
from tests.support.service import EURIBOR, SOFR

ESTR, TONA = "EUR-ESTR", "JPY-TONA"
VOL_TABLES = ["expiry,10Y\n1Y,{}\n", "expiry,tenor,vol\n1Y,10Y,{}\n"]


# Units.


@pytest.mark.parametrize("table", VOL_TABLES)
@pytest.mark.parametrize(
    "title",
    [
        *("normal vols (daily bp)", "daily bp vol", "Daily normal vols (bp)", "vols (bp daily)", "vols bp/d"),
        *("vols in bp a day", "vols in bp per business day", "1-day vols (bp)", "vols (bp/month)"),
        *("historical vols (bp)", "variance (bp)"),
    ],
)
def test_figures_that_are_no_annual_implied_vols_are_refused(title, table):
    assert refusal("vols", f"{title}\n{table.format(7.1)}", index=SOFR).code == "unread_words"


@pytest.mark.parametrize(
    ("title", "vol", "options"),
    [
        ("Daily swaption vols (bp)", 110, {}),
        ("Vols (bp) daily close", 18, {}),
        ("End of day vols (bp)", 18, {}),
        ("Daily vols (bp)", 18, {"ignore_words": ["daily"]}),
    ],
)
def test_daily_may_say_how_often(title, vol, options):
    assert vols(f"{title}\nexpiry,10Y\n1Y,{vol}\n", **options)[0]["value"] == pytest.approx(vol / 1e4)


@pytest.mark.parametrize("heading", ["1Yx10Y (daily bp)", "1Yx10Y daily vol (bp)", "1Yx10Y +100 (bp)"])
def test_a_history_of_vols_is_annual_and_at_the_money(heading):
    assert refusal("history", f"date,{heading}\n2026-06-10,7.1\n").code == "unread_words"


def test_prices_are_no_vols():
    assert "'prices'" in refusal("vols", "Swaption prices (bp)\nexpiry,10Y\n1Y,650\n", index=SOFR).detail


# Strikes.


@pytest.mark.parametrize("table", VOL_TABLES)
@pytest.mark.parametrize(
    "words",
    ["+100", "-50", "A+100", "A-50", "strike 4.00", "strike: 4", "K=4.5", "K4", "@ 4", "4.25", "100", "marks -50"],
)
def test_a_number_that_may_be_a_strike_is_refused(words, table):
    error = refusal("vols", f"Swaption vols (bp) {words}\n{table.format(110)}", index=SOFR)
    assert error.code == "unread_words" and "ATM+100bp" in error.detail


@pytest.mark.parametrize(
    "words",
    [
        *("19-Mar-2024 3pm", "2024-03-19T17:00:00+01:00", "20240319", "2024-03", "19/3", "2018-2024", "Q1 2024"),
        *("page 12 of 30", "p. 12", "Table 12", "v2.1", "version 2.1", "11.00 CET", "UTC+1", "Desk-12", "19 March"),
        *("ATM 2024 data", "19 Mai 2024", "as of 19.03.", "10 x 10 grid", "\n- 12 -"),
        *("1Y-30Y", "ACT/365", "for the forward book", "(2)"),
    ],
)
def test_dates_and_page_numbers_are_harmless(words):
    assert vols(f"Swaption vols (bp) {words}\nexpiry,10Y\n1Y,110\n") == [
        {"expiry": "1Y", "tenor": "10Y", "value": 0.011}
    ]


# Conventions.


def swaps(index, title="", columns="", cells="", tenor="10Y"):
    return f'"{title}"\nindex,type,tenor,rate (%){columns}\n{index},swap,{tenor},4.07{cells}\n'


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (swaps(SOFR, "USD SOFR swaps, semi-annual 30/360"), "'semi-annual', '30/360'"),
        (swaps(SOFR, "Swaps, quarterly"), "'quarterly'"),
        (swaps(SOFR, "Swaps, Act/365 Fixed"), "'act/365 fixed'"),
        (swaps(SOFR, "Annual bond basis"), "'bond basis'"),
        (swaps(SOFR, "Swaps, 6M fixed"), "'6m'"),
        (swaps(EURIBOR, "Annual ACT/360"), "'act/360'"),
        (swaps(EURIBOR, "Semi 30/360 vs 6M Euribor"), "'semi'"),
        (swaps(EURIBOR, "Fixed annual, floating quarterly"), "'quarterly'"),
        (swaps(SOFR, "", ",day count", ",30/360"), "'30/360'"),
        (swaps(SOFR, "", ",frequency", ",6M"), "'6m'"),
        (swaps(SOFR, "", ",convention", ",Semi 30/360"), "'semi'"),
        ("Deposits, ACT/365\nindex,type,value\nSOFR,deposit,4%\n", "'act/365'"),
    ],
)
def test_other_conventions_are_refused(file, cause):
    error = refusal("quotes", file)
    assert error.code == "unread_words" and cause in error.detail and "is read as" in error.detail


@pytest.mark.parametrize(
    "file",
    [
        swaps(SOFR, "USD SOFR swaps, annual ACT/360"),
        swaps(SOFR, "Quarterly report"),
        swaps("GBP-SONIA", "SONIA swaps, annual Act/365 Fixed"),
        swaps(EURIBOR, "Annual 30/360 vs 6M Euribor semi-annual ACT/360"),
        swaps(EURIBOR, "Swaps on Euribor 6M (ACT/360)"),
        swaps(EURIBOR, "Deposits ACT/360, swaps annual 30/360") + f"{EURIBOR},deposit,6M,3\n",
        swaps(SOFR, "", ",day count,frequency", ",ACT/360,Annual"),
        swaps(SOFR, "", ",frequency", ",3M", tenor="3M"),
        swaps(EURIBOR, "", ",fixed freq,float freq,float day count", ",12M,6M,A/360"),
    ],
)
def test_the_standard_conventions_pass_in_silence(file):
    assert read("quotes", file)["warnings"] == []


def test_conventions_that_cannot_be_compared_are_warned_of_and_a_refusal_can_be_overruled():
    (warning,) = read("quotes", swaps(SOFR, "", ",day count", ",BUS/252"))["warnings"]
    assert warning["code"] == "unread_words"
    assert read("quotes", swaps(SOFR, "Swaps 30/360"), ignore_words=["30/360"])["warnings"] == []


# Publishers.

ECB_EURIBOR = (
    "Euribor 6-month - Historical close, average of observations through period (FM.{}.U2.EUR.RT.MM.EURIBOR6MD_.HSTA)"
)


@pytest.mark.parametrize("layout", ['date,"{}"', '"{}"\ndate,rate'])
@pytest.mark.parametrize(
    ("name", "index"),
    [
        ("Secured Overnight Financing Rate, Percent, Daily, Not Seasonally Adjusted", SOFR),
        ("SOFR volume-weighted median", SOFR),
        ("SOFR_20240319", SOFR),
        ("Federal Funds Effective Rate, Percent per year", "USD-FEDFUNDS"),
        ("RIFSPFF_N.D", "USD-FEDFUNDS"),
        ("ESTR volume-weighted trimmed mean rate", ESTR),
        ("Euro Short-Term Rate: Volume-Weighted Trimmed Mean Rate", ESTR),
        ("ECBESTRVOLWGTTRMDMNRT", ESTR),
        ("Daily Sterling Overnight Index Average (SONIA) Rate", "GBP-SONIA"),
        ("Swiss Average Rate ON", "CHF-SARON"),
        ("SARON, close of trading", "CHF-SARON"),
        ("Call Rate, Uncollateralized Overnight, Average (Daily)", TONA),
        ("Uncollateralized Overnight Call Rate (average)", TONA),
        ("Euro Interbank Offered Rate, six-month term", EURIBOR),
        ("Euribor® 6 months, European Money Markets Institute", EURIBOR),
        (ECB_EURIBOR.format("D"), EURIBOR),
        ("SOFR for the forward book", SOFR),
    ],
)
def test_a_publishers_own_description_is_accepted(name, index, layout):
    result = read("fixings", f"{layout.format(name)}\n2026-06-10,4.11\n", index=index)
    assert result["fixings"] == {index: {"2026-06-10": 0.0411}}


@pytest.mark.parametrize(
    ("title", "index"),
    [
        (ECB_EURIBOR.format("M"), EURIBOR),
        ("Call Rate, Uncollateralized Overnight, Monthly Average", TONA),
        ("Official Bank Rate", "GBP-SONIA"),
        ("Three-month SOFR", SOFR),
        ("Overnight rate", EURIBOR),
        ("SOFR history (3M)", SOFR),
        ("SOFR 5Y", SOFR),
        ("Forward SOFR for the swap book", SOFR),
        ("SOFR, ACT/365", SOFR),
    ],
)
def test_its_other_series_are_not(title, index):
    error = refusal("fixings", f'"{title}"\ndate,rate\n2026-06-10,4.11\n', index=index)
    assert "ignore_words" in error.detail


@pytest.mark.parametrize("title", ["SOFR history 2018-2024 (5Y)", "SOFR history (3M)", "Swap desk SOFR"])
def test_a_title_may_say_how_long_a_history_is_and_whose(title):
    assert len(read("fixings", f"{title}\ndate,rate\n2026-03-10,4.1\n2026-06-10,4.11\n")["fixings"][SOFR]) == 2


# Caps.


def grid(strikes, maturities):
    return f"expiry,{strikes}\n" + "".join(f"{maturity},70bp,80bp\n" for maturity in maturities.split())


def read_named(content, name):
    reader, schema = READERS["vols"]
    return reader([Source(content, name)], schema(index=SOFR))


def test_a_name_or_a_title_shows_caps():
    file = grid("3%,4%", "2Y")
    rows = [line.split(",") for line in file.splitlines()]
    book = workbook(rows, lambda book: setattr(book.active, "title", "Caps"))
    for content, name in [(file.encode(), "usd_cap_vols.csv"), (book, ""), (f"Flat vols\n{file}".encode(), "")]:
        assert read_named(content, name)["cap_vols"][0]["quotes"][0] == {"tenor": "2Y", "strike": 0.03, "value": 0.007}


@pytest.mark.parametrize("file", [grid("1%,6%", "1Y 2Y 3Y 5Y 10Y"), grid("3%,4%", "5Y 6Y 7Y 8Y 9Y")])
def test_so_do_the_maturities_and_strikes(file):
    result = read("vols", file, index=SOFR)
    assert len(result["cap_vols"][0]["quotes"]) == 10 and "vols_of" in result["warnings"][0]["detail"]


@pytest.mark.parametrize(
    ("file", "name"),
    [
        (grid("3%,4%", "1Y 2Y 3Y 5Y 10Y"), "capital.csv"),
        (grid("1%,6%", "3M 1Y 2Y 5Y 10Y"), ""),
        (grid("1%,6%", "1Y 2Y 3Y 5Y 10Y"), "swaptions.csv"),
        (grid("-50bp,+50bp", "1Y"), "caps.csv"),
    ],
)
def test_what_may_be_a_smile_is_still_a_question(file, name):
    with pytest.raises(RatesmithError, match="swap_tenor"):
        read_named(file.encode(), name)


# Histories.


def test_two_rates_of_one_tenor_are_named_in_a_warning():
    (warning,) = read("history", "date,10Y swap (%),10Y UST (%)\n2026-06-10,4,4.2\n")["warnings"]
    assert "'10Y swap (%)', '10Y UST (%)'" in warning["detail"]


def test_a_tenor_is_read_among_other_words():
    result = read("history", "date,10Y swap rate (%),30Y UST (%),Euribor 6M (%),DGS3MO (%)\n2026-06-10,4,4,4,4\n")
    history = History(dates=result["dates"], series=result["series"])
    assert [one.tenor for one in history.series] == ["10Y", "30Y", "6M", "3M"] and result["warnings"] == []


@pytest.mark.parametrize(
    "top",
    [
        *(
            f"date,{name}"
            for name in ("10Y swap spread", "5Y5Y fwd", "10Y real yield", "10Y price", "30-day average SOFR")
        ),
        "date,USSO10",
        "Swap spreads\ndate,10Y swap",
    ],
)
def test_a_rate_with_no_tenor_is_named_in_a_warning(top):
    result = read("history", f"{top}\n2026-06-10,4%\n")
    assert "tenor" not in result["series"][0] and top.split(",")[1] in result["warnings"][0]["detail"]


@pytest.mark.parametrize("table", VOL_TABLES)
@pytest.mark.parametrize("title", ["skew (bp) ATM+100bp", "vols (bp) ATM+100bp vs ATM", "vols (bp) +50bp over ATM"])
def test_differences_from_the_vols_at_the_money_are_not_read_as_vols(title, table):
    assert refusal("vols", f"Swaption {title}\n{table.format(11)}", index=SOFR).code == "unread_words"


BLOTTER = "type,index,side,notional,fixed_rate,end\nswap,SOFR,payer,10,4%,5Y\n"


@pytest.mark.parametrize(
    "title", ["Notionals in $m", "All amounts x1000", "Amounts in kUSD", "Notional in MUSD", "USD m", "Amounts in k"]
)
def test_a_scale_of_amounts_in_a_title_is_refused(title):
    assert refusal("trades", f"{title}\n{BLOTTER}").code == "unread_words"


def test_titles_that_change_nothing_are_read():
    assert read("trades", f"Trades of M. Smith in USD\n{BLOTTER}")["trades"][0]["notional"] == 10
    assert vols("Swaption vols (bp) average of brokers\nexpiry,10Y\n1Y,110\n")[0]["value"] == pytest.approx(0.011)
    swaps = "Swaps (compounded in arrears)\ntype,tenor,value\nswap,1Y,5.1%\n"
    (curve,) = read("quotes", swaps, index=SOFR)["snapshot"]["curves"]
    assert curve["quotes"][0]["value"] == pytest.approx(0.051)
    assert refusal("quotes", swaps, index=EURIBOR).code == "unread_words"
    year = "SOFR history 1Y\nDate,Rate (%)\n2023-03-14,4.55\n2024-03-14,5.31\n"
    assert len(read("fixings", year)["fixings"][SOFR]) == 2


WINGS = "expiry,-50bp,+50bp\n1Y,{},{}\n"


def test_small_vols_that_are_all_away_from_the_money_may_be_a_skew():
    def codes(title, *values):
        result = read("vols", f"Swaption {title} into 10Y (bp)\n{WINGS.format(*values)}", index=SOFR)
        return {warning["code"] for warning in result["warnings"]}

    for title in ("normal vols vs ATM", "vols relative to ATM", "vols"):
        assert codes(title, 4.1, 5.2) - codes(title, 104.1, 105.2) == {"may_be_skew"}
    assert refusal("vols", f"Swaption skew into 10Y (bp)\n{WINGS.format(4.1, 5.2)}", index=SOFR).code == "unread_words"
    assert codes("vol skew", 104.1, 105.2) == set()


def test_an_indexs_levels_are_no_fixings():
    file = "SOFR index fixings\ndate,value\n2024-03-14,{}\n2024-03-15,{}\n"
    assert refusal("fixings", file.format(1.12767865, 1.12784498), rates_in="percent").code == "not_fixings"
    assert read("fixings", file.format(1.13, 1.14), rates_in="percent")["fixings"][SOFR]["2024-03-14"] == 0.0113


@pytest.mark.parametrize(
    "title", ["1Y forward swap rates", "Swaps, 1Y forward", "Forward starting swaps", "Zero rates"]
)
def test_other_rates_are_not_read_as_spot_swaps(title):
    assert refusal("quotes", swaps(SOFR, title)).code == "unread_words"


@pytest.mark.parametrize("title", ["6M forward curve", "Euribor 6M forward rates", "Zero curve"])
def test_a_title_may_name_the_curve_that_swaps_build(title):
    assert read("quotes", swaps(EURIBOR, title))["snapshot"]["curves"][0]["quotes"][0]["tenor"] == "10Y"


def test_premiums_under_the_normal_model_are_no_vols():
    assert (
        "'prices'" in refusal("vols", "Swaption normal straddle prices (bp)\nexpiry,10Y\n1Y,650\n", index=SOFR).detail
    )


@pytest.mark.parametrize("title", ["Notional in EUR", "Notionals in lots", "Counterparty's side"])
def test_a_title_that_changes_a_blotters_terms_is_refused(title):
    assert refusal("trades", f"{title}\n{BLOTTER}").code == "unread_words"
    assert read("trades", f"Notionals in USD\n{BLOTTER}")["trades"][0]["notional"] == 10


@pytest.mark.parametrize("title", ["Blotter in euros", "EUR blotter", "Blotter, EUR equivalent"])
def test_another_currency_over_a_blotter_is_warned_of(title):
    (warning,) = read("trades", f"{title}\n{BLOTTER}")["warnings"]
    assert "'eur'" in warning["detail"]
