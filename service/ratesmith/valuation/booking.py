"""Makes trades fit to keep: with dates for their tenors, rates for their strike offsets, and one spelling."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from pydantic import Field, TypeAdapter

from ratesmith.cashflows.legs import Leg
from ratesmith.conventions.schedules import MAX_PERIODS
from ratesmith.conventions.spelling import Spelling
from ratesmith.errors import RatesmithError
from ratesmith.interruption import checkpoint
from ratesmith.market.curves import Curves
from ratesmith.market.market import Market
from ratesmith.products.dating import Document, Resolved, has_tenors, write_dates
from ratesmith.products.parts import Part
from ratesmith.products.period_dates import period_dates
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.products.trade_warnings import trade_warnings
from ratesmith.schema import Label, Schema, canonical, example
from ratesmith.valuation.book import pointed, resolve_trade, struck, struck_together
from ratesmith.valuation.portions import warnings_of_trades
from ratesmith.valuation.requests import MAX_TRADES, MarketRef, Trade
from ratesmith.warning_log import Notice

TRADE: TypeAdapter[Trade] = TypeAdapter(Trade)
_SHORT_DAYS, _LONG_DAYS = 14, 7 * MAX_PERIODS  # between these, a leg has some periods and not too many
_EXAMPLE = {"id": "s1", "type": "swap", **SWAP_EXAMPLE, "tags": {"desk": "flow"}}


class _Booking(Schema):
    market: MarketRef | None = None
    """Turns tenors into dates and strike offsets into rates, once. It is needed only if there are any; a `start` that
    is left out is one. Its date is also the day that a P&L counts the change on."""


class Portfolio(_Booking):
    """A whole book."""

    model_config = example({"trades": [_EXAMPLE], "market": {"name": "demo"}})

    trades: list[Trade] = Field(max_length=MAX_TRADES, fail_fast=True)
    """Each with an `id` of its own."""


class PortfolioChange(_Booking):
    """Changes to a stored portfolio, which are made all or none."""

    model_config = example({"upsert": [_EXAMPLE], "market": {"name": "demo"}})

    upsert: list[Trade] = Field(default=[], max_length=MAX_TRADES, fail_fast=True)
    """Each replaces the whole trade that has its `id`, or else is added at the end."""
    remove: list[Label] = Field(default=[], max_length=MAX_TRADES)
    """Ids."""


class BookedTrade(NamedTuple):
    trade: Trade
    text: bytes  # its JSON

    @classmethod
    def of(cls, document: Document) -> "BookedTrade":
        return cls(TRADE.validate_python(document), canonical(document))


class Booked(NamedTuple):
    """`rewritten` are the ids of the trades that had tenors or offsets."""

    trades: dict[str, BookedTrade]
    rewritten: list[str]
    warnings: list[Notice]


def as_document(trade: Trade, spelling: Spelling) -> Document:
    """Defaults are left out, so that a new optional field never changes a version."""
    return spelling.of(trade.model_dump(mode="json", exclude_defaults=True))


def booked(trades: Sequence[Trade], market: Market | None, pointer: str) -> Booked:
    """`pointer` leads to the list in its request."""
    found: dict[str, BookedTrade] = {}
    rewritten, warned = [], []
    spelling = market.snapshot.spelling if market else Spelling()
    with_rates = struck_together(trades, market.curves) if market else {}
    for place, trade in enumerate(trades):
        checkpoint()
        try:
            name = _new_id(trade, found)
            if trade.has_strike_offset or has_tenors(trade):
                if market is None:
                    detail = 'it has a tenor, a strike_offset or no start; give dates, or add "market": {"name": ...}'
                    raise RatesmithError("market_needed", detail)
                trade = struck(trade, with_rates.get(place))[0]
                found[name] = _with_dates(trade, as_document(trade, spelling), market.curves)
                rewritten.append(name)
            else:
                _check_ends(document := as_document(trade, spelling))
                found[name] = BookedTrade.of(document)
            if market and (parts := _parts(trade, market)):
                _check_schedules(parts)
                warned.append({"id": name, "warnings": trade_warnings(parts, market.today)})
        except RatesmithError as error:
            error = pointed(error, trade, market) if market else error
            raise error.within(f"{pointer}/{place}", f"trade {trade.id or place}") from None
    return Booked(found, rewritten, warnings_of_trades(warned))


def _new_id(trade: Trade, taken: dict[str, BookedTrade]) -> str:
    if trade.id is None:
        raise RatesmithError("invalid_request", "missing field: id, which each trade of a portfolio has", "/id")
    if trade.id in taken:
        raise RatesmithError("duplicate_name", "another trade has this id; give each its own", "/id")
    return trade.id


def _parts(trade: Trade, market: Market) -> list[Part]:
    """There are none for a trade with dates in a currency that the market lacks, which is taken as it is."""
    index = trade.main_index(market.curves)
    return resolve_trade(trade, index, market)[1] if market.curves.has_currency(index.currency) else []


def _check_schedules(parts: Sequence[Part]) -> None:
    """One trade that has no periods would fail every price of its portfolio. A plain schedule needs only its ends."""
    for leg in parts[0].legs:
        rule, (start, end, roll_day) = leg.rule.schedule, leg.span
        is_plain = not (roll_day or rule.first_regular or rule.last_regular) and _SHORT_DAYS < end - start < _LONG_DAYS
        if not is_plain:
            period_dates(leg)


def _check_ends(terms: Any) -> None:
    """The little that can be told of dates without a market."""
    if isinstance(terms, dict) and "end" in terms and terms.get("start", "") >= terms["end"]:
        raise RatesmithError("invalid_dates", f"the end {terms['end']} is not after the start {terms['start']}")
    inner = [value for name, value in terms.items() if name != "tags"] if isinstance(terms, dict) else terms
    for value in inner:
        if isinstance(value, dict | list):
            _check_ends(value)


def _resolved(trade: Trade, curves: Curves) -> Resolved:
    index = trade.main_index(curves)
    discount = curves.discount_index(index.currency, trade.discount_curve)
    return Resolved(index, discount, curves, trade.parts(index, discount, curves))


def _with_dates(trade: Trade, document: Document, curves: Curves) -> BookedTrade:
    before = _resolved(trade, curves)
    write_dates(trade, document, before)
    dated = BookedTrade.of(document)
    parts = tuple(before.parts), tuple(_resolved(dated.trade, curves).parts)
    if has_tenors(dated.trade) or (parts[0] != parts[1] and _substance(parts[0]) != _substance(parts[1])):
        raise RatesmithError("invalid_dates", "no one set of dates stands for its tenors; give the dates yourself")
    return dated


def _substance(value: Any) -> Any:
    """Of parts: all that a price reads. Warnings are not, and nor are typed terms, whose dates the parts have too."""
    if isinstance(value, Leg):
        steps = tuple((period_dates(value).first_from(day), amount) for day, amount in value.notional_steps)
        roll_day = value.span.roll_day if value.rule.schedule.frequency else 0
        return value._replace(span=value.span._replace(roll_day=roll_day), notional_steps=steps)
    if not isinstance(value, tuple):
        return None if isinstance(value, Schema) else value
    names = getattr(value, "_fields", [""] * len(value))
    return [_substance(item) for name, item in zip(names, value) if name != "warnings"]
