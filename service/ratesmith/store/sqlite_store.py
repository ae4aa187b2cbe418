"""The default store: one SQLite file, which several processes of one machine may share."""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

from ratesmith.errors import UnavailableError
from ratesmith.store.protocol import LAST_KEY, CorruptRecordError, check_format

_LAYOUT = 1  # of the tables, kept as the file's `user_version`
_TABLES = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS records (key TEXT PRIMARY KEY, value BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS cache (key TEXT PRIMARY KEY, value BLOB NOT NULL, expires REAL NOT NULL);
CREATE INDEX IF NOT EXISTS cache_by_expiry ON cache (expires);
PRAGMA user_version = {_LAYOUT};
COMMIT;
"""
_BUSY_SECONDS, _SWEEP_SECONDS = 10, 60


@contextmanager
def _translated() -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise UnavailableError("store_unavailable", f"the SQLite store failed: {error}") from error
    except sqlite3.DatabaseError as error:
        if type(error) is not sqlite3.DatabaseError:  # its other subclasses are faults of this code
            raise
        detail = f"the SQLite store is damaged ({error}); restore it from a backup"
        raise CorruptRecordError("corrupt_record", detail) from error


def _connect(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(path, timeout=_BUSY_SECONDS, isolation_level=None, check_same_thread=False)


def _prepare(db: sqlite3.Connection) -> None:
    (layout,) = db.execute("PRAGMA user_version").fetchone()
    check_format(layout, _LAYOUT, "the SQLite file")
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            db.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.OperationalError as error:  # this statement does not wait for a lock, as the others do
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
    if layout < _LAYOUT:
        db.executescript(_TABLES)


class _Connection:
    def __init__(self, path: Path, lock: threading.Lock, synchronous: str) -> None:
        self._lock, self._sqlite = lock, _connect(path)
        self._sqlite.execute(f"PRAGMA synchronous = {synchronous}")

    @contextmanager
    def held(self) -> Iterator[sqlite3.Connection]:
        with self._lock, _translated():
            try:
                yield self._sqlite
            finally:
                if self._sqlite.in_transaction:
                    self._sqlite.rollback()

    def close(self) -> None:
        with self._lock:
            self._sqlite.close()


class SqliteStore:
    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        with _translated(), closing(_connect(path)) as db:
            _prepare(db)
            # Only records are worth waiting for the disk, and no read waits for a write. The writers take turns:
            # before SQLite 3.51.3, a commit on one connection during another's checkpoint could damage the file.
            writing = threading.Lock()
            self._durable, self._quick = _Connection(path, writing, "FULL"), _Connection(path, writing, "NORMAL")
            self._reader = _Connection(path, threading.Lock(), "NORMAL")
        self._swept = 0.0
        self._listeners: list[Callable[[str], None]] = []

    def read(self, key: str) -> bytes | None:
        with self._reader.held() as db:
            return _read(db, key)

    def exists(self, key: str) -> bool:
        with self._reader.held() as db:
            return db.execute("SELECT 1 FROM records WHERE key = ?", (key,)).fetchone() is not None

    def write(self, changes: Mapping[str, bytes | None], expect: Mapping[str, bytes | None] | None = None) -> bool:
        with self._durable.held() as db:
            db.execute("BEGIN IMMEDIATE")
            if any(_read(db, key) != value for key, value in (expect or {}).items()):
                return False
            db.executemany(
                "DELETE FROM records WHERE key = ?", [(key,) for key, value in changes.items() if value is None]
            )
            db.executemany(
                "REPLACE INTO records VALUES (?, ?)", [item for item in changes.items() if item[1] is not None]
            )
            db.execute("COMMIT")
            return True

    def keys(self, prefix: str, after: str, limit: int) -> list[str]:
        query = "SELECT key FROM records WHERE key >= ? AND key > ? AND key < ? ORDER BY key LIMIT ?"
        with self._reader.held() as db:
            return [key for (key,) in db.execute(query, (prefix, after, prefix + LAST_KEY, limit))]

    def cache_get(self, key: str) -> bytes | None:
        with self._reader.held() as db:
            row = db.execute("SELECT value FROM cache WHERE key = ? AND expires > ?", (key, time.time())).fetchone()
        return row[0] if row else None

    def cache_put(self, key: str, value: bytes, seconds: int) -> None:
        now = time.time()
        with self._quick.held() as db:
            db.execute("REPLACE INTO cache VALUES (?, ?, ?)", (key, value, now + seconds))
            if now > self._swept + _SWEEP_SECONDS:
                self._swept = now
                db.execute("DELETE FROM cache WHERE expires <= ?", (now,))

    def cache_add(self, key: str, value: bytes, seconds: int) -> bool:
        now = time.time()
        query = """INSERT INTO cache VALUES (?, ?, ?)
            ON CONFLICT (key) DO UPDATE SET value = excluded.value, expires = excluded.expires WHERE expires <= ?"""
        with self._quick.held() as db:
            return db.execute(query, (key, value, now + seconds, now)).rowcount == 1

    def cache_delete(self, key: str) -> None:
        with self._quick.held() as db:
            db.execute("DELETE FROM cache WHERE key = ?", (key,))

    def announce(self, key: str) -> None:
        """Only this process hears it."""
        for listener in self._listeners:
            listener(key)

    def listen(self, listener: Callable[[str], None]) -> None:
        self._listeners.append(listener)

    def risks(self) -> list[str]:
        return []

    def close(self) -> None:
        for connection in (self._reader, self._quick, self._durable):
            connection.close()


def _read(db: sqlite3.Connection, key: str) -> bytes | None:
    row = db.execute("SELECT value FROM records WHERE key = ?", (key,)).fetchone()
    return row[0] if row else None
