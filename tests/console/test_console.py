"""Walks each view in headless Chromium against a live server. SCREENSHOTS names a folder for a picture of each."""

import datetime
import json
import os
import random
import re
import shlex
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.processes import ROOT, Server
from tests.support.service import DEMO, EURIBOR, Service, ok, swap_terms, swaption

FILES, BERMUDAN = ROOT / "examples" / "files", swaption(swap_terms(fixed_rate=0.025), "bermudan")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on the PATH")
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("console"), api_keys="secret") as server:
        server.client.headers["Authorization"] = "Bearer secret"
        yield server


@pytest.fixture
def api(server):
    return Service(server.client)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, server):
    """On the opening view, past the question for a key. Any script error, breach of policy or outside request fails."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.on("request", lambda request: server.url in request.url or faults.append(request.url))
    page.goto(server.url)
    expect(page.get_by_label("Key")).to_be_focused()
    page.keyboard.type("secret\n")
    expect(page.locator("#prices b")).to_be_visible()
    yield page
    assert page.evaluate("() => document.documentElement.scrollWidth") <= 1366
    context.close()
    assert not faults


def money(value):
    return f"{value:,.0f}"


def settled(page, picture=None):
    expect(page.locator("[aria-busy]")).to_have_count(0)
    if picture and (folder := os.environ.get("SCREENSHOTS")):
        page.screenshot(path=Path(folder) / f"{picture}.png")


def plotted(page, chart, series=0):
    data = page.evaluate("([id, place]) => Chart.getChart(id).data.datasets[place].data", [chart, series])
    return [point["y"] if isinstance(point, dict) else point for point in data if point is not None]


def test_price(page, api):
    result = api.price(DEMO, BERMUDAN, ["delta", "vega", "cashflows"])
    expect(page.locator("#prices b")).to_have_text(f"{money(result['pv'])} EUR")
    assert sorted(plotted(page, "delta") + plotted(page, "delta", 1)) == pytest.approx(sorted(result["delta"].values()))
    assert plotted(page, "exercise") == pytest.approx(
        [100 * one["probability"] for one in result["exercise_probabilities"]]
    )
    expect(page.locator("#vega")).to_contain_text(money(sum(v for id, v in result["vega"].items() if "/1Yx10Y" in id)))
    expect(page.locator("#flows tbody tr")).to_have_count(len(result["underlying_cashflows"]))
    expect(page.locator("#fit tbody tr")).to_have_count(len(result["calibration"]))
    settled(page, "price")

    page.get_by_role("button", name="Copy curl").click()
    expect(page.locator("#copied")).to_contain_text("curl")
    command = page.evaluate("() => navigator.clipboard.readText()")
    assert "secret" not in command and json.loads(shlex.split(command)[-1])["trades"] == [BERMUDAN]
    page.get_by_role("button", name="Copy Python").click()
    expect(page.locator("#copied")).to_contain_text("Python")
    compile(page.evaluate("() => navigator.clipboard.readText()"), "copied", "exec")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert str(int(result["pv"])) in download.value.path().read_text()

    page.locator("#ticket [name=end]").fill("ten years")
    page.keyboard.press("Enter")
    expect(page.locator("[name=end][aria-invalid] + .error")).to_contain_text("tenor")


def test_models_side_by_side_and_examples(page, api):
    page.locator("[name=product]").select_option("barrier_cap")
    page.get_by_label("vasicek").check()
    trade = json.loads(page.locator("[name=trade]").input_value()) | {
        "end": "1Y",
        "barrier": {"direction": "up", "knock": "out", "level": 0.04},
    }
    page.locator("[name=trade]").fill(json.dumps(trade, indent=2))
    page.get_by_role("button", name="Price", exact=True).click()
    results = [api.price(DEMO, trade, **model) for model in ({}, {"model": {"type": "vasicek"}})]
    expect(page.locator("#prices b")).to_have_text([f"{money(r['pv'])} ± {money(r['std_error'])} EUR" for r in results])
    page.locator("#prices button").last.click()
    expect(page.locator("#warnings")).to_contain_text(results[1]["warnings"][0]["detail"])
    settled(page, "compare")


def test_market(page, api):
    page.get_by_role("link", name="Market").click()
    expect(page.locator("#moved")).to_have_text(f"Ticket: {money(api.pv(DEMO, BERMUDAN))} EUR")
    settled(page, "market")
    vols = ok(api.client.get(f"/v1/markets/demo/2026-06-15/vols/{EURIBOR}"))["swaptions"]
    shown = list(map(float, page.locator("#vols td:not(:first-child)").all_inner_texts()))
    assert shown == pytest.approx([1e4 * one["vol"] for one in vols], abs=0.0501)
    assert plotted(page, "curve")[0] == pytest.approx(
        100 * api.curve(*DEMO.values(), EURIBOR, ["0D"])["points"][0]["zero_rate"]
    )
    assert plotted(page, "smile")[20] == pytest.approx(plotted(page, "smile", 1)[0])  # exact at the money

    page.locator("#upload [name=files]").set_input_files([FILES / name for name in ("quotes.csv", "swaption-vols.csv")])
    page.get_by_role("button", name="Load").click()
    mine = {"name": "mine", "date": "2026-06-15"}
    expect(page.locator("#markets")).to_have_value("mine 2026-06-15")
    expect(page.locator("#moved")).to_have_text(f"Ticket: {money(before := api.pv(mine, BERMUDAN))} EUR")
    settled(page)
    quote = page.get_by_label(re.compile("^swap [0-9]+Y")).last
    quote.fill("3.2")
    quote.press("Enter")
    expect(page.locator("#moved")).to_contain_text("(+")
    after = api.pv(mine, BERMUDAN)
    expect(page.locator("#moved")).to_have_text(f"Ticket: {money(after)} EUR (+{money(after - before)})")
    quote.fill("290")
    quote.press("Enter")
    expect(page.locator("#quotes [aria-invalid] + .error")).to_contain_text("not a rate")


def test_risk(page, api, tmp_path):
    hostile, draw, rate, rows = "<img src=x onerror=alert(1)>", random.Random(0), 2.7, ["date,10Y (%)"]
    for day in range(120):
        rows.append(f"{datetime.date(2026, 1, 1) + datetime.timedelta(day)},{(rate := rate + draw.gauss(0, 0.05)):.3f}")
    (history := tmp_path / "history.csv").write_text("\n".join(rows))
    (book := tmp_path / "book.csv").write_text((FILES / "trades.csv").read_text().replace("\nois,", f"\n{hostile},"))
    page.locator("#book [name=trades]").set_input_files(book)
    page.locator("#book [name=history]").set_input_files(history)
    page.get_by_role("link", name="Risk").click()
    expect(page.locator("#totals b")).to_have_count(5)
    settled(page, "risk")

    def post(path, **body):
        return ok(api.client.post(f"/v1/{path}", json={"market": DEMO, "trades": trades, **body}))

    def imported(kind, path):
        return ok(api.client.post(f"/v1/imports/{kind}", files=[("files", (path.name, path.read_bytes()))]))

    trades, past = imported("trades", book)["trades"], imported("history", history)
    total, var = (
        post("price", measures=["delta", "vega"])["totals"]["EUR"],
        post("var", history={k: past[k] for k in ("dates", "series")}),
    )
    figures = (
        total["pv"],
        sum(total["delta"].values()),
        sum(total["vega"].values()),
        var["var"],
        var["expected_shortfall"],
    )
    expect(page.locator("#totals b")).to_have_text(list(map(money, figures)))
    (up,) = post("scenarios", scenarios=[{"type": "parallel", "shift": 0.01}])["scenarios"]
    assert plotted(page, "scenarios")[-1] == pytest.approx(up["pnl"]["EUR"]) and sum(plotted(page, "var")) == 119
    points = post("exposure", paths=4096, training_paths=4096)["points"]
    assert plotted(page, "exposure") == pytest.approx([point["expected_exposure"] for point in points])
    expect(page.locator("#trades")).to_contain_text(hostile)
    expect(page.locator("img")).to_have_count(0)


def test_learn(page, api):
    page.locator("[name=style]").select_option("european")
    page.get_by_role("link", name="Learn").click()
    page.locator("[name=estimator]").select_option("regression")
    page.locator("[name=rebalance_days]").fill("21")
    page.get_by_role("button", name="Train").click()
    expect(page.locator("#progress")).to_have_text("Done")
    settled(page, "learn")
    (listed,) = ok(api.client.get("/v1/surrogates"))["surrogates"]
    request = {"trades": [swaption(BERMUDAN["underlying"])], "estimator": {"type": "regression"}, "rebalance_days": 21}
    hedge, error = ok(api.client.post("/v1/hedges", json={"market": DEMO, **request})), listed["accuracy"]
    figures = error["pv"], error["sensitivities"][0] / 1e4, hedge["standard_deviation"]
    expect(page.locator("#scores b")).to_have_text(list(map(money, figures)))
    assert plotted(page, "learned-price", 1) == ok(api.client.get(f"/v1/surrogates/{listed['id']}"))["test"]["pv"]
    assert sum(plotted(page, "hedge")) == len(hedge["pnl"]) and page.locator("progress").get_attribute("value") == "1"


def test_only_the_consoles_own_files_are_served(server):
    assert "default-src 'none'" in server.client.get("/").headers["Content-Security-Policy"]
    assert server.client.get("/console/%2e%2e/settings.py").status_code == 404
