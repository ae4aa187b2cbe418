"""`ratesmith import` and `ratesmith price`."""

import csv
import io
import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from ratesmith.cli import app
from tests.imports.files import EXAMPLES, imported, workbook
from tests.support import processes

MARKET = [EXAMPLES / f"{name}.csv" for name in ("quotes", "swaption-vols", "cap-vols", "fixings")]
ON_FILES = [word for path in MARKET for word in ("-m", path)]
TRADES = EXAMPLES / "trades.csv"


def run(*words):
    return CliRunner().invoke(app, list(map(str, words)), env={"RATESMITH_COMPILE_CACHE_DIR": str(processes.COMPILED)})


def output(*words):
    result = run(*words)
    assert result.exit_code == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def served(service):
    """The sample trades, priced over HTTP."""
    market = imported(service, "quotes", *MARKET)
    market = {"date": market["date"], "snapshot": market["snapshot"]}
    return service.book(market, imported(service, "trades", TRADES)["trades"], ["delta", "vega"])


def test_import_prints_what_the_route_replies(service):
    assert json.loads(output("import", "quotes", *MARKET)) == imported(service, "quotes", *MARKET)


def test_import_takes_options(tmp_path):
    (file := tmp_path / "sofr.csv").write_text("date;rate;bid\n06/11/2026;0,05;1\n")
    options = ("--index", "USD-SOFR", "--date-order", "month_first", "--rates-in", "percent", "--ignore-columns", "bid")
    assert json.loads(output("import", "fixings", file, *options))["fixings"] == {"USD-SOFR": {"2026-06-11": 0.0005}}


def test_price_needs_no_server_and_no_locale(served, tmp_path):
    (trades := tmp_path / "trades.csv").write_bytes(TRADES.read_bytes().replace(b"running", "Zürich".encode()))
    env = processes.environment(tmp_path) | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "ratesmith", "price", trades, *ON_FILES, "--measures", "delta,vega"]
    text = subprocess.run(command, env=env, capture_output=True, check=True).stdout.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert rows[0]["id"] == "Zürich"
    assert [float(row["pv"]) for row in rows] == pytest.approx([one["pv"] for one in served["trades"]], rel=1e-12)


def test_price_takes_json_and_workbooks(served, tmp_path):
    curves, trades, book, out = (tmp_path / name for name in ("curves.json", "trades.json", "trades.xlsx", "out.json"))
    curves.write_text(json.dumps(json.loads(output("import", "quotes", MARKET[0]))["snapshot"]))
    trades.write_text(output("import", "trades", TRADES), encoding="utf-16")
    book.write_bytes(workbook(csv.reader(TRADES.read_text().splitlines())))
    for file in (trades, book):
        output(
            "price", file, "-m", curves, *ON_FILES[2:], "--date", "2026-06-15", "--measures", "delta,vega", "-o", out
        )
        assert json.loads(out.read_text()) == served
    assert "--date" in run("price", trades, "-m", curves).stderr


def test_price_can_go_on_past_a_trade_and_says_what_it_left_out(tmp_path):
    (quotes := tmp_path / "quotes.csv").write_text(MARKET[0].read_text() + "2026-06-15,EUR-ESTR,swap,,20Y,n/a\n")
    result = run("price", TRADES, "-m", quotes, "--on-error", "skip", "--detail", "total", "--format", "json")
    assert json.loads(result.stdout)["totals"]["EUR"]["excluded"] == ["running", "cap", "european", "bermudan"]
    assert "quotes.csv: 1 skipped, from line 12" in result.stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("import", "trades", EXAMPLES / "absent.csv"), "absent.csv: No such file"),
        (("import", "trades", MARKET[1]), "swaption-vols.csv: no row is a header of trades"),
        (("import", "trades", TRADES, "--index", "USD-SOFR"), "--index does not apply"),
        (("import", "vols", MARKET[1], "--vols-in", "points"), "basis_points"),
        (("price", TRADES, "-m", MARKET[0]), "no EUR-EURIBOR-6M fixing for 2026-03-13"),
        (("price", TRADES, *ON_FILES, "--measures", "rho"), "delta, vega"),
        (("price", TRADES, "-m", MARKET[1], "--date", "2026-06-15"), "curves"),
    ],
)
def test_a_failure_is_one_line(words, cause):
    result = run(*words)
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith("error: ") and result.stderr.count("\n") == 1 and cause in result.stderr
