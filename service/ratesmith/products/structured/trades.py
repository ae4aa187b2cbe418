"""One family for every structured swap and note, and for options on CMS rates and their spreads."""

from collections.abc import Iterator
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from ratesmith.cashflows.legs import Leg, standard_rules
from ratesmith.conventions.dates import iso
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.base import Product
from ratesmith.products.callable_bonds import CallEffect, CallTerms
from ratesmith.products.exercise import TWIN_DAYS, boundaries
from ratesmith.products.exercised import Exercisable
from ratesmith.products.parts import Kind, Part, TermWarning
from ratesmith.products.period_dates import period_dates
from ratesmith.products.structured.coupon_terms import Coupon, Digital, KnockOut, Observing, Reading, Target
from ratesmith.products.structured.reference_rates import Sources, sources
from ratesmith.products.structured.resolved import Structured
from ratesmith.products.terms import SIGN, Dated, FloatLegTerms, LegMaker, Position, Side
from ratesmith.schema import BusinessDays, IndexName, Rate, example, refuse

_EXAMPLE = {"index": "EUR-EURIBOR-6M", "notional": 1e7, "end": "5Y"}
_OVERNIGHT_TERMS = ("lookback", "observation_shift", "lockout", "averaging")


def _structured(coupon: Coupon, legs: tuple[Leg, ...], index: Index, curves: Curves) -> Structured:
    own, in_range = sources(coupon, index, curves), _observed(coupon.range, coupon, index, curves)
    part = Structured(index, legs, coupon, own if coupon.gearing else (), in_range)
    if not part.compounds and any(getattr(coupon, name) for name in _OVERNIGHT_TERMS):
        raise RatesmithError("invalid_terms", f"only a compounded coupon takes {', '.join(_OVERNIGHT_TERMS)}")
    if part.compounds and len(own) == 1 and (coupon.timing == "arrears" or coupon.fixing_lag):
        raise RatesmithError("invalid_terms", f"{own[0].index.name} is compounded, so it has no timing or fixing_lag")
    return part


def _observed(terms: Observing | None, coupon: Coupon, index: Index, curves: Curves) -> Sources:
    """What a range or a knock-out looks at. Without a `rate` of its own, it takes the coupon's."""
    if terms is None:
        return ()
    if terms.rate is None:
        terms = Observing(rate=coupon.rate, minus=terms.minus or coupon.minus)
    return sources(terms, index, curves)


def _checked(part: Structured) -> list[Part]:
    foreign = {source.index.currency for source in part.sources} - {part.index.currency}
    if bool(foreign) != bool(part.coupon.quanto):
        raise RatesmithError("invalid_terms", f"give quanto if, and only if, the rate is not in {part.index.currency}")
    if foreign and part.kind != "quanto":
        detail = "a quanto coupon must depend on one fixing at a time, and its trade cannot end early"
        raise RatesmithError("unsupported_model", detail)
    return [part]


def _warnings(part: Structured, today: int) -> Iterator[TermWarning]:
    periods, first = period_dates(part.legs[0]), part.watched_from
    if part.call:
        yield from part.call.warnings
    if len(part.coupon.first_coupons or ()) > periods.period_count:
        yield TermWarning(
            "unused_term", f"first_coupons has more rates than the trade's {periods.period_count} periods"
        )
    place = periods.first_from(first)
    if part.knock_out and max(place, 1) >= periods.period_count:
        yield TermWarning("unused_term", "the knock-out is never watched before the trade's end")
    elif place and periods.named_by(first) is None and periods.accrual[place] >= today:
        detail = f"the knock-out's first_date, {iso(first)}, first applies on {iso(periods.accrual[place])}"
        yield TermWarning("step_within_period", detail)


def _coupon_leg(coupon: Coupon, sign: float, index: Index, maker: LegMaker) -> Leg:
    return maker.floating(standard_rules(index)[1].but(kind="structured", rate=None), sign, coupon)._replace(gearing=0)


class _Structure(Dated, Exercisable):
    kinds: ClassVar[tuple[Kind, ...]] = ("coupons", "quanto", "callable_coupons", "structured", "multi_rate")

    index: IndexName
    """Sets the currency and the conventions, and is the rate that the coupon observes by default."""
    coupon: Coupon
    """The formula, and schedule terms for the coupons alone."""
    call: CallTerms | None = None
    """A right to end the trade early."""
    knock_out: KnockOut | None = None
    """A rate that ends the trade."""
    target: Target | None = None
    """A sum of coupons that ends the trade: a TARN."""

    @model_validator(mode="after")
    def _one_ending(self) -> Self:
        if sum(map(bool, (self.call, self.knock_out, self.target))) > 1:
            raise refuse("invalid_terms", "give at most one of call, knock_out and target")
        if self.target and self.coupon.digital:
            raise refuse("invalid_terms", "digital coupons cannot have a target; use a knock_out")
        return self

    @property
    def call_effect(self) -> CallEffect:
        return "cancels"

    def _part(self, legs: tuple[Leg, ...], index: Index, maker: LegMaker, curves: Curves) -> Structured:
        part, knock_out = _structured(self.coupon, legs, index, curves), self.knock_out
        first = knock_out and knock_out.first_date
        part = part._replace(
            trigger_rates=_observed(knock_out, self.coupon, index, curves),
            call=self.call.right(index, legs, maker, curves, self.call_effect) if self.call else None,
            knock_out=knock_out,
            target=self.target,
            watched_from=maker.step_day(first, legs[0]) if first else 0,
        )
        return part._replace(warnings=tuple(_warnings(part, curves.today)))


class StructuredSwap(_Structure):
    """Structured coupons against the index: a CMS swap, a callable inverse floater, a TARN swap, and so on."""

    model_config = example(
        {
            "type": "structured_swap",
            **_EXAMPLE,
            "side": "receiver",
            "coupon": {"gearing": -1, "spread": 0.055, "floor": 0},
            "call": {"first_date": "1Y"},
        }
    )

    type: Literal["structured_swap"]
    side: Side
    """Of the structured coupons."""
    float_leg: FloatLegTerms | None = None
    """Terms for the funding leg alone."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        maker = LegMaker(self, index, discount, curves.conventions, curves.today, fixes_ahead=True)
        sign = SIGN[self.side]
        funding = maker.floating(standard_rules(index)[1], sign, self.float_leg)
        part = self._part((_coupon_leg(self.coupon, -sign, index, maker), funding), index, maker, curves)
        periods = period_dates(part.legs[0])
        ends = [periods.accrual[periods.first_from(date.delivery)] for date in part.call.dates] if part.call else []
        ends += periods.accrual[1:-1] if part.ends_by_itself else ()
        if any(np.abs(np.subtract(boundaries(funding), day)).min() > TWIN_DAYS for day in ends):
            detail = "the trade could end within a funding period; give float_leg the coupons' frequency"
            raise RatesmithError("invalid_terms", detail, "/float_leg")
        return _checked(part)


class StructuredNote(_Structure):
    """Structured coupons and the notional, which is repaid when the note ends. Its `pv` includes accrued interest."""

    model_config = example(
        {
            "type": "structured_note",
            **_EXAMPLE,
            "coupon": {"gearing": -2, "spread": 0.08, "floor": 0, "first_coupons": [0.05]},
            "target": {"total": 0.08},
        }
    )

    type: Literal["structured_note"]
    position: Position = "long"
    """A long position receives the payments."""

    @property
    def call_effect(self) -> CallEffect:
        return "redeems_with_accrued" if self.coupon.is_fixed else "redeems"

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        maker = LegMaker(self, index, discount, curves.conventions, curves.today, fixes_ahead=True)
        coupons = _coupon_leg(self.coupon, SIGN[self.position], index, maker)
        principal, early = (
            coupons._replace(rule=coupons.rule.but(kind=kind), rate=1.0, rate_steps=())
            for kind in ("principal", "payment")
        )
        legs = (coupons, principal, early) if self.knock_out or self.target else (coupons, principal)
        return _checked(self._part(legs, index, maker, curves))


class _OnCms(Reading, Dated, Product):
    kinds: ClassVar[tuple[Kind, ...]] = ("coupons", "quanto")
    sign: ClassVar[float]

    index: IndexName
    """Sets the currency, and the schedule: that of its floating leg."""
    position: Position = "long"
    """Whether the options are held or written."""
    strike: Rate
    """The rate, or the spread, that each period's is compared with."""
    payout: Rate | None = None
    """Makes the options digital: each pays this rate if it ends in the money."""
    fixing_lag: BusinessDays | None = None
    """Business days from the fixing to the period's start, or to its end in arrears. By default the spot lag."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        terms = {name: getattr(self, name) for name in (*Reading.model_fields, "fixing_lag")}
        if self.payout is None:
            terms |= {"gearing": self.sign, "spread": -self.sign * self.strike, "floor": 0.0}
        else:
            side: Literal["above", "below"] = "above" if self.sign > 0 else "below"
            terms["digital"] = Digital(strike=self.strike, direction=side, payout=self.payout)
        coupon = Coupon.model_construct(**terms)
        maker = LegMaker(self, index, discount, curves.conventions, curves.today, fixes_ahead=True)
        return _checked(_structured(coupon, (_coupon_leg(coupon, SIGN[self.position], index, maker),), index, curves))


class CmsCap(_OnCms):
    """Pays the excess over the strike of a CMS rate, of a spread of two, or of an index in arrears."""

    model_config = example({"type": "cms_cap", **_EXAMPLE, "rate": {"tenor": "10Y"}, "strike": 0.03})
    sign: ClassVar[float] = 1.0

    type: Literal["cms_cap"]


class CmsFloor(_OnCms):
    """Pays the shortfall below the strike of a CMS rate, of a spread of two, or of an index in arrears."""

    model_config = example(
        {"type": "cms_floor", **_EXAMPLE, "rate": {"tenor": "10Y"}, "minus": {"tenor": "2Y"}, "strike": 0.0}
    )
    sign: ClassVar[float] = -1.0

    type: Literal["cms_floor"]
