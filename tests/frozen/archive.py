"""The files of one release's folder. Those that are released never change, so this must go on reading them.

sqlite.sql.gz, redis.json.gz   the two stores, with the same records and cached solutions
stored.json.gz                 requests that use those records, in order, with their replies
computed.json.gz               requests that compute, by name, with their replies
openapi.json.gz, python.json   the schema, and the public Python names with their parameters
"""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

HOME = Path(__file__).parent
SQLITE_FILE = "ratesmith.sqlite3"


def releases():
    return sorted(folder for folder in HOME.glob("[0-9]*") if folder.is_dir())


def save(path, content):
    data = (json.dumps(content, indent=1) + "\n" if ".json" in path.suffixes else content).encode()
    path.write_bytes(gzip.compress(data, mtime=0) if path.suffix == ".gz" else data)


def load(path):
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
    return json.loads(text) if ".json" in path.suffixes else text


def dump_sqlite(data_dir):
    with closing(sqlite3.connect(data_dir / SQLITE_FILE)) as db:
        db.execute("UPDATE cache SET expires = 1e12")
        db.commit()
        (layout,) = db.execute("PRAGMA user_version").fetchone()
        return "\n".join([f"PRAGMA user_version = {layout};", *db.iterdump()])


def restore_sqlite(dump, data_dir):
    with closing(sqlite3.connect(data_dir / SQLITE_FILE)) as db:
        db.executescript(dump)


def dump_redis(client):
    """Latin-1 maps bytes to text one for one. Celery's queue holds nothing that must last."""
    entries = {}
    for key in sorted(set(client.scan_iter("ratesmith:*")) - {b"ratesmith:jobs"}):
        if (kind := client.type(key).decode()) == "zset":
            value = {member.decode(): score for member, score in client.zrange(key, 0, -1, withscores=True)}
        else:
            value = client.get(key).decode("latin-1")  # fails on a type that this does not know
        entries[key.decode()] = {"type": kind, "value": value, "expires": client.ttl(key) >= 0}
    return entries


def restore_redis(dump, client):
    with client.pipeline() as batch:
        for key, entry in dump.items():
            if entry["type"] == "zset":
                batch.zadd(key, entry["value"])
            else:
                batch.set(key, entry["value"].encode("latin-1"), ex=86_400 if entry["expires"] else None)
        batch.execute()
