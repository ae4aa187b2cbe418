"""Zero-coupon and fixed bonds, discounted on a swap curve, and options on them."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from ratesmith.cashflows.legs import Leg, payment, standard_rules
from ratesmith.conventions.dates import When, iso
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.base import Product
from ratesmith.products.exercise import all_periods
from ratesmith.products.exercised import Exercisable
from ratesmith.products.parts import ExerciseDate, ExerciseRight, Kind, LinearLegs, Part
from ratesmith.products.terms import SIGN, Dated, FixedLegTerms, LegMaker, Position
from ratesmith.schema import Currency, IndexName, Notional, Number, Rate, Schema, example

_ZERO = {"type": "zero_coupon_bond", "currency": "EUR", "notional": 1e6, "end": "10Y"}
_FIXED = {"type": "fixed_bond", "currency": "EUR", "notional": 1e6, "fixed_rate": 0.03, "end": "10Y"}


class _Bond(Schema):
    index: IndexName | None = None
    """Sets the currency and the conventions: those of its swap's fixed leg, with no payment lag."""
    currency: Currency | None = None
    """In place of `index`: stands for the index that discounts this currency."""

    def main_index(self, curves: Curves) -> Index:
        if self.index is None and self.currency is not None:
            return curves.discount_index(self.currency)
        if self.index is None or self.currency not in (None, curves.conventions.index(self.index).currency):
            raise RatesmithError("invalid_terms", "a bond needs an index or a currency, and they must agree")
        return curves.conventions.index(self.index)

    def legs(self, index: Index, discount: Index, curves: Curves) -> tuple[Leg, ...]:
        raise NotImplementedError


class ZeroCouponTerms(_Bond):
    """One payment at the end."""

    model_config = example(_ZERO)

    type: Literal["zero_coupon_bond"]
    notional: Notional
    """The amount paid."""
    end: When
    """A tenor counts from spot. A closed day moves by the index's convention."""

    def legs(self, index: Index, discount: Index, curves: Curves) -> tuple[Leg, ...]:
        end = index.calendar.locate(self.end, index.spot(curves.today))
        day = int(index.calendar.adjust(end, index.terms.business_day_convention))
        return (payment(day, self.notional, discount.curve),)


class FixedBondTerms(_Bond, Dated, FixedLegTerms):
    """Fixed coupons and the notional. Each fall of the notional is paid out, and the price paid for it is no part."""

    model_config = example(_FIXED)

    type: Literal["fixed_bond"]
    fixed_rate: Rate
    """The first coupon's rate."""

    def legs(self, index: Index, discount: Index, curves: Curves) -> tuple[Leg, ...]:
        maker = LegMaker(self, index, discount, curves.conventions, curves.today)
        coupons = maker.fixed(standard_rules(index)[0].but(payment_lag=0), 1.0, self.fixed_rate, self)
        return coupons, coupons._replace(rule=coupons.rule.but(kind="principal"), rate=1.0, rate_steps=())


class _HeldBond(_Bond, Product):
    position: Position = "long"
    """A long position receives the payments."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        legs = tuple(leg.scaled(SIGN[self.position]) for leg in self.legs(index, discount, curves))
        return [LinearLegs(index, legs, "bond")]


class ZeroCouponBond(ZeroCouponTerms, _HeldBond):
    """A zero-coupon bond."""


class FixedBond(FixedBondTerms, _HeldBond):
    """A fixed-rate bond. Its `pv` includes accrued interest."""


class BondOption(Exercisable):
    """A European option on a bond's payments after the expiry."""

    model_config = example(
        {"type": "bond_option", "option_type": "call", "expiry": "2Y", "strike": 1.0, "underlying": _FIXED}
    )

    kinds: ClassVar[tuple[Kind, ...]] = ("bond_option",)

    type: Literal["bond_option"]
    option_type: Literal["call", "put"]
    """The right to buy the bond, or to sell it."""
    position: Position = "long"
    """Whether the option is held or written."""
    expiry: When
    """A tenor counts from the market date, modified following. The strike is paid on this day."""
    strike: Number = Field(gt=0, le=5)
    """The whole amount paid, accrued interest included, per unit of the bond's first notional: 1.0 is par."""
    underlying: Annotated[ZeroCouponTerms | FixedBondTerms, Field(discriminator="type")]
    """The bond."""

    def main_index(self, curves: Curves) -> Index:
        return self.underlying.main_index(curves)

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        legs, expiry = self.underlying.legs(index, discount, curves), index.calendar.settle(self.expiry, curves.today)
        coupons = all_periods(legs[0], curves.view())
        unpaid = coupons.start[coupons.payment > expiry]
        if not len(unpaid):
            raise RatesmithError("invalid_dates", f"the bond ends by the expiry, {iso(expiry)}", "/expiry")
        buys = 1.0 if self.option_type == "call" else -1.0
        cost = ((0, buys * self.strike * self.underlying.notional),)
        held = tuple(leg.scaled(buys) for leg in legs)
        date = ExerciseDate(expiry, int(unpaid[0]), expiry)
        return [ExerciseRight(index, held, "bond_option", -buys, SIGN[self.position], (date,), fees=cost)]
