"""The little that a store must do, and the envelope of what is kept in it."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, Protocol

import orjson

from ratesmith.errors import RatesmithError

# Every record carries this. A change of layout raises it, and teaches `decode` to upgrade the older ones.
FORMAT = 1
LAST_KEY = "\x7f"  # keys are ASCII


class Store(Protocol):
    """Records stay until they are deleted. Cache entries expire, and may vanish sooner.

    A store that cannot be reached raises `UnavailableError`.
    """

    def read(self, key: str) -> bytes | None: ...

    def exists(self, key: str) -> bool: ...

    def write(self, changes: Mapping[str, bytes | None], expect: Mapping[str, bytes | None] | None = None) -> bool:
        """Makes all the changes, durably, if the records in `expect` are as stated; and else none. None is absence."""

    def keys(self, prefix: str, after: str, limit: int) -> list[str]:
        """The first record keys that start with `prefix` and sort after `after`."""

    def cache_get(self, key: str) -> bytes | None: ...

    def cache_put(self, key: str, value: bytes, seconds: int) -> None: ...

    def cache_add(self, key: str, value: bytes, seconds: int) -> bool:
        """Puts the entry only if there is none, which makes it a lock that runs out."""

    def cache_delete(self, key: str) -> None: ...

    def announce(self, key: str) -> None:
        """Tells listeners that a record has changed. It is a hint, which never fails and may be lost."""

    def listen(self, listener: Callable[[str], None]) -> None:
        """From now on `listener` is called, on any thread, with each key that is announced."""

    def risks(self) -> list[str]:
        """Each way in which the store, as it is set up, could lose a record, with the remedy."""

    def close(self) -> None: ...


def all_keys(store: Store, prefix: str) -> Iterator[str]:
    after = ""
    while page := store.keys(prefix, after, 1000):
        yield from page
        after = page[-1]


class CorruptRecordError(RatesmithError):
    status = 500


class NewerFormatError(RatesmithError):
    """A later release wrote it, and may still need it. So whoever meets this changes nothing."""

    status = 500


def encode(content: Mapping[str, Any]) -> bytes:
    return orjson.dumps({"format": FORMAT, **content})


def check_format(written: int, known: int, what: str = "a record") -> None:
    if written > known:
        raise NewerFormatError("newer_format", f"{what} has format {written}, and this release reads {known}; upgrade")


def decode(value: bytes) -> dict[str, Any]:
    try:
        content: dict[str, Any] = orjson.loads(value)
        check_format(content.pop("format"), FORMAT)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise CorruptRecordError("corrupt_record", "a stored record is damaged; restore it from a backup") from None
    return content


def find(store: Store, key: str) -> dict[str, Any] | None:
    value = store.read(key)
    return None if value is None else decode(value)


def page_of(store: Store, root: str, cursor: str, limit: int, prefix: str = "") -> tuple[list[Any], str | None]:
    """The records under `root + prefix` after the cursor, and the next cursor. Cursors are keys less `root`."""
    keys = store.keys(root + prefix, root + cursor, limit + 1)
    records = [record for key in keys[:limit] if (record := find(store, key)) is not None]
    return records, keys[limit - 1].removeprefix(root) if len(keys) > limit else None


def all_pages(page: Callable[[str, int], tuple[list[Any], str | None]]) -> list[Any]:
    """Every entry of a listing that takes a cursor and a limit."""
    entries, cursor = page("", 1000)
    while cursor:
        more, cursor = page(cursor, 1000)
        entries += more
    return entries
