"""The generated Python client, against a live server."""

import asyncio
import io

import openpyxl
import pytest
from ratesmith_client import Client, models
from ratesmith_client.api.imports import import_quotes, import_trades
from ratesmith_client.api.jobs import delete_job, get_job, submit_job
from ratesmith_client.api.markets import (
    delete_market,
    get_curve,
    get_market,
    list_market_versions,
    put_market,
    tick_market,
)
from ratesmith_client.api.pricing import calibrate, get_calibration, imply_vol, price, simulate
from ratesmith_client.types import File

from tests.support.processes import ROOT, wait_until
from tests.support.service import DEMO, EURIBOR, SOFR, Service, hull_white, swap, swap_terms, swaption

DATE, MARKET = DEMO["date"], models.MarketRef(**DEMO)
EUROPEAN = models.Swaption(underlying=models.SwapTerms(**swap_terms()))
CALIBRATION = models.CalibrationRequest(market=MARKET, model=models.HullWhite(), trade=EUROPEAN)


@pytest.fixture
def client(server):
    return Client(server.url, raise_on_unexpected_status=True, httpx_args={"trust_env": False})


def upload(*names):
    return models.Upload([File(io.BytesIO((ROOT / "examples" / "files" / name).read_bytes()), name) for name in names])


def test_a_market_from_storing_to_deleting(client):
    quotes = [models.SwapQuote(tenor="1Y", value=0.037), models.SwapQuote(tenor="5Y", value=0.038)]
    fixings = models.FixingsByIndex.from_dict({SOFR: {"2026-06-12": 0.036}})
    snapshot = models.Snapshot(curves=[models.Curve(index=SOFR, quotes=quotes)], fixings=fixings)
    first = put_market.sync("sdk", DATE, client=client, body=snapshot)
    tick = models.Tick(quotes=models.NumberMap.from_dict({f"{SOFR}/swap/5Y": 0.04}))
    second = tick_market.sync("sdk", DATE, client=client, body=tick, if_match=first.version)

    assert tick_market.sync("sdk", DATE, client=client, body=tick, if_match=first.version).status == 412
    versions = list_market_versions.sync("sdk", DATE, client=client).versions
    assert [one.version for one in versions] == [first.version, second.version]
    assert get_market.sync("sdk", DATE, client=client, version=first.version).snapshot == snapshot
    points = get_curve.sync("sdk", DATE, SOFR, client=client, dates=["1Y", "2030-01-15"]).points
    assert [point.date for point in points] == ["2027-06-15", "2030-01-15"]
    assert delete_market.sync_detailed("sdk", DATE, client=client).status_code == 204
    assert get_market.sync("sdk", DATE, client=client).status == 404


def test_a_price_is_typed_and_loses_nothing(client, server):
    bermudan = models.Swaption(underlying=EUROPEAN.underlying, exercise=models.Exercise(style="bermudan"))
    trades, measures = [models.Swap(**swap_terms()), bermudan], ["delta", "vega", "cashflows"]
    request = models.PriceRequest(market=MARKET, trades=trades, measures=measures)
    plain = {"market": DEMO, "trades": [swap(), swaption(swap_terms(), "bermudan")], "measures": measures}
    assert request.to_dict() == plain  # no default is sent

    reply = price.sync(client=client, body=request)
    assert reply.to_dict() == Service(server.client).book(DEMO, plain["trades"], measures)
    assert isinstance(reply.trades[1].model, models.HullWhite) and isinstance(reply.trades[1].method, models.Grid)
    assert reply.totals["EUR"].delta[f"{EURIBOR}/swap/10Y"] > 0


def test_a_calibration_prices_by_its_id_or_its_parameters(client):
    fit = calibrate.sync(client=client, body=CALIBRATION)
    assert get_calibration.sync(fit.id, client=client).model == fit.model
    by_id, by_parameters = (
        price.sync(client=client, body=models.PriceRequest(market=MARKET, trades=[EUROPEAN], model=model)).trades[0]
        for model in (models.CalibrationRef(id=fit.id), fit.model)
    )
    assert by_id.pv == pytest.approx(by_parameters.pv, rel=1e-12) and by_id.pv > 0


def test_an_error_is_a_problem(client):
    request = models.PriceRequest(market=MARKET, trades=[models.Swap(**swap_terms(fixed_rate=2.7))])
    problem = price.sync(client=client, body=request)
    assert isinstance(problem, models.Problem)
    assert (problem.status, problem.code, problem.pointer) == (422, "implausible_unit", "/trades/0/fixed_rate")


@pytest.mark.parametrize(
    ("job", "direct", "kind"),
    [
        (models.PriceJob(models.PriceRequest(market=MARKET, trades=[EUROPEAN])), price, models.PriceReply),
        (models.CalibrationJob(CALIBRATION), calibrate, models.CalibrationReply),
        (
            models.SimulationJob(
                models.SimulationRequest(
                    market=MARKET, model=models.HullWhite.from_dict(hull_white()), index=SOFR, dates=["1Y"]
                )
            ),
            simulate,
            models.SimulationReply,
        ),
        (
            models.ImpliedVolJob(models.ImpliedVolRequest(market=MARKET, trade=EUROPEAN, premium=4e5)),
            imply_vol,
            models.ImpliedVolReply,
        ),
    ],
    ids=["price", "calibration", "simulation", "implied_vol"],
)
def test_a_jobs_result_has_the_direct_calls_type(client, job, direct, kind):
    expected = direct.sync(client=client, body=job.request)
    job_id = submit_job.sync(client=client, body=job, idempotency_key=job.type_).id
    assert submit_job.sync(client=client, body=job, idempotency_key=job.type_).id == job_id
    wait_until(lambda: get_job.sync(job_id, client=client).finished_at, what="the job's end")
    result = get_job.sync(job_id, client=client).result
    assert type(result) is type(expected) is kind
    assert result.to_dict() | {"cached": True} == expected.to_dict() | {"cached": True}
    assert delete_job.sync_detailed(job_id, client=client).status_code == 204


def test_imported_files_price(client):
    files = "quotes.csv", "swaption-vols.csv", "cap-vols.csv", "fixings.csv"
    quotes = import_quotes.sync(client=client, body=upload(*files))
    assert sorted(report.name for report in quotes.files) == sorted(files)
    trades = import_trades.sync(client=client, body=upload("trades.csv")).trades
    assert [type(trade) for trade in trades] == [models.Swap] * 2 + [models.Cap] + [models.Swaption] * 2
    market = models.MarketRef(date=quotes.date, snapshot=quotes.snapshot)
    reply = price.sync(client=client, body=models.PriceRequest(market=market, trades=trades))
    assert [trade.id for trade in reply.trades if trade.pv] == [trade.id for trade in trades]


def test_a_workbook_is_uploaded_asynchronously_with_options(client):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    for row in zip(*swap(fixed_rate=2.5).items()):
        workbook.active.append(row)
    workbook.save(content)
    body = models.Upload([File(io.BytesIO(content.getvalue()), "book.xlsx")])

    async def send():
        async with client:
            return await import_trades.asyncio(client=client, body=body, rates_in="percent")

    assert [trade.fixed_rate for trade in asyncio.run(send()).trades] == [0.025]


def test_maps_are_mappings():
    quotes = models.NumberMap({"EUR-ESTR/swap/5Y": 0.02})
    assert (
        dict(quotes)
        == dict(quotes.items())
        == models.Tick(quotes=quotes).to_dict()["quotes"]
        == {"EUR-ESTR/swap/5Y": 0.02}
    )
