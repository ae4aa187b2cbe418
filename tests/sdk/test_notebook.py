"""`Ratesmith`, with a server and without one."""

import datetime
import json
import os
import pty
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest
import ratesmith_client
from ratesmith_client import Client, models
from ratesmith_client.api.pricing import price

import ratesmith
from ratesmith.dispatch.table import JOB_OPERATIONS
from ratesmith.notebook.remote import PATHS
from tests.support.portfolios import dated_swap, unfixed_swap
from tests.support.processes import Server, environment
from tests.support.service import DEMO, EURIBOR, Service, ok, swap, swap_terms, swaption

ERRORS = ratesmith.RatesmithError, ratesmith_client.RatesmithError
QUOTE = f"{EURIBOR}/swap/5Y"
TRADES = [dated_swap("s", payment_lag=1, tags={"desk": "7"}), swaption(swap_terms(), id="o")]


@pytest.fixture(scope="module", params=["server", "in process"])
def desk(request):
    with pytest.MonkeyPatch.context() as patched:
        patched.setenv("no_proxy", "127.0.0.1")
        if request.param == "server":
            made = ratesmith_client.Ratesmith(request.getfixturevalue("server").url, market="demo")
        else:
            made = ratesmith.Ratesmith(market="demo")
        with made:
            yield made


def test_every_operation_has_its_path():
    assert {name: operation.path for name, operation in JOB_OPERATIONS.items()} == PATHS


def test_dictionaries_models_and_tables_give_the_routes_reply(desk, server):
    expected = Service(server.client).book(DEMO, TRADES, ["delta", "vega"], group_by="desk")
    frame = pd.json_normalize(TRADES).set_index("id")
    frame["start"], frame["tags.desk"] = pd.to_datetime(frame["start"]), [7, None]
    loose = TRADES[0] | {
        "notional": np.int64(1e7),
        "start": datetime.date(2027, 6, 17),
        "end": np.datetime64("2032-06-17"),
    }
    for trades in (
        TRADES,
        frame,
        [row for _, row in frame.reset_index().iterrows()],
        (loose, models.Swaption.from_dict(TRADES[1])),
    ):
        assert desk.price(trades, measures=["delta", "vega"], group_by="desk") == expected


def test_a_column_for_a_part_overrides_the_whole_in_any_order(desk):
    part, expected = {"underlying.fixed_rate": 0.02}, desk.price(swaption(swap_terms(fixed_rate=0.02))).pv
    assert [desk.price(pd.DataFrame([row])).pv for row in (part | TRADES[1], TRADES[1] | part)] == [expected] * 2


def test_a_reply_prints_briefly_and_turns_into_tables(desk):
    result = desk.price(TRADES, "delta,vega,cashflows", group_by="desk")
    total = result["totals"]["EUR"]
    assert len(repr(result)) < 500 and f"{total['pv']:,.2f}" in repr(result) and result.pv == total["pv"]
    assert result.delta.to_dict() == total["delta"] and result.trades[1].model.type == "market"
    assert result.to_frame().loc["o", "vega"] == pytest.approx(result.vega.sum())
    assert result.to_frame("delta").sum().to_dict() == pytest.approx(total["delta"])
    assert result.to_frame("groups").loc[("7", "EUR"), "pv"] == result.trades[0].pv
    assert result.to_frame("cashflows").pv.sum() == pytest.approx(result.trades[0].pv)
    with pytest.raises(AttributeError, match="ask for it"):
        _ = result.theta


def test_errors_are_raised(desk):
    with pytest.raises(ERRORS, match='did you mean "delta"') as raised:
        desk.price(swap(), ["dv01"])
    assert (raised.value.code, raised.value.status, raised.value.pointer) == ("invalid_request", 422, "/measures/0")
    with pytest.raises(ERRORS, match="nan"):
        desk.price(swap(fixed_rate=np.nan))
    with pytest.raises(ERRORS) as raised:
        next(desk.live("nothing"))
    assert (raised.value.code, raised.value.status) == ("unknown_portfolio", 404)
    with pytest.raises(ERRORS):
        desk.delete_portfolio("../markets/demo/2026-06-15")
    assert desk.markets("demo")[-1].date == DEMO["date"]


def test_a_mornings_work(desk):
    desk.put_market("morning", datetime.date(2026, 6, 15), desk.snapshot())
    solved = desk.solve(swap(fixed_rate=None, id="par"), "fixed_rate", market="morning")
    version = desk.put_portfolio("morning", solved.trades, market="morning").version
    desk.change_portfolio("morning", TRADES, market="morning", if_version=version)
    with pytest.raises(ERRORS, match="read it again"):
        desk.change_portfolio("morning", remove="par", if_version=version)
    table = desk.portfolio("morning").to_frame()
    assert desk.price(table).pv == pytest.approx(desk.price("morning").pv) and list(table.index) == ["par", "s", "o"]

    updates = desk.live("morning", market="morning")
    first = next(updates)
    latest = [desk.tick({QUOTE: rate}, market="morning").version for rate in np.linspace(0.025, 0.026, 5)][-1]
    time.sleep(2)  # a slow loop
    update = next(updates)
    assert update.market.version == latest != first.market.version and update.delta[QUOTE] != first.delta[QUOTE]
    updates.close()
    assert desk.snapshot(first.market) == desk.snapshot() != desk.snapshot("morning")

    assert list(desk.scenarios("morning", [-0.01, 0.01]).to_frame().index) == ["-100 bp", "+100 bp"]
    assert desk.pnl("demo", "2026-06-11").to_frame().pnl.sum() == pytest.approx(desk.pnl("demo", "2026-06-11").pnl)
    shifted = desk.scenarios("demo", pd.Series([0.01]), group_by="desk")
    assert shifted.to_frame("groups").sum().sum() == pytest.approx(shifted.to_frame("totals").EUR.sum())
    assert desk.var("demo", window=5, confidence=0.8).var > 0
    desk.delete_portfolio("morning")
    assert "morning" not in [one.name for one in desk.portfolios()]


def test_long_work_becomes_a_job(tmp_path, server, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Server(tmp_path, max_direct_seconds=1e-9) as strict, ratesmith.Ratesmith(strict.url, DEMO) as desk:
        assert desk.price(TRADES).pv == pytest.approx(sum(Service(server.client).pvs(DEMO, TRADES)))
        with pytest.raises(ratesmith.RatesmithError, match="fixing"):
            desk.price(unfixed_swap(None))
        assert [job["status"] for job in ok(strict.client.get("/v1/jobs"))["jobs"]] == ["succeeded", "failed"]


def test_generated_models_print_briefly_and_keep_their_order(server):
    trade = models.Swap(1e7, "10Y", EURIBOR, "payer", 0.027, "swap", "trade 1")
    request = models.PriceRequest(models.MarketRef(DEMO["date"], "demo"), [trade], measures=["delta"])
    assert trade.to_dict() == {name: value for name, value in swap(id="trade 1").items() if name != "start"}
    assert models.ScenarioRequest(request.market, [trade], []).to_dict()["scenarios"] == []
    reply = price.sync(client=Client(server.url, httpx_args={"trust_env": False}), body=request)
    assert len(repr(reply)) < 400 and f"{reply.trades[0].pv:,.2f}" in repr(reply.trades[0])


def test_the_command_shows_a_table_on_a_terminal_and_csv_in_a_pipe(tmp_path, server):
    (trades := tmp_path / "trades.json").write_text(json.dumps([swap(id="[bold]s")]))
    command = [sys.executable, "-m", "ratesmith", "price", trades, "-m", "demo", "--measures", "delta"]
    options = {"env": environment(tmp_path) | {"COLUMNS": "80", "NO_COLOR": "1"}, "cwd": tmp_path, "check": True}
    piped = subprocess.run(command, capture_output=True, text=True, **options).stdout
    screen, terminal = pty.openpty()
    subprocess.run(command, stdout=terminal, **options)
    shown = os.read(screen, 1 << 16).decode()
    for end in (screen, terminal):
        os.close(end)
    pv = float(piped.splitlines()[1].split(",")[2])
    (total,) = (line for line in shown.splitlines() if "total" in line)
    assert (
        piped.startswith('"id","currency","pv"')
        and f"{pv:,.0f}" in total
        and "[bold]s" in shown
        and "/swap/10Y" in shown
    )
