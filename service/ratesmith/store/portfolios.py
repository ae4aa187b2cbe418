"""Stored portfolios. A version's body is all its trades; or an earlier version, and the change that was made to it."""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NotRequired

import orjson

from ratesmith.errors import NotFoundError, RatesmithError, TooLargeError
from ratesmith.memo import Memo
from ratesmith.schema import digest_of, reply
from ratesmith.settings import Settings
from ratesmith.store.protocol import Store, all_pages
from ratesmith.store.versions import NewVersion, Versions
from ratesmith.validation.guesses import nearest
from ratesmith.validation.wording import offered
from ratesmith.valuation.booking import BookedTrade
from ratesmith.valuation.kept import KeptTrades
from ratesmith.valuation.replies import PortfolioId
from ratesmith.valuation.requests import MAX_TRADES, PortfolioRef

_MOST_CHANGES = 64  # that are read to reach a version from a whole one
_MOST_IDS_SEARCHED = 2000  # for one like a mistyped id

ById = Mapping[str, BookedTrade]


@reply
class PortfolioVersion(PortfolioId):
    """A stored version of a portfolio."""

    sequence: int
    """Counts the changes to this name, from 1."""
    stored_at: str
    """In UTC."""
    trade_count: int
    """How many trades it holds."""
    market_date: NotRequired[str]
    """Of the market that the change was booked on, if it named one."""


def _json(trades: Iterable[BookedTrade]) -> bytes:
    return b"[%s]" % b",".join(trade.text for trade in trades)


def as_json(trades: Iterable[BookedTrade]) -> orjson.Fragment:
    return orjson.Fragment(_json(trades))


def _changed(trades: ById, upsert: ById, remove: Sequence[str]) -> ById:
    changed = {**trades, **upsert}
    for name in remove:
        changed.pop(name, None)
    return changed


def _read(documents: Iterable[dict[str, Any]]) -> ById:
    return {document["id"]: BookedTrade.of(document) for document in documents}


class HeldPortfolio:
    """One version, in memory. It starts with the resolved forms of the version that it was made from."""

    def __init__(self, name: str, by_id: ById, changes: int = 0, before: "HeldPortfolio | None" = None) -> None:
        self.name, self.by_id, self.changes = name, by_id, changes
        self.version = digest_of(_json(by_id.values()))
        books = before.trades.books if before else ()
        if before is not None:
            before.trades.layouts.clear()  # they are large, and are seldom wanted again
        self.trades: KeptTrades = KeptTrades((one.trade for one in by_id.values()), books)

    @property
    def id(self) -> PortfolioId:
        return {"name": self.name, "version": self.version}

    def as_stored(self) -> dict[str, Any]:
        return {**self.id, "trades": as_json(self.by_id.values())}


def _weight(held: HeldPortfolio) -> int:
    return max(len(held.by_id), 1000)  # which bounds the count of small ones too


class Portfolios:
    def __init__(self, store: Store, settings: Settings) -> None:
        self._versions = Versions(store, heads="portfolio", history="portfolio-history", bodies="portfolio-body")
        self._held: Memo[HeldPortfolio] = Memo(settings.trades_in_memory, _weight)

    def open(self, reference: PortfolioRef) -> HeldPortfolio:
        # The store is always asked, since another replica may have changed or deleted the portfolio.
        name, version = reference.name, reference.version
        if version is None:
            version = self._head(name)["version"]
        elif not self._versions.has(name, version):
            raise self._unknown(name, version)
        return self._held.get((name, version), lambda: self._load(name, version))

    def _head(self, name: str) -> Any:
        if (head := self._versions.head(name)) is None:
            raise self._unknown(name)
        return head

    def _load(self, name: str, version: str) -> HeldPortfolio:
        """From the nearest version that is whole, or that is in memory."""
        changes: list[dict[str, Any]] = []
        while (base := self._held.peek((name, version))) is None:
            if (body := self._versions.body(name, version)) is None:
                raise self._unknown(name, version)
            if "base" not in body:
                break
            changes.append(body)
            version = body["base"]
        trades = base.by_id if base else _read(body["trades"])  # type: ignore[index]
        for change in reversed(changes):
            trades = _changed(trades, _read(change["upsert"]), change["remove"])
        return HeldPortfolio(name, trades, len(changes) + (base.changes if base else 0), base)

    def put(
        self, name: str, trades: ById, date: datetime.date | None, if_match: list[str] | None = None
    ) -> PortfolioVersion:
        """`date` is that of the market that the trades were booked on."""
        whole = HeldPortfolio(name, trades)
        return self._commit(name, date, if_match, lambda _: (whole, {"trades": as_json(trades.values())}))

    def patch(
        self,
        name: str,
        upsert: ById,
        remove: Sequence[str],
        date: datetime.date | None,
        if_match: list[str] | None = None,
    ) -> PortfolioVersion:
        def change(version: str | None) -> tuple[HeldPortfolio, dict[str, Any]]:
            before = self.open(PortfolioRef.model_construct(name=name, version=version))
            _check_removals(remove, before.by_id, upsert)
            if len(trades := _changed(before.by_id, upsert, remove)) > MAX_TRADES:
                raise TooLargeError("too_large", f"a portfolio holds at most {MAX_TRADES:,} trades", "/upsert")
            if before.changes >= _MOST_CHANGES:
                return HeldPortfolio(name, trades, 0, before), {"trades": as_json(trades.values())}
            body = {"base": before.version, "upsert": as_json(upsert.values()), "remove": remove}
            return HeldPortfolio(name, trades, before.changes + 1, before), body

        return self._commit(name, date, if_match, change)

    def _commit(
        self,
        name: str,
        date: datetime.date | None,
        if_match: list[str] | None,
        change: Callable[[str | None], tuple[HeldPortfolio, dict[str, Any]]],
    ) -> Any:
        def new_version(version: str | None) -> NewVersion[None]:
            made, body = change(version)
            self._held.get((name, made.version), lambda: made)  # before subscribers hear of it
            facts = {**made.id, "trade_count": len(made.by_id), **({"market_date": str(date)} if date else {})}
            return NewVersion(facts, body, None)

        return self._versions.commit(name, if_match, new_version)[0]

    def delete(self, name: str, if_match: list[str] | None = None) -> None:
        if not self._versions.delete(name, if_match):
            raise self._unknown(name)

    def latest(self, cursor: str, limit: int) -> tuple[list[PortfolioVersion], str | None]:
        return self._versions.latest("", cursor, limit)

    def versions(self, name: str, cursor: str, limit: int) -> tuple[list[PortfolioVersion], str | None]:
        self._head(name)
        return self._versions.history(name, cursor, limit)

    def all_versions(self, name: str) -> list[PortfolioVersion]:
        return all_pages(partial(self.versions, name))

    def _unknown(self, name: str, version: str | None = None) -> NotFoundError:
        names = self._versions.paths("")
        if name in names:
            detail = f"the portfolio {name} has no version {version}; GET /v1/portfolios/{name}/versions lists them"
        else:
            remedy = offered(name, names, "portfolios") if names else "none is stored; PUT /v1/portfolios/{name}"
            detail = f"there is no portfolio {name}; {remedy}"
        return NotFoundError("unknown_portfolio", detail)


def _check_removals(remove: Sequence[str], held: ById, upsert: ById) -> None:
    for place, name in enumerate(remove):
        if name in upsert:
            detail = f"the trade {name} is in both upsert and remove; upsert alone replaces it"
            raise RatesmithError("invalid_request", detail, f"/remove/{place}")
        if name not in held:
            meant = nearest(name, held) if len(held) <= _MOST_IDS_SEARCHED else None
            hint = f"; did you mean {meant}?" if meant else ""
            detail = f"the portfolio has no trade {name}, so nothing is changed{hint}"
            raise RatesmithError("unknown_trade", detail, f"/remove/{place}")
