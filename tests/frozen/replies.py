"""Sends a frozen request, and says how its reply falls short of the frozen one.

A reply may gain fields and warnings. A number may move by `TOLERANCE` of its size (in a vector of figures or of risk,
of the largest there), plus `NOISE`. An exchange may state its own `tolerance`, and further fields that `vary`.
"""

import csv
import io
import re
from dataclasses import dataclass

TOLERANCE, NOISE = 1e-6, 1e-7
# Only the type of these is kept: times, wording, and how a solution was reached.
VARYING = ("stored_at", "submitted_at", "finished_at", "detail", "description", "cached", "iterations", "evaluations")

_TYPES = {bool: "boolean", int: "number", float: "number", str: "string", list: "array", dict: "object"}


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text


def send(client, request):
    """The reply as JSON: a CSV as its rows, and the metrics as their types."""
    response = client.request(**request)
    media_type = response.headers.get("content-type", "").partition(";")[0]
    if media_type == "text/csv":
        body = [{name: _cell(text) for name, text in row.items()} for row in csv.DictReader(io.StringIO(response.text))]
    elif media_type == "text/plain":
        body = dict(re.findall(r"^# TYPE (ratesmith_\w+) (\w+)$", response.text, re.M))
    else:
        body = response.json() if response.content else None
    headers = {name: response.headers[name] for name in ("etag", "location") if name in response.headers}
    return {"status": response.status_code, "media_type": media_type, "headers": headers, "body": body}


def shortfalls(exchange, reply):
    if reply["status"] != exchange["reply"]["status"]:
        return [f"the status is {reply['status']}, not {exchange['reply']['status']}: {str(reply['body'])[:300]}"]
    varying = {*VARYING, *exchange.get("vary", ())}
    rules = _Rules(exchange.get("tolerance", TOLERANCE), varying, exchange.get("lists_grow", False))
    return list(rules.compare(exchange["reply"], reply, ""))


def _type(value):
    return _TYPES.get(type(value), "null")


def _largest(values):
    return max((abs(value) for value in values if _type(value) == "number"), default=0)


@dataclass
class _Rules:
    tolerance: float
    varying: set
    lists_grow: bool

    def compare(self, old, new, path, scale=0):
        name = path.rpartition("/")[2]
        if _type(old) != _type(new):
            yield f"{path}: was {_type(old)}, is {_type(new)}"
        elif name in self.varying:
            return
        elif isinstance(old, dict):
            yield from self._objects(old, new, path)
        elif isinstance(old, list):
            yield from self._arrays(old, new, path, self.lists_grow or name == "warnings")
        elif _type(old) == "number":
            if not abs(new - old) <= self.tolerance * max(abs(old), scale) + NOISE:
                yield f"{path}: was {old}, is {new}"
        elif old != new:
            yield f"{path}: was {old!r}, is {new!r}"

    def _objects(self, old, new, path):
        is_risk = all("/" in name and _type(value) == "number" for name, value in old.items())  # by quote id
        scale = _largest(old.values()) if is_risk else 0
        for name, value in old.items():
            if name in new or is_risk:  # where zeros are left out
                yield from self.compare(value, new.get(name, 0), f"{path}/{name}", scale)
            else:
                yield f"{path}/{name}: is missing"

    def _arrays(self, old, new, path, may_grow):
        if may_grow:
            for place, value in enumerate(old):
                if all(any(self.compare(value, other, f"{path}/{place}")) for other in new):
                    yield f"{path}/{place}: nothing matches {str(value)[:200]}"
        elif len(old) != len(new):
            yield f"{path}: had {len(old)} items, has {len(new)}"
        else:
            scale = _largest(old)
            for place, pair in enumerate(zip(old, new)):
                yield from self.compare(*pair, f"{path}/{place}", scale)
