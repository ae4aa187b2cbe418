"""The changes to the OpenAPI schema and to the Python names that would break a caller of an earlier release."""

import inspect
import operator

import ratesmith

_BOUNDS = {
    **dict.fromkeys(("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"), operator.gt),
    **dict.fromkeys(("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"), operator.lt),
}


def python_names():
    """Each public name's parameters, and whether each is required."""
    return {
        name: {
            one.name: one.default is one.empty
            for one in inspect.signature(getattr(ratesmith, name)).parameters.values()
        }
        for name in ratesmith.__all__
    }


def python_breaks(old, new):
    return [
        f"ratesmith.{name}: removed, or takes other parameters"
        for name, parameters in old.items()
        if name not in new
        or list(new[name])[: len(parameters)] != list(parameters)
        or any(required and not parameters.get(parameter) for parameter, required in new[name].items())
    ]


def schema_breaks(old, new):
    schemas = _Schemas(old["components"]["schemas"], new["components"]["schemas"])
    # Generated clients name their classes and functions after schemas and operations.
    found = [f"{name}: schema removed" for name in schemas.old.keys() - schemas.new.keys()]
    for path, operations in old["paths"].items():
        for method, operation in operations.items():
            where, now = f"{method.upper()} {path}", new["paths"].get(path, {}).get(method)
            found += _operation(schemas, operation, now, where) if now else [f"{where}: route removed"]
    return sorted(set(found))


def _parameters(operation):
    """As the schema of an object."""
    named = {f"{one['in']}:{one['name']}": one for one in operation.get("parameters", ())}
    return {
        "properties": {name: one["schema"] for name, one in named.items()},
        "required": [name for name, one in named.items() if one.get("required")],
    }


def _operation(schemas, old, new, where):
    if old["operationId"] != new["operationId"]:
        yield f"{where}: operationId changed"
    yield from schemas.compare(_parameters(old), _parameters(new), where, is_sent=True)
    if new.get("requestBody", {}).get("required") and not old.get("requestBody", {}).get("required"):
        yield f"{where}: body became required"
    bodies = [("body", old.get("requestBody", {}), new.get("requestBody", {}))]
    bodies += [(status, reply, new["responses"].get(status)) for status, reply in old["responses"].items()]
    for name, before, after in bodies:
        if after is None:
            yield f"{where} {name}: reply removed"
            continue
        for media_type, content in before.get("content", {}).items():
            if (now := after.get("content", {}).get(media_type)) is None:
                yield f"{where} {name}: {media_type} removed"
            else:
                yield from schemas.compare(content["schema"], now["schema"], f"{where} {name}", name == "body")


def _resolved(node, schemas):
    while "$ref" in node:
        node = schemas[node["$ref"].rpartition("/")[2]] | {key: node[key] for key in node.keys() - {"$ref"}}
    return node


def _members(node):
    return node.get("oneOf") or node.get("anyOf")


def _values(node):
    return [node["const"]] if "const" in node else node.get("enum")


def _keeps(old, new):
    """A default that is an object gains the defaults of new fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(name in new and _keeps(value, new[name]) for name, value in old.items())
    return old == new


class _Schemas:
    def __init__(self, old, new):
        self.old, self.new, self._compared = old, new, {}

    def compare(self, old, new, where, is_sent):
        """`is_sent` for what a caller sends, which may be loosened. What it receives may be tightened."""
        found = []
        if "default" in old and not _keeps(old["default"], _resolved(new, self.new).get("default")):
            found.append(f"{where}: default changed")
        if old.keys() & new.keys() >= {"$ref"}:
            if (key := (old["$ref"], new["$ref"], is_sent)) not in self._compared:
                self._compared[key] = []  # ends a recursion
                name = old["$ref"].rpartition("/")[2]
                self._compared[key] = list(self._shapes({"$ref": old["$ref"]}, {"$ref": new["$ref"]}, name, is_sent))
            return found + self._compared[key]
        return found + list(self._shapes(old, new, where, is_sent))

    def _shapes(self, old, new, where, is_sent):
        before, after = _resolved(old, self.old), _resolved(new, self.new)
        if _members(before) or _members(after):
            if not is_sent and not _members(before):
                yield f"{where}: became a union"
            yield from self._unions(_members(before) or [old], _members(after) or [new], where, is_sent)
            return
        yield from (f"{where}: {key} changed" for key in ("type", "format") if before.get(key) != after.get(key))
        if (allowed := _values(after)) is not None:
            if _values(before) is None and is_sent:
                yield f"{where}: became an enum"
            yield from (f"{where}: value {value!r} removed" for value in _values(before) or () if value not in allowed)
        for bound, is_tighter in _BOUNDS.items() if is_sent else ():
            if bound in after and (bound not in before or is_tighter(after[bound], before[bound])):
                yield f"{where}: {bound} tightened"
        yield from self._fields(before, after, where, is_sent)
        for key in ("items", "additionalProperties"):
            if isinstance(before.get(key), dict):
                yield from self.compare(before[key], after.get(key) or {}, f"{where}[]", is_sent)

    def _unions(self, old, new, where, is_sent):
        namesakes = {member["$ref"]: member for member in new if "$ref" in member}
        for member in old:
            if member.get("$ref") in namesakes:
                yield from self.compare(member, namesakes[member["$ref"]], where, is_sent)
            elif all(self.compare(member, other, where, is_sent) for other in new):
                yield f"{where}: member {member.get('$ref') or member.get('type')} removed"

    def _fields(self, old, new, where, is_sent):
        before, after = set(old.get("required", ())), set(new.get("required", ()))
        for name in after - before if is_sent else before - after:
            yield f"{where}.{name}: became {'required' if is_sent else 'optional'}"
        for name, field in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.compare(field, new["properties"][name], f"{where}.{name}", is_sent)
            else:
                yield f"{where}.{name}: field removed"
