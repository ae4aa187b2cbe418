"""What is particular to the SQLite file: its locks, and damage."""

import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from ratesmith.errors import RatesmithError
from ratesmith.store.sqlite_store import SqliteStore


@pytest.fixture
def path(tmp_path):
    return tmp_path / "ratesmith.sqlite3"


def test_a_new_file_is_opened_while_another_process_has_it_locked(path):
    with ThreadPoolExecutor(1) as pool, closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        opening = pool.submit(SqliteStore, path)
        time.sleep(0.3)
        other.execute("COMMIT")
        opening.result().close()


def test_a_read_does_not_wait_behind_a_cache_entry_that_waits_for_a_writer(path):
    with closing(SqliteStore(path)) as store, ThreadPoolExecutor(2) as pool:
        store.write({"a": b"one"})
        with closing(sqlite3.connect(path, isolation_level=None)) as other:
            other.execute("BEGIN IMMEDIATE")
            waiting = pool.submit(store.cache_put, "b", b"two", 60)
            time.sleep(0.2)
            assert pool.submit(store.read, "a").result(3) == b"one"
        waiting.result()


def test_a_damaged_file_is_named_as_such(path):
    path.write_bytes(b"not a database" * 100)
    with pytest.raises(RatesmithError, match="backup") as caught:
        SqliteStore(path)
    assert caught.value.code == "corrupt_record"


def test_a_file_from_a_later_release_is_refused_and_untouched(path):
    SqliteStore(path).close()
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (1,)
        db.executescript("DROP TABLE cache; PRAGMA user_version = 2")
    before = path.read_bytes()
    with pytest.raises(RatesmithError, match="upgrade") as caught:
        SqliteStore(path)
    assert caught.value.code == "newer_format" and path.read_bytes() == before
