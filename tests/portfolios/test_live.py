"""Live risk, from real servers on both stores."""

import signal
import socket
import time
from contextlib import ExitStack

import httpx
import pytest

from ratesmith.settings import Settings
from ratesmith.store import open_store
from tests.support import books, markets
from tests.support.portfolios import dated_swap, patch, price, put, subscribed, unfixed_swap
from tests.support.processes import RedisServer, Server, wait_until
from tests.support.service import EURIBOR, Service, ok, refused

QUOTE, LIMIT = f"{EURIBOR}/swap/5Y", 12


@pytest.fixture(scope="module", params=["sqlite", "redis"])
def replicas(request, tmp_path_factory):
    """One to subscribe to, and one to make changes through. On SQLite they are the same."""
    folder, settings = (
        tmp_path_factory.mktemp("live"),
        {"demo": False, "max_subscribers": LIMIT, "heartbeat_seconds": 0.2},
    )
    with ExitStack() as stack:
        if request.param == "redis":
            settings["redis_url"] = stack.enter_context(RedisServer(folder / "redis")).url
        servers = [
            stack.enter_context(Server(folder / name, max_requests=4, **settings))
            for name in "ab"[: 1 + ("redis_url" in settings)]
        ]
        yield servers[0], servers[-1].client


@pytest.fixture
def name(replicas, request):
    """Of a market and of a portfolio that are the test's own."""
    (server, writer), name = replicas, request.node.originalname[-40:].strip("_")
    wait_until(lambda: subscribers(server) == 0, 10)
    ok(Service(writer).put(name, markets.synthetic()))
    ok(put(writer, name, [dated_swap("a", tags={"desk": "flow"})]))
    return name


def subscribers(server):
    return float(server.client.get("/metrics").text.split("\nratesmith_live_subscribers ")[1].split()[0])


def tick(client, name, value):
    return ok(client.patch(f"/v1/markets/{name}/2026-06-15", json={"quotes": {QUOTE: value}}))["version"]


def test_an_event_comes_at_once_and_after_each_change(replicas, name):
    server, writer = replicas
    changes = [
        lambda: None,
        lambda: tick(writer, name, 0.03),
        lambda: ok(patch(writer, name, [dated_swap("b")])),
        lambda: ok(Service(writer).put(name, books.days_later(markets.synthetic(), 1))),
    ]
    with subscribed(server, name, market=name, measures="DELTA,vega", group_by="desk") as events:
        for change in changes:
            change()
            expected = ok(price(writer, name, {"name": name}, ["delta", "vega"], detail="total", group_by="desk"))
            assert events.price() == expected
    assert expected["market"]["date"] == "2026-06-16" and len(expected["trades"]) == 2


def test_a_change_is_announced_to_other_replicas(settings, tmp_path):
    heard, listener = [], open_store(Settings(data_dir=tmp_path, **settings))
    speaker = open_store(Settings(data_dir=tmp_path, **settings)) if settings["redis_url"] else listener
    listener.listen(heard.append)
    wait_until(lambda: speaker.announce("portfolio/rates") or heard, 10)
    assert heard[0] == "portfolio/rates"
    for store in {listener, speaker}:
        store.close()


def test_equal_subscriptions_share_a_computation_up_to_the_limit(replicas, name):
    server, writer = replicas
    with ExitStack() as stack:
        spellings = [["delta", "vega"], ["vega", "delta", "vega"]]
        streams = [
            stack.enter_context(subscribed(server, name, market=name, measures=spellings[n % 2])) for n in range(LIMIT)
        ]
        assert len({events.price()["market"]["version"] for events in streams}) == 1
        before, version = Service(server.client).counter("live_valuations"), tick(writer, name, 0.031)
        assert {events.price()["market"]["version"] for events in streams} == {version}
        assert Service(server.client).counter("live_valuations") == before + 1
        response = server.client.get(f"/v1/portfolios/{name}/live", params={"market": name})
        refused(response, "too_many_subscribers", 429)
        assert response.headers["retry-after"] and ok(server.client.get("/v1/portfolios"))  # streams are no requests
    wait_until(lambda: subscribers(server) == 0, 10)


def test_an_error_is_an_event_and_the_stream_goes_on(replicas, name):
    server, writer = replicas
    with subscribed(server, name, market=name, detail="summary") as events:
        first = events.price()
        ok(patch(writer, name, [unfixed_swap("old")]))
        kind, problem = events.next()
        assert (kind, problem["code"], problem["status"]) == ("error", "missing_fixing", 422)
        writer.delete(f"/v1/portfolios/{name}")
        assert events.next()[1]["code"] == "unknown_portfolio"
        time.sleep(0.5)
        ok(put(writer, name, [dated_swap("a", tags={"desk": "flow"})]))
        assert events.price() == first and first["trades"] == []
        assert any(comment.startswith("ping") for comment in events.comments)


def test_a_slow_reader_gets_the_latest_and_no_backlog(replicas, name):
    server, writer = replicas
    ok(put(writer, name, [dated_swap(str(n)) for n in range(2000)]))  # an event is larger than the sockets' buffers
    narrow = httpx.HTTPTransport(socket_options=[(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)])
    with subscribed(server, name, narrow, market=name) as slow, subscribed(server, name, market=name) as quick:
        quick.price()
        for step in range(12):
            latest = tick(writer, name, 0.02 + step / 1e4)
            assert quick.price()["market"]["version"] == latest
        versions = []
        while latest not in versions:
            versions.append(slow.price()["market"]["version"])
    assert len(versions) <= 4


@pytest.mark.parametrize(
    ("query", "code", "status", "said"),
    [
        ({"market": "nowhere"}, "unknown_market", 404, "nowhere"),
        ({"measures": "dv01"}, "invalid_request", 422, '"delta"'),
        ({"groupby": "desk"}, "invalid_request", 422, '"group_by"'),
        ({"detail": "totals"}, "invalid_request", 422, '"total"'),
    ],
)
def test_a_faulty_subscription_is_refused_before_the_stream(replicas, name, query, code, status, said):
    response = replicas[0].client.get(f"/v1/portfolios/{name}/live", params={"market": name} | query)
    assert said in refused(response, code, status)["detail"]


def test_sigterm_ends_a_stream_cleanly(tmp_path):
    with Server(tmp_path, demo=False) as server:
        ok(Service(server.client).put("eur", markets.synthetic()))
        ok(put(server.client, "rates", [dated_swap("a")]))
        with subscribed(server, "rates", market="eur") as events:
            events.price()
            server.process.send_signal(signal.SIGTERM)
            assert events.next() is None and "stopping" in events.comments[-1]  # a broken stream would raise
        assert server.process.wait(30) == 0 and '"error"' not in server.log.read_text()
