"""Records and cached solutions, in SQLite or in Redis."""

from ratesmith.settings import Settings
from ratesmith.store.protocol import Store


def open_store(settings: Settings) -> Store:
    if settings.redis_url is not None:
        from ratesmith.store.redis_store import RedisStore

        return RedisStore(settings.redis_url.get_secret_value())
    from ratesmith.store.sqlite_store import SqliteStore

    return SqliteStore(settings.data_dir / "ratesmith.sqlite3")
