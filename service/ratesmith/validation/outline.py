"""Finds the part of a schema that describes a part of a document."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from pydantic import BaseModel, TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from ratesmith.schema import REQUIRED_UNLESS, check_rate

Node = dict[str, Any]  # of a JSON schema


class _MarkingRates(GenerateJsonSchema):
    def function_after_schema(self, schema: Any) -> Node:
        node = super().function_after_schema(schema)
        return {**node, "format": "rate"} if schema["function"]["function"] is check_rate else node


class Outline:
    """A JSON schema in which a rate has the format `rate`."""

    def __init__(self, root: Node) -> None:
        self.root = root
        self._expanded: dict[int, tuple[Node, list[Node]]] = {}

    def choices(self, node: Node) -> list[Node]:
        """What a node may be, with references and unions opened."""
        if id(node) not in self._expanded:
            members = [self.root["$defs"][node["$ref"].split("/")[-1]]] if "$ref" in node else []
            members += node.get("anyOf", []) + node.get("oneOf", [])
            choices = [choice for member in members for choice in self.choices(member)] if members else [node]
            self._expanded[id(node)] = node, [choice for choice in choices if choice.get("type") != "null"]
        return self._expanded[id(node)][1]

    def words(self, node: Node) -> list[str]:
        """The values of a field that has a list of them."""
        listed = (choice.get("enum", [choice.get("const")]) for choice in self.choices(node))
        return [word for words in listed for word in words if isinstance(word, str)]

    def types(self, node: Node) -> dict[str, Node]:
        """The members of a union, by their `type`."""
        tags = ((choice.get("properties", {}).get("type", {}).get("const"), choice) for choice in self.choices(node))
        return {tag: choice for tag, choice in tags if tag}

    def member(self, node: Node, value: object) -> Node:
        """The choice that describes a list or an object. It is empty if none does."""
        choices = self.choices(node)
        if isinstance(value, list):
            return next((choice for choice in choices if choice.get("type") == "array"), _NOTHING)
        objects = [choice for choice in choices if choice.get("type") == "object"]
        if len(objects) > 1 and isinstance(value, dict):
            return self.types(node).get(str(value.get("type")).lower(), _NOTHING)
        return objects[0] if len(objects) == 1 else _NOTHING

    def child(self, node: Node, value: object, step: str | int) -> Node:
        """Of the item or the field `step` of a value. It is empty if the schema has no such thing."""
        member = self.member(node, value)
        if "properties" in member:
            return member["properties"].get(step, _NOTHING)
        inner = member.get("items") or member.get("additionalProperties")
        return inner if isinstance(inner, dict) else next(iter(member.get("patternProperties", {}).values()), _NOTHING)

    def along(self, document: Any, path: Sequence[str | int]) -> Iterator[tuple[Any, Node]]:
        """Each value on a path with its node, the document first. Past a field that is absent, values are None."""
        node = self.root
        yield document, node
        for step in path:
            node = self.child(node, document, step)
            document = document[step] if has_step(document, step) else None
            yield document, node


_NOTHING: Node = {}


def has_step(value: object, step: str | int) -> bool:
    if isinstance(value, list):
        return isinstance(step, int) and step < len(value)
    return isinstance(value, dict) and step in value


def missing_fields(member: Node, value: dict[str, Any]) -> list[str]:
    """In the schema's order. A field that another may stand in for is missing if both are."""

    def is_missing(name: str, field: Node) -> bool:
        if REQUIRED_UNLESS in field:
            return value.get(name) is None and value.get(field[REQUIRED_UNLESS]) is None
        return name not in value and name in member.get("required", ())

    return [name for name, field in member.get("properties", {}).items() if is_missing(name, field)]


@cache
def outline_of(schema: type[BaseModel]) -> Outline:
    return Outline(TypeAdapter(schema).json_schema(schema_generator=_MarkingRates))
