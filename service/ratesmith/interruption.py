"""Lets long work be stopped between two kernel calls, since a thread cannot be stopped from outside.

It can also say how far it has come.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_reason: ContextVar[Callable[[], bool] | None] = ContextVar("interruption", default=None)
_listener: ContextVar[Callable[[float], None] | None] = ContextVar("progress", default=None)


class Interrupted(Exception):
    """Not a `RatesmithError`, so that it is never taken for the fault of one trade."""


@contextmanager
def interrupted_when(reason: Callable[[], bool]) -> Iterator[None]:
    token = _reason.set(reason)
    try:
        yield
    finally:
        _reason.reset(token)


@contextmanager
def progress_to(listener: Callable[[float], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report_progress(done: float) -> None:
    """Tells a job how far its running piece has come, from 0 to 1."""
    if (listener := _listener.get()) is not None:
        listener(done)


def checkpoint() -> None:
    if (reason := _reason.get()) is not None and reason():
        raise Interrupted
