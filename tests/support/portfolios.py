"""Stored portfolios and their streams, as tests use them."""

import json
from contextlib import contextmanager

import httpx

from tests.support.service import ok, swap


def dated_swap(name, rate=0.027, **more):
    return swap(fixed_rate=rate, start="2027-06-17", end="2032-06-17", id=name, **more)


def unfixed_swap(name):
    """Its first period needs fixings that no test's market has."""
    return dated_swap(name, frequency="once") | {"start": "2001-06-17"}


def put(client, name, trades, market=None, **headers):
    return client.put(f"/v1/portfolios/{name}", json={"trades": trades, "market": market}, headers=headers)


def patch(client, name, upsert=(), remove=(), market=None, **headers):
    change = {"upsert": list(upsert), "remove": list(remove), "market": market}
    return client.patch(f"/v1/portfolios/{name}", json=change, headers=headers)


def stored(client, name, **query):
    return ok(client.get(f"/v1/portfolios/{name}", params=query))["trades"]


def price(client, name, market, measures=(), **more):
    request = {"market": market, "portfolio": {"name": name}, "measures": list(measures), **more}
    return client.post("/v1/price", json=request)


class Events:
    """Reads the format itself, so as not to share a fault with the library that writes it."""

    def __init__(self, response):
        self.response, self.comments, self._lines = response, [], response.iter_lines()

    def next(self):
        """An event's name and its data, or None at the stream's end."""
        fields = {}
        for line in self._lines:
            name, _, value = line.partition(": ")
            if line.startswith(":"):
                self.comments.append(value)
            elif line:
                fields[name] = value
            elif "data" in fields:
                return fields.get("event", "message"), json.loads(fields["data"])
        return None

    def price(self):
        kind, data = self.next()
        assert kind == "message", data
        return data


@contextmanager
def subscribed(server, name, transport=None, **query):
    with (
        httpx.Client(base_url=server.url, timeout=120, trust_env=False, transport=transport) as client,
        client.stream("GET", f"/v1/portfolios/{name}/live", params=query) as response,
    ):
        assert response.headers["content-type"].startswith("text/event-stream"), response.read()
        yield Events(response)
