"""A bounded in-process cache that builds each value once, however many threads ask for it."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

T = TypeVar("T")


class _Slot(Generic[T]):
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.value: T | None = None


class Memo(Generic[T]):
    """Keeps the `size` values used last. A failed build is not remembered."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._slots: OrderedDict[Hashable, _Slot[T]] = OrderedDict()
        self._lock = threading.Lock()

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
                while len(self._slots) > self._size:
                    self._slots.popitem(last=False)
