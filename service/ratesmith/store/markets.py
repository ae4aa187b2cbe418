"""Stored markets and their versions.

    market/<name>/<date>               the latest version
    history/<name>/<date>/<sequence>   each version, in the order it was made
    snapshot/<name>/<date>/<version>   a whole snapshot; or, for a tick, an earlier one's version and changed values

A version is a hash of the content, and keys every cache. So a changed quote can never meet a stale state.
"""

import datetime
import gc
import itertools
import threading
from collections.abc import Callable
from typing import Any

from typing_extensions import TypedDict

from ratesmith.counters import CACHE_HITS, CACHE_MISSES
from ratesmith.errors import NotFoundError, RatesmithError, StaleVersionError, UnavailableError
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketFit, market_fit
from ratesmith.market.snapshot import Snapshot
from ratesmith.market.ticks import Tick
from ratesmith.memo import Memo
from ratesmith.schema import reply
from ratesmith.settings import Settings
from ratesmith.store.protocol import Store, all_keys, decode, encode, find, page_of
from ratesmith.store.solutions import StoredSolutions
from ratesmith.valuation.requests import MarketRef

_ATTEMPTS = 200
_BUILDS_BETWEEN_COLLECTIONS = 64
_HITS, _MISSES = CACHE_HITS.labels("market"), CACHE_MISSES.labels("market")

# Takes the current version, if there is one. Gives the new market, its record and the reply.
_Change = Callable[[str | None], tuple[Market, dict[str, Any], MarketFit]]


@reply
class MarketVersion(TypedDict):
    """A stored version of a market."""

    name: str
    """The market's name."""
    date: str
    """The market date."""
    version: str
    """A hash of the date and the snapshot."""
    sequence: int
    """Counts the changes to this name and date, from 1."""
    stored_at: str
    """In UTC."""


class Markets:
    def __init__(self, store: Store, settings: Settings) -> None:
        self._store, self._seconds = store, settings.cache_ttl_seconds
        self._built: Memo[Market] = Memo(settings.markets_in_memory)
        self._builds = itertools.count(1)
        self._writers = [threading.Lock() for _ in range(16)]  # spares this process's threads a race they would redo

    def open(self, reference: MarketRef) -> Market:
        if reference.snapshot is None:
            assert reference.name is not None
            return self.get(reference.name, reference.date, reference.version)
        try:
            return self._build(None, reference.date, reference.snapshot)
        except RatesmithError as error:
            raise error.within("/market/snapshot") from None

    def get(self, name: str, date: datetime.date, version: str | None = None) -> Market:
        # The store is always asked, since another replica may have ticked or deleted the market.
        if version is None:
            if (head := find(self._store, f"market/{name}/{date}")) is None:
                raise _unknown(name, date)
            version = str(head["version"])
        elif not self._store.exists(f"snapshot/{name}/{date}/{version}"):
            raise _unknown(name, date, version)
        return self._kept(name, version, lambda: self._load(name, date, version))

    def _kept(self, name: str | None, version: str, build: Callable[[], Market]) -> Market:
        outcome = _HITS

        def missed() -> Market:
            nonlocal outcome
            outcome = _MISSES
            return build()

        market = self._built.get((name, version), missed)
        outcome.inc()
        # A dropped market is a cycle of few objects and large arrays. The collector counts objects, and comes too late.
        if outcome is _MISSES and next(self._builds) % _BUILDS_BETWEEN_COLLECTIONS == 0:
            gc.collect()
        return market

    def _record(self, name: str, date: datetime.date, version: str) -> dict[str, Any]:
        if (record := find(self._store, f"snapshot/{name}/{date}/{version}")) is None:
            raise _unknown(name, date, version)
        return record

    def _load(self, name: str, date: datetime.date, version: str) -> Market:
        record = self._record(name, date, version)
        if "base" not in record:
            return self._market(name, date, Snapshot.model_validate(record["snapshot"]), version)
        base = self.get(name, date, record["base"])
        return self._market(name, date, base.snapshot.with_values(record["values"], base.places), version, base)

    def _market(
        self, name: str | None, date: datetime.date, snapshot: Snapshot, version: str, like: Market | None = None
    ) -> Market:
        cache = StoredSolutions(self._store, f"{name}/{date}/{version}/", self._seconds) if name else None
        return Market(date, snapshot, name=name, version=version, cache=cache, like=like)

    def _build(self, name: str | None, date: datetime.date, snapshot: Snapshot) -> Market:
        version = snapshot.version(date)
        return self._kept(name, version, lambda: self._market(name, date, snapshot, version).check())

    def _ticked(self, before: Market, tick: Tick, snapshot: Snapshot) -> Market:
        """New values alone keep all that was laid out for the market before."""
        if tick.adds_anything:
            return self._build(before.name, before.date, snapshot)
        text = before.text.with_values(tick.quotes)
        version = text.version
        market = self._kept(
            before.name, version, lambda: self._market(before.name, before.date, snapshot, version, before).check()
        )
        market.text = text
        return market

    def put(self, name: str, date: datetime.date, snapshot: Snapshot, if_match: list[str] | None = None) -> MarketFit:
        market = self._build(name, date, snapshot)
        made = market, {"snapshot": snapshot.document()}, market_fit(market, with_vols=True)
        return self._commit(name, date, if_match, lambda _: made)

    def patch(self, name: str, date: datetime.date, tick: Tick, if_match: list[str] | None = None) -> MarketFit:
        def change(version: str | None) -> tuple[Market, dict[str, Any], MarketFit]:
            if version is None:
                raise _unknown(name, date)
            before = self.get(name, date, version)
            snapshot = tick.apply(before.snapshot, before.places)
            try:
                market = self._ticked(before, tick, snapshot)
            except RatesmithError as error:
                raise RatesmithError(error.code, error.detail) from None  # its pointer leads into the snapshot
            if tick.adds_anything:
                record: dict[str, Any] = {"snapshot": snapshot.document()}
            else:
                earlier = self._record(name, date, version)
                record = {"base": earlier.get("base", version), "values": {**earlier.get("values", {}), **tick.quotes}}
            return market, record, market_fit(market, with_vols=False)

        return self._commit(name, date, if_match, change)

    def _commit(self, name: str, date: datetime.date, if_match: list[str] | None, change: _Change) -> MarketFit:
        head_key = f"market/{name}/{date}"
        with self._writers[hash(head_key) % len(self._writers)]:
            for _ in range(_ATTEMPTS):
                stored = self._store.read(head_key)
                head = decode(stored) if stored else {}
                _check_match(if_match, head.get("version"))
                market, record, fit = change(head.get("version"))
                if market.version == head.get("version"):
                    return fit
                now, sequence = datetime.datetime.now(datetime.UTC).isoformat(), head.get("sequence", 0) + 1
                entry = encode(
                    MarketVersion(name=name, date=str(date), version=market.version, sequence=sequence, stored_at=now)
                )
                changes = {head_key: entry, f"history/{name}/{date}/{sequence:012}": entry}
                if not self._store.exists(key := f"snapshot/{name}/{date}/{market.version}"):
                    changes[key] = encode(record)
                if self._store.write(changes, {head_key: stored}):
                    return fit
        raise _contended()

    def delete(self, name: str, date: datetime.date, if_match: list[str] | None = None) -> None:
        head_key = f"market/{name}/{date}"
        for _ in range(_ATTEMPTS):
            if (stored := self._store.read(head_key)) is None:
                raise _unknown(name, date)
            _check_match(if_match, decode(stored)["version"])
            keys = [key for kind in ("history", "snapshot") for key in all_keys(self._store, f"{kind}/{name}/{date}/")]
            if self._store.write(dict.fromkeys([head_key, *keys]), {head_key: stored}):
                return
        raise _contended()

    def latest(self, name: str | None, cursor: str, limit: int) -> tuple[list[MarketVersion], str | None]:
        return page_of(self._store, "market/", cursor, limit, f"{name}/" if name else "")

    def versions(
        self, name: str, date: datetime.date, cursor: str, limit: int
    ) -> tuple[list[MarketVersion], str | None]:
        if not self._store.exists(f"market/{name}/{date}"):
            raise _unknown(name, date)
        return page_of(self._store, f"history/{name}/{date}/", cursor, limit)


def _check_match(if_match: list[str] | None, version: str | None) -> None:
    if if_match is not None and (version is None or not {version, "*"} & set(if_match)):
        state = f"is now at version {version}" if version else "does not exist"
        raise StaleVersionError("stale_version", f"the market {state}; read it again before changing it")


def _unknown(name: str, date: datetime.date, version: str | None = None) -> NotFoundError:
    what = f"version {version} of the market" if version else "market"
    return NotFoundError("unknown_market", f"there is no {what} {name} on {date}; GET /v1/markets lists those stored")


def _contended() -> UnavailableError:
    return UnavailableError("contended", "the market kept changing during this request; send it again")
