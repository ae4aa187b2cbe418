"""Stored markets. A version's body is a whole snapshot; or, for a tick, an earlier one's version and changed values.

A version is a hash of the content, and keys every cache. So a changed quote can never meet a stale state.
"""

import datetime
import gc
import itertools
from collections.abc import Callable
from typing import Any

from typing_extensions import TypedDict

from ratesmith.conventions.spelling import by_own_ids
from ratesmith.counters import CACHE_HITS, CACHE_MISSES
from ratesmith.errors import NotFoundError, RatesmithError
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketFit, market_fit
from ratesmith.market.snapshot import Snapshot
from ratesmith.market.ticks import Tick
from ratesmith.memo import Memo
from ratesmith.schema import reply
from ratesmith.settings import Settings
from ratesmith.store.protocol import Store
from ratesmith.store.solutions import StoredSolutions
from ratesmith.store.versions import NewVersion, Versions
from ratesmith.validation.wording import offered
from ratesmith.valuation.requests import MarketRef

_DATES_LISTED = 8  # in an error
_BUILDS_BETWEEN_COLLECTIONS = 64
_HITS, _MISSES = CACHE_HITS.labels("market"), CACHE_MISSES.labels("market")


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
        self._versions = Versions(store, heads="market", history="history", bodies="snapshot")

    def open(self, reference: MarketRef, pointer: str = "/market") -> Market:
        """`pointer` leads to the reference in its request."""
        if reference.snapshot is None:
            assert reference.name is not None
            try:
                date = reference.date or self._latest_date(reference.name, reference.version)
                return self.get(reference.name, date, reference.version)
            except NotFoundError as error:
                raise error.within(pointer) from None
        assert reference.date is not None
        try:
            return self._build(None, reference.date, reference.snapshot)
        except RatesmithError as error:
            raise error.within(f"{pointer}/snapshot") from None

    def dates(self, name: str) -> list[datetime.date]:
        """In order."""
        return [datetime.date.fromisoformat(path[-10:]) for path in self._versions.paths(f"{name}/")]

    def first_stored(self, name: str, date: datetime.date) -> str:
        """The time of its first version."""
        return self.versions(name, date, "", 1)[0][0]["stored_at"]

    def _latest_date(self, name: str, version: str | None) -> datetime.date:
        for date in reversed(self.dates(name)):
            if version is None or self._versions.has(f"{name}/{date}", version):
                return date
        raise self._unknown(name, None, version)

    def get(self, name: str, date: datetime.date, version: str | None = None) -> Market:
        # The store is always asked, since another replica may have ticked or deleted the market.
        if version is None:
            if (head := self._versions.head(f"{name}/{date}")) is None:
                raise self._unknown(name, date)
            version = str(head["version"])
        elif not self._versions.has(f"{name}/{date}", version):
            raise self._unknown(name, date, version)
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
        if (record := self._versions.body(f"{name}/{date}", version)) is None:
            raise self._unknown(name, date, version)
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
        snapshot = snapshot.in_one_spelling()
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
        facts, body = _facts(name, date, market.version), {"snapshot": market.snapshot.document()}
        new = NewVersion(facts, body, market_fit(market, with_vols=True))
        return self._versions.commit(f"{name}/{date}", if_match, lambda _: new)[1]

    def put_unbuilt(self, name: str, date: datetime.date, snapshot: Snapshot) -> None:
        """For a snapshot that is known to build."""
        new = NewVersion(_facts(name, date, snapshot.version(date)), {"snapshot": snapshot.document()}, None)
        self._versions.commit(f"{name}/{date}", None, lambda _: new)

    def patch(self, name: str, date: datetime.date, given: Tick, if_match: list[str] | None = None) -> MarketFit:
        def change(version: str | None) -> NewVersion[MarketFit]:
            if version is None:
                raise self._unknown(name, date)
            before = self.get(name, date, version)
            tick = given.model_copy(update={"quotes": by_own_ids(given.quotes, before.places)})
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
            return NewVersion(_facts(name, date, market.version), record, market_fit(market, with_vols=False))

        return self._versions.commit(f"{name}/{date}", if_match, change)[1]

    def delete(self, name: str, date: datetime.date, if_match: list[str] | None = None) -> None:
        if not self._versions.delete(f"{name}/{date}", if_match):
            raise self._unknown(name, date)

    def latest(self, name: str | None, cursor: str, limit: int) -> tuple[list[MarketVersion], str | None]:
        return self._versions.latest(f"{name}/" if name else "", cursor, limit)

    def versions(
        self, name: str, date: datetime.date, cursor: str, limit: int
    ) -> tuple[list[MarketVersion], str | None]:
        if self._versions.head(f"{name}/{date}") is None:
            raise self._unknown(name, date)
        return self._versions.history(f"{name}/{date}", cursor, limit)

    def _unknown(self, name: str, date: datetime.date | None, version: str | None = None) -> NotFoundError:
        what = f"{f'version {version} of the market' if version else 'market'} {name}{f' on {date}' if date else ''}"
        if not (dates := self.dates(name)):
            names = dict.fromkeys(path.partition("/")[0] for path in self._versions.paths(""))
            remedy = offered(name, names, "markets") if names else "none is stored; PUT /v1/markets/{name}/{date}"
        elif date is None or date in dates:
            remedy = "GET /v1/markets/{name}/{date}/versions lists those stored"
        else:
            near = sorted(sorted(dates, key=lambda own: abs(own - date))[:_DATES_LISTED])
            more = f", among {len(dates):,} from {dates[0]} to {dates[-1]}" * (len(dates) > len(near))
            remedy = f"it has {', '.join(map(str, near))}{more}. Without a date, the latest is used"
        return NotFoundError("unknown_market", f"there is no {what}; {remedy}")


def _facts(name: str, date: datetime.date, version: str) -> dict[str, str]:
    return {"name": name, "date": str(date), "version": version}
