"""Runs each example as a user would."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.support.portfolios import price
from tests.support.processes import ROOT
from tests.support.service import DEMO, Service, ok, swap, swap_terms, swaption

EXAMPLES = ROOT / "examples"


@pytest.fixture
def run(user_environment):
    def run(*command, **options):
        done = subprocess.run(command, env=user_environment, capture_output=True, text=True, timeout=600, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


@pytest.fixture
def example(run, server):
    return lambda name: run(sys.executable, EXAMPLES / f"{name}.py", server.url)


def figures(pattern, text):
    return [float(figure.replace(",", "")) for figure in re.findall(pattern, text, re.M)]


def test_price_book(example, server):
    output = example("price_book")
    expected = Service(server.client).pv(DEMO, swap(fixed_rate=0.025, start="0D"))
    assert figures(r"^swap +(\S+) EUR", output) == [round(expected)]
    assert "EUR-EURIBOR-6M/swap/10Y" in output and "EUR-EURIBOR-6M/swaption/2Yx5Y" in output


def test_tick_and_reprice(example):
    change, delta = figures(r"(\S+)$", example("tick_and_reprice"))
    assert change == pytest.approx(delta, rel=1e-3) and delta > 4000


def test_compare_models(example):
    weak, strong, two_factors = figures(r"(\S+) +worst fit", example("compare_models"))
    assert 0 < weak < strong and two_factors == pytest.approx(weak, rel=0.1)


def test_run_job(example):
    (delta,) = figures(r"^2000 swaps: .* delta (\S+)$", example("run_job"))
    assert delta > 1e6


def test_desk_morning(example):
    output = example("desk_morning")
    (before, after), (delta, _) = figures(r"^value (\S+),", output), figures(r"delta (\S+)$", output)
    assert before == 0 and after == pytest.approx(delta, rel=1e-3) and "carry=" in output


def test_the_manuals_program(run, server):
    first, program, *_ = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "clients.md").read_text(), re.S)
    assert "EUR-EURIBOR-6M/swap/10Y" in run(sys.executable, "-c", first.replace("http://127.0.0.1:8000", server.url))
    value, delta = run(sys.executable, "-c", program.replace("http://127.0.0.1:8000", server.url)).split()
    assert float(value) != 0 and float(delta) > 0


@pytest.mark.skipif(not shutil.which("npm"), reason="Node is not installed")
@pytest.mark.full
def test_typescript(run, server, tmp_path):
    for folder in "examples/typescript", "openapi/typescript":
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("node_modules", "build"))
    folder = tmp_path / "examples" / "typescript"
    run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", "--ignore-scripts", cwd=folder)
    output = run("npm", "start", "--silent", "--", server.url, cwd=folder)

    terms = swap_terms(fixed_rate=0.025, end="5Y")
    expected = Service(server.client).pvs(DEMO, [swap(**terms), swaption(terms, "bermudan")])
    assert figures(r"value (\S+),", output) == pytest.approx(expected, abs=0.01)
    assert "Hull-White, reversion 0.03" in output and "implausible_unit at /trades/0/fixed_rate" in output

    streamed = run("npm", "run", "--silent", "live", "--", server.url, "1", cwd=folder)
    total = ok(price(server.client, "demo", DEMO))["totals"]["EUR"]
    assert figures(r"value (\S+),", streamed) == pytest.approx([total["pv"]], abs=0.01)
