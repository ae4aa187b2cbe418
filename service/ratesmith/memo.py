"""In-process caches."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Generic, TypeVar

T = TypeVar("T")


if TYPE_CHECKING:
    from functools import cached_property as cached_property  # noqa: TID251
else:

    class cached_property:
        """Before Python 3.12, functools' has one lock for all instances, so that unrelated requests would queue."""

        def __init__(self, compute):
            self._compute, self.__doc__ = compute, compute.__doc__

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            return vars(instance).setdefault(self._compute.__name__, self._compute(instance))


class _Slot(Generic[T]):
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.value: T | None = None


class Memo(Generic[T]):
    """Keeps the `size` values used last, each built once however many threads ask. A failure is not remembered.

    With `weigh`, `size` bounds the sum of their weights. The value used last is kept whatever it weighs.
    """

    def __init__(self, size: int, weigh: Callable[[T], int] | None = None) -> None:
        self._size, self._weigh = size, weigh
        self._slots: OrderedDict[Hashable, _Slot[T]] = OrderedDict()
        self._lock = threading.Lock()

    def peek(self, key: Hashable) -> T | None:
        slot = self._slots.get(key)
        return slot.value if slot else None

    def get(self, key: Hashable, build: Callable[[], T]) -> T:
        with self._lock:
            if (slot := self._slots.get(key)) is None:
                slot = self._slots[key] = _Slot()
            self._slots.move_to_end(key)
        if slot.value is not None:
            return slot.value
        try:
            with slot.lock:
                if slot.value is None:
                    slot.value = build()
                return slot.value
        finally:
            with self._lock:
                if slot.value is None and self._slots.get(key) is slot:
                    del self._slots[key]
                while len(self._slots) > 1 and self._weight() > self._size:
                    self._slots.popitem(last=False)

    def _weight(self) -> int:
        if self._weigh is None:
            return len(self._slots)
        return sum(self._weigh(slot.value) for slot in self._slots.values() if slot.value is not None)

    def clear(self) -> None:
        with self._lock:
            self._slots.clear()
