"""Reads documents into schemas, or says what is wrong with them."""

from typing import Any, TypeVar

import orjson
from pydantic import BaseModel, ValidationError

from ratesmith.errors import RatesmithError, TooLargeError
from ratesmith.validation.explaining import explain
from ratesmith.validation.letter_case import ERRORS_OF_CASE, respelled
from ratesmith.validation.outline import outline_of

Parsed = TypeVar("Parsed", bound=BaseModel)

MAX_DEPTH, MAX_VALUES = 32, 5_000_000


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
    """Choices are read in any letter case. Only a document that needs that pays for it."""
    try:
        return schema.model_validate(document)
    except ValidationError as failure:
        errors = failure.errors(include_url=False, include_input=False)
    outline = outline_of(schema)
    if any(error["type"] in ERRORS_OF_CASE for error in errors):
        document = respelled(document, outline.root, outline)
        try:
            return schema.model_validate(document)
        except ValidationError as failure:
            errors = failure.errors(include_url=False, include_input=False)
    raise explain(errors, document, outline)
