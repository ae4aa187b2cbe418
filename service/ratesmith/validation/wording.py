"""Says what is wrong with one value, and what to write in its place."""

import json
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import orjson

from ratesmith.schema import PATTERNS_IN_WORDS, REQUIRED_UNLESS
from ratesmith.validation.guesses import nearest, number_meant, offset_meant, synonym, tenor_meant
from ratesmith.validation.outline import Node, Outline, missing_fields

_MOST_LISTED, _MOST_UNKNOWN, _LONGEST_EXAMPLE = 30, 8, 120
_BOUNDS = {
    "greater_than": "must be above {gt}",
    "greater_than_equal": "must be at least {ge}",
    "less_than": "must be below {lt}",
    "less_than_equal": "must be at most {le}",
}
_SIZES = {
    "too_short": "give at least {min_length}",
    "too_long": "give at most {max_length}",
    "string_too_short": "must not be empty",
    "string_too_long": "is longer than the limit of {max_length} characters",
}
_ALWAYS_REPLIED = {"pv", "npv", "price", "value", "par_rate", "implied_vol", "annuity", "forward"}


def shown(value: object) -> str:
    """As JSON, and short."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    if isinstance(value, float):
        return f"{value:.12g}"
    try:
        return orjson.dumps(value[:60] if isinstance(value, str) else value).decode()
    except TypeError:
        return f"a Python {type(value).__name__}"


def offered(value: object, names: Collection[str], kind: str) -> str:
    """The names that there are, the nearest first."""
    meant = nearest(value, names) if isinstance(value, str) else None
    listed = ", ".join(list(names)[:_MOST_LISTED]) + ", ..." * (len(names) > _MOST_LISTED)
    return f'did you mean "{meant}"? The {kind} are {listed}' if meant else f"the {kind} are {listed}"


def not_among(value: object, names: Collection[str], kind: str = "choices") -> str:
    if isinstance(value, str) and value.lower() in _ALWAYS_REPLIED and "delta" in names:
        return f"{shown(value)} is in a reply without being asked for; {offered(None, names, kind)}"
    return f"{shown(value)} is not known; {offered(value, names, kind)}"


def of_fields(value: dict[str, Any], member: Node, outline: Outline) -> str:
    """Of an object that has unknown fields, or lacks some."""
    fields, missing = member.get("properties", {}), missing_fields(member, value)
    unknown = [str(name) for name in value if name not in fields]
    remedies = {name: _for_unknown(name, value, fields, missing, outline) for name in unknown[:_MOST_UNKNOWN]}
    said = []
    if unknown:
        named = (f"{name[:60]} ({remedy})" if remedy else name[:60] for name, remedy in remedies.items())
        more = f" and {len(unknown) - len(remedies)} more" * (len(unknown) > len(remedies))
        said.append(f"unknown field{'s' * (len(unknown) > 1)}: {', '.join(named)}{more}")
    if missing:
        named = (_for_missing(name, fields[name], outline) for name in missing)
        said.append(f"missing field{'s' * (len(missing) > 1)}: {', '.join(named)}")
    if not all(remedies.values()):
        said.append(f"the fields here are {', '.join(sorted(fields))}")
    return "; ".join(said)


def _for_missing(name: str, field: Node, outline: Outline) -> str:
    if REQUIRED_UNLESS in field:
        return f"{name} (or {field[REQUIRED_UNLESS]})"
    words = outline.words(field)
    return f"{name} ({' or '.join(words)})" if 0 < len(words) <= 4 else name


def _for_unknown(name: str, value: dict[str, Any], fields: Node, missing: list[str], outline: Outline) -> str | None:
    """The first of `_remedies`."""
    inner = {field: outline.member(node, {}).get("properties", {}) for field, node in fields.items()}
    return next(_remedies(name, inner, missing, unused=[field for field in fields if field not in value]), None)


def _remedies(name: str, inner: Mapping[str, Node], missing: list[str], unused: list[str]) -> Iterator[str]:
    """For an unknown field, the likeliest first. `inner` has each known field, with its own fields if it has any."""
    alike = synonym(name, inner)
    if field := synonym(name, [field for field in missing if not inner[field]]):
        yield f'write "{field}"'
    for field in [*missing, *inner]:
        if name in inner[field]:
            yield f'put it in "{field}"'
        if field in missing and not alike and (meant := synonym(name, inner[field])):
            yield f'write "{meant}" in "{field}"'
    if alike and (meant := synonym(name, inner[alike])):
        yield f'write "{meant}" in "{alike}"'
    if alike == "tags":
        yield 'put it in "tags"'
    if field := synonym(name, unused) or nearest(name, [field for field in inner if field != alike]):
        yield f'write "{field}"'


def of_value(kind: str, facts: Mapping[str, Any], value: Any, node: Node, outline: Outline) -> str | None:
    """`kind` and `facts` are the validator's name for the fault and its context. None leaves it its own words."""
    limits = {name: f"{limit:,.12g}" for name, limit in facts.items() if isinstance(limit, int | float)}
    if kind in _BOUNDS:
        is_signed = kind == "greater_than" and facts["gt"] == 0 and node.get("maximum", 0) > 1e12 and value < 0
        is_percent = kind.startswith("less") and 1 in facts.values() and 1 < value < 100
        remedy = "; the direction is given by side or position" * is_signed
        remedy += f"; write {shown(value / 100)} for {value:g}%" if is_percent else ""
        return f"{_BOUNDS[kind].format(**limits)}, not {shown(value)}{remedy}"
    if kind in _SIZES:
        return _SIZES[kind].format(**limits)
    if kind == "string_pattern_mismatch":
        return f"{shown(value)} is not {PATTERNS_IN_WORDS.get(facts['pattern'], 'of the form that /docs gives')}"
    if kind == "finite_number":
        return "give a finite number"
    if kind in ("malformed_tenor", "malformed_date"):
        return _of_date(value, node, outline)
    if kind == "literal_error":
        return _of_choice(value, node, outline)
    if kind.endswith(("_type", "_parsing")) or kind == "int_from_float":
        return _of_type(value, node, outline)
    return None


def of_parameter(error: Mapping[str, Any]) -> str:
    """Of a fault in a route's path, query or headers."""
    kind, facts, value = error["type"], error.get("ctx", {}), error.get("input")
    if kind == "missing":
        return "it is required"
    if kind == "literal_error":
        return not_among(value, re.findall(r"'([^']+)'", facts["expected"]))
    if kind == "bool_parsing":
        return f"write true or false, and not {shown(value)}"
    if kind in ("int_parsing", "float_parsing"):
        return f"{shown(value)} is not a {'whole ' * (kind == 'int_parsing')}number"
    return (None if kind.startswith("malformed") else of_value(kind, facts, value, {}, Outline({}))) or error["msg"]


def _of_choice(value: object, node: Node, outline: Outline) -> str | None:
    words = outline.words(node)
    return not_among(value, words) if words else None


def _of_date(value: object, node: Node, outline: Outline) -> str | None:
    patterns = [choice["pattern"] for choice in outline.choices(node) if "pattern" in choice]
    takes_dates = not patterns or bool(re.search(patterns[0], "2000-01-01"))
    if takes_dates and isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        return None  # its form is right
    forms = ["a date such as 2031-06-17"] * takes_dates + ["a tenor such as 3M or 10Y"] * bool(patterns)
    forms += map(shown, outline.words(node))
    meant = tenor_meant(value) if isinstance(value, str) else None
    if type(value) is int and takes_dates and 0 < value <= 100:  # in a frequency, it could count payments or years
        meant = f"{value}Y"
    if meant == str(value).upper():
        return None
    remedy = f'; did you mean "{meant}"?' if meant and patterns and (takes_dates or "D" not in meant) else ""
    return f"{shown(value)} is not {', or '.join(forms)}{remedy}"


def _of_type(value: Any, node: Node, outline: Outline) -> str | None:
    wanted = next(iter(outline.choices(node)), {})
    match wanted.get("type"):
        case "number" | "integer":
            return _of_number(value, node, wanted)
        case "boolean":
            return f"write true or false, without quotes, and not {shown(value)}"
        case "string":
            return f"write text in quotes, and not {shown(value)}"
        case "array":
            example = f"[{shown(value)}]" if isinstance(value, str | int | float) else "[...]"
            return f"write a list, such as {example}"
        case "object":
            return _of_object(value, node, outline)
    return None


def _of_number(value: object, node: Node, wanted: Node) -> str:
    said = f"{shown(value)} is not a {'whole ' * (wanted['type'] == 'integer')}number"
    if not isinstance(value, str):
        return said
    if (offset := offset_meant(value)) is not None:
        if REQUIRED_UNLESS in node:
            return f'{said}; in its place write "{node[REQUIRED_UNLESS]}": {shown(offset)}'
        return f"{said}; give the rate, or find it with POST /v1/solve"
    if (number := number_meant(value)) is None:
        return said
    if wanted.get("format") == "rate" and abs(number) >= 1:
        return f"{said}; rates are decimals without quotes, so write {shown(number / 100)} for {number:g}%"
    return f"{said}; write {shown(number)}, without quotes"


def _of_object(value: object, node: Node, outline: Outline) -> str:
    types, member = outline.types(node), outline.choices(node)[0]
    if types and isinstance(value, str) and nearest(value, types) is None:
        return f'write an object with a "type"; {not_among(value, types, "types")}'
    text = json.dumps(example) if (example := _example(value, node, outline)) else ""
    if 0 < len(text) <= _LONGEST_EXAMPLE:
        return f"write an object, such as {text}, and not {shown(value)}"
    needed = missing_fields(member, {}) or list(member.get("properties", ()))[:3]
    return f"write an object with fields such as {' and '.join(needed)}, and not {shown(value)}"


def _example(value: object, node: Node, outline: Outline) -> dict[str, Any] | None:
    """Of the object that was due, made from the word that stands in its place if that fits."""
    word, member = value[:60] if isinstance(value, str) else "", outline.choices(node)[0]
    if types := outline.types(node):
        return {"type": nearest(word, types) or next(iter(types))}
    if isinstance(values := member.get("additionalProperties"), dict):
        return {"USD-SOFR/swap/10Y": 0.001} if values.get("type") == "number" else {"name": "value"}
    fields = member.get("properties", {})
    for name, field in fields.items():
        if choice := synonym(word, outline.words(field)):
            return {name: choice}
    return {"name": word} if word and "name" in fields else member.get("examples", [None])[0]
