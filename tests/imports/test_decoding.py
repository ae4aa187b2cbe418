"""A file means the same however it was saved, or is refused with the cause."""

import datetime

import pytest

from tests.imports.files import imported, repacked, send, skipped, workbook
from tests.support.service import codes, refused

CLEAN = (
    "id,type,index,side,notional,fixed_rate,start,end\n"
    "Zürich,swap,EUR-ESTR,payer,1500000.5,0.0215,2026-07-01,2031-07-15\n"
    "b,swap,EUR-ESTR,receiver,2000000,-0.001,2026-08-03,18M\n"
)
SWAP = {"type": "swap", "index": "EUR-ESTR"}
TRADES = [
    SWAP | {"id": "Zürich", "side": "payer", "notional": 1500000.5, "fixed_rate": 0.0215},
    SWAP | {"id": "b", "side": "receiver", "notional": 2e6, "fixed_rate": -0.001},
]
TRADES[0] |= {"start": "2026-07-01", "end": "2031-07-15"}
TRADES[1] |= {"start": "2026-08-03", "end": "18M"}
HEADER, FIRST, SECOND = CLEAN.splitlines()
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def dated(*spellings):
    text = CLEAN
    for iso, spelling in zip(("2026-07-01", "2031-07-15", "2026-08-03"), spellings):
        text = text.replace(iso, spelling)
    return text


SAVED = {
    "clean": CLEAN,
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "separate accents": CLEAN.replace("ü", "u\u0308"),
    "bare CR": CLEAN.replace("\n", "\r"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "pipes": CLEAN.replace(",", "|"),
    "padded": CLEAN.replace(",", " ,\xa0"),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal comma": GERMAN,
    "thousands points": GERMAN.replace("1500000,5", "1.500.000,5").replace("2000000", "2\u202f000\u202f000"),
    "thousands commas": CLEAN.replace("1500000.5", '"1,500,000.5"'),
    "units in cells": CLEAN.replace("0.0215", "2.15 %").replace("-0.001", "-10bp"),
    "unit in heading": CLEAN.replace("fixed_rate", "Fixed Rate (%)").replace("0.0215", "2.15").replace("0.001", "0.1"),
    "units row": CLEAN.replace("end\n", "end\n,,,,EUR,bp,,\n").replace("0.0215", "215").replace("0.001", "10"),
    "exponents": CLEAN.replace("2000000", "2.0E+06"),
    "typographic minus": CLEAN.replace("-0.001", "\u22120.001"),
    "accountants' minus": CLEAN.replace("-0.001", "(0.001)"),
    "trailing minus": CLEAN.replace("-0.001", "0.001-"),
    "letter case": CLEAN.replace(HEADER, HEADER.upper()).replace("swap,EUR-ESTR,payer", "Swap,eur-ester,PAYER"),
    "tenor in words": CLEAN.replace("18M", "1.5 years"),
    "title": "Book, as of today\nExported,2026-06-15\n\n" + CLEAN,
    "empty rows and a total": f"{HEADER},\n,,,\n{FIRST},\n  \n{HEADER}\n{SECOND}\nTotal,,,,3500000.5\n\n",
    "day first": dated("01/07/2026", "15/07/2031", "03/08/2026"),
    "month first": dated("7/1/26", "7/15/31", "8/3/26"),
    "points": dated("01.07.2026", "2031-07-15", "3.8.2026"),
    "month names": dated("1 July 2026", '"Jul 15, 2031"', "03-AUG-26"),
    "run together": dated("20260701", "15JUL2031", "2026/08/03 00:00:00"),
    "serial numbers": dated("46204", "48044", "46237"),
}
ROWS = [HEADER.split(","), ["Zürich", "swap", "EUR-ESTR", "payer", 1500000.5, 0.0215], SECOND.split(",")]
ROWS[1] += [datetime.date(2026, 7, 1), datetime.datetime(2031, 7, 15)]
SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize("name", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(service, name):
    assert imported(service, "trades", SAVED[name])["trades"] == TRADES


def test_every_row_is_accounted_for(service):
    result = imported(service, "trades", "My book\n" + SAVED["empty rows and a total"])
    assert result["files"][0]["used"] == 2
    assert skipped(result) == {"title": 1, "empty": 3, "header": 1, "total": 1}
    assert result["files"][0]["skipped"][1]["lines"] == [3, 5, 9]


@pytest.mark.parametrize(
    ("kind", "file", "code", "cause", "option"),
    [
        ("trades", CLEAN.encode("cp1252"), "ambiguous_encoding", "line 2, column id", {"encoding": "windows-1252"}),
        (
            "trades",
            dated("01/07/2026", "2031-07-15", "03/08/2026"),
            "ambiguous_date",
            "'01/07/2026' may be 2026-07-01 or 2026-01-07",
            {"date_order": "day_first"},
        ),
        (
            "trades",
            CLEAN.replace("0.0215", "2.15").replace("-0.001", "-0.1"),
            "ambiguous_unit",
            "line 2, column fixed_rate: '2.15'",
            {"rates_in": "percent"},
        ),
    ],
)
def test_what_is_ambiguous_is_refused_until_an_option_settles_it(service, kind, file, code, cause, option):
    detail = refused(send(service, kind, file), code)["detail"]
    assert cause in detail and next(iter(option)) in detail
    assert imported(service, kind, file, **option)["trades"] == TRADES


def test_a_lone_three_digit_fraction_needs_evidence(service):
    file = "date;SOFR Index\n2026-06-15;1.234\n"
    assert "1.234 or 1234" in refused(send(service, "history", file), "ambiguous_number")["detail"]

    def first(text, **options):
        return imported(service, "history", text, **options)["series"][0]["values"][0]

    assert first(file, decimal_mark="point") == first(file + "2026-06-16;1.2345\n") == 1.234
    assert first(file, decimal_mark="comma") == first(file + "2026-06-16;1.234,5\n") == 1234
    assert first(file.replace(";", ",")) == 1.234


def test_dates_in_both_orders_are_refused(service):
    problem = refused(send(service, "trades", dated("01/07/2026", "15/07/2031", "08/31/2026")), "ambiguous_date")
    assert "both orders" in problem["detail"]


def test_a_code_page_does_not_matter_where_its_letters_are_not_used(service):
    result = imported(service, "trades", ("Сделки\n" + CLEAN.replace("ü", "u")).encode("cp1251"))
    assert result["files"][0]["encoding"] == "unknown"
    assert result["trades"][1] == TRADES[1]


@pytest.mark.parametrize(
    ("file", "code", "cause"),
    [
        ("", "empty_file", "empty"),
        (HEADER, "no_data", "no row holds a trade"),
        ("a,b\n1,2\n", "unknown_layout", "type, index and notional"),
        (CLEAN.replace("0.0215", "0,0215"), "ragged_row", "line 2"),
        (CLEAN.replace("b,swap", '"b,swap'), "unreadable_file", "line 3"),
        (CLEAN.replace("0.0215", "inf"), "invalid_number", "line 2, column fixed_rate: 'inf'"),
        (CLEAN.replace("2026-07-01", "2026-02-30"), "malformed_date", "line 2, column start"),
        (CLEAN.replace("2026-07-01", "1066-10-14"), "date_out_of_range", "line 2, column start"),
        (CLEAN.replace("start", "End"), "duplicate_column", "line 1"),
        (b"\xff\xfe\x00\xd8\x00\x00a", "invalid_encoding", "utf-16"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "unreadable_file", "XLSX"),
        (workbook(ROWS)[:900], "unreadable_file", "damaged"),
        (bytes(range(256)) * 4, "unreadable_file", "neither text"),
    ],
    ids=lambda value: value if isinstance(value, str) and "_" in value and len(value) < 20 else "",
)
def test_a_broken_file_is_refused_with_the_cause(service, file, code, cause):
    assert cause in refused(send(service, "trades", file), code)["detail"]


def test_a_workbook_reads_as_its_csv(service):
    result = imported(service, "trades", workbook([["Book"], [], *ROWS]), decimal_mark="point")
    assert result["trades"] == TRADES
    assert result["files"][0]["sheet"] == "Sheet"


def test_a_workbooks_own_numbers_have_no_decimal_mark(service):
    rows = [["date", "SOFR Index"], ["2026-06-15", 1.234], ["2026-06-16", "1,2345"]]
    assert imported(service, "history", workbook(rows))["series"][0]["values"] == [1.234, 1.2345]


def test_a_cell_shown_in_percent_is_not_scaled_twice(service):
    def show_percent(book):
        book.active["B2"].number_format = "0.000%"

    file = workbook([["date", "SOFR (%)"], ["2026-06-11", 0.0431], ["2026-06-12", 4.32]], show_percent)
    assert imported(service, "fixings", file)["fixings"] == {"USD-SOFR": {"2026-06-11": 0.0431, "2026-06-12": 0.0432}}


@pytest.mark.parametrize(("cell", "seen"), [("#DIV/0!", "#DIV/0!"), ("=1/1000", "#UNCALCULATED!")])
def test_a_cell_with_no_result_is_not_taken_for_an_empty_one(service, cell, seen):
    file = workbook([[*ROWS[0], "float_leg.spread"], [*ROWS[1], cell]])
    assert seen in refused(send(service, "trades", file), "invalid_number")["detail"]


def test_a_formula_gives_its_saved_result(service):
    def with_formulas(part):
        assert b"<v>0.0215</v>" in part
        validation = b'<extLst><ext xmlns:xm="urn:x"><xm:f>A1</xm:f></ext></extLst></worksheet>'
        return part.replace(b"<v>0.0215</v>", b"<f>2.15/100</f><v>0.0215</v>").replace(b"</worksheet>", validation)

    assert imported(service, "trades", repacked(workbook(ROWS), {SHEET: with_formulas}))["trades"] == TRADES


def test_other_sheets_are_named_and_can_be_chosen(service):
    file = workbook(ROWS, lambda book: book.create_sheet("Cover", 0).append(["Read me"]))
    assert "set sheet to one of Sheet" in refused(send(service, "trades", file), "unknown_layout")["detail"]
    assert "Cover, Sheet" in refused(send(service, "trades", file, sheet="Book"), "unknown_sheet")["detail"]
    assert imported(service, "trades", file, sheet="sheet")["trades"] == TRADES
    assert codes(imported(service, "trades", workbook(ROWS, lambda book: book.create_sheet("More")))) == {
        "other_sheets"
    }


def test_a_desks_workbook_is_read_in_one_call(service):
    def vols(book):
        sheet = book.create_sheet("Vols")
        for row in (["SOFR normal vols (bp)"], ["Expiry", "5Y", "10Y"], ["1Y", 100, 95], ["5Y", 98, 92]):
            sheet.append(row)

    file = workbook([["Curve", "Instrument", "Tenor", "Rate (%)"], ["SOFR", "OIS", "20Y", 3.9]], vols)
    snapshot = imported(service, "quotes", file, sheet=["Sheet", "Vols"])["snapshot"]
    assert snapshot["curves"][0]["quotes"] == [{"type": "swap", "tenor": "20Y", "value": 0.039}]
    assert [quote["value"] for quote in snapshot["swaption_vols"][0]["quotes"]] == [0.01, 0.0095, 0.0098, 0.0092]
    assert "Vols" in refused(send(service, "vols", file), "no_data")["detail"]


def test_a_history_of_vols(service):
    file = b"date,10Y (%),1Yx10Y normal vol (bp)\n2026-06-11,2.7,75\n"
    vol = imported(service, "history", file)["series"][1]
    assert (vol["kind"], vol["expiry"], vol["tenor"], vol["values"]) == ("swaption_vol", "1Y", "10Y", [0.0075])
    refused(send(service, "history", file.replace(b" (bp)", b"")), "ambiguous_unit")
