"""The OpenAPI document.

Routes read their own bodies, so that parsing happens off the event loop. They declare their schemas here instead,
which also gives each type one name whether it is sent or received.
"""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema
from typing_extensions import is_typeddict

from ratesmith.api.problems import MEDIA_TYPE, Problem

_TEMPLATE = "#/components/schemas/{model}"
_types: dict[str, type] = {}


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False  # a field's title only repeats its name, and code generators make class names of it

    def typed_dict_schema(self, schema: Any) -> dict[str, Any]:
        """Pydantic reads attribute docstrings from a class's own body only, so inherited fields get theirs here."""
        result = super().typed_dict_schema(schema)
        for base in filter(is_typeddict, getattr(schema.get("cls"), "__orig_bases__", ())):
            for name, inherited in TypeAdapter(base).json_schema(schema_generator=_Generator)["properties"].items():
                result["properties"][name].setdefault("description", inherited["description"])
        return result


def reference(schema: type) -> dict[str, Any]:
    _types[schema.__name__] = schema
    return {"schema": {"$ref": _TEMPLATE.format(model=schema.__name__)}}


def documented(reply: type | None, body: type | None = None, status: int = 200) -> dict[str, Any]:
    """The keyword arguments that describe a route's JSON body and reply."""
    success: dict[str, Any] = {"description": (reply.__doc__ or "").split("\n")[0] if reply else "Done."}
    if reply is not None:
        success["content"] = {"application/json": reference(reply)}
    failure = {"description": "What went wrong.", "content": {MEDIA_TYPE: reference(Problem)}}
    extra = {"requestBody": {"required": True, "content": {"application/json": reference(body)}}} if body else {}
    responses = {status: success, "4XX": failure, "5XX": failure}
    return {"status_code": status, "response_model": None, "responses": responses, "openapi_extra": extra}


def document(app: FastAPI) -> dict[str, Any]:
    if app.openapi_schema is None:
        schema = get_openapi(title=app.title, version=app.version, description=app.description, routes=app.routes)
        adapters: Any = [(name, "validation", TypeAdapter(kind)) for name, kind in _types.items()]
        _, shared = TypeAdapter.json_schemas(adapters, ref_template=_TEMPLATE, schema_generator=_Generator)
        schema.setdefault("components", {})["schemas"] = shared["$defs"]
        app.openapi_schema = schema
    return app.openapi_schema
