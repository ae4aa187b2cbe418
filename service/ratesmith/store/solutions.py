"""Solved parameters in the store's cache: a format byte, a checksum, and little-endian doubles."""

import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np

from ratesmith.counters import CACHE_MISSES
from ratesmith.errors import UnavailableError
from ratesmith.interruption import checkpoint
from ratesmith.numerics.arrays import Floats
from ratesmith.store.protocol import FORMAT, Store

_TURN_SECONDS = 30  # after that, a solver that has died or is very slow is no longer waited for


def _header(key: str, data: bytes) -> bytes:
    return bytes([FORMAT]) + zlib.crc32(key.encode() + data).to_bytes(4, "little")


@dataclass
class StoredSolutions:
    """`prefix` names one version of one market. An entry that is damaged or out of reach is a miss."""

    store: Store
    prefix: str
    seconds: int

    def get(self, key: str) -> Floats | None:
        with suppress(UnavailableError):
            value = self.store.cache_get(self.prefix + key)
            if value is not None and value[:5] == _header(self.prefix + key, value[5:]):
                return np.frombuffer(value[5:], "<f8").astype(np.float64)
        return None

    def put(self, key: str, solution: Floats) -> None:
        # A miss reads many times while it waits for its turn, but puts once. A key is <engine>/<stage>/<name>.
        CACHE_MISSES.labels(key.split("/")[1]).inc()
        data = solution.astype("<f8").tobytes()
        with suppress(UnavailableError):
            self.store.cache_put(self.prefix + key, _header(self.prefix + key, data) + data, self.seconds)

    @contextmanager
    def turn(self, key: str) -> Iterator[None]:
        lock, held = f"solving/{self.prefix}{key}", False
        with suppress(UnavailableError):
            while not (held := self.store.cache_add(lock, b"", _TURN_SECONDS)) and self.get(key) is None:
                checkpoint()
                time.sleep(0.005)
        try:
            yield
        finally:
            with suppress(UnavailableError):
                if held:
                    self.store.cache_delete(lock)
