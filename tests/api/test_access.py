"""Hosts, keys and origins, on a real server."""

import os
import subprocess
import sys

import httpx
import pytest
import typer
from pydantic import ValidationError
from typer.testing import CliRunner

from ratesmith.api.access import Access
from ratesmith.cli import app, serving
from ratesmith.settings import Settings
from tests.api.observing import ONE_SWAP, logged
from tests.support import markets
from tests.support.processes import Server, environment, wait_until
from tests.support.service import ok, refused

READ, WRITE, BARE = "reader-4f1c9a", "writer-77d0be", "bare-0c55e2=="
KEYS = f"read:{READ}, write:{WRITE},{BARE}"
DESK, ELSEWHERE = "https://desk.example", "https://elsewhere.example"


def bearer(key, **more):
    return {"Authorization": f"Bearer {key}", **more}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    settings = {"api_keys": KEYS, "cors_origins": DESK, "allowed_hosts": "rates.example", "log_level": "debug"}
    with Server(tmp_path_factory.mktemp("access"), **settings) as running:
        yield running


@pytest.fixture
def serve(monkeypatch):
    """Runs `ratesmith serve` up to where it would start, so that nothing ever listens. Exit code 0 means it would."""
    for name in [name for name in os.environ if name.startswith("RATESMITH_")]:
        monkeypatch.delenv(name)
    monkeypatch.setattr(serving, "_start_up", lambda settings: None)
    monkeypatch.setattr("ratesmith.api.server.run", lambda settings, port: None)
    return lambda *words, **env: CliRunner().invoke(app, ["serve", *words], env=env)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "rates.example"])
def test_listening_elsewhere_needs_keys_or_an_opt_out(serve, host):
    result = serve("--host", host)
    assert result.exit_code == 2 and "RATESMITH_API_KEYS" in result.output
    assert serve("--host", host, RATESMITH_API_KEYS=KEYS).exit_code == 0
    assert serve("--host", host, RATESMITH_ALLOW_UNAUTHENTICATED="true").exit_code == 0


def test_loopback_needs_no_keys(serve):
    assert [serve("--host", host).exit_code for host in ("127.0.0.1", "::1", "localhost")] == [0, 0, 0]
    assert (serve().exit_code, serve(RATESMITH_HOST="0.0.0.0").exit_code) == (0, 2)


@pytest.mark.parametrize(
    "keys", [f"admin:{READ}", f"{READ}:read", f"read:{READ},write:{READ}", f"{READ} x", "read:", ","]
)
def test_bad_keys_are_refused_without_being_shown(serve, keys):
    result = serve(RATESMITH_API_KEYS=keys)
    assert result.exit_code == 2 and "RATESMITH_API_KEYS" in result.output and READ not in result.output
    with pytest.raises(ValidationError) as failure:
        Settings(api_keys=keys)
    assert READ not in str(failure.value) + repr(Settings(api_keys=KEYS))


def test_the_host_header_is_checked(server):
    for host in ("localhost:8000", "LOCALHOST", "[::1]:8000", "192.0.2.1", "rates.example:443"):
        assert ok(server.client.get("/v1/markets", headers=bearer(READ, Host=host)))
    for host in ("elsewhere.example", "localhost.elsewhere.example", "127.0.0.1.elsewhere.example:80"):
        refused(server.client.get("/v1/markets", headers=bearer(READ, Host=host)), "unknown_host", 400)


@pytest.mark.parametrize(
    ("settings", "passes"),
    [
        ({"api_keys": KEYS}, True),
        ({"api_keys": KEYS, "allowed_hosts": "rates.example"}, False),
        ({"allow_unauthenticated": True}, False),
        ({"allow_unauthenticated": True, "allowed_hosts": "*"}, True),
    ],
)
def test_off_loopback_only_keys_stand_in_for_a_list_of_hosts(settings, passes):
    access = Access(Settings(host="0.0.0.0", **settings))
    assert (access.intercept("GET", "/docs", {b"host": b"other.example"}) is None) == passes


@pytest.mark.parametrize(
    "authorization", [None, "Bearer", f"Bearer {READ[:-1]}", f"Basic {READ}", f"Bearer read:{READ}"]
)
def test_a_request_needs_a_key(server, authorization):
    for path in ("/v1/markets", "/metrics", "/v1/nothing"):
        response = server.client.get(path, headers={"Authorization": authorization} if authorization else {})
        refused(response, "unauthenticated", 401)
        assert response.headers["www-authenticate"] == "Bearer" and READ[:-1] not in response.text


def test_probes_and_the_reference_stay_open(server):
    for path in ("/health/live", "/health/ready", "/docs", "/docs/swagger-ui.css"):
        assert server.client.get(path).status_code == 200
    schema = ok(server.client.get("/openapi.json"))
    assert schema["components"]["securitySchemes"]["key"]["scheme"] == "bearer" and {"key": []} in schema["security"]
    assert schema["paths"]["/health/ready"]["get"]["security"] == []


def test_a_read_key_computes_and_a_write_key_changes(server):
    client, market = server.client, markets.synthetic()
    path = f"/v1/markets/own/{market['date']}"
    assert ok(client.post("/v1/price", json=ONE_SWAP, headers=bearer(READ)))
    assert ok(client.post("/v1/jobs", json={"type": "price", "request": ONE_SWAP}, headers=bearer(READ)))
    assert ok(client.put(path, json=market["snapshot"], headers=bearer(WRITE)))
    for method in ("PUT", "PATCH", "DELETE"):
        refused(client.request(method, path, json={}, headers=bearer(READ)), "read_only_key", 403)
    assert ok(client.get(path, headers=bearer(READ)))
    assert client.delete(path, headers=bearer(BARE)).status_code == 204


def test_keys_never_reach_the_log(server):
    for key in (READ, WRITE, BARE, "mistyped-key"):
        server.client.get("/v1/markets", params={"key": key}, headers=bearer(key, **{"X-Request-Id": "keyed"}))
    wait_until(lambda: len(logged(server, request_id="keyed")) == 4, 30)
    assert [key for key in (READ, WRITE, BARE, "mistyped-key") if key in server.log.read_text()] == []


def test_a_listed_origin_may_call_and_read_the_headers(server):
    asking = {"Origin": DESK, "Access-Control-Request-Method": "PATCH"}
    preflight = server.client.options("/v1/markets/demo/2026-06-15", headers=asking)
    assert preflight.status_code == 204 and "PATCH" in preflight.headers["access-control-allow-methods"]
    assert {"Authorization", "If-Match"} <= set(preflight.headers["access-control-allow-headers"].split(", "))
    priced = server.client.post("/v1/price", json=ONE_SWAP, headers=bearer(READ, Origin=DESK))
    for response in (preflight, priced, server.client.get("/v1/markets", headers={"Origin": DESK})):
        assert (response.headers["access-control-allow-origin"], response.headers["vary"]) == (DESK, "Origin")
    exposed = set(priced.headers["access-control-expose-headers"].split(", "))
    assert ok(priced) and {"ETag", "Location", "Retry-After", "X-Request-Id"} <= exposed


@pytest.mark.parametrize("origin", [ELSEWHERE, f"{DESK}.elsewhere.example", "null", "http://localhost:1"])
def test_another_origin_can_neither_read_nor_post_a_form(server, service, origin):
    read = server.client.get("/v1/markets", headers=bearer(READ, Origin=origin))
    assert "access-control-allow-origin" not in read.headers
    asking = {"Origin": origin, "Access-Control-Request-Method": "POST"}
    refused(server.client.options("/v1/price", headers=asking), "forbidden_origin", 403)
    refused(service.client.post("/v1/price", data={"a": "b"}, headers={"Origin": origin}), "forbidden_origin", 403)


def test_the_services_own_pages_may_post(server):
    behind_a_proxy = {"Origin": "https://rates.example", "Sec-Fetch-Site": "same-origin"}
    for headers in ({"Origin": server.url}, behind_a_proxy):
        assert ok(server.client.post("/v1/price", json=ONE_SWAP, headers=bearer(READ, **headers)))


def test_nesting_and_the_count_of_values_are_limited(service):
    for path in ("/v1/price", "/v1/jobs"):
        refused(service.client.post(path, content=b"[" * 32 + b"]" * 32), "invalid_request")
        assert (
            "32 levels" in refused(service.client.post(path, content=b"[" * 33 + b"]" * 33), "invalid_json")["detail"]
        )
        refused(service.client.post(path, content=b"[" + b"0," * 5_000_000 + b"0]"), "too_large", 413)


def test_the_health_command_needs_no_key(server):
    def health(**settings):
        env = environment(server.folder, port=server.port, api_keys=KEYS, allowed_hosts="rates.example", **settings)
        return subprocess.run([sys.executable, "-m", "ratesmith", "health"], env=env, timeout=60).returncode

    assert (health(), health(host="0.0.0.0")) == (0, 0)
    assert httpx.get(f"{server.url}/v1/markets", trust_env=False).status_code == 401


def test_a_misspelt_setting_stops_the_start(monkeypatch, capsys):
    monkeypatch.setenv("RATESMITH_SERVICE_HOST", "10.0.0.1")  # as Kubernetes sets it
    serving.read_settings()
    monkeypatch.setenv("RATESMITH_API_KEY", "secret")
    with pytest.raises(typer.Exit):
        serving.read_settings()
    assert capsys.readouterr().err == "RATESMITH_API_KEY is not a setting; write RATESMITH_API_KEYS\n"
