"""The store that replicas share.

Only cache entries have a time to live, so a `volatile-*` eviction policy never takes a record.
"""

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from ratesmith.errors import UnavailableError
from ratesmith.store.breaker import Breaker
from ratesmith.store.protocol import LAST_KEY

_RECORD, _CACHE, _INDEX = "ratesmith:record:", "ratesmith:cache:", "ratesmith:records"
_SLOW_FAILURE_SECONDS = 0.9  # a time-out. A refused connection fails at once, and needs no breaker

# A full Redis 7 or older refuses any command within MULTI, even a deletion that would make room, but runs a script.
# KEYS: the index, the records that must exist, those that must not, and those to delete.
# ARGV: the counts of the first two kinds of record, the length of a record's prefix, and the values of the first kind.
_DELETE = """
local present, absent, prefix = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
for n = 1, present + absent do
    if redis.call('GET', KEYS[1 + n]) ~= (ARGV[3 + n] or false) then return 0 end
end
for n = 2 + present + absent, #KEYS do
    redis.call('DEL', KEYS[n])
    redis.call('ZREM', KEYS[1], string.sub(KEYS[n], prefix + 1))
end
return 1
"""


class RedisStore:
    def __init__(self, url: str) -> None:
        # No retries: a caller is better served by a quick 503, and a repeated write could apply twice.
        self._redis: Any = redis.Redis.from_url(
            url, socket_connect_timeout=1, socket_timeout=3, retry=Retry(NoBackoff(), 0)
        )
        self._breaker, self._closing = Breaker(self._answers), threading.Event()
        # Unlike keys, channels are shared by all of a server's databases.
        self._channel = f"ratesmith:changes:{self._redis.get_connection_kwargs().get('db', 0)}"

    def _answers(self) -> bool:
        with suppress(redis.RedisError):
            return bool(self._redis.ping())
        return False

    @contextmanager
    def _reached(self) -> Iterator[Any]:
        if self._breaker.tripped:
            raise UnavailableError("store_unavailable", "Redis is not answering; send the request again shortly")
        start = time.monotonic()
        try:
            yield self._redis
        except redis.OutOfMemoryError as error:
            raise UnavailableError("store_unavailable", "Redis is full; delete records, or raise maxmemory") from error
        except redis.RedisError as error:
            if time.monotonic() - start > _SLOW_FAILURE_SECONDS:
                self._breaker.trip()
            # The error's own text may hold the server's address.
            raise UnavailableError(
                "store_unavailable", f"Redis did not serve the request ({type(error).__name__})"
            ) from error

    def read(self, key: str) -> bytes | None:
        with self._reached() as client:
            return client.get(_RECORD + key)

    def exists(self, key: str) -> bool:
        with self._reached() as client:
            return bool(client.exists(_RECORD + key))

    def write(self, changes: Mapping[str, bytes | None], expect: Mapping[str, bytes | None] | None = None) -> bool:
        if all(value is None for value in changes.values()):
            return self._delete(changes, expect or {})
        with self._reached() as client, client.pipeline() as transaction:
            if expect:
                transaction.watch(*(_RECORD + key for key in expect))
                if any(transaction.get(_RECORD + key) != value for key, value in expect.items()):
                    return False
            transaction.multi()
            for key, value in changes.items():
                if value is None:
                    transaction.delete(_RECORD + key).zrem(_INDEX, key)
                else:
                    transaction.set(_RECORD + key, value).zadd(_INDEX, {key: 0})
            try:
                transaction.execute()
            except redis.WatchError as error:
                # redis-py also reports a lost connection this way, when the write may have gone through.
                if isinstance(error.__context__, redis.ConnectionError | redis.TimeoutError):
                    raise
                return False
            return True

    def _delete(self, doomed: Iterable[str], expect: Mapping[str, bytes | None]) -> bool:
        present = {key: value for key, value in expect.items() if value is not None}
        absent = expect.keys() - present.keys()
        keys = [_INDEX, *(_RECORD + key for key in (*present, *absent, *doomed))]
        arguments = len(present), len(absent), len(_RECORD), *present.values()
        with self._reached() as client:
            return bool(client.eval(_DELETE, len(keys), *keys, *arguments))

    def keys(self, prefix: str, after: str, limit: int) -> list[str]:
        start = f"({after}" if after >= prefix else f"[{prefix}"
        with self._reached() as client:
            return [key.decode() for key in client.zrangebylex(_INDEX, start, f"({prefix}{LAST_KEY}", 0, limit)]

    def cache_get(self, key: str) -> bytes | None:
        with self._reached() as client:
            return client.get(_CACHE + key)

    def cache_put(self, key: str, value: bytes, seconds: int) -> None:
        with self._reached() as client:
            client.set(_CACHE + key, value, ex=seconds)

    def cache_add(self, key: str, value: bytes, seconds: int) -> bool:
        with self._reached() as client:
            return bool(client.set(_CACHE + key, value, ex=seconds, nx=True))

    def cache_delete(self, key: str) -> None:
        with self._reached() as client:
            client.delete(_CACHE + key)

    def announce(self, key: str) -> None:
        with suppress(UnavailableError), self._reached() as client:
            client.publish(self._channel, key)

    def listen(self, listener: Callable[[str], None]) -> None:
        threading.Thread(target=self._relay, args=(listener,), name="changes", daemon=True).start()

    def _relay(self, listener: Callable[[str], None]) -> None:
        """Subscribes again whenever the connection is lost."""
        while not self._closing.is_set():
            # Closing the store takes the socket away, which may show as any error.
            with suppress(Exception), self._redis.pubsub(ignore_subscribe_messages=True) as subscription:
                subscription.subscribe(self._channel)
                while not self._closing.is_set():
                    if message := subscription.get_message(timeout=1):
                        listener(message["data"].decode())
            self._closing.wait(1)

    def risks(self) -> list[str]:
        facts: dict[str, Any] = {}
        with self._reached() as client, suppress(redis.ResponseError):  # a hosted Redis may forbid either command
            facts |= client.info()
            facts |= client.config_get("appendfsync")
        risks = []
        if facts.get("maxmemory") and str(facts.get("maxmemory_policy")).startswith("allkeys"):
            risks.append("Redis may evict any key; set maxmemory-policy to volatile-lru")
        if facts.get("aof_enabled") == 0:
            risks.append("Redis keeps no log of writes; set appendonly to yes")
        elif facts.get("appendfsync", "always") != "always":
            risks.append("Redis acknowledges a write before it is on disk; set appendfsync to always")
        return risks

    def close(self) -> None:
        self._closing.set()
        self._breaker.close()
        self._redis.close()
