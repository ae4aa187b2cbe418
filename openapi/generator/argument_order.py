"""Keeps each model's constructor in the order that a release gave it, since callers may pass arguments by position.

The generator puts required fields first, so a new field, or one that has become optional, would move the others.
"""

import ast
import gzip
import json
from pathlib import Path
from typing import Any

RELEASES = Path(__file__).parents[2] / "tests" / "frozen"


def _as_generated(schema: dict[str, Any]) -> list[str]:
    fields, required = schema["properties"], schema.get("required", ())
    return sorted(fields, key=lambda name: 2 if name not in required else "const" in fields[name])


def released_arguments() -> dict[str, list[str]]:
    """By model. Each release adds its new fields after those of the one before."""
    arguments: dict[str, list[str]] = {}
    by_version = {tuple(map(int, path.parent.name.split("."))): path for path in RELEASES.glob("*/openapi.json.gz")}
    for _, path in sorted(by_version.items()):
        for name, schema in json.loads(gzip.decompress(path.read_bytes()))["components"]["schemas"].items():
            if "properties" in schema and not name.startswith("Struck"):
                arguments[name] = list(dict.fromkeys([*arguments.get(name, ()), *_as_generated(schema)]))
    return arguments


def keep_order_possible(schema: dict[str, Any], arguments: list[str]) -> None:
    """No argument without a default may follow one that has become optional."""
    fields, required = schema["properties"], schema.get("required", [])
    first_optional = next((place for place, name in enumerate(arguments) if name not in required), len(arguments))
    moved = [name for name in arguments[first_optional:] if "const" not in fields[name]]
    schema["required"] = [name for name in required if name not in moved]


def in_released_order(source: str, released: dict[str, list[str]]) -> str:
    """Of a generated module."""
    lines = source.splitlines(keepends=True)
    for model in ast.parse(source).body:
        if isinstance(model, ast.ClassDef) and (arguments := released.get(model.name)):
            fields = [field for field in model.body if isinstance(field, ast.AnnAssign)]
            texts = {ast.unparse(one.target).rstrip("_"): lines[one.lineno - 1 : one.end_lineno] for one in fields}
            names = [*arguments, *(name for name in texts if name not in arguments)]
            lines[fields[0].lineno - 1 : fields[-1].end_lineno] = [line for name in names for line in texts[name]]
    return "".join(lines)
