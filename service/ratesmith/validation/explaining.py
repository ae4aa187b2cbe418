"""Turns a validator's failures into one error, which names their places and speaks the writer's language."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from pydantic_core import ErrorDetails

from ratesmith.errors import RatesmithError, TooLargeError
from ratesmith.validation import wording
from ratesmith.validation.outline import Outline, has_step, missing_fields

_OWN_CODES = {
    "implausible_unit",
    "malformed_date",
    "malformed_tenor",
    "invalid_terms",
    "date_out_of_range",
    "limit_exceeded",
}
_ITEM_NAMES = {"trades": "trade", "upsert": "trade", "curves": "curve", "quotes": "quote"}
_MOST_READ, _MOST_TOLD = 40, 4

Path = list[str | int]


class _Fault(NamedTuple):
    error: ErrorDetails
    path: Path  # of the value, or of the object whose fields are at fault
    is_of_fields: bool


def pointer_to(path: Sequence[str | int]) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def code_of(error: ErrorDetails) -> str:
    return error["type"] if error["type"] in _OWN_CODES else "invalid_request"


def _located(error: ErrorDetails, document: Any, outline: Outline) -> _Fault:
    """A validator's location also names the members of unions, which are no part of the document."""
    is_of_a_field = error["type"] in ("missing", "extra_forbidden") and isinstance(error["loc"][-1], str)
    path: Path = []
    node, is_tag_next = outline.root, len(outline.types(outline.root)) > 1
    for step in error["loc"][: -1 if is_of_a_field else None]:
        if is_tag_next or not has_step(document, step):
            is_tag_next = False
            continue
        node, document = outline.child(node, document, step), document[step]
        is_tag_next = len(outline.types(node)) > 1
        path.append(step)
    return _Fault(error, path, isinstance(document, dict) and (is_of_a_field or error["type"] == "missing_field"))


def _told(fault: _Fault, document: Any, outline: Outline) -> tuple[Path, str]:
    """The path to point at, and the words."""
    error, path, is_of_fields = fault
    *_, (value, node) = outline.along(document, path)
    if is_of_fields:
        member = outline.member(node, value)
        at_fault = [name for name in value if name not in member.get("properties", ())] + missing_fields(member, value)
        return [*path, *at_fault[:1]], wording.of_fields(value, member, outline) or error["msg"]
    if error["type"] == "union_tag_not_found":
        return [*path, "type"], f"missing field: type, which is one of {', '.join(outline.types(node))}"
    if error["type"] == "union_tag_invalid" and isinstance(value, dict):
        return [*path, "type"], f"type: {wording.not_among(value['type'], outline.types(node), 'types')}"
    if error["loc"] and error["loc"][-1] == "[key]":
        value, node = path[-1], {"format": "date"}
    words = wording.of_value(error["type"], error.get("ctx", {}), value, node, outline) or error["msg"][:600]
    field = [str(path[-1])[:80]] if path and isinstance(path[-1], str) else []
    return path, ": ".join([*field, words])


def _label(item: dict[str, Any], place: int, listed_in: str) -> str:
    keys = {"curves": ("index",), "quotes": ("type", "expiry", "start", "tenor", "date")}.get(listed_in, ())
    return str(item.get("id") or " ".join(str(item[key]) for key in keys if key in item) or place)[:80]


def _subject(fault: _Fault, document: Any, outline: Outline) -> str:
    """Such as "trade b1", and for a fault in an inner object's fields, that object."""
    path, subjects = fault.path, []
    for listed_in, place, (item, _) in zip(path, path[1:], list(outline.along(document, path))[2:]):
        if listed_in in _ITEM_NAMES and isinstance(place, int) and isinstance(item, dict):
            subjects.append(f"{_ITEM_NAMES[str(listed_in)]} {_label(item, place, str(listed_in))}")
    is_of_object = fault.is_of_fields or fault.error["type"].startswith("union_tag")
    holder = [str(path[-1])[:80]] if is_of_object and path and isinstance(path[-1], str) else []
    if len(path) > 1 and isinstance(path[-1], int) and not subjects:
        holder = [str(path[-2])[:80]]
    return ": ".join([*([", ".join(subjects)] if subjects else []), *holder])


def explain(errors: list[ErrorDetails], document: Any, outline: Outline) -> RatesmithError:
    faults: dict[tuple[str | int, ...], _Fault] = {}
    for error in errors[:_MOST_READ]:
        fault = _located(error, document, outline)
        faults.setdefault(tuple(fault.path), fault)  # each member of a union has its own complaint
    first, *others = faults.values()
    # A misspelt field may be the cause of its neighbours' faults, and so comes before them.
    around = faults.get(tuple(first.path[:-1]))
    if around and around.is_of_fields and any(one["type"] == "extra_forbidden" for one in errors[:_MOST_READ]):
        first, others = around, [fault for fault in faults.values() if fault is not around]

    detail, subject = "", ""
    for fault in [first, *others][:_MOST_TOLD]:
        if detail:
            detail += " Also, " if detail.endswith("?") else ". Also, "
        if (own := _subject(fault, document, outline)) not in ("", subject):
            detail += f"{own}: "
        detail, subject = detail + _told(fault, document, outline)[1], own
    pointer = (pointer_to(_told(first, document, outline)[0]) + first.error.get("ctx", {}).get("pointer", ""))[:400]

    # A short list, such as a pair, that is too long is wrong rather than large.
    *_, (value, _) = outline.along(document, first.path)
    is_long = first.error["type"] == "too_long" and isinstance(value, list | dict) and len(value) > 20
    if is_long or first.error["type"] == "too_large":
        return TooLargeError("too_large", detail, pointer)
    return RatesmithError(code_of(first.error), detail, pointer)
