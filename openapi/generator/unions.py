"""Reads and writes unions, which the generator would otherwise spell out member by member in every model."""

from contextlib import suppress
from typing import Any


def read_union(data: object, *members: Any) -> Any:
    """The first model that has its required fields in `data`, and its `type`. Other values stay as they are."""
    if not isinstance(data, dict):
        return data
    for member in members:
        with suppress(KeyError, TypeError, ValueError):
            return member.from_dict(data)
    raise ValueError(f"an object with the fields {sorted(data)} is none of {[member.__name__ for member in members]}")


def write_union(value: Any) -> Any:
    return value.to_dict() if hasattr(value, "to_dict") else value
