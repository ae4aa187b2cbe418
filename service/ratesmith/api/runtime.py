"""A running service's state, and the way from the event loop to the engine's threads."""

import asyncio
import logging
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import orjson
from fastapi import Request, Response

from ratesmith.desk import Desk
from ratesmith.errors import TooLargeError, UnavailableError
from ratesmith.jobs.office import Office
from ratesmith.numerics.kernels import keep_compilations_in
from ratesmith.settings import Settings
from ratesmith.valuation.warm_up import warm_up

log = logging.getLogger("ratesmith")


class Runtime:
    def __init__(self, settings: Settings) -> None:
        keep_compilations_in(settings.compiled_dir)
        self.settings, self.desk = settings, Desk(settings)
        self.jobs = Office(self.desk)
        self.pool = ThreadPoolExecutor(settings.threads, "engine")
        self.seeded, self.ready, self._stopping = threading.Event(), threading.Event(), threading.Event()
        self._starter = threading.Thread(target=self._start, name="warm-up")
        self._starter.start()

    def _start(self) -> None:
        """Runs beside the server, so that the probes answer at once. Early requests compile what they need."""
        while not self._stopping.is_set():
            try:
                self.desk.offer_demo()
                break
            except UnavailableError as error:
                log.warning("waiting for the store: %s", error.detail)
            finally:
                self.seeded.set()
            self._stopping.wait(1)
        if self.settings.warm_up:
            warm_up(self._stopping.is_set)
        self.ready.set()
        log.info("ready")

    def close(self) -> None:
        self._stopping.set()
        self._starter.join()
        self.pool.shutdown()
        self.jobs.close()
        self.desk.store.close()


def runtime_of(request: Request) -> Runtime:
    return request.app.state.runtime


def json_response(content: Any, headers: Mapping[str, str] | None = None, status: int = 200) -> Response:
    return Response(orjson.dumps(content), status, headers, "application/json")


async def answer(request: Request, work: Callable[[Desk], Any]) -> Response:
    """Runs `work` off the event loop. It returns a response, or the content of a JSON one."""
    runtime = runtime_of(request)

    def run() -> Response:
        runtime.seeded.wait()  # the first request may be for the demo market
        result = work(runtime.desk)
        return result if isinstance(result, Response) else json_response(result)

    return await asyncio.get_running_loop().run_in_executor(runtime.pool, run)


async def read_body(request: Request) -> bytes:
    megabytes = runtime_of(request).settings.max_body_mb
    refusal = TooLargeError("too_large", f"the body is over the limit of {megabytes} MB; split the request")
    if int(request.headers.get("content-length", 0)) > megabytes << 20:
        raise refusal
    chunks, size = [], 0
    async for chunk in request.stream():
        size += len(chunk)
        if size > megabytes << 20:
            raise refusal
        chunks.append(chunk)
    return b"".join(chunks)
