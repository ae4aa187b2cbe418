"""Files that are too large, damaged or badly sent."""

import random

import pytest

from ratesmith.imports import limits
from tests.imports.files import EXAMPLES, imported, repacked, send, workbook
from tests.imports.test_layouts import NODES, ORE, STRATA
from tests.support.service import ok, refused

ROWS = [["date", "SOFR (%)"], ["2026-06-11", 4.31]]
BOOK, SHEET, STRINGS = workbook(ROWS), "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"
KINDS = ("quotes", "vols", "fixings", "trades", "history")


def with_rows(xml, **more):
    return repacked(BOOK, {SHEET: lambda part: part.replace(b"</sheetData>", xml + b"</sheetData>"), **more})


def one_text_everywhere():
    strings = b"<sst>" + b"<si><t>%s</t></si>" % (b"x" * 9000) * 4 + b"</sst>"
    return with_rows((b"<row>" + b'<c t="s"><v>3</v></c>' * 400 + b"</row>") * 40, **{STRINGS: lambda _: strings})


TOO_LARGE = {
    "rows": lambda: "\n" * (limits.MAX_ROWS + 1),
    "columns": lambda: "a," * limits.MAX_COLUMNS + "a",
    "cells": lambda: ("1," * 100 + "\n") * (limits.MAX_CELLS // 100 + 1),
    "characters in a cell on line 2": lambda: "a,b\n1," + "x" * (limits.MAX_CELL_LENGTH + 1),
    "characters in a cell on line 1": lambda: '"' + "x" * 1_000_000,
    "bytes in the unpacked": lambda: repacked(BOOK, {SHEET: lambda part: part + b" " * limits.MAX_UNPACKED_BYTES}),
    "rows; delete the stray": lambda: with_rows(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
    "rows; delete": lambda: with_rows(b'<row r="4000000000"><c><v>1</v></c></row>'),
    "columns; delete the stray": lambda: with_rows(b'<row r="3"><c r="XFD3"><v>1</v></c></row>'),
    "cells between A1": lambda: with_rows(b'<row r="100000"><c r="CV100000"><v>1</v></c></row>'),
    "texts in the workbook": lambda: repacked(BOOK, {STRINGS: lambda _: b'<sst uniqueCount="99999999999"/>'}),
    "characters in the sheet": one_text_everywhere,
}


@pytest.mark.parametrize("what", TOO_LARGE)
def test_a_limit_is_named(service, what):
    assert what in refused(send(service, "history", TOO_LARGE[what]()), "too_large", 413)["detail"]


def test_a_huge_dimension_with_no_values_in_it_is_harmless(service):
    def stretched(part):
        assert b'ref="A1:B2"' in part
        far = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
        return part.replace(b'ref="A1:B2"', b'ref="A1:XFD1048576"').replace(b"</sheetData>", far)

    assert imported(service, "history", repacked(BOOK, {SHEET: stretched}))["series"][0]["values"] == [0.0431]


def test_entities_are_not_expanded(service):
    file = repacked(BOOK, {SHEET: lambda part: b'<!DOCTYPE worksheet [<!ENTITY a "b">]>' + part})
    refused(send(service, "history", file), "unreadable_file")


def test_a_form_holds_a_few_whole_files(service):
    refused(send(service, "history", *[BOOK] * (limits.MAX_FILES + 1)), "too_large", 413)
    assert refused(send(service, "history", BOOK, ""), "empty_file")["detail"].startswith("2.csv: ")
    form = service.client.post("/v1/imports/fixings", data={"index": "USD-SOFR"}, files={"files": BOOK})
    assert "query" in refused(form, "invalid_request")["detail"]
    cut = b'--x\r\nContent-Disposition: form-data; name="files"\r\n\r\ndate,SOFR (%)\n2026-06-11,4.3'
    for kind in ("multipart/form-data; boundary=x", "multipart/form-data; boundary=y", "multipart/form-data"):
        reply = service.client.post("/v1/imports/fixings", content=cut, headers={"content-type": kind})
        refused(reply, "invalid_request")


@pytest.mark.parametrize("option", [{"encoding": "zlib"}, {"encoding": "\0"}, {"unit": "percent"}, {"shift": "3"}])
def test_a_bad_option_is_named(service, option):
    assert next(iter(option)) in refused(send(service, "vols", BOOK, **option), "invalid_request")["detail"]


def test_the_documented_examples_import(service):
    paths = ok(service.client.get("/openapi.json"))["paths"]
    for kind in KINDS:
        route = paths[f"/v1/imports/{kind}"]["post"]
        assert all(parameter["description"] for parameter in route["parameters"])
        result = imported(service, kind, route["requestBody"]["content"]["text/csv"]["example"])
        assert result["files"][0]["used"] == 1


ODD_CELLS = (
    *("", "-", "0", "-1", "1e99", "1e-99", "9" * 50, "1.234", "5%", "0D", "9999Y", "1Y1Y", "ATM", "²", "٣", "\0", '"'),
    *("2199-12-31", "1970-01-01", "0001-01-01", "99999", "01/02/03", "[", "{}", "[1]", "a;b", "é", "x" * 300, "Total"),
    *("type", "date", "value", "index", "unit", "legs.0", "model", "exercise.dates", "a.b.c", "smile.type", "id.0"),
    *("swap", "cap", "swaption", "fixing", "future", "legs", "USD-SOFR", "EUR-EURIBOR-3M", "1D", "2024-13", "1970-01"),
)


def damaged(text, draw):
    rows = [line.split(",") for line in text.splitlines()]
    for _ in range(draw.randint(1, 3)):
        row, move = draw.choice(rows), draw.random()
        place = draw.randrange(len(row))
        if move < 0.7:
            pieces = row[place].split("/")
            pieces[draw.randrange(len(pieces))] = draw.choice(ODD_CELLS)
            row[place] = "/".join(pieces)
        elif move < 0.8:
            rows = [[*cells[:place], *cells[place + 1 :]] or [""] for cells in rows]
        elif move < 0.9:
            rows.insert(draw.randrange(len(rows)), list(row))
        else:
            rows = draw.sample(rows, draw.randint(1, len(rows))) if move < 0.95 else rows[: draw.randint(1, 2)]
    return "\n".join(map(",".join, rows))


def test_damaged_files_are_read_or_refused_and_every_row_is_counted(service):
    draw, statuses = random.Random(1), set()
    samples = [
        ("vols" if "vols" in path.stem else path.stem, [path.read_text()]) for path in sorted(EXAMPLES.glob("*.csv"))
    ]
    for kind, files in [*samples, ("quotes", [ORE]), ("quotes", [STRATA, NODES])] * 120:
        files = [damaged(file, draw) + "\n" for file in files]
        reply = send(service, kind if draw.random() < 0.8 else draw.choice(KINDS), *files)
        statuses.add(reply.status_code)
        for file, report in zip(files, reply.json().get("files", ())):
            rows = report["used"] + sum(reason["count"] for reason in report["skipped"])
            assert '"' in file or file.count("\n") - rows in (0, 1), file
    assert statuses == {200, 422}


def test_damaged_workbooks_are_read_or_refused(service):
    draw, statuses = random.Random(2), set()

    def scratched(part):
        place = draw.randrange(len(part) or 1)
        return part[:place] + bytes([draw.choice(b'09AZ"<>-s ')]) + part[place + 1 :]

    for path in (SHEET, STRINGS, "xl/workbook.xml", "xl/styles.xml", "xl/_rels/workbook.xml.rels") * 30:
        for file in (repacked(BOOK, {path: scratched}), scratched(BOOK)):
            statuses.add(send(service, "history", file).status_code)
    assert {200, 422} <= statuses <= {200, 413, 422}
