"""Things that are kept in versions, each a hash of its content. `path` names one thing, such as a market date.

    <heads>/<path>                the latest version's entry
    <history>/<path>/<sequence>   each entry, in the order it was made
    <bodies>/<path>/<version>     the content

A change is written only if the head is still the one that it was made from, so replicas lose nothing of each other's.
"""

import datetime
import threading
from collections.abc import Callable, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

from ratesmith.errors import StaleVersionError, UnavailableError
from ratesmith.store.protocol import Store, all_keys, decode, encode, find, page_of

_ATTEMPTS = 200
ABSENT = ","  # as `if_match`, asks that there be no version yet. No header's list can hold it

Made = TypeVar("Made")
Entry = dict[str, Any]


class NewVersion(NamedTuple, Generic[Made]):
    """`facts` are its entry, with its `version` among them."""

    facts: Mapping[str, Any]
    body: Mapping[str, Any]
    made: Made


class Versions:
    def __init__(self, store: Store, heads: str, history: str, bodies: str) -> None:
        self._store, self._heads, self._history, self._bodies = store, heads, history, bodies
        self._writers = [threading.Lock() for _ in range(16)]  # spares this process's threads a race they would redo

    def head(self, path: str) -> Entry | None:
        return find(self._store, f"{self._heads}/{path}")

    def has(self, path: str, version: str) -> bool:
        return self._store.exists(f"{self._bodies}/{path}/{version}")

    def body(self, path: str, version: str) -> dict[str, Any] | None:
        return find(self._store, f"{self._bodies}/{path}/{version}")

    def paths(self, prefix: str) -> list[str]:
        return [key.removeprefix(f"{self._heads}/") for key in all_keys(self._store, f"{self._heads}/{prefix}")]

    def latest(self, prefix: str, cursor: str, limit: int) -> tuple[list[Any], str | None]:
        return page_of(self._store, f"{self._heads}/", cursor, limit, prefix)

    def history(self, path: str, cursor: str, limit: int) -> tuple[list[Any], str | None]:
        return page_of(self._store, f"{self._history}/{path}/", cursor, limit)

    def commit(
        self, path: str, if_match: list[str] | None, change: Callable[[str | None], NewVersion[Made]]
    ) -> tuple[Entry, Made]:
        """`change` takes the current version, if there is one. It is called again if another writer came first."""
        head_key = f"{self._heads}/{path}"
        with self._writers[hash(head_key) % len(self._writers)]:
            for _ in range(_ATTEMPTS):
                stored = self._store.read(head_key)
                head = decode(stored) if stored else {}
                self._check_match(if_match, head.get("version"))
                facts, body, made = change(head.get("version"))
                if facts["version"] == head.get("version"):
                    return head, made
                now, sequence = datetime.datetime.now(datetime.UTC).isoformat(), head.get("sequence", 0) + 1
                entry = {**facts, "sequence": sequence, "stored_at": now}
                changes = dict.fromkeys((head_key, f"{self._history}/{path}/{sequence:012}"), encode(entry))
                if not self.has(path, facts["version"]):
                    changes[f"{self._bodies}/{path}/{facts['version']}"] = encode(body)
                if self._store.write(changes, {head_key: stored}):
                    self._store.announce(head_key)
                    return entry, made
        raise self._contended()

    def delete(self, path: str, if_match: list[str] | None) -> bool:
        """With all its versions. False if there is no such thing."""
        head_key = f"{self._heads}/{path}"
        for _ in range(_ATTEMPTS):
            if (stored := self._store.read(head_key)) is None:
                return False
            self._check_match(if_match, decode(stored)["version"])
            keys = [key for kind in (self._history, self._bodies) for key in all_keys(self._store, f"{kind}/{path}/")]
            if self._store.write(dict.fromkeys([head_key, *keys]), {head_key: stored}):
                self._store.announce(head_key)
                return True
        raise self._contended()

    def _check_match(self, if_match: list[str] | None, version: str | None) -> None:
        matching = {version, "*"} if version else {ABSENT}
        if if_match is not None and matching.isdisjoint(if_match):
            state = f"is now at version {version}" if version else "does not exist"
            raise StaleVersionError("stale_version", f"the {self._heads} {state}; read it again before changing it")

    def _contended(self) -> UnavailableError:
        return UnavailableError("contended", f"the {self._heads} kept changing during this request; send it again")
