"""Turns rows whose columns are named as JSON fields into documents, led by the schema of the real input."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, TypeVar

import orjson

from ratesmith.conventions.calendars import HOLIDAYS
from ratesmith.conventions.indices import built_in_index
from ratesmith.errors import RatesmithError
from ratesmith.imports import days
from ratesmith.imports.spellings import date_readings, tenor_of
from ratesmith.imports.tables import scales
from ratesmith.imports.tables.numerals import scale_named
from ratesmith.imports.tables.table import Row, Table, column_name, shown
from ratesmith.schema import Schema
from ratesmith.validation import validate
from ratesmith.validation.outline import Node, Outline, outline_of

Tree = dict[str, "Tree | int"]  # the steps of dotted names, down to the places of their columns
Checked = TypeVar("Checked", bound=Schema)

_SIDES = {"pay": "payer", "receive": "receiver", "rec": "receiver"}
_FLAGS = {"true": True, "yes": True, "y": True, "1": True, "false": False, "no": False, "n": False, "0": False}
_DEEPEST = 8


def checked(schema: type[Checked], document: Node, table: Table, row: Row) -> Checked:
    try:
        return validate(schema, document)
    except RatesmithError as error:
        raise table.error(error.code, error.detail, row) from None


@cache
def fields_of(schema: type[Schema]) -> "Fields":
    return Fields(outline_of(schema))


class Fields:
    def __init__(self, outline: Outline) -> None:
        self._root, self._choices = outline.root, outline.choices

    def names(self, field: str) -> set[str]:
        """The fields that any member of this field's union has."""
        return {name for choice in self._choices(self._root["properties"][field]) for name in choice["properties"]}

    def read(self, table: Table, row: Row, columns: Mapping[str, int], field: str | None = None) -> Node:
        """The document in these columns, for the schema or for one field of it. Empty cells are left out."""
        tree: Tree = {}
        for name, place in columns.items():
            if row.at(place):
                *steps, last = name.split(".", _DEEPEST)
                branch: Tree | int = tree
                for step in steps:
                    branch = branch.setdefault(step, {}) if isinstance(branch, dict) else branch
                if not isinstance(branch, dict) or branch.setdefault(last, place) != place:
                    raise table.error("invalid_request", "another column gives the same field; empty one", row, place)
        return self._group(table, row, tree, self._root["properties"][field] if field else self._root)

    def _value(self, table: Table, row: Row, tree: Tree | int, node: Node) -> Any:
        if isinstance(tree, dict):
            return self._group(table, row, tree, node)
        return self._cell(table, row, tree, row.at(tree), node)

    def _group(self, table: Table, row: Row, tree: Tree, node: Node) -> Any:
        choices = self._choices(node)
        array = next((choice for choice in choices if "items" in choice), None)
        if array and all(re.fullmatch(r"[0-9]{1,5}", step) for step in tree):
            return [self._value(table, row, tree[step], array["items"]) for step in sorted(tree, key=int)]
        types = {choice.get("properties", {}).get("type", {}).get("const"): choice for choice in choices}
        chosen = choices[0]
        if len(types) > 1:
            place = tree.get("type")
            cell = row.at(place) if isinstance(place, int) else ""
            if column_name(cell) not in types:
                detail = f"the type is {shown(cell) if cell else 'missing'}; use one of {', '.join(map(str, types))}"
                raise table.error("invalid_request", detail, row, _first(place or tree) if tree else None)
            chosen = types[column_name(cell)]
        document = {}
        for step, branch in tree.items():
            if not (child := chosen.get("properties", {}).get(step) or chosen.get("additionalProperties")):
                known = ", ".join(chosen.get("properties", ()))
                remedy = f"its fields are {known}" if known else "number the items of a list, as in fees.0.date"
                detail = f"{chosen.get('title', 'this')} has no field {shown(step)}; {remedy}"
                raise table.error("invalid_request", detail, row, _first(branch))
            document[step] = self._value(table, row, branch, child)
        return document

    def _cell(self, table: Table, row: Row, place: int, cell: str, node: Node) -> Any:
        choices = self._choices(node)
        for choice in choices:
            for word in choice.get("enum", [choice["const"]] if "const" in choice else []):
                if column_name(str(word)) == column_name(cell) or word == _SIDES.get(cell.lower()):
                    return word
        match next((one for one in choices if "enum" not in one and "const" not in one), None):
            case None:
                words = ", ".join(str(word) for one in choices for word in one.get("enum") or [one["const"]])
                raise table.error("invalid_request", f"{shown(cell)} is not one of {words}", row, place)
            case {"type": "array" | "object"} if cell.startswith(("[", "{")):
                try:
                    return orjson.loads(table.words(row, place, cell))
                except orjson.JSONDecodeError as error:
                    raise table.error("invalid_json", f"{shown(cell)} is not valid JSON: {error}", row, place) from None
            case {"items": item}:
                parts = [part.strip() for part in re.split(r"[;|\n]", cell)] if re.search(r"[;|\n]", cell) else [cell]
                return [self._cell(table, row, place, part, item) for part in parts if part]
            case {"type": "object"}:
                detail = f"this field has parts; give each a column, as in {table.header.at(place)[:60]}.type"
                raise table.error("invalid_request", detail, row, place)
            case {"format": "rate"}:
                return scales.rate(table, row, place, cell)
            case {"type": "number" | "integer" as kind}:
                number = table.figure(row, place, cell).scaled(scale_named(table.headings[place]) or "decimal")
                return int(number) if kind == "integer" and number.is_integer() and abs(number) < 2**53 else number
            case {"type": "boolean"}:
                if cell.lower() not in _FLAGS:
                    raise table.error("invalid_request", f"{shown(cell)} is neither true nor false", row, place)
                return _FLAGS[cell.lower()]
            case {"format": "date"}:
                return table.date(row, place, cell).isoformat()
            case {"pattern": pattern}:
                return _patterned(table, row, place, cell, pattern)
        return table.words(row, place, cell)


def _patterned(table: Table, row: Row, place: int, cell: str, pattern: str) -> str:
    """Tenors, dates and names are told apart by what the field's pattern admits."""
    if re.search(pattern, "1Y") and not re.search(pattern, "Y"):
        if re.search(pattern, "2000-01-01") and not tenor_of(cell):
            if not date_readings(cell):
                raise table.error(
                    "malformed_date", f"{shown(cell)} is neither a date nor a tenor; correct it", row, place
                )
            return table.date(row, place, cell).isoformat()
        return days.tenor(table, row, place, cell)
    if re.search(pattern, "A+B"):
        names = [name.strip() for name in cell.split("+")]
        return "+".join(name.upper() if name.upper() in HOLIDAYS else name for name in names)
    return built_in_index(cell) or table.words(row, place, cell)


def _first(tree: Tree | int) -> int:
    return tree if isinstance(tree, int) else _first(next(iter(tree.values())))
