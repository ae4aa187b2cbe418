"""Spreads independent pieces of one computation over the cores that are idle."""

import contextvars
import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")


def _cores() -> int:
    """A container's quota counts as well as the cores that it may run on."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):  # without a quota, the first word is "max"
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        count = min(count, math.ceil(quota / period))
    return count


CORES = _cores()
# More threads on paths would only queue for the interpreter, which the tape needs between their short kernels.
_ON_PATHS = 4
_pool = ThreadPoolExecutor(max(CORES - 1, 1), "helper")


def in_waves(work: Callable[[T], R], items: Sequence[T]) -> Iterator[R]:
    """For long items, on all the cores. Only a few results are held at a time."""
    for first in range(0, len(items), 4 * CORES):
        yield from in_parallel(work, items[first : first + 4 * CORES], CORES)


def in_parallel(work: Callable[[T], R], items: Sequence[T], threads: int = _ON_PATHS) -> list[R]:
    """The caller works too, so it never waits for helpers that other requests keep busy."""
    results: list[Any] = [None] * len(items)
    pending = list(enumerate(items))[::-1]

    def drain() -> None:
        try:
            while pending:
                try:
                    place, item = pending.pop()
                except IndexError:
                    return
                results[place] = work(item)
        finally:
            pending.clear()  # after a failure, the others stop too

    helpers = [_pool.submit(contextvars.copy_context().run, drain) for _ in range(min(threads, CORES, len(items)) - 1)]
    try:
        drain()
    finally:
        failures = [helper.exception() for helper in helpers if not helper.cancel()]
    for failure in filter(None, failures):
        raise failure
    return results
