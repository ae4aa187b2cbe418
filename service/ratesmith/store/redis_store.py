"""The store that replicas share.

Only cache entries have a time to live, so a `volatile-*` eviction policy never takes a record.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from ratesmith.errors import UnavailableError
from ratesmith.store.protocol import LAST_KEY

_RECORD, _CACHE, _INDEX = "ratesmith:record:", "ratesmith:cache:", "ratesmith:records"


class RedisStore:
    def __init__(self, url: str) -> None:
        # No retries: a caller is better served by a quick 503, and a repeated write could apply twice.
        self._redis: Any = redis.Redis.from_url(
            url, socket_connect_timeout=1, socket_timeout=3, retry=Retry(NoBackoff(), 0)
        )

    @contextmanager
    def _reached(self) -> Iterator[Any]:
        try:
            yield self._redis
        except redis.RedisError as error:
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

    def close(self) -> None:
        self._redis.close()
