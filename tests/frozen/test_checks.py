"""The checks of frozen releases fail on what would break a caller, and pass what would not."""

import copy
import sqlite3
from contextlib import closing

import pytest

from tests.frozen import archive
from tests.frozen.interface import python_breaks, schema_breaks
from tests.frozen.replies import send, shortfalls
from tests.frozen.test_frozen import RELEASES, reopened

GONE = object()
SCHEMA = archive.load(RELEASES[0] / "openapi.json.gz")
BODY = {"pv": 1e5, "rate": 0.02, "exact": True, "ids": ["a"], "delta": {"x/1Y": 100.0, "x/2Y": 1e-9}, "stored_at": "t"}
REPLY = {"status": 200, "body": BODY | {"warnings": [{"code": "poor_fit", "detail": "a"}]}}


def edited(document, steps, value):
    """A copy with one value replaced, removed, or passed through a function."""
    *steps, last = (int(step) if step.isdigit() and len(step) == 1 else step for step in steps.split())
    node = document = copy.deepcopy(document)
    for step in steps:
        node = node[step]
    if value is GONE:
        del node[last]
    else:
        node[last] = value(node[last]) if callable(value) else value
    return document


@pytest.mark.parametrize(
    ("steps", "value", "breaks"),
    [
        ("status", 422, True),
        ("body pv", GONE, True),
        ("body pv", "100000.0", True),
        ("body pv", 1e5 + 1, True),
        ("body rate", 0.02001, True),
        ("body exact", 1, True),
        ("body ids", ["b"], True),
        ("body ids", ["a", "b"], True),
        ("body delta x/1Y", GONE, True),
        ("body stored_at", 1, True),
        ("body warnings 0 code", "other", True),
        ("body pv", 1e5 + 0.01, False),
        ("body new", 1, False),
        ("body delta x/2Y", GONE, False),
        ("body stored_at", "later", False),
        ("body warnings", [{"code": "new"}, {"code": "poor_fit", "detail": "b"}], False),
    ],
)
def test_replies(steps, value, breaks):
    assert bool(shortfalls({"reply": REPLY}, edited(REPLY, steps, value))) == breaks


@pytest.mark.parametrize(
    ("steps", "value", "expected"),
    [
        ("paths /v1/jobs get", GONE, "route removed"),
        ("paths /v1/jobs get operationId", "other", "operationId changed"),
        ("paths /v1/jobs get parameters 0", GONE, "field removed"),
        ("paths /v1/jobs get parameters 0 required", True, "became required"),
        ("paths /v1/jobs get parameters 1 schema default", 7, "default changed"),
        ("paths /v1/jobs get parameters 1 schema maximum", 500, "maximum tightened"),
        ("paths /v1/jobs post responses 202", GONE, "reply removed"),
        ("paths /v1/price post responses 200 content text/csv", GONE, "text/csv removed"),
        ("components schemas Swap properties notional", GONE, "field removed"),
        ("components schemas Swap properties notional type", "string", "type changed"),
        ("components schemas Swap required", lambda names: [*names, "id"], "became required"),
        ("components schemas Cap properties position default", "short", "default changed"),
        ("components schemas Side enum 0", GONE, "removed"),
        ("components schemas Trade oneOf 0", GONE, "member"),
        ("components schemas Problem required 0", GONE, "became optional"),
        ("components schemas TradeResult properties pv", GONE, "field removed"),
        ("paths /v1/new", {"get": {}}, None),
        ("paths /v1/jobs get parameters 1 schema maximum", 5000, None),
        ("components schemas Swap properties new", {"type": "number"}, None),
        ("components schemas Swap description", "Other words.", None),
        ("components schemas Side enum", lambda values: [*values, "new"], None),
        ("components schemas Trade oneOf", lambda members: [{"type": "object"}, *members], None),
    ],
)
def test_schemas(steps, value, expected):
    found = schema_breaks(SCHEMA, edited(SCHEMA, steps, value))
    assert any(expected in line for line in found) if expected else not found


def test_python_names():
    old = {"price": {"request": True}}
    for new in ({}, {"price": {"body": True}}, {"price": {"request": True, "more": True}}):
        assert python_breaks(old, new)
    assert not python_breaks(old, {"price": {"request": True, "more": False}, "other": {}})


def test_a_lost_record_is_noticed(tmp_path):
    reads = [one for one in archive.load(RELEASES[0] / "stored.json.gz") if one["request"]["method"] == "GET"]
    with reopened(RELEASES[0], tmp_path) as client:
        with closing(sqlite3.connect(tmp_path / archive.SQLITE_FILE, isolation_level=None)) as db:
            db.execute("DELETE FROM records WHERE key LIKE 'job-result/%'")
        assert any(shortfalls(one, send(client, one["request"])) for one in reads)
