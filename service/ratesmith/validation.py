"""Reads documents into schemas, and turns the first failure into an error that names its place."""

from typing import Any, TypeVar

import orjson
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ratesmith.errors import RatesmithError, TooLargeError

Parsed = TypeVar("Parsed", bound=BaseModel)

MAX_DEPTH, MAX_VALUES = 32, 5_000_000

_OWN_CODES = {
    "implausible_unit",
    "malformed_date",
    "malformed_tenor",
    "invalid_terms",
    "date_out_of_range",
    "limit_exceeded",
}
_PLAINER = {
    "extra_forbidden": "this field is not known; see /docs for the fields",
    "model_type": "give an object with fields here; /docs has an example",
    "model_attributes_type": 'give an object here, such as {"type": "..."}',
    "union_tag_not_found": 'the field "type" is required',
}
_ITEM_NAMES = {"trades": "trade", "curves": "curve", "quotes": "quote"}


def _check_values(body: bytes) -> None:
    """A parsed value takes some fifty times the two bytes that can spell it, so the body's size is no bound."""
    if len(body) > MAX_VALUES and sum(map(body.count, (b",", b"[", b"{"))) > MAX_VALUES:
        raise TooLargeError("too_large", f"the body has more than {MAX_VALUES:,} JSON values; split the request")


def _check_depth(document: Any) -> None:
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_DEPTH):
        level = [
            child
            for parent in level
            for child in (parent.values() if isinstance(parent, dict) else parent)
            if type(child) in (dict, list)
        ]
    if level:
        raise RatesmithError("invalid_json", f"the body is nested more than {MAX_DEPTH} levels deep")


def load_json(body: bytes) -> Any:
    _check_values(body)
    try:
        document = orjson.loads(body)
    except orjson.JSONDecodeError as error:
        raise RatesmithError("invalid_json", f"the body is not valid JSON: {error}") from None
    _check_depth(document)
    return document


def parse(schema: type[Parsed], body: bytes) -> Parsed:
    _check_values(body)
    try:
        return schema.model_validate_json(body)  # no schema is recursive, so what passes is shallow
    except ValidationError:
        return validate(schema, load_json(body))  # the slower way, which can point into the document


def validate(schema: type[Parsed], document: Any) -> Parsed:
    try:
        return schema.model_validate(document)
    except ValidationError as failure:
        errors = failure.errors(include_url=False, include_input=False, include_context=False)
        raise explain(errors, document) from None


def pointer_to(path: list[str]) -> str:
    return "".join("/" + step.replace("~", "~0").replace("/", "~1") for step in path)


def code_of(error: ErrorDetails) -> str:
    return error["type"] if error["type"] in _OWN_CODES else "invalid_request"


def explain(errors: list[ErrorDetails], document: Any) -> RatesmithError:
    # A misspelt field is also a missing one, and the misspelling is the more useful half.
    first = errors[0]
    error = next((e for e in errors if e["type"] == "extra_forbidden" and e["loc"][:-1] == first["loc"][:-1]), first)
    path: list[str] = []
    subjects = []
    for place, step in enumerate(error["loc"]):
        is_item = isinstance(document, list) and isinstance(step, int)
        if is_item or (isinstance(document, dict) and step in document and document.get("type") != step):
            document = document[step]
            if is_item and path and path[-1] in _ITEM_NAMES and isinstance(document, dict):
                subjects.append(f"{_ITEM_NAMES[path[-1]]} {_label(document, step, path[-1])}")
            path.append(str(step))
        elif place == len(error["loc"]) - 1 and error["type"] in ("missing", "extra_forbidden"):
            path.append(str(step))  # anything else is the name of a union's member, and no part of the document
    pointer = pointer_to(path)
    message = _PLAINER.get(error["type"], error["msg"])
    others = [str(e["loc"][-1])[:40] for e in errors if e is not error and e["loc"]]
    more = f" ({len(others)} more: {', '.join(list(dict.fromkeys(others))[:5])})" if others else ""
    field = [path[-1][:80]] if path and not path[-1].isdigit() else []
    detail = ": ".join([*([", ".join(subjects)] if subjects else []), *field, message[:600] + more])
    # A short list, such as a pair, that is too long is wrong rather than large.
    is_long = error["type"] == "too_long" and isinstance(document, list | dict) and len(document) > 20
    if is_long or error["type"] == "too_large":
        return TooLargeError("too_large", detail, pointer[:400])
    return RatesmithError(code_of(error), detail, pointer[:400])


def _label(item: dict[str, Any], place: int | str, listed_in: str) -> str:
    keys = (
        ("index",)
        if listed_in == "curves"
        else ("type", "expiry", "start", "tenor", "date")
        if listed_in == "quotes"
        else ()
    )
    return str(item.get("id") or " ".join(str(item[key]) for key in keys if key in item) or place)[:200]
