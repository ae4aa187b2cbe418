"""A running service's state, and the way from the event loop to the engine's threads."""

import asyncio
import contextvars
import gc
import logging
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import orjson
from fastapi import Request, Response
from starlette.requests import ClientDisconnect

from ratesmith.api.access import Access
from ratesmith.api.admission import Admission, shutting_down
from ratesmith.api.feeds import Feeds
from ratesmith.autodiff.compilation import keep_compilations_in
from ratesmith.desk import Desk
from ratesmith.errors import RatesmithError, TooLargeError, UnavailableError
from ratesmith.interruption import Interrupted, interrupted_when
from ratesmith.jobs.submission import JobService
from ratesmith.operations.warm_up import warm_up
from ratesmith.settings import Settings
from ratesmith.valuation.pricing import USE_A_JOB

log = logging.getLogger("ratesmith")

_QUICK_THREADS = 4
_WATCH_AFTER_SECONDS = 1  # shorter work is not worth a task that watches for the caller to leave


class SlowUploadError(RatesmithError):
    status = 408


class Runtime:
    def __init__(self, settings: Settings) -> None:
        keep_compilations_in(settings.compiled_dir)
        self.settings, self.desk = settings, Desk(settings)
        self.jobs = JobService(self.desk)
        self.pool = ThreadPoolExecutor(settings.threads, "engine")
        self.quick_pool = ThreadPoolExecutor(_QUICK_THREADS, "records")
        self.feeds = Feeds(self.desk, self.pool)
        self.access, self.admission, self.draining = Access(settings), Admission(settings), False
        self.seeded, self.ready, self.stopping = threading.Event(), threading.Event(), threading.Event()
        self._starter = threading.Thread(target=self._start, name="warm-up")
        self._starter.start()

    def _start(self) -> None:
        """Runs beside the server, so that the probes answer at once. Early requests compile what they need."""
        while not self.stopping.is_set():
            try:
                self.desk.offer_demo()
                for risk in self.desk.store.risks():
                    log.warning("records could be lost: %s", risk)
                break
            except UnavailableError as error:
                log.warning("waiting for the store: %s", error.detail)
            finally:
                self.seeded.set()
            self.stopping.wait(1)
        if self.settings.warm_up:
            warm_up(self.stopping.is_set)
            gc.collect()
            gc.freeze()  # what tracing left behind stays for good, and would slow every full collection
        self.ready.set()
        if not self.stopping.is_set():
            log.info("ready")

    def close(self) -> None:
        self.stopping.set()
        self.feeds.close()
        self._starter.join()
        self.pool.shutdown()
        self.quick_pool.shutdown()
        self.jobs.close()
        self.desk.store.close()


def runtime_of(request: Request) -> Runtime:
    return request.app.state.runtime


def json_response(content: Any, headers: Mapping[str, str] | None = None, status: int = 200) -> Response:
    return Response(orjson.dumps(content), status, headers, "application/json")


class _Errand:
    """One request's work on a thread. It stops at the deadline, with the service, or when the caller has left."""

    def __init__(self, request: Request, work: Callable[[Desk], Any]) -> None:
        self._request, self._work, self._runtime = request, work, runtime_of(request)
        self._end, self._abandoned = time.monotonic() + self._runtime.settings.deadline, False
        self.watcher: asyncio.Task[None] | None = None

    def watch(self) -> None:
        async def until_gone() -> None:
            while (await self._request.receive())["type"] != "http.disconnect":
                pass
            self._abandoned = True

        self.watcher = asyncio.create_task(until_gone())

    def _called_off(self) -> bool:
        return self._abandoned or time.monotonic() > self._end or self._runtime.stopping.is_set()

    def _reason(self, late: RatesmithError) -> Exception:
        return ClientDisconnect() if self._abandoned else shutting_down() if self._runtime.stopping.is_set() else late

    def run(self) -> Response:
        runtime = self._runtime
        runtime.seeded.wait()  # the first request may be for the demo market
        if self._called_off():
            raise self._reason(UnavailableError("overloaded", "no thread came free in time; send the request again"))
        self._end = time.monotonic() + runtime.settings.deadline  # the wait was not this request's fault
        try:
            with interrupted_when(self._called_off):
                result = self._work(runtime.desk)
        except Interrupted:
            detail = f"the request was stopped after {runtime.settings.deadline:g} s; {USE_A_JOB}"
            raise self._reason(TooLargeError("deadline_exceeded", detail)) from None
        if result is None:
            return Response(status_code=204)
        return result if isinstance(result, Response) else json_response(result)


async def answer(request: Request, work: Callable[[Desk], Any]) -> Response:
    """Runs `work` off the event loop. It returns a response, the content of a JSON one, or nothing for a 204."""
    runtime, loop, errand = runtime_of(request), asyncio.get_running_loop(), _Errand(request, work)
    pool = runtime.quick_pool if request.scope["ticket"].is_quick else runtime.pool
    timer = loop.call_later(_WATCH_AFTER_SECONDS, errand.watch)
    try:
        return await loop.run_in_executor(pool, contextvars.copy_context().run, errand.run)
    finally:
        timer.cancel()
        if errand.watcher is not None:
            errand.watcher.cancel()


async def read_body(request: Request) -> bytes:
    runtime, chunks, size = runtime_of(request), [], 0
    try:
        async with asyncio.timeout(seconds := runtime.settings.upload_seconds):
            async for chunk in request.stream():
                size += len(chunk)
                runtime.admission.hold(request.scope["ticket"], size)  # a chunked body declares no length
                chunks.append(chunk)
    except TimeoutError:
        raise SlowUploadError("slow_upload", f"the body did not arrive within {seconds:g} s; send it again") from None
    return b"".join(chunks)
