"""Reads a stream of live risk on a thread of its own, so that a slow loop gets the latest update and no backlog."""

import json
import socket
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import httpx

from .connection import PASSING, Connection, RefusedError, content_of
from .errors import RatesmithError

_RETRY_SECONDS = 60  # for a server that was lost in the middle of a stream


class Updates:
    def __init__(self, connection: Connection, path: str, query: Mapping[str, Any]) -> None:
        self._connection, self._path, self._query = connection, path, query
        self._changed, self._is_closed = threading.Condition(), threading.Event()
        self._latest: str | Exception | None = None
        self._response: httpx.Response | None = None
        self._heard: float | None = None

    def __iter__(self) -> Iterator[dict[str, Any]]:
        threading.Thread(target=self._read, name="live", daemon=True).start()
        try:
            while True:
                with self._changed:
                    self._changed.wait_for(lambda: self._latest is not None)
                    latest, self._latest = self._latest, None
                if isinstance(latest, Exception):
                    raise latest
                yield json.loads(latest or "")
        finally:
            self._is_closed.set()
            with suppress(AttributeError, KeyError, OSError):  # closing alone would not wake the thread that reads
                self._response.extensions["network_stream"].get_extra_info("socket").shutdown(socket.SHUT_RDWR)  # type: ignore[union-attr]

    def _offer(self, latest: str | Exception) -> None:
        with self._changed:
            self._latest = latest
            self._changed.notify()

    def _read(self) -> None:
        while not self._is_closed.is_set():
            try:
                self._read_one_stream()
                failure: RatesmithError = self._connection.unreachable("the stream has ended")
            except httpx.HTTPError as error:
                failure = self._connection.unreachable(error)
            except RatesmithError as error:
                failure = error
            except Exception as error:  # the loop that waits must hear of it
                self._offer(error)
                return
            if self._heard is None or failure.status not in PASSING or time.monotonic() > self._heard + _RETRY_SECONDS:
                self._offer(failure)
                return
            self._is_closed.wait(1)

    def _read_one_stream(self) -> None:
        from httpx_sse import connect_sse

        with connect_sse(self._connection.client, "GET", self._path, params=self._query) as source:
            self._response = source.response
            if not source.response.is_success:
                content_of(source.response)
            try:
                for event in source.iter_sse():
                    if self._is_closed.is_set():
                        return
                    if event.event == "error" and (problem := event.json())["status"] not in PASSING:
                        self._offer(RefusedError.of(problem["status"], problem))
                    elif event.event == "message" and event.data:
                        self._offer(event.data)
            finally:
                self._heard = time.monotonic()
