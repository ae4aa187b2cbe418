"""Spreads independent pieces of one computation over the cores that are idle."""

import contextvars
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
# More threads would only queue for the interpreter, which the tape needs between kernels.
_HELPERS = min(CORES, 4) - 1
_pool = ThreadPoolExecutor(max(_HELPERS, 1), "paths")


def in_parallel(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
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

    helpers = [_pool.submit(contextvars.copy_context().run, drain) for _ in range(min(_HELPERS, len(items) - 1))]
    try:
        drain()
    finally:
        failures = [helper.exception() for helper in helpers if not helper.cancel()]
    for failure in filter(None, failures):
        raise failure
    return results
