"""One sheet of an XLSX workbook, as rows of text.

Calamine lays a sheet out densely and trusts the sizes that it declares, and a failed allocation there ends the
process. So the parts are measured first, and it is handed a new archive of the measured parts only.
"""

import datetime
import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from ratesmith.errors import RatesmithError
from ratesmith.imports.limits import MAX_CELL_LENGTH, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES, check_size
from ratesmith.imports.numerals import Stored

_BOOK, _LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_STYLES, _STRINGS = "xl/styles.xml", "xl/sharedstrings.xml"
_ROOT_LINKS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" '
    'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" '
    f'Target="{_BOOK}"/></Relationships>'
)
_REFERENCE = re.compile(r"([A-Za-z]{1,3})([1-9][0-9]{0,6})")
_STRAY = "delete the stray cells far from the table, or split it"

Attributes = dict[str, str]
Handler = Callable[[str], None] | None


class Sheet(NamedTuple):
    name: str
    rows: list[list[str]]
    others: list[str]


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        detail = "this is an old XLS workbook, or one with a password; save it as XLSX or CSV, with no password"
        raise RatesmithError("unreadable_file", detail)
    return content.startswith(b"PK\x03\x04")


def read_sheet(content: bytes, wanted: str | None) -> Sheet:
    try:
        return _read(content, wanted)
    except (RatesmithError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # damage shows as any error of three parsers, and a Rust panic is no Exception
        detail = "this archive is damaged or is not an XLSX workbook; save it again as XLSX or CSV"
        raise RatesmithError("unreadable_file", detail) from None


def _read(content: bytes, wanted: str | None) -> Sheet:
    check_size(content.count(b"PK\x01\x02"), 10_000, "parts in the workbook")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {member.filename.replace("\\", "/").lower(): member for member in archive.infolist()}
        check_size(sum(m.file_size for m in archive.infolist()), MAX_UNPACKED_BYTES, "bytes in the unpacked workbook")

        def unpacked(path: str) -> bytes:
            if members[path].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("only these two methods stop at the size asked for")
            with archive.open(members[path]) as part:
                return part.read(members[path].file_size)

        parts = {path: unpacked(path) for path in (_BOOK, _LINKS, _STYLES, _STRINGS) if path in members}
        name, path, others = _choose(parts, wanted)
        survey = _Survey(_string_lengths(parts.get(_STRINGS)), _percent_styles(parts.get(_STYLES)))
        parts[path] = unpacked(path)
    for own, part in parts.items():  # all of them, since a link may pass any part off as the sheet
        each = survey if own == path else _Survey([], set())
        _walk(part, each.start, each.text, each.end)
    with zipfile.ZipFile(measured := io.BytesIO(), "w") as archive:
        archive.writestr("_rels/.rels", _ROOT_LINKS)
        for path, part in parts.items():
            archive.writestr(members[path].filename, part)
    measured.seek(0)
    values = CalamineWorkbook.from_filelike(measured).get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = [[_as_text(value) for value in row] for row in values]
    for (row, column), note in survey.notes.items():
        rows += [[] for _ in range(row - len(rows))]
        cells = rows[row - 1]
        cells += [""] * (column - len(cells))
        if note != "%":
            cells[column - 1] = note
        elif isinstance(cells[column - 1], Stored):
            cells[column - 1] = Stored(f"{Decimal(cells[column - 1]).scaleb(2):f}%")
    return Sheet(name, rows, others)


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Stored(repr(value).removesuffix(".0"))
    return value.isoformat()[:10] if isinstance(value, datetime.date) else str(value)


def _walk(part: bytes, start: Callable[[str, Attributes], None], text: Handler = None, end: Handler = None) -> None:
    def no_entities(*_: object) -> None:
        raise ValueError("a workbook has no document type")

    check_size(part.count(b"<"), 6 * MAX_CELLS, "elements in a part of the workbook")
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = no_entities
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    parser.CharacterDataHandler, parser.EndElementHandler = text, end
    parser.Parse(part, True)


def _elements(part: bytes, *tags: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag in tags:
            found.append((tag, {name.rpartition(":")[2]: value for name, value in attributes.items()}))
            check_size(len(found), MAX_ROWS, "sheets or styles in the workbook")

    _walk(part, start)
    return found


def _choose(parts: dict[str, bytes], wanted: str | None) -> tuple[str, str, list[str]]:
    """The sheet's name, its part, and the visible sheets that are passed over without being asked."""
    targets = {link["Id"]: link["Target"] for _, link in _elements(parts[_LINKS], "Relationship")}
    sheets = [sheet for _, sheet in _elements(parts[_BOOK], "sheet")]
    visible = [sheet for sheet in sheets if sheet.get("state", "visible") == "visible"]
    matches = [sheet for sheet in sheets if sheet["name"].casefold() == wanted.casefold()] if wanted else visible
    if not matches:
        names = ", ".join(sheet["name"] for sheet in sheets)[:400]
        raise RatesmithError("unknown_sheet", f"the workbook has no sheet {wanted or 'in view'}; choose from {names}")
    path = posixpath.normpath(posixpath.join("/xl", targets[matches[0]["id"]])).lstrip("/").lower()
    return matches[0]["name"], path, [sheet["name"] for sheet in matches[1:]]


def _string_lengths(part: bytes | None) -> list[int]:
    lengths: list[int] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "sst":
            check_size(int(attributes.get("uniqueCount", 0)), MAX_CELLS, "texts in the workbook")
        elif tag == "si":
            lengths.append(0)
            check_size(len(lengths), MAX_CELLS, "texts in the workbook")

    def text(data: str) -> None:
        if lengths:
            lengths[-1] += len(data)

    if part:
        _walk(part, start, text)
    return lengths


def _percent_styles(part: bytes | None) -> set[str]:
    """The cell styles that show 0.045 as 4.5%."""
    formats, styles, in_cell_styles = {"9", "10"}, list[str](), False
    for tag, attributes in _elements(part, "numFmt", "cellXfs", "cellStyleXfs", "xf") if part else ():
        if tag == "numFmt" and "%" in re.sub(r'"[^"]*"|[\\_*].', "", attributes.get("formatCode", "")[:300]):
            formats.add(attributes["numFmtId"])
        elif tag == "xf" and in_cell_styles:
            styles.append(attributes.get("numFmtId", "0"))
        elif tag.endswith("Xfs"):
            in_cell_styles = tag == "cellXfs"
    return {str(place) for place, number in enumerate(styles) if number in formats}


class _Survey:
    """Measures a sheet, and notes what Calamine leaves out: percent formats, errors and formulas with no result."""

    def __init__(self, string_lengths: list[int], percent_styles: set[str]) -> None:
        self.notes: dict[tuple[int, int], str] = {}
        self._lengths, self._percent = string_lengths, percent_styles
        self._row = self._next_row = self._column = self._height = self._width = self._characters = 0
        self._tag, self._cell, self._in_cells = "", Attributes(), False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._in_cells |= tag == "sheetData"  # validations, further down, have formulas too
        self._tag = tag = tag if self._in_cells else ""
        if tag == "row":
            self._next_row, self._column = int(attributes.get("r", self._next_row + 1)), 0
        elif tag == "c":
            self._cell, self._row, self._column = attributes, self._next_row, self._column + 1
            if "r" in attributes:
                if not (reference := _REFERENCE.fullmatch(attributes["r"])):
                    raise ValueError("not a cell's address")
                self._row, self._column = int(reference[2]), 0
                for letter in reference[1].upper():
                    self._column = 26 * self._column + ord(letter) - 64
        elif tag in ("v", "is", "f"):
            self._occupy()
            if tag == "f":
                self.notes[self._row, self._column] = "#UNCALCULATED!"
            elif self._cell.get("t") == "str":  # a formula's result, even if it is empty
                self.notes.pop((self._row, self._column), None)

    def end(self, tag: str) -> None:
        self._tag = ""
        self._in_cells &= tag.rpartition(":")[2] != "sheetData"

    def _occupy(self) -> None:
        if self._row < 1 or self._column < 1:
            raise ValueError("a value outside any cell")
        if self._row > self._height or self._column > self._width:
            self._height, self._width = max(self._row, self._height), max(self._column, self._width)
            check_size(self._height, MAX_ROWS, "rows", _STRAY)
            check_size(self._width, MAX_COLUMNS, "columns", _STRAY)
            check_size(self._height * self._width, MAX_CELLS, "cells between A1 and the last row and column", _STRAY)

    def text(self, data: str) -> None:
        if self._tag != "v" or not data.strip():
            return
        place, kind = (self._row, self._column), self._cell.get("t", "n")
        self.notes.pop(place, None)
        if kind == "s":  # one shared text may be copied into every cell
            length = self._lengths[int(data)]
            self._characters += length
            check_size(length, MAX_CELL_LENGTH, f"characters in a cell on line {self._row}", "shorten it")
            check_size(self._characters, MAX_UNPACKED_BYTES, "characters in the sheet")
        elif kind == "e":
            self.notes[place] = data[:20]
        elif kind == "n" and self._cell.get("s") in self._percent:
            self.notes[place] = "%"
