"""Keeps a field required in replies, where a request may let another stand in for it.

A request's swap may have `strike_offset` in place of `fixed_rate`. A reply's has its rate, and is a `StruckSwap`.
"""

from collections.abc import Iterator
from typing import Any

from ratesmith.schema import REQUIRED_UNLESS

PREFIX = "Struck"
_ROOT = "#/components/schemas/"

Node = dict[str, Any]


def _references(node: Any) -> Iterator[str]:
    if isinstance(node, str) and node.startswith(_ROOT):
        yield node.removeprefix(_ROOT)
    elif isinstance(node, dict | list):
        for inner in node.values() if isinstance(node, dict) else node:
            yield from _references(inner)


def _redirected(node: Any, names: set[str]) -> Any:
    if isinstance(node, dict):
        return {key: _redirected(inner, names) for key, inner in node.items()}
    if isinstance(node, list):
        return [_redirected(inner, names) for inner in node]
    return _ROOT + PREFIX + name if isinstance(node, str) and (name := next(_references(node), "")) in names else node


def _stood_in_for(schema: Node) -> list[str]:
    return [name for name, field in schema.get("properties", {}).items() if REQUIRED_UNLESS in field]


def _reached(start: Any, schemas: Node) -> set[str]:
    names, waiting = set[str](), set(_references(start))
    while waiting:
        names.add(name := waiting.pop())
        waiting |= set(_references(schemas[name])) - names
    return names


def with_struck_trades(schemas: Node, paths: Node) -> Node:
    operations = [operation for path in paths.values() for operation in path.values()]
    sent = _reached([operation.get("requestBody") for operation in operations], schemas)
    received = _reached([operation["responses"] for operation in operations], schemas)
    open_ended = {name for name in sent if _stood_in_for(schemas[name])}
    loose = {name for name in sent & received if open_ended & _reached(_ROOT + name, schemas)}
    added = {}
    for name in loose:
        added[PREFIX + name] = schema = _redirected(schemas[name], loose)
        if required := _stood_in_for(schema):
            schema["required"] = [*schema["required"], *required]
        if "title" in schema:
            schema["title"] = PREFIX + name
    replies = {name: _redirected(schemas[name], loose) for name in received - sent}
    return dict(sorted((schemas | replies | added).items()))
