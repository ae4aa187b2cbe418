"""`ratesmith submit`, against a live server, and against a scripted one for what is hard to bring about."""

import json
import signal
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from typer.testing import CliRunner

from ratesmith.cli import app
from tests.support.processes import Server, free_port, wait_until
from tests.support.service import DEMO, Service, ok, swap, swap_terms, swaption

REQUEST = {"market": DEMO, "trades": [swap()]}
RUNNING = {"id": "j1", "status": "running", "progress": 0.5}
DONE = RUNNING | {"status": "succeeded", "progress": 1, "finished_at": "2026-06-15T12:00:00Z", "result": {"vol": 1}}
BUSY = 503, {"detail": "the store is away"}


@pytest.fixture
def submit(tmp_path):
    def submit(url, document=REQUEST, *options, **environment):
        file = tmp_path / "request.json"
        file.write_text(document if isinstance(document, str) else json.dumps(document))
        environment = {"no_proxy": "127.0.0.1", "RATESMITH_CLIENT_KEY": None} | environment
        return CliRunner().invoke(app, ["submit", str(file), "--url", url, *options], env=environment)

    return submit


@pytest.fixture
def scripted():
    """A server that gives its `replies` in turn, and then the last for ever. It notes what it `heard`."""

    class Handler(BaseHTTPRequestHandler):
        def reply(self):
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            status, content = mock.replies[min(len(mock.heard), len(mock.replies) - 1)]
            mock.heard.append((self.command, self.path, self.headers.get("Authorization")))
            self.send_response(204 if self.command == "DELETE" else status)
            self.end_headers()
            self.wfile.write(b"" if self.command == "DELETE" else json.dumps(content).encode())

        do_GET = do_POST = do_DELETE = reply

        def log_message(self, *message):
            """Its log would mix with the command's standard error."""

    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        mock.url, mock.heard = f"http://127.0.0.1:{mock.server_port}", []
        threading.Thread(target=mock.serve_forever, args=[0.01]).start()
        yield mock
        mock.shutdown()


def failure(done):
    assert (done.exit_code, done.stdout) == (1, "")
    (line,) = done.stderr.splitlines()
    assert line.startswith("error: ")
    return line


@pytest.mark.parametrize("document", [REQUEST, {"type": "price", "request": REQUEST}], ids=["request", "job"])
def test_it_prints_the_direct_calls_reply(submit, server, document):
    done = submit(server.url, document)
    assert (done.exit_code, done.stderr) == (0, "")
    assert json.loads(done.stdout) == Service(server.client).book(DEMO, swap())


def test_another_type_of_request(submit, server):
    request = {"market": DEMO, "trade": swaption(swap_terms()), "premium": 4e5}
    done = submit(server.url, request, "--type", "implied_vol")
    assert json.loads(done.stdout) == ok(server.client.post("/v1/vols/implied", json=request))


@pytest.mark.full
def test_a_server_with_keys(submit, tmp_path):
    key = "k" * 32
    with Server(tmp_path, api_keys=key) as server:
        assert "replied 401" in failure(submit(server.url))
        assert json.loads(submit(server.url, RATESMITH_CLIENT_KEY=key).stdout)["trades"][0]["pv"] != 0


def test_each_failure_is_one_line(submit, server):
    assert "request.json is not valid JSON" in failure(submit(server.url, "{"))
    assert "Rates are decimals" in failure(submit(server.url, REQUEST | {"trades": [swap(fixed_rate=2.7)]}))
    assert "no GBP curve" in failure(submit(server.url, REQUEST | {"trades": [swap("GBP-SONIA")]}))
    assert "no reply from 127.0.0.1" in failure(submit(f"http://127.0.0.1:{free_port()}"))
    assert "--url" in failure(submit("127.0.0.1"))
    assert "s3cret" not in failure(submit(server.url, RATESMITH_CLIENT_KEY="s3cret\nkey"))


@pytest.mark.parametrize(
    ("replies", "message"),
    [
        ([(401, {"detail": "send a key"})], "send a key (the key is read from RATESMITH_CLIENT_KEY)"),
        ([(200, "another service")], "check --url"),
        ([(202, RUNNING), (200, DONE | {"status": "cancelled"})], "job j1 was cancelled"),
        ([(202, RUNNING), (200, DONE | {"status": "failed", "error": {"detail": "no\nvols"}})], "j1 failed: no vols"),
        ([(202, RUNNING), BUSY], "the store is away; the job may still end, at /v1/jobs/j1"),
    ],
)
def test_what_the_server_says_reaches_the_user(submit, scripted, replies, message):
    scripted.replies = replies
    assert failure(submit(scripted.url, REQUEST, "--retry-seconds", "0.1")).endswith(message)


def test_it_sends_the_key_shows_progress_and_outlasts_an_outage(submit, scripted):
    scripted.replies = [(202, RUNNING), (200, RUNNING), BUSY, (200, DONE)]
    done = submit(scripted.url, RATESMITH_CLIENT_KEY="s3cret", TTY_COMPATIBLE="1", TERM="xterm")
    assert json.loads(done.stdout) == {"vol": 1} and "job j1 running" in done.stderr and "50%" in done.stderr
    assert [key for *_, key in scripted.heard] == ["Bearer s3cret"] * 4


def test_ctrl_c_cancels_the_job(scripted, tmp_path, user_environment):
    scripted.replies = [(202, RUNNING), (200, RUNNING)]
    (file := tmp_path / "request.json").write_text(json.dumps(REQUEST))
    # A process that is started in the background inherits an ignored SIGINT.
    program = (
        "import signal, ratesmith.cli; signal.signal(signal.SIGINT, signal.default_int_handler); ratesmith.cli.app()"
    )
    command = [sys.executable, "-c", program, "submit", file, "--url", scripted.url]
    with subprocess.Popen(command, env=user_environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            wait_until(lambda: len(scripted.heard) > 1, 60, "the first poll")
            process.send_signal(signal.SIGINT)
            assert (process.communicate(timeout=60)[1], process.returncode) == ("cancelled job j1\n", 130)
        finally:
            process.kill()
    assert scripted.heard[-1] == ("DELETE", "/v1/jobs/j1", None)
