"""Runs the manual's requests, and checks its links."""

import json
import re

import pytest

from ratesmith.valuation.catalogue import manual_page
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


def test_the_readmes_request_prices_a_bermudan(service):
    path, body = re.search(r"curl -s localhost:8000(\S+) .*? -d '(.*?)'", PAGES[0].read_text(), re.S).groups()
    (result,) = ok(service.client.post(path, content=body))["trades"]
    assert result["pv"] > 0 and result["delta"] and result["vega"] and len(result["exercise_probabilities"]) == 10


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
