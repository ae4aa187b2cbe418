"""Live risk: one computation for each distinct subscription, whose latest result all its subscribers read.

No event is queued. A subscriber that is ready for one takes the latest, and changes that come during a computation
make one more between them. All but `_event` and `_announced` runs on the event loop, so nothing has a lock.
"""

import asyncio
import logging
import time
from collections.abc import AsyncIterator
from concurrent.futures import Executor
from contextlib import suppress
from contextvars import Context

import orjson
from sse_starlette import ServerSentEvent

from ratesmith.api.admission import OverloadedError, shutting_down
from ratesmith.api.problems import problem_body
from ratesmith.counters import LIVE_VALUATIONS, SUBSCRIBERS
from ratesmith.desk import Desk
from ratesmith.dispatch.live import LOOK_SECONDS, Subscription, Versions
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.interruption import Interrupted, interrupted_when

log = logging.getLogger("ratesmith")

LINE_END = "\n"
_LAST_WORDS = ServerSentEvent(comment="this replica is stopping; connect again", retry=1000, sep=LINE_END).encode()


def _encoded(content: object, kind: str | None = None) -> bytes:
    return ServerSentEvent(orjson.dumps(content).decode(), event=kind, sep=LINE_END).encode()


class _Feed:
    def __init__(self, subscription: Subscription, desk: Desk) -> None:
        self.subscription, self._desk = subscription, desk
        self.readers: set[asyncio.Event] = set()
        self.latest: bytes | None = None
        self.touched, self.is_over = asyncio.Event(), False
        self.looks_begun = self.looks_ended = 0
        self._valued: Versions | None = None

    async def run(self, pool: Executor, turns: asyncio.Semaphore) -> None:
        while not self.is_over:
            async with turns:
                self.touched.clear()
                self.looks_begun += 1
                event = await asyncio.get_running_loop().run_in_executor(pool, self._event)
            self.looks_ended += 1
            if event is not None and event != self.latest:
                self.latest = event
            self.wake_readers()
            with suppress(TimeoutError):
                await asyncio.wait_for(self.touched.wait(), LOOK_SECONDS)

    def wake_readers(self) -> None:
        for reader in self.readers:
            reader.set()

    def end(self) -> None:
        self.is_over = True
        self.touched.set()
        self.wake_readers()

    def _event(self) -> bytes | None:
        """None if nothing has changed. Versions that failed are not tried again, unless the store was at fault."""
        deadline, versions = self._desk.settings.deadline, None
        end = time.monotonic() + deadline
        try:
            with interrupted_when(lambda: self.is_over or time.monotonic() > end):
                if (versions := self.subscription.versions(self._desk)) == self._valued:
                    return None
                LIVE_VALUATIONS.inc()
                return _encoded(self.subscription.price(versions, self._desk))
        except RatesmithError as error:
            versions = None if isinstance(error, UnavailableError) else versions
            return _encoded(problem_body(error.status, error.code, error.detail, error.pointer), "error")
        except Interrupted:
            detail = f"the valuation was stopped after {deadline:g} s; ask for fewer measures"
            return _encoded(problem_body(413, "deadline_exceeded", detail), "error")
        except Exception:
            log.exception("a live valuation failed")
            return _encoded(problem_body(500, "internal_error", "the service failed; its log has the cause"), "error")
        finally:
            self._valued = versions


class Feeds:
    def __init__(self, desk: Desk, pool: Executor) -> None:
        self._desk, self._pool = desk, pool
        self._feeds: dict[str, _Feed] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._turns = asyncio.Semaphore(max(desk.settings.threads // 2, 1))  # the other threads stay free for requests
        self._loop: asyncio.AbstractEventLoop | None = None
        self._count, self._is_closed = 0, False

    def admit(self) -> None:
        """Takes a subscriber's place, which `leave` gives back."""
        if self._is_closed:
            raise shutting_down()
        if self._count >= (most := self._desk.settings.max_subscribers):
            detail = f"this replica has its limit of {most} subscribers; close one, or connect again later"
            raise OverloadedError("too_many_subscribers", detail)
        self._count += 1
        SUBSCRIBERS.inc()

    def leave(self) -> None:
        self._count -= 1
        SUBSCRIBERS.dec()

    async def events(self, subscription: Subscription) -> AsyncIterator[bytes]:
        """The first waits for a new look at the store, so that it holds every change made before the subscription."""
        feed, ready, sent = self._feed(subscription), asyncio.Event(), None
        feed.readers.add(ready)
        feed.touched.set()
        earlier_looks = feed.looks_begun
        try:
            while not self._is_closed:
                ready.clear()
                if feed.looks_ended > earlier_looks and feed.latest is not None and feed.latest is not sent:
                    yield (sent := feed.latest)
                else:
                    await ready.wait()
            yield _LAST_WORDS
        finally:
            feed.readers.remove(ready)
            if not feed.readers:
                self._feeds.pop(subscription.key).end()

    def _feed(self, subscription: Subscription) -> _Feed:
        if self._loop is None:
            self._loop = asyncio.get_running_loop()
            self._desk.store.listen(self._announced)
        if subscription.key not in self._feeds:
            feed = self._feeds[subscription.key] = _Feed(subscription, self._desk)
            self._tasks.add(task := asyncio.create_task(feed.run(self._pool, self._turns), context=Context()))
            task.add_done_callback(self._tasks.discard)
        return self._feeds[subscription.key]

    def _announced(self, key: str) -> None:
        if self._feeds and self._loop is not None:
            with suppress(RuntimeError):  # the loop has closed
                self._loop.call_soon_threadsafe(self._touch, key)

    def _touch(self, key: str) -> None:
        for feed in self._feeds.values():
            if feed.subscription.is_touched_by(key):
                feed.touched.set()

    def close(self) -> None:
        """Ends every stream."""
        self._is_closed = True
        for feed in self._feeds.values():
            feed.end()
