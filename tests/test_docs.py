"""Runs the manual's requests, and checks its links."""

import json
import re

import pytest

from ratesmith.operations.catalogue import manual_page
from tests.support.processes import ROOT
from tests.support.service import ok

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REQUEST = re.compile(r"^```json ([A-Z]+) (\S+)\n(.*?)^```", re.M | re.S)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if REQUEST.search(page.read_text())], ids=lambda page: page.name
)
def test_requests(service, page):
    for method, path, body in REQUEST.findall(page.read_text()):
        assert ok(service.client.request(method, path, json=json.loads(body)))


def test_the_table_of_pricers_is_current():
    assert (ROOT / "docs" / "pricers.md").read_text() == manual_page(), "run scripts/pricers"


def test_the_readmes_request_gets_its_answer(service):
    path, body = re.search(r"curl -s localhost:8000(\S+) .*? -d '(.*?)'", PAGES[0].read_text(), re.S).groups()
    (result,) = ok(service.client.post(path, content=body))["trades"]
    (shown,) = json.loads(re.search(r"^```json\n(.*?)^```", PAGES[0].read_text(), re.M | re.S)[1])["trades"]
    assert shown["pv"] == pytest.approx(result["pv"], abs=1) and shown["model"]["type"] == result["model"]["type"]
    for measure in ("delta", "vega"):
        assert shown[measure] == pytest.approx({name: result[measure][name] for name in shown[measure]}, abs=0.06)


def test_the_example_without_a_server(capsys):
    exec(re.search(r"^```python\n(import ratesmith\n.*?)^```", (ROOT / "docs/clients.md").read_text(), re.M | re.S)[1])
    assert float(capsys.readouterr().out) == pytest.approx(-1e7 * 0.001 * 8.25, rel=0.01)


def test_every_code_is_listed():
    raised = r'(?:Error|refuse|problem|\.warn|\.error)\(\s*(?:\d+, )?|code=|warnings\.add(?:_where)?\([^"]{0,170}?'
    internal = {"jobs.py", "ore_keys.py"}  # the command's own failures, and the reasons for leaving a row out
    sources = [path.read_text() for path in (ROOT / "service").rglob("*.py") if path.name not in internal]
    codes = {code for source in sources for code in re.findall(rf'(?:{raised})"([a-z_]+)",', source)}
    codes.discard("missing_field")  # which a reply has as invalid_request
    assert len(codes) > 80 and codes - set(re.findall(r"`(\w+)`", (ROOT / "docs/errors.md").read_text())) == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
