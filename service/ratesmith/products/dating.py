"""Writes a trade's tenors as the dates that they stand for on one market, so that it ages and does not roll along.

Each product registers how. A booking then resolves the trade again, and refuses it if anything has moved.
"""

from collections.abc import Mapping, Sequence
from functools import singledispatch
from typing import Any, NamedTuple

from ratesmith.cashflows.legs import Leg
from ratesmith.conventions.dates import is_tenor, iso
from ratesmith.conventions.indices import Index
from ratesmith.conventions.schedules import MONTH_END
from ratesmith.market.curves import Curves
from ratesmith.products.barriers import BarrierCap, BarrierFloor, BarrierSwaption, watched_day
from ratesmith.products.base import Product
from ratesmith.products.basket_swaptions import BasketSwaption
from ratesmith.products.bonds import BondOption, FixedBondTerms, ZeroCouponTerms
from ratesmith.products.callable_bonds import CallableBond
from ratesmith.products.caps import OnRate
from ratesmith.products.forward_straddles import ForwardStraddle
from ratesmith.products.forwards import Fra, RateFuture
from ratesmith.products.parts import Part
from ratesmith.products.structured.trades import CmsCap, CmsFloor, StructuredNote, StructuredSwap
from ratesmith.products.swaps import Legs, SwapTerms
from ratesmith.products.swaptions import CancellableSwap, Swaption
from ratesmith.products.terms import Dated, LegMaker
from ratesmith.schema import Schema

Document = dict[str, Any]

_DATE_FIELDS = {"start", "end", "date", "dates", "first_date", "last_date", "expiry", "strike_date"}
_STEPS = ("notional_steps", "rate_steps", "spread_steps", "minimum_notional_steps")
_NOT_TERMS = {"model", "method"}  # their tenors are meant to roll along


class Resolved(NamedTuple):
    """A trade on its market: its `parts` as they are before any exercise."""

    index: Index  # type: ignore[assignment]
    discount: Index
    curves: Curves
    parts: Sequence[Part]

    @property
    def legs(self) -> tuple[Leg, ...]:
        return self.parts[0].legs

    @property
    def expiry(self) -> str:
        return iso(self.parts[0].exercise_dates(0)[0].day)

    def maker(self, terms: Any, fixes_ahead: bool = False) -> LegMaker:
        index = self.curves.conventions.index(terms.index) if terms.index else self.index
        return LegMaker(terms, index, self.discount, self.curves.conventions, self.curves.today, fixes_ahead)


def has_tenors(value: object, field: str = "") -> bool:
    """Whether any date of these terms is a tenor, as a start that is left out is."""
    if isinstance(value, str):
        return field in _DATE_FIELDS and is_tenor(value)
    if isinstance(value, list):
        return any(has_tenors(item, field) for item in value)
    if not isinstance(value, Schema):
        return False
    return any(has_tenors(item, name) for name, item in vars(value).items() if item and name not in _NOT_TERMS)


def write_dates(trade: Product, document: Document, resolved: Resolved) -> None:
    """Changes `document`, which is the trade as JSON."""
    _write(trade, document, resolved)
    for fee, own in zip(trade.fees or (), document.get("fees", ())):
        own["date"] = iso(resolved.index.calendar.locate(fee.date, resolved.curves.today))


def _write_steps(terms: Schema, document: Document, leg: Leg, maker: LegMaker) -> None:
    for name in _STEPS:
        if steps := getattr(terms, name, None):
            document[name] = maker.dated_steps(steps, leg)


def _write_schedule(terms: Dated, document: Document, legs: Mapping[str, Leg], maker: LegMaker) -> None:
    """`legs` are by the field that holds each one's own terms, if it has any."""
    first = next(iter(legs.values()))
    document["start"], document["end"] = iso(first.span.start), iso(first.span.end)
    _write_steps(terms, document, first, maker)
    for step, own in zip(terms.notional_steps or (), document.get("notional_steps", ())):
        # A tenor may stand for a roll date of one leg, and fall within a period of the other.
        days = {maker.step_date(step.date, leg) for leg in legs.values()}
        own["date"] = iso(min(days - {maker.calendar.locate(step.date, maker.start)} or days))
    for field, leg in legs.items():
        if own := getattr(terms, field, None):
            _write_steps(own, document.setdefault(field, {}), leg, maker)

    # Only a tenor follows month ends by itself, so dates have to say so.
    def lacks_roll(field: str) -> bool:
        is_stated = {"roll", "roll_day"} & {*document, *document.get(field, ())}
        return legs[field].span.roll_day == MONTH_END and not is_stated

    lacking = list(filter(lacks_roll, legs))
    for holder in [document] if len(lacking) == len(legs) else [document.setdefault(field, {}) for field in lacking]:
        holder["roll"] = "month_end"


def _write_swap(terms: SwapTerms, document: Document, legs: Sequence[Leg], resolved: Resolved) -> None:
    _write_schedule(terms, document, {"fixed_leg": legs[0], "float_leg": legs[1]}, resolved.maker(terms))


def _write_into(document: Document, field: str, terms: Document) -> None:
    if terms:
        document[field] = document.get(field, {}) | terms


def _write_barrier(document: Document, resolved: Resolved, maker: LegMaker) -> None:
    option: Any = resolved.parts[0]
    if option.terms.dates:
        document["dates"] = [iso(watched_day(when, option.inner, maker)) for when in option.terms.dates]
    if option.terms.first_date:
        document["first_date"] = iso(option.first)


@singledispatch
def _write(trade: object, document: Document, resolved: Resolved) -> None:
    """A product that registers nothing can be booked with dates only."""


@_write.register
def _swap(trade: SwapTerms, document: Document, resolved: Resolved) -> None:
    _write_swap(trade, document, resolved.legs, resolved)


@_write.register
def _cancellable_swap(trade: CancellableSwap, document: Document, resolved: Resolved) -> None:
    _swap(trade, document, resolved)
    _write_into(document, "exercise", trade.exercise.in_dates(resolved.legs, resolved.maker(trade)))


@_write.register
def _legs(trade: Legs, document: Document, resolved: Resolved) -> None:
    has_term_rate = any(resolved.curves.conventions.index(terms.index).tenor for terms in trade.legs)
    for terms, own, leg in zip(trade.legs, document["legs"], resolved.legs):
        _write_schedule(terms, own, {"": leg}, resolved.maker(terms, has_term_rate))


@_write.register
def _one_period(trade: Fra | RateFuture, document: Document, resolved: Resolved) -> None:
    span = resolved.legs[0].span
    document["start"] = iso(span.start)
    if trade.end:
        document["end"] = iso(span.end)


@_write.register
def _zero_coupon_bond(trade: ZeroCouponTerms, document: Document, resolved: Resolved) -> None:
    document["end"] = iso(resolved.index.calendar.locate(trade.end, resolved.index.spot(resolved.curves.today)))


@_write.register
def _one_leg(trade: FixedBondTerms | OnRate, document: Document, resolved: Resolved) -> None:
    _write_schedule(trade, document, {"": resolved.legs[0]}, resolved.maker(trade))


@_write.register
def _callable_bond(trade: CallableBond, document: Document, resolved: Resolved) -> None:
    _one_leg(trade, document, resolved)
    exercise = trade.call.exercise("redeems_with_accrued")
    _write_into(document, "call", exercise.in_dates(resolved.legs, resolved.maker(trade)))


@_write.register
def _bond_option(trade: BondOption, document: Document, resolved: Resolved) -> None:
    _write(trade.underlying, document["underlying"], resolved)
    document["expiry"] = resolved.expiry


@_write.register
def _swaption(trade: Swaption, document: Document, resolved: Resolved) -> None:
    _write_swap(trade.underlying, document["underlying"], resolved.legs, resolved)
    _write_into(document, "exercise", trade.exercise.in_dates(resolved.legs, resolved.maker(trade.underlying)))


@_write.register
def _basket_swaption(trade: BasketSwaption, document: Document, resolved: Resolved) -> None:
    for place, (terms, own) in enumerate(zip(trade.underlyings, document["underlyings"])):
        _write_swap(terms, own, resolved.legs[2 * place :], resolved)
    if trade.expiry:
        document["expiry"] = resolved.expiry


@_write.register
def _barrier_strip(trade: BarrierCap | BarrierFloor, document: Document, resolved: Resolved) -> None:
    _one_leg(trade, document, resolved)
    _write_barrier(document["barrier"], resolved, resolved.maker(trade))


@_write.register
def _barrier_swaption(trade: BarrierSwaption, document: Document, resolved: Resolved) -> None:
    _write_swap(trade.underlying, document["underlying"], resolved.legs, resolved)
    _write_barrier(document["barrier"], resolved, resolved.maker(trade.underlying))
    if trade.expiry:
        document["expiry"] = resolved.expiry


@_write.register
def _forward_straddle(trade: ForwardStraddle, document: Document, resolved: Resolved) -> None:
    _write_schedule(trade, document, {"": resolved.legs[0]}, resolved.maker(trade))
    document["strike_date"] = iso(resolved.index.calendar.settle(trade.strike_date, resolved.curves.today))
    if trade.expiry:
        document["expiry"] = resolved.expiry


@_write.register
def _cms_option(trade: CmsCap | CmsFloor, document: Document, resolved: Resolved) -> None:
    _write_schedule(trade, document, {"": resolved.legs[0]}, resolved.maker(trade, fixes_ahead=True))


@_write.register
def _structure(trade: StructuredSwap | StructuredNote, document: Document, resolved: Resolved) -> None:
    maker, coupons = resolved.maker(trade, fixes_ahead=True), resolved.legs[0]
    funding = {"float_leg": resolved.legs[1]} if trade.call_effect == "cancels" else {}
    _write_schedule(trade, document, {"coupon": coupons, **funding}, maker)
    if trade.call:
        _write_into(document, "call", trade.call.exercise(trade.call_effect).in_dates(resolved.legs, maker))
    if trade.knock_out and trade.knock_out.first_date:
        document["knock_out"]["first_date"] = iso(maker.step_date(trade.knock_out.first_date, coupons))
