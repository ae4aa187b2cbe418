"""Turns what a notebook holds into JSON: dates, NumPy's numbers, the client's models and pandas' tables."""

import datetime
import math
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from .errors import RatesmithError


def as_json(value: Any) -> Any:
    if value is None or type(value) in (str, bool, int):
        return value
    if isinstance(value, float | Decimal):
        if not math.isfinite(value):
            detail = f"{value} is not a number that can be sent; leave it out, or pass the DataFrame itself"
            raise RatesmithError("invalid_request", detail)
        return float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, Mapping):
        return {_key(key): _field(key, item) for key, item in value.items()}
    if hasattr(value, "columns") and hasattr(value, "notna"):
        return as_json(_rows(value))
    if hasattr(value, "to_dict"):  # a model of the client, or a pandas Series
        return as_json(value.to_dict())
    if isinstance(value, numbers.Real):
        return as_json(int(value) if isinstance(value, numbers.Integral) else float(value))
    if hasattr(value, "dtype") and hasattr(value, "tolist"):
        is_of_dates = getattr(value.dtype, "kind", "") == "M"
        return as_json((value.astype("datetime64[D]") if is_of_dates else value).tolist())
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [as_json(item) for item in value]
    raise RatesmithError("invalid_request", f"a {type(value).__name__} cannot be sent; give text, numbers or dates")


def _field(name: Any, value: Any) -> Any:
    try:
        return as_json(value)
    except RatesmithError as error:
        raise error.within("", str(name)) from None


def _key(key: Any) -> str:
    return str(as_json(key))


def as_list(values: Any) -> list[Any]:
    """Of one thing, or of several."""
    if hasattr(values, "notna") and hasattr(values, "to_frame"):  # a Series: a table's one row, or its one column
        values = values.to_frame().T if "type" in list(getattr(values, "index", ())) else values.tolist()
    elif isinstance(values, list | tuple) and any(hasattr(one, "notna") for one in values):
        return [item for one in values for item in as_list(one)]
    found = as_json(values)
    return found if isinstance(found, list) else [found]


def _rows(frame: Any) -> list[Any]:
    """A column such as `underlying.end` or `fees.0.date` is an inner field, and an empty cell is a field left out."""
    is_named = frame.index.name == "id" or all(isinstance(label, str) for label in frame.index)
    if is_named and "id" not in frame.columns:
        frame = frame.rename_axis("id").reset_index()
    names, documents = [str(name).split(".") for name in frame.columns], []
    for cells, is_given in zip(frame.to_numpy(dtype=object).tolist(), frame.notna().to_numpy().tolist()):
        given = [(name, cell) for name, cell, has in zip(names, cells, is_given) if has and not _is_blank(cell)]
        document: dict[str, Any] = {}
        for (*steps, last), cell in sorted(given, key=lambda pair: len(pair[0])):  # a part overrides its whole
            holder = document
            for step in steps:
                if not isinstance(holder := holder.setdefault(step, {}), dict):
                    detail = f"the columns {step} and {'.'.join([*steps, last])} clash; give {step} by its parts alone"
                    raise RatesmithError("invalid_request", detail)
            holder[last] = _cell(_field(last, cell), is_text=steps == ["tags"] or (not steps and last == "id"))
        documents.append(_with_lists(document))
    return documents


def _is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell


def _cell(cell: Any, is_text: bool) -> Any:
    """A column of whole numbers turns to floats as soon as one of its cells is empty."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return str(cell) if is_text else cell


def _with_lists(value: Any, name: str = "") -> Any:
    if not isinstance(value, dict) or name == "tags":
        return value
    if value and all(key.isdigit() for key in value):
        return [_with_lists(value[key]) for key in sorted(value, key=int)]
    return {key: _with_lists(item, key) for key, item in value.items()}
