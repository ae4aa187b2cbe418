"""Keeps threads from queueing behind a server that has stopped answering."""

import logging
import threading
from collections.abc import Callable

log = logging.getLogger("ratesmith")

_PAUSE_SECONDS = 0.2


class Breaker:
    """Once tripped, it stays so until `answers` is true. Its own thread does the waiting, and no request."""

    def __init__(self, answers: Callable[[], bool]) -> None:
        self._answers, self._tripped, self._closing = answers, threading.Lock(), threading.Event()

    @property
    def tripped(self) -> bool:
        return self._tripped.locked()

    def trip(self) -> None:
        if self._tripped.acquire(blocking=False):
            log.warning("the store has stopped answering")
            threading.Thread(target=self._watch, name="breaker", daemon=True).start()

    def _watch(self) -> None:
        try:
            while not self._closing.wait(_PAUSE_SECONDS):
                if self._answers():
                    log.info("the store answers again")
                    return
        finally:
            self._tripped.release()

    def close(self) -> None:
        self._closing.set()
