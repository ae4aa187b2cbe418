"""Lets long work be stopped between two kernel calls, since a thread cannot be stopped from outside."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_reason: ContextVar[Callable[[], bool] | None] = ContextVar("interruption", default=None)


class Interrupted(Exception):
    """Not a `RatesmithError`, so that it is never taken for the fault of one trade."""


@contextmanager
def interrupted_when(reason: Callable[[], bool]) -> Iterator[None]:
    token = _reason.set(reason)
    try:
        yield
    finally:
        _reason.reset(token)


def checkpoint() -> None:
    if (reason := _reason.get()) is not None and reason():
        raise Interrupted
