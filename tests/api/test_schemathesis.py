"""Generated requests, valid and not, on every operation: no server error, and no reply off the schema.

A request that is random throughout stops at its market's name. So most are steered: they take the schema's own
examples, and keep a few of their generated fields. FUZZ_SEED picks other requests.
"""

import os
import random
import re

import hypothesis
import pytest
import requests
import schemathesis
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from ratesmith.api.app import create_app
from tests.support.processes import Server, wait_until
from tests.support.service import DEMO, EURIBOR, SOFR, hull_white, ok, swap

SEED = int(os.environ.get("FUZZ_SEED", 1))
DOCUMENT = create_app().openapi()
COMPONENTS = DOCUMENT["components"]["schemas"]
SCHEMA = schemathesis.openapi.from_dict(DOCUMENT)
OPERATIONS = {
    spec["operationId"]: SCHEMA[path][method]
    for path, methods in DOCUMENT["paths"].items()
    for method, spec in methods.items()
    if spec["operationId"]
    != "watch_portfolio"  # a stream has no end; tests/portfolios/test_live.py has its faulty queries
}
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
# What an import's example leaves to the query.
NEEDED = {"import_quotes": {"date": DEMO["date"]}, "import_vols": {"index": SOFR}}
INDICES = [EURIBOR, EURIBOR, SOFR, "EUR-ESTR"]
NAMES = dict.fromkeys(("index", "other_index", "discount_curve", "stub_indices"), INDICES) | {
    "calendar": ["TARGET"],
    "currency": ["EUR", "USD"],
    "calibrate_to": [f"{EURIBOR}/swaption/*x2Y", f"{EURIBOR}/cap/2Y/*", f"{SOFR}/swaption/1Yx1Y"],
}
DATES = ["2026-01-30", "2026-06-15", "2026-06-17", "2027-06-17", "2028-02-29", "2031-12-25"]
WHENS = ["0D", "1D", "1W", "3M", "6M", "1Y", "18M", "2Y", "5Y", *DATES]
NUMBERS = [-0.01, 0, 1e-9, 0.005, 0.02, 0.04, 0.5]
# How much more often than others a field is kept. A product's own example tames it; a random market is never found.
ODDS = {"trades": 8, "trade": 3, "measures": 4, "model": 2, "method": 2, "market": 0, "portfolio": 0}


def resolve(schema, value):
    if "$ref" in schema:
        return resolve(COMPONENTS[schema["$ref"].rsplit("/")[-1]], value)
    if "discriminator" in schema:
        return resolve({"$ref": schema["discriminator"]["mapping"][value["type"]]}, value)
    return schema


def tame(value, name, schema, chance):
    """Often a value that means something on the demo market, in place of one that only fits the schema."""
    if "enum" in schema or "const" in schema or chance.random() < 0.1:
        return value
    if isinstance(value, str):
        pattern = schema.get("anyOf", [schema])[0].get("pattern", "")
        whens = [when for when in (DATES if schema.get("format") == "date" else WHENS) if re.search(pattern, when)]
        return chance.choice(NAMES.get(name) or whens or [value])
    if schema.get("type") == "number" and abs(value) >= 1 and "notional" not in name:
        return chance.choice(NUMBERS)
    return value


def blend(value, schema, chance, keep, name=""):
    """A generated value with each object replaced by its type's example, but for a share `keep` of its fields."""
    schema = resolve(schema, value)
    if isinstance(value, list):
        return [blend(item, schema["items"], chance, keep, name) for item in value[:2]]
    if "properties" not in schema:
        return tame(value, name, schema, chance)
    example = schema.get("examples", [{}])[0]
    result = dict(example)
    for field, given in value.items():
        is_needed = field in schema.get("required", ()) and field not in example
        if is_needed or chance.random() < keep * ODDS.get(field, 1):
            result[field] = blend(given, schema["properties"][field], chance, keep, field)
    return result


class Fuzzer:
    def __init__(self, server):
        self.url, self.client, self.session = server.url, server.client, requests.Session()
        self.session.trust_env = False

    def existing(self, case):
        """The path of something that exists. What the request could change is made for it."""
        if case.path.startswith("/v1/jobs/"):
            job = {"type": "price", "request": {"market": DEMO, "trades": [swap()]}}
            return {"id": ok(self.client.post("/v1/jobs", json=job))["id"]}
        if case.path.startswith("/v1/calibrations/"):
            model = hull_white(calibrate_to=[f"{EURIBOR}/swaption/1Yx5Y"])
            return {"id": ok(self.client.post("/v1/calibrations", json={"market": DEMO, "model": model}))["id"]}
        for path, name in (("/v1/estimations", "EstimationRequest"), ("/v1/surrogates", "SurrogateRequest")):
            if case.path.startswith(f"{path}/"):
                return {"id": ok(self.client.post(path, json=COMPONENTS[name]["examples"][0]))["id"]}
        if case.method.upper() == "GET":
            return DEMO | {"index": EURIBOR}
        if case.path.startswith("/v1/portfolios/"):
            ok(self.client.put("/v1/portfolios/scratch", json={"trades": []}))
            return {"name": "scratch"}
        snapshot = {"curves": [{"index": EURIBOR, "quotes": [{"type": "swap", "tenor": "10Y", "value": 0.026}]}]}
        ok(self.client.put(f"/v1/markets/scratch/{DEMO['date']}", json=snapshot))
        return DEMO | {"name": "scratch"}

    def steer(self, case, chance, keep):
        spec = case.operation.definition.raw
        if case.path_parameters:
            known = self.existing(case)
            case.path_parameters = {name: known[name] for name in case.path_parameters}
        query = {name: value for name, value in (case.query or {}).items() if chance.random() < 3 * keep}
        case.query = NEEDED.get(spec["operationId"], {}) | query
        case.headers = {name: value for name, value in (case.headers or {}).items() if chance.random() < keep}
        content = spec.get("requestBody", {}).get("content", {})
        if "application/json" in content:
            case.body = blend(case.body, content["application/json"]["schema"], chance, keep)
        elif content:
            noise = '0123456789,;.%-\n"eY '
            text = content["text/csv"]["example"]
            case.body = "".join(chance.choice(noise) if chance.random() < keep / 5 else letter for letter in text)
            case.media_type = "text/csv"

    def send(self, case):
        if case.method.upper() != "GET" and (case.path_parameters or {}).get("name") == DEMO["name"]:
            case.path_parameters = case.path_parameters | {"name": "scratch"}
        response = case.call(base_url=self.url, session=self.session, timeout=600, allow_redirects=False)
        case.validate_response(response, checks=CHECKS)
        if response.status_code == 202:
            self.see_through(response.json()["id"], case.body)
        return response.status_code

    def see_through(self, job_id, request):
        """A job's faults show only when it is read."""
        wait_until(lambda: "finished_at" in ok(self.client.get(f"/v1/jobs/{job_id}")), what="the job's end")
        self.send(OPERATIONS["get_job"].Case(path_parameters={"id": job_id}))
        job = ok(self.client.get(f"/v1/jobs/{job_id}"))
        assert job.get("error", {}).get("status", 200) < 500, (job, request)


@pytest.fixture(scope="module")
def fuzzer(tmp_path_factory):
    # The limits on cost refuse the requests that would take minutes.
    with Server(tmp_path_factory.mktemp("fuzz"), max_direct_seconds=3, max_job_seconds=3) as server:
        yield Fuzzer(server)
        assert len(ok(server.client.get(f"/v1/markets/demo/{DEMO['date']}/versions"))["versions"]) == 1


def generate(operation, mode, count):
    cases = []

    @hypothesis.seed(SEED)
    @hypothesis.settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(operation.as_strategy(mode))
    def collect(case):
        cases.append(case)

    collect()
    return cases


@pytest.mark.parametrize("count", [pytest.param(8, id="quick"), pytest.param(100, id="long", marks=pytest.mark.full)])
@pytest.mark.parametrize("name", OPERATIONS)
def test_no_server_error_and_no_reply_off_the_schema(fuzzer, name, count):
    operation, chance, statuses = OPERATIONS[name], random.Random(SEED), []
    for place, case in enumerate(generate(operation, GenerationMode.POSITIVE, count)):
        if place % 4 != 3:
            fuzzer.steer(case, chance, keep=chance.uniform(0.05, 0.25) if place else 0)
        statuses.append(fuzzer.send(case))
    assert min(statuses) < 300, f"no request got past validation: {statuses}"
    if operation.definition.raw.keys() & {"parameters", "requestBody"}:
        for case in generate(operation, GenerationMode.NEGATIVE, count // 2):
            fuzzer.send(case)


def test_a_reply_off_the_schema_is_noticed(fuzzer):
    case = OPERATIONS["get_market"].Case(path_parameters=DEMO)
    response = case.call(base_url=fuzzer.url, session=fuzzer.session)
    response.content = response.content.replace(b'"type":"swap"', b'"type":"swop"')
    with pytest.raises(BaseExceptionGroup, match="violates schema"):
        case.validate_response(response, checks=CHECKS)
