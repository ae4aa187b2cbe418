"""The OpenAPI document.

Routes read their own bodies, so that parsing happens off the event loop. They declare their schemas here instead,
which also gives each type one name whether it is sent or received.
"""

from collections.abc import Callable
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema
from typing_extensions import is_typeddict

from ratesmith.api.problems import MEDIA_TYPE, Problem
from ratesmith.api.reply_schemas import with_struck_trades

_TEMPLATE = "#/components/schemas/{model}"
_types: dict[str, type] = {}

# Pydantic spells out aliases wherever they are used, and generators would name each copy after its owner. These get
# one name each, by a field that holds one or a list of them.
_SHARED = {
    "Averaging": "Cap.averaging",
    "BusinessDayConvention": "Swap.business_day_convention",
    "DateOrder": "FileReport.date_order",
    "DayCount": "Swap.day_count",
    "DecimalMark": "FileReport.decimal_mark",
    "Measure": "PriceRequest.measures",
    "Numeraire": "MonteCarlo.numeraire",
    "Position": "Cap.position",
    "Roll": "Swap.roll",
    "Scale": "FileReport.scales",
    "Separator": "FileReport.separator",
    "Side": "Swap.side",
    "Stub": "Swap.stub",
    "VolUnit": "CapVols.unit",
    "Weekday": "CalendarDefinition.weekend",
    "GaussianParameter": "GaussianFactors.calibrate",
    "HullWhiteParameter": "HullWhite.calibrate",
    "VasicekParameter": "Vasicek.calibrate",
    "CevParameter": "Cev.calibrate",
    "CirParameter": "Cir.calibrate",
    "DisplacedParameter": "Displaced.calibrate",
    "LiborMarketParameter": "LiborMarket.calibrate",
    "QuasiGaussianParameter": "QuasiGaussian.calibrate",
    "StochasticVolatilityParameter": "StochasticVolatility.calibrate",
    "TrolleSchwartzParameter": "TrolleSchwartz.calibrate",
    "EstimationParameter": "EstimationRequest.estimate",
    "Detail": "PriceRequest.detail",
    "Direction": "Barrier.direction",
    "Timing": "Coupon.timing",
    "RateScheme": "MonteCarlo.rate_scheme",
    "VarianceScheme": "MonteCarlo.variance_scheme",
    "SimulationMeasure": "SimulationRequest.measures",
    "NumberMap": "Totals.delta",
    "FixingsByIndex": "Snapshot.fixings",
    "TotalsByCurrency": "PriceReply.totals",
    "Tags": "Swap.tags",
    "PnlByCurrency": "PnlReply.totals",
    "Method": "PriceRequest.method",
    "Model": "CalibrationRequest.model",
    "ModelChoice": "PriceRequest.model",
    "Quote": "Curve.quotes",
    "Trade": "CalibrationRequest.trade",
}
_NOTES = ("description", "default", "examples")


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

    def dict_schema(self, schema: Any) -> dict[str, Any]:
        """Generators ignore `patternProperties`, which also allows the keys that do not match."""
        result = super().dict_schema(schema)
        for pattern, values in result.pop("patternProperties", {}).items():
            result.update(additionalProperties=values, propertyNames={"pattern": pattern})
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


def _rewrite(node: Any, change: Callable[[dict[str, Any]], dict[str, Any]]) -> Any:
    """Applies `change` to a schema and to those within it, the innermost first."""
    if not isinstance(node, dict):
        return node
    node = node | {key: _rewrite(node[key], change) for key in ("items", "additionalProperties") if key in node}
    node |= {key: [_rewrite(one, change) for one in node[key]] for key in ("anyOf", "oneOf") if key in node}
    if "properties" in node:
        node["properties"] = {name: _rewrite(field, change) for name, field in node["properties"].items()}
    return change(node)


def _without_null(field: dict[str, Any]) -> dict[str, Any]:
    """An optional field is left out, in requests and in replies. The service reads null as the same."""
    members = [member for member in field.get("anyOf", ()) if member != {"type": "null"}]
    rest = {key: value for key, value in field.items() if key != "anyOf" and value is not None}
    if isinstance(default := rest.get("default"), dict):
        rest["default"] = {key: value for key, value in default.items() if value is not None}
    return members[0] | rest if len(members) == 1 else rest | ({"anyOf": members} if members else {})


def _optional(node: dict[str, Any]) -> dict[str, Any]:
    for name, field in node.get("properties", {}).items():
        if name not in node.get("required", ()):
            node["properties"][name] = _without_null(field)
    return node


def _shape(node: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in node.items() if key not in _NOTES}


def _for_generators(schemas: dict[str, Any], paths: dict[str, Any]) -> dict[str, Any]:
    """The same schemas with no nullable unions, and with names for what is shared. Mends parameters in place."""
    schemas = {name: _rewrite(schema, _optional) for name, schema in schemas.items()}
    shared = {}
    for name, place in _SHARED.items():
        owner, field = place.split(".")
        holder = schemas[owner]["properties"][field]
        assert name not in schemas, f"{name} would hide another schema"
        shared[name] = _shape(holder.get("items", holder))

    def refer(node: dict[str, Any]) -> dict[str, Any]:
        shape = _shape(node)
        name = next((name for name, known in shared.items() if known == shape), None)
        return {"$ref": _TEMPLATE.format(model=name)} | {k: node[k] for k in _NOTES if k in node} if name else node

    for operation in (operation for path in paths.values() for operation in path.values()):
        for parameter in operation.get("parameters", ()):
            parameter["schema"].pop("title", None)
            parameter["schema"] = _rewrite(_without_null(parameter["schema"]), refer)
    named = {name: _rewrite(schema, refer) for name, schema in schemas.items()} | shared
    # The list of products is also given in place, where a reader of the schema looks first.
    named["PriceRequest"]["properties"]["trades"]["items"] = shared["Trade"]
    return dict(sorted(named.items()))


def document(app: FastAPI) -> dict[str, Any]:
    if app.openapi_schema is None:
        schema = get_openapi(title=app.title, version=app.version, description=app.description, routes=app.routes)
        adapters: Any = [(name, "validation", TypeAdapter(kind)) for name, kind in _types.items()]
        _, shared = TypeAdapter.json_schemas(adapters, ref_template=_TEMPLATE, schema_generator=_Generator)
        schemas = _for_generators(shared["$defs"], schema["paths"])
        schema.setdefault("components", {})["schemas"] = with_struck_trades(schemas, schema["paths"])
        schema["security"] = [{}, {"bearer": []}]
        app.openapi_schema = schema
    return app.openapi_schema
