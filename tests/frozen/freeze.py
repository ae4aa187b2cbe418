"""`scripts/freeze`: records this version in its folder, from real servers on SQLite and on Redis."""

import re
import sys
import tempfile
from pathlib import Path

from tests.frozen import archive, samples
from tests.frozen.interface import python_names
from tests.frozen.replies import send, shortfalls
from tests.support.jobs import Worker
from tests.support.processes import ROOT, RedisServer, Server
from tests.support.service import ok


def _answered(client, call):
    reply = send(client, call["request"])
    assert (reply["status"] >= 400) == call.get("refused", False), (call, reply)
    return call | {"reply": reply}


def _unvisited(schema, exchanges):
    sent = {f"{one['request']['method']} {one['request']['url'].partition('?')[0]}" for one in exchanges}
    routes = [f"{method.upper()} {path}" for path, operations in schema["paths"].items() for method in operations]
    return [route for route in routes if not any(re.fullmatch(re.sub(r"{\w+}", "[^/]+", route), one) for one in sent)]


def _refuse_if_frozen(version):
    if (archive.HOME / version).exists():
        sys.exit(f"{version} is frozen; raise the version, or delete its folder if it has not been released")


def freeze(scratch):
    with Server(scratch / "sqlite", demo=False) as server:
        schema = ok(server.client.get("/openapi.json"))
        _refuse_if_frozen(version := schema["info"]["version"])
        calls = samples.store_records(server.client, schema)
        files = {"sqlite.sql.gz": archive.dump_sqlite(server.folder)}
        stored = [_answered(server.client, call) for call in calls]

    with RedisServer(scratch / "redis") as redis:
        settings = {"redis_url": redis.url, "demo": False}
        with Server(redis.folder, **settings) as server:
            with Worker(redis.folder, **settings):
                assert samples.store_records(server.client, schema) == calls
            files["redis.json.gz"] = archive.dump_redis(redis.client)
            for exchange in stored:  # one set of replies serves both stores
                assert not (found := shortfalls(exchange, send(server.client, exchange["request"]))), found

    (restored := scratch / "restored").mkdir()
    archive.restore_sqlite(files["sqlite.sql.gz"], restored)
    with Server(restored, demo=False) as server:
        computed = {name: _answered(server.client, call) for name, call in samples.computing_calls(schema).items()}
    assert not (missed := _unvisited(schema, [*stored, *computed.values()])), f"add samples for {missed}"

    files |= {"stored.json.gz": stored, "computed.json.gz": computed}
    files |= {"openapi.json.gz": schema, "python.json": python_names()}
    folder = archive.HOME / version
    folder.mkdir()
    for name, content in files.items():
        archive.save(folder / name, content)
    return folder


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(f"wrote {freeze(Path(scratch)).relative_to(ROOT)}")
