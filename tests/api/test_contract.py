import json
import re

import pytest

import ratesmith
from ratesmith.api.app import create_app
from tests.support import markets
from tests.support.processes import ROOT
from tests.support.service import DEMO, SOFR, ok, refused, swap, swap_terms, swaption

SCHEMA = create_app().openapi()
COMPONENTS = SCHEMA["components"]["schemas"]


def members(owner, field):
    """The schemas of a discriminated union."""
    mapping = re.search(r'"mapping": (\{.*?\})', json.dumps(COMPONENTS[owner]["properties"][field]))[1]
    return [COMPONENTS[reference.rsplit("/")[-1]] for reference in json.loads(mapping).values()]


def test_the_exported_schema_is_current():
    assert json.loads((ROOT / "openapi" / "openapi.json").read_text()) == SCHEMA, "run scripts/openapi"


def test_every_field_is_described():
    fields = [
        (name, field, spec)
        for name, schema in COMPONENTS.items()
        for field, spec in schema.get("properties", {}).items()
    ]
    assert [(name, field) for name, field, spec in fields if field != "type" and "description" not in spec] == []


@pytest.mark.parametrize(
    "schema",
    [
        # The straddle's default is a whole calibration of the market model, for today and for tomorrow.
        pytest.param(one, id=one["title"], marks=[pytest.mark.full] * (one["title"] == "ForwardStraddle"))
        for one in members("PriceRequest", "trades")
    ],
)
def test_every_products_example_prices_with_every_measure(service, schema):
    measures = ["delta", "vega", "model_risk", "theta", "cashflows"]
    result = service.price(DEMO, schema["examples"][0], measures)
    assert result["pv"] != 0 and result["delta"] and set(measures) <= result.keys()
    assert result.keys() <= COMPONENTS["TradeResult"]["properties"].keys()
    assert service.pv(DEMO, schema["examples"][0], model=result["model"]) == pytest.approx(result["pv"], rel=1e-9)


@pytest.mark.parametrize(
    "path", ["/v1/price", "/v1/calibrations", "/v1/vols/implied", "/v1/vols/convert", "/v1/solve", "/v1/pnl"]
)
def test_request_examples_run(service, path):
    body = SCHEMA["paths"][path]["post"]["requestBody"]["content"]["application/json"]["schema"]["$ref"]
    assert ok(service.client.post(path, json=COMPONENTS[body.rsplit("/")[-1]]["examples"][0]))


def test_the_catalogue_names_the_defaults(service):
    catalogue = ok(service.client.get("/v1/conventions"))
    defaults = {
        (row["product"], row["kind"]): (row["model"], row["method"]) for row in catalogue["pricing"] if row["default"]
    }
    assert defaults["swaption", "callable"] == ("hull_white", "grid") and defaults["cap", "cap"] == (
        "market",
        "analytic",
    )
    assert next(index for index in catalogue["indices"] if index["name"] == SOFR)["payment_lag"] == 2


@pytest.mark.parametrize(
    ("trade", "code", "pointer"),
    [
        (swap() | {"notionl": 1}, "invalid_request", "/trades/1/notionl"),
        (swap(notional="1e7"), "invalid_request", "/trades/1/notional"),
        (swap(notional=True), "invalid_request", "/trades/1/notional"),
        (swap(end="2030-02-30"), "malformed_date", "/trades/1/end"),
        (swap(end="ten years"), "malformed_tenor", "/trades/1/end"),
        (swap(end=20300101), "malformed_date", "/trades/1/end"),
        (swap(end="101Y"), "limit_exceeded", "/trades/1/end"),
        (swap() | {"type": "swop"}, "invalid_request", "/trades/1/type"),
        ({"type": "swaption"}, "invalid_request", "/trades/1/underlying"),
        (swaption(swap_terms(side="buyer")), "invalid_request", "/trades/1/underlying/side"),
        (swaption(swap_terms(), exercise={"dates": ["1Y", "2Y"]}), "invalid_terms", "/trades/1/exercise"),
        (
            swaption(swap_terms(), model={"type": "black", "volatility": 20}),
            "implausible_unit",
            "/trades/1/model/volatility",
        ),
    ],
)
def test_a_problem_names_the_trade_and_points_at_the_field(service, trade, code, pointer):
    problem = refused(service.request(DEMO, [swap(), trade | {"id": "x7"}]), code)
    assert problem["pointer"] == pointer and "trade x7" in problem["detail"]


@pytest.mark.parametrize(
    "body", [b"", b"{", b'{"market": NaN}', b"\xff\xfe", b"[" * 5000 + b"]" * 5000, b'{"a": "\\ud800"}']
)
def test_a_body_that_is_not_json(service, body):
    refused(service.client.post("/v1/price", content=body), "invalid_json")


def test_other_failures_are_problems_too(service):
    client = service.client
    refused(client.get("/v1/nothing"), "unknown_route", 404)
    refused(client.get("/v1/price"), "method_not_allowed", 405)
    assert "format" in refused(client.post("/v1/price?format=xml", json={}), "invalid_request")["detail"]
    refused(client.get("/v1/markets/demo/yesterday"), "invalid_request")
    refused(client.get("/v1/markets/a*b/2026-06-15"), "invalid_request")
    refused(client.get("/v1/markets/demo/2026-06-15/curves/GBP-SONIA"), "unknown_curve", 404)
    refused(client.get("/v1/markets/demo/2026-06-15/vols/EUR-ESTR"), "unknown_vols", 404)
    refused(client.get("/v1/calibrations/abc"), "unknown_calibration", 404)
    refused(client.post("/v1/price", content=b" " * (65 << 20)), "too_large", 413)
    refused(client.post("/v1/price", json={"market": DEMO, "trades": [swap()] * 100_001}), "too_large", 413)
    broken = markets.changed(markets.synthetic(), fixings={"NOPE": {}})
    assert refused(service.request(broken, swap()), "unknown_index")["pointer"] == "/market/snapshot/fixings/NOPE"


def test_the_docs_page_needs_no_internet(service):
    page = service.client.get("/docs").text
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(assets) == 3 and "//" not in "".join(assets)
    assert all(service.client.get(f"/{asset}").status_code == 200 for asset in assets)


def test_the_python_interface_gives_what_the_route_gives(service):
    request = {"market": markets.synthetic(), "trades": [swaption(swap_terms(), "bermudan")], "measures": ["vega"]}
    assert ratesmith.__all__ == ["Ratesmith", "RatesmithError", "price"]
    assert ratesmith.price(request) == ok(service.client.post("/v1/price", json=request))
    with pytest.raises(ratesmith.RatesmithError, match="inline"):
        ratesmith.price(request | {"market": DEMO})
