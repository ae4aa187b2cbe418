"""The right to end a stream of coupons early, and the fixed bond that has it."""

import bisect
from typing import ClassVar, Literal

from pydantic import Field

from ratesmith.conventions.dates import When
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.bonds import FixedBond
from ratesmith.products.exercise import MAX_EXERCISE_DATES, Exercise, all_periods, fee_on
from ratesmith.products.parts import Kind, Part, Right
from ratesmith.products.terms import AmountSteps, LegMaker
from ratesmith.schema import BusinessDays, Number, Schema, example
from ratesmith.vanilla.legs import Leg, standard_rules


class CallTerms(Schema):
    """A call removes the periods that start on or after it. A note or a bond is redeemed when the first one would."""

    model_config = example({"first_date": "2Y"})

    by: Literal["payer", "receiver"] = "payer"
    """Who has the right: the payer of the coupons, as an issuer is, or their receiver."""
    dates: list[When] | None = Field(default=None, min_length=1, max_length=MAX_EXERCISE_DATES)
    """Tenors count from the market date. By default the notice before each period but the first."""
    first_date: When | None = None
    """No call before this date. A tenor counts from the market date."""
    last_date: When | None = None
    """No call after this date."""
    notice_days: BusinessDays | None = None
    """Business days from the call to the start of the period. Without `dates`, the spot lag by default."""
    fee: Number = Field(default=0.0, ge=0, le=1e15)
    """An amount that the side that calls pays. An issuer's call at 102 on a million has a fee of 20,000."""
    fee_steps: AmountSteps | None = None
    """Changes of the fee, by the date on which it is paid."""

    def right(self, index: Index, legs: tuple[Leg, ...], redeems: bool, maker: LegMaker, curves: Curves) -> Right:
        """`legs` are ours, with the coupons first. The right is to their opposite, and its fees hold the redemption."""
        receives = 1.0 if legs[0].notional > 0 else -1.0
        position = receives if self.by == "receiver" else -receives
        held = tuple(leg.scaled(-position) for leg in legs)
        exercise = Exercise(style="bermudan", **{name: value for name, value in self if name != "by"})
        right = exercise.on(Right(index, held, "callable", position * receives, position, ()), maker, curves.today)
        periods, dates, fees = all_periods(held[0], curves.view()), [], {}
        for date in right.dates:
            place = bisect.bisect_left(right.boundaries, date.delivery)
            # A call before the first period would undo the whole trade, so it must be asked for.
            if place < len(periods.start) and (place or self.dates or self.first_date):
                settles = int(maker.calendar.adjust(periods.start[place], "following"))
                dates.append(date._replace(settles=settles))
                fees[settles] = fee_on(right, dates[-1]) + redeems * float(periods.notional[place])
        if not dates:
            raise RatesmithError("invalid_dates", "no call date comes before a period that it could remove", "/call")
        return right._replace(dates=tuple(dates), fees=tuple(fees.items()))


def into_swap(call: Right) -> Right:
    """The same dates, into the first leg at its fixed rate against the index."""
    fixed = call.legs[0]._replace(rule=call.legs[0].rule.but(kind="fixed"))
    floating = fixed.scaled(-1)._replace(rule=standard_rules(call.index)[1], rate=0.0, rate_steps=(), gearing=1.0)
    return call._replace(legs=(fixed, floating), kind="bond_option", fees=())


class CallableBond(FixedBond):
    """A fixed-rate bond that its issuer may call, or its holder put, at par on coupon dates."""

    model_config = example(
        {
            "type": "callable_bond",
            "index": "EUR-EURIBOR-6M",
            "notional": 1e6,
            "fixed_rate": 0.03,
            "end": "10Y",
            "call": {"first_date": "2Y"},
        }
    )
    kinds: ClassVar[tuple[Kind, ...]] = ("callable",)

    type: Literal["callable_bond"]  # type: ignore[assignment]
    call: CallTerms = CallTerms()
    """By default the issuer's, on every coupon date."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        (bond,) = super().parts(index, discount, curves)
        maker = LegMaker(self, index, discount, curves.conventions, curves.today)
        right = self.call.right(index, bond.legs, True, maker, curves)
        return [bond, right._replace(inner=into_swap(right))]
