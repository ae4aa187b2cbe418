"""Trades from rows, and prices back as rows."""

import csv
import io
import re

import pytest

from ratesmith.products import PRODUCTS
from tests.imports.files import imported, send
from tests.support.markets import flat
from tests.support.service import DEMO, cap, ok, refused, swap, swap_terms, swaption

SWAP = "type,index,side,notional,fixed_rate,end,{}\nswap,EUR-ESTR,payer,1e6,0.02,5Y,{}\n"


def flattened(value, path=""):
    if not isinstance(value, dict | list):
        return {path[1:]: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {name: cell for step, item in items for name, cell in flattened(item, f"{path}.{step}").items()}


def test_every_products_example_survives_a_table(service):
    trades = [product.model_config["json_schema_extra"]["examples"][0] for product in PRODUCTS]
    rows = list(map(flattened, trades))
    writer = csv.DictWriter(text := io.StringIO(), list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    assert imported(service, "trades", text.getvalue())["trades"] == trades


@pytest.mark.parametrize(
    ("columns", "cells", "terms"),
    [
        ("id,payment_lag,adjust_accruals", "007,2.0,No", {"id": "007", "payment_lag": 2, "adjust_accruals": False}),
        ("Day Count,calendar", "act/365f,target + london", {"day_count": "ACT/365F", "calendar": "TARGET+LONDON"}),
        ("frequency,business day convention", "Once,Modified Following", {"frequency": "once"}),
        ("float_leg.spread (bp),float_leg.frequency", "12.5,3m", {"float_leg": {"spread": 0.00125, "frequency": "3M"}}),
        (
            "float_leg.stub_indices",
            "euribor3m; euribor6m",
            {"float_leg": {"stub_indices": ["EUR-EURIBOR-3M", "EUR-EURIBOR-6M"]}},
        ),
        (
            "notional_steps[2].date,notional_steps[2].value,notional_steps[1].date,notional_steps[1].value",
            "3Y,2e5,1 Jul 2028,5e5",
            {"notional_steps": [{"date": "2028-07-01", "value": 5e5}, {"date": "3Y", "value": 2e5}]},
        ),
        ("notional_steps", '"[{""date"": ""3Y"", ""value"": 1}]"', {"notional_steps": [{"date": "3Y", "value": 1}]}),
        (
            "model.type,model.volatility,model.bounds.mean_reversion",
            "Hull-White,70bp,0;0.1",
            {"model": {"type": "hull_white", "volatility": 0.007, "bounds": {"mean_reversion": [0, 0.1]}}},
        ),
    ],
)
def test_cells_take_the_types_of_their_fields(service, columns, cells, terms):
    (trade,) = imported(service, "trades", SWAP.format(columns, cells))["trades"]
    assert {name: trade[name] for name in terms} == terms


@pytest.mark.parametrize(
    ("columns", "cells", "code", "cause"),
    [
        ("payment_lagg", "2", "unknown_column", "perhaps payment_lag"),
        ("float_leg.margin", "0.001", "invalid_request", "line 2, column float_leg.margin: FloatLegTerms has no field"),
        ("strike", "0.03", "invalid_request", "line 2, column strike: Swap has no field"),
        ("stub", "front", "invalid_request", "'front' is not one of"),
        ("payment_lag", "1.5", "invalid_request", "line 2, column payment_lag"),
        ("fees.0.date", "2027-01-04", "invalid_request", "line 2: fees.0: missing field: amount"),
        ("model,model.type", "x,hull_white", "invalid_request", "same field"),
        ("id", "a\nswap,EUR-ESTR,payer,1e6,0.02,5Y,a", "duplicate_name", "line 3: the id 'a' is also on line 2"),
    ],
)
def test_a_bad_term_is_named(service, columns, cells, code, cause):
    assert cause in refused(send(service, "trades", SWAP.format(columns, cells)), code)["detail"]


def test_other_columns_are_left_out_on_request(service):
    result = imported(service, "trades", SWAP.format("Book,Trader", "A,B"), ignore_columns=["book", "TRADER"])
    assert result["files"][0]["ignored_columns"] == ["Book", "Trader"]
    assert set(result["trades"][0]) == {"type", "index", "side", "notional", "fixed_rate", "end"}


def as_rows(service, request):
    reply = service.client.post("/v1/price?format=csv", json=request)
    assert reply.headers["content-type"].startswith("text/csv"), reply.text
    return list(csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig"), newline="")))


def test_the_csv_has_the_replys_figures_and_buckets(service):
    trades = [swap(id="Zürich"), cap(), swaption(swap_terms())]
    request = {"market": DEMO, "trades": trades, "measures": ["delta", "vega", "gamma", "theta", "cashflows"]}
    priced, rows = ok(service.client.post("/v1/price", json=request)), as_rows(service, request)
    assert [row["id"] for row in rows] == ["Zürich", "1", "2"]
    for result, row in zip(priced["trades"], rows):
        figures = [float(row[name]) for name in ("pv", "theta", "gamma")]
        assert figures == [result["pv"], result["theta"], result["gamma"]["parallel"]]
        buckets = {f"{measure}:{name}": size for measure in ("delta", "vega") for name, size in result[measure].items()}
        assert {name: float(cell) for name, cell in row.items() if ":" in name and cell} == buckets
        assert row["market_version"] == priced["market"]["version"]
    years = [int(found[1]) for name in rows[0] if (found := re.fullmatch(r"delta:EUR-EURIBOR-6M/swap/(\d+)Y", name))]
    assert len(years) > 3 and years == sorted(years)


def test_risk_in_total_gets_a_row_of_its_own(service):
    request = {"market": DEMO, "trades": [swap()], "measures": ["delta"], "detail": "total"}
    totals, (_, row) = ok(service.client.post("/v1/price", json=request))["totals"]["EUR"], as_rows(service, request)
    assert (row["id"], row["currency"]) == ("", "EUR")
    assert {name[6:]: float(cell) for name, cell in row.items() if ":" in name} == totals["delta"]


def test_no_text_becomes_a_formula_and_negative_numbers_stay_numbers(service):
    ids = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "\r=1", "\uff1d1", 'a",=1', "a;=1", "a\n=1"]
    market = flat(0.03)
    market["snapshot"]["curves"][0]["quotes"][0]["id"] = "=A1;=A2"
    trades = [swap("GENERIC-3M", fixed_rate=0.05, id=name) for name in ids] + [swap(id="=bad")]
    request = {"market": market, "trades": trades, "measures": ["delta"], "on_error": "skip"}
    rows = as_rows(service, request)
    assert [row["id"].replace("'", "") for row in rows] == [*ids, "=bad"]
    assert float(rows[0]["pv"]) < 0 and rows[-1]["error"].startswith("missing_curve")
    text = service.client.post("/v1/price?format=csv", json=request).text
    for separator in ",;\t":
        cells = [cell for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) for cell in row]
        signed = {cell for cell in cells if cell.lstrip().startswith(tuple("=+-@\uff1d"))}
        assert signed == ({rows[0]["pv"]} if separator == "," else set())


@pytest.mark.parametrize(
    ("query", "accept", "kind"),
    [
        ("", "text/csv", "text/csv"),
        ("", "application/json;q=0.5, text/csv", "text/csv"),
        ("", "text/csv;q=0.5, application/json", "application/json"),
        ("?format=json", "text/csv", "application/json"),
    ],
)
def test_the_format_is_negotiated(service, query, accept, kind):
    reply = service.client.post(
        f"/v1/price{query}", json={"market": DEMO, "trades": [swap()]}, headers={"accept": accept}
    )
    assert reply.headers["content-type"].split(";")[0] == kind
