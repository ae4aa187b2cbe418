"""A session's calls, answered by the engine in this process from a store of its own."""

import math
import tempfile
import threading
import weakref
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import orjson

from ratesmith.autodiff.compilation import require_usable
from ratesmith.desk import Desk
from ratesmith.dispatch.live import LOOK_SECONDS, Subscription
from ratesmith.dispatch.table import JOB_OPERATIONS
from ratesmith.errors import RatesmithError
from ratesmith.market.readouts import identify
from ratesmith.market.snapshot import Snapshot
from ratesmith.market.ticks import Tick
from ratesmith.notebook.session import Document
from ratesmith.schema import Date, Name, Schema
from ratesmith.settings import Settings
from ratesmith.store.protocol import all_pages
from ratesmith.validation import validate
from ratesmith.validation.wording import not_among
from ratesmith.valuation.booking import Portfolio, PortfolioChange
from ratesmith.valuation.requests import MarketRef, PortfolioRef


class _MarketDate(Schema):
    name: Name
    date: Date


def _as_json(reply: object) -> Any:
    return orjson.loads(orjson.dumps(reply))  # a reply shares parts with caches


def _matching(version: str | None) -> list[str] | None:
    return None if version is None else [version]


def _wake(watchers: list[threading.Event], key: str) -> None:
    for watcher in list(watchers):
        watcher.set()


class InProcess:
    """Without `data_dir`, what is stored is gone with it."""

    def __init__(self, data_dir: Path | str | None) -> None:
        require_usable()
        scratch = None if data_dir else tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        folder = Path(scratch.name if scratch else str(data_dir)).expanduser()
        self._desk = desk = Desk(Settings(data_dir=folder, redis_url=None))
        self._finalizer = weakref.finalize(self, self._release, desk, scratch)
        self._watchers: list[threading.Event] = []
        desk.store.listen(partial(_wake, self._watchers))
        desk.offer_demo()

    @staticmethod
    def _release(desk: Desk, scratch: tempfile.TemporaryDirectory[str] | None) -> None:
        desk.store.close()
        if scratch:
            scratch.cleanup()

    def close(self) -> None:
        self._finalizer()

    def compute(self, operation: str, request: Document) -> Document:
        if operation not in JOB_OPERATIONS:
            raise RatesmithError("invalid_request", not_among(operation, JOB_OPERATIONS, "operations"))
        chosen = JOB_OPERATIONS[operation]
        return _as_json(chosen.run_directly(validate(chosen.request, request), self._desk, math.inf))

    def markets(self, name: str | None) -> list[Document]:
        return all_pages(partial(self._desk.markets.latest, name))

    def market(self, name: str, date: str, version: str | None) -> Document:
        market = self._desk.markets.open(validate(MarketRef, {"name": name, "date": date, "version": version}))
        return {**identify(market), "snapshot": market.snapshot.document()}

    def put_market(self, name: str, date: str, snapshot: Document) -> Document:
        stored = validate(_MarketDate, {"name": name, "date": date})
        return _as_json(self._desk.markets.put(stored.name, stored.date, validate(Snapshot, snapshot)))

    def tick(self, name: str, date: str, tick: Document, if_version: str | None) -> Document:
        stored = validate(_MarketDate, {"name": name, "date": date})
        return _as_json(self._desk.markets.patch(stored.name, stored.date, validate(Tick, tick), _matching(if_version)))

    def portfolios(self) -> list[Document]:
        return all_pages(self._desk.portfolios.latest)

    def portfolio(self, name: str, version: str | None) -> Document:
        reference = validate(PortfolioRef, {"name": name, "version": version})
        return _as_json(self._desk.portfolios.open(reference).as_stored())

    def put_portfolio(self, name: str, whole: Document, if_version: str | None) -> Document:
        return _as_json(self._desk.put_portfolio(name, validate(Portfolio, whole), _matching(if_version)))

    def change_portfolio(self, name: str, change: Document, if_version: str | None) -> Document:
        return _as_json(self._desk.change_portfolio(name, validate(PortfolioChange, change), _matching(if_version)))

    def delete_portfolio(self, name: str) -> None:
        self._desk.portfolios.delete(name)

    def watch(self, name: str, market: Document, settings: Document) -> Iterator[Document]:
        subscription, valued = Subscription(name, market, **settings), None
        self._watchers.append(changed := threading.Event())
        try:
            while True:
                changed.clear()
                if (versions := subscription.versions(self._desk)) == valued:
                    changed.wait(LOOK_SECONDS)
                else:
                    yield _as_json(subscription.price(valued := versions, self._desk, math.inf))
        finally:
            self._watchers.remove(changed)
