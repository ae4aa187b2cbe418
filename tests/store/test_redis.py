"""What is particular to Redis."""

from contextlib import closing

import pytest

from ratesmith.errors import UnavailableError
from ratesmith.store.redis_store import RedisStore


def test_a_full_redis_refuses_new_records_whole_and_still_deletes(redis_server):
    with closing(RedisStore(redis_server.url)) as store:
        store.write({"a": b"one", "b": b"two"})
        redis_server.client.config_set("maxmemory", 1)
        assert store.write({"a": None}, {"b": b"two"})
        with pytest.raises(UnavailableError, match="maxmemory"):
            store.write({"c": b"three", "d": b"four"})
        assert store.keys("", "", 10) == ["b"] and not store.exists("c")
