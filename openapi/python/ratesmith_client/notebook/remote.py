"""A session's calls, as requests to a server."""

import os
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from .connection import Connection, RefusedError
from .errors import RatesmithError
from .session import Document, Session
from .updates import Updates

PATHS = {
    "price": "/v1/price",
    "calibration": "/v1/calibrations",
    "simulation": "/v1/simulations",
    "implied_vol": "/v1/vols/implied",
    "estimation": "/v1/estimations",
    "scenario": "/v1/scenarios",
    "var": "/v1/var",
    "exposure": "/v1/exposure",
    "surrogate": "/v1/surrogates",
    "hedge": "/v1/hedges",
    "hedge_notionals": "/v1/hedges/notionals",
    "solve": "/v1/solve",
    "pnl": "/v1/pnl",
}
_TOO_LONG = ("too_expensive", "deadline_exceeded")


def _path(kind: str, *names: str) -> str:
    return "/".join(["/v1", kind, *(quote(str(name), safe="") for name in names)])


def _matching(version: str | None) -> dict[str, str]:
    return {} if version is None else {"If-Match": f'"{quote(version)}"'}


class Remote:
    def __init__(self, url: str, key: str | None) -> None:
        self._connection = Connection(url, key or os.environ.get("RATESMITH_CLIENT_KEY"))
        self._call = self._connection.call

    def compute(self, operation: str, request: Document) -> Document:
        if operation not in PATHS:
            raise RatesmithError("invalid_request", f"there is no operation {operation}; use one of {', '.join(PATHS)}")
        try:
            return self._call("POST", PATHS[operation], request)
        except RefusedError as error:
            if error.code not in _TOO_LONG:
                raise
        job = self._connection.follow(self._connection.submit({"type": operation, "request": request}))
        if "error" in job:
            raise RefusedError.of(job["error"]["status"], job["error"])
        if "result" not in job:
            raise RatesmithError("cancelled", f"the job {job['id']} was cancelled")
        return job["result"]

    def _all(self, kind: str, **query: Any) -> list[Document]:
        page = self._call("GET", f"/v1/{kind}", params=(query := query | {"limit": 1000}))
        entries = page[kind]
        while "next_cursor" in page:
            page = self._call("GET", f"/v1/{kind}", params=query | {"cursor": page["next_cursor"]})
            entries += page[kind]
        return entries

    def markets(self, name: str | None) -> list[Document]:
        return self._all("markets", **({"name": name} if name else {}))

    def market(self, name: str, date: str, version: str | None) -> Document:
        return self._call("GET", _path("markets", name, date), params={"version": version} if version else None)

    def put_market(self, name: str, date: str, snapshot: Document) -> Document:
        return self._call("PUT", _path("markets", name, date), snapshot)

    def tick(self, name: str, date: str, tick: Document, if_version: str | None) -> Document:
        return self._call("PATCH", _path("markets", name, date), tick, headers=_matching(if_version))

    def portfolios(self) -> list[Document]:
        return self._all("portfolios")

    def portfolio(self, name: str, version: str | None) -> Document:
        return self._call("GET", _path("portfolios", name), params={"version": version} if version else None)

    def put_portfolio(self, name: str, whole: Document, if_version: str | None) -> Document:
        return self._call("PUT", _path("portfolios", name), whole, headers=_matching(if_version))

    def change_portfolio(self, name: str, change: Document, if_version: str | None) -> Document:
        return self._call("PATCH", _path("portfolios", name), change, headers=_matching(if_version))

    def delete_portfolio(self, name: str) -> None:
        self._call("DELETE", _path("portfolios", name))

    def watch(self, name: str, market: Document, settings: Document) -> Iterator[Document]:
        query = {"market": market["name"], "date": market.get("date"), **settings}
        given = {field: value for field, value in query.items() if value is not None}
        return iter(Updates(self._connection, f"{_path('portfolios', name)}/live", given))

    def close(self) -> None:
        self._connection.client.close()


class Ratesmith(Session):
    """A server, for scripts and notebooks. Its `key` is by default that in RATESMITH_CLIENT_KEY.

    >>> desk = Ratesmith("http://localhost:8000", market="demo")
    >>> desk.price("demo", measures=["delta"]).delta
    """

    def __init__(self, url: str = "http://127.0.0.1:8000", market: Any = None, key: str | None = None) -> None:
        super().__init__(Remote(url, key), market)
