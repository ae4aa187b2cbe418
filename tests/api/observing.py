"""Looks at a running server from outside: its metrics, its log, and requests held half-way."""

import http.client
import json
from contextlib import closing, contextmanager

from prometheus_client.parser import text_string_to_metric_families

from tests.support.service import DEMO, hull_white, swap, swap_terms, swaption

ONE_SWAP = {"market": DEMO, "trades": [swap()]}
_MANY_PATHS = {"type": "monte_carlo", "paths": 1 << 24}
# Minutes of work, which no test waits for.
ENDLESS = {
    "market": DEMO,
    "trades": [swaption(swap_terms(end="30Y"), "bermudan", model=hull_white(), method=_MANY_PATHS)],
    "measures": ["delta"],
}


def metric(client, name, **labels):
    samples = [one for family in text_string_to_metric_families(client.get("/metrics").text) for one in family.samples]
    return sum(one.value for one in samples if one.name == name and labels.items() <= one.labels.items())


def in_flight(server):
    return metric(server.client, "ratesmith_requests_in_flight")


def logged(server, **fields):
    """Fails on a whole line that is not JSON."""
    entries = [json.loads(line) for line in server.log.read_text().split("\n")[:-1]]
    return [entry for entry in entries if fields.items() <= entry.items()]


@contextmanager
def announced(server, length):
    """A price request of which only the headers have been sent."""
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)) as connection:
        connection.putrequest("POST", "/v1/price")
        connection.putheader("Content-Length", str(length))
        connection.endheaders()
        yield connection


@contextmanager
def sent(server, request):
    """A price request whose reply has not been read."""
    with announced(server, len(body := json.dumps(request).encode())) as connection:
        connection.send(body)
        yield connection


def outcome(connection):
    response = connection.getresponse()
    return response.status, json.loads(response.read()).get("code")
