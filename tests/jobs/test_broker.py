"""Celery must reach the same Redis as the store, in the same way."""

from contextlib import closing

import pytest
import redis

from ratesmith.jobs.queues import QUEUE, CeleryQueue, celery_app
from ratesmith.settings import Settings
from tests.support.processes import RedisServer


def broker(url):
    return celery_app(Settings(redis_url=url)).connection_for_write()


@pytest.mark.parametrize("query", ["", "?ssl_ca_certs=/ca.pem"])
def test_the_servers_certificate_is_checked(query):
    assert broker(f"rediss://127.0.0.1:1/0{query}").ssl["ssl_cert_reqs"] == "required"


def test_the_url_can_waive_the_certificate():
    assert broker("rediss://127.0.0.1:1/0?ssl_cert_reqs=none").ssl["ssl_cert_reqs"] == "none"


@pytest.mark.parametrize(
    "form", ["redis://:a%2Fb@{address}/3", "redis://{address}?db=3&password=a%2Fb", "unix://:a%2Fb@{socket}?db=3"]
)
def test_calls_go_to_the_stores_database(form, tmp_path_factory):
    folder = tmp_path_factory.mktemp("r")  # a socket's path must be short
    with RedisServer(folder, "--unixsocket", folder / "s") as server:
        server.client.config_set("requirepass", "a/b")
        url = form.format(address=server.url.split("/")[2], socket=folder / "s")
        with closing(CeleryQueue(Settings(redis_url=url))) as calls:
            calls.summon("a", 2)
        assert redis.Redis.from_url(url).llen(QUEUE) == 2


def test_another_applications_broker_is_ignored(monkeypatch):
    monkeypatch.setenv("CELERY_BROKER_URL", "redis://127.0.0.1:2/0")
    assert broker("redis://127.0.0.1:1/0").port == 1
