"""Runs the application on uvicorn, and drains it on SIGTERM."""

import asyncio
import logging
import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from ratesmith.api.app import create_app
from ratesmith.api.runtime import Runtime
from ratesmith.settings import Settings

log = logging.getLogger("ratesmith")

_LAST_REPLIES_SECONDS = 10
_MOST_UNSENT_BYTES = 64 << 10


class _Server(uvicorn.Server):
    def __init__(self, settings: Settings, port: int) -> None:
        self._app = create_app(settings)
        super().__init__(
            uvicorn.Config(
                self._app,
                settings.host,
                port,
                ws="none",
                log_config=None,
                access_log=False,
                proxy_headers=False,
                server_header=False,
                timeout_keep_alive=75,  # longer than clients and balancers wait, so none reuses a closing connection
                timeout_graceful_shutdown=_LAST_REPLIES_SECONDS,
            )
        )

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        """The kernel would otherwise queue megabytes of old events for a slow subscriber. Connections inherit this."""
        await super().startup(sockets)
        for listener in (one for server in self.servers for one in server.sockets):
            with suppress(AttributeError, OSError):  # not every system has it
                listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, _MOST_UNSENT_BYTES)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Uvicorn stops listening at once. Here the probes answer until the last request has ended."""
        runtime: Runtime = self._app.state.runtime
        log.info("draining", extra={"in_flight": runtime.admission.in_flight})
        runtime.draining = True
        runtime.feeds.close()
        await self._wait(runtime.settings.drain_notice_seconds, lambda: False)
        runtime.admission.closed = True
        await self._wait(runtime.settings.drain_seconds, lambda: not runtime.admission.in_flight)
        runtime.stopping.set()
        await super().shutdown(sockets)
        if self.force_exit:  # uvicorn then skips the application's shutdown, whose threads would keep the process
            runtime.close()

    async def _wait(self, seconds: float, done: Callable[[], bool]) -> None:
        end = time.monotonic() + seconds
        while time.monotonic() < end and not done() and not self.force_exit:
            await asyncio.sleep(0.05)


def run(settings: Settings, port: int) -> None:
    # Uvicorn raises the signal again once it has stopped, and a clean stop should not read as a kill.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with suppress(KeyboardInterrupt):
        _Server(settings, port).run()
