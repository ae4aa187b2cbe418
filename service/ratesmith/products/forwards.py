"""Forward rate agreements and futures."""

from typing import ClassVar, Literal

from ratesmith.cashflows.futures import Averaging, future_leg, last_trading_day, with_convexity
from ratesmith.cashflows.legs import Leg, span_from, standard_rules
from ratesmith.conventions.calendars import Adjustment
from ratesmith.conventions.dates import When
from ratesmith.conventions.day_counts import SimpleDayCount
from ratesmith.conventions.indices import CalendarName, Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.market.quotes import FuturesPrice
from ratesmith.products.base import Product
from ratesmith.products.parts import LinearLegs, Part
from ratesmith.products.strikes import RelativeStrike, WithStrike
from ratesmith.products.terms import SIGN, Position, Side
from ratesmith.schema import BusinessDays, IndexName, Notional, Rate, added_field, example, required_unless


class Fra(WithStrike, Product):
    """Settles notional x accrual x (rate - fixed_rate) / (1 + accrual x rate) on its start date."""

    model_config = example(
        {"type": "fra", "index": "EUR-EURIBOR-6M", "side": "payer", "notional": 1e7, "fixed_rate": 0.022, "start": "6M"}
    )

    strike_field: ClassVar[str] = "fixed_rate"

    type: Literal["fra"]
    index: IndexName
    """A term rate."""
    side: Side
    """Of the fixed rate."""
    notional: Notional
    """The amount that interest is computed on."""
    fixed_rate: Rate | None = required_unless("strike_offset")
    """The agreed rate. It is required, unless `strike_offset` is given."""
    start: When
    """A tenor counts from spot."""
    end: When | None = None
    """By default the end of the index's tenor. A tenor counts from the unadjusted start."""
    day_count: SimpleDayCount | None = None
    """Of the accrual. By default the index's, as are the next three."""
    calendar: CalendarName | None = None
    """For the start and the end."""
    business_day_convention: Adjustment | None = None
    """How dates that fall on a closed day move."""
    fixing_lag: BusinessDays | None = None
    """Business days from the fixing to the start."""
    strike_offset: Rate | None = added_field()
    """In place of `fixed_rate`: what is added to the forward rate."""

    def relative_strikes(self, index: Index, discount: Index, curves: Curves) -> list[RelativeStrike]:
        if self.strike_offset is None:
            return []
        return [RelativeStrike.on_own_periods(("fixed_rate",), self.strike_offset, self._leg(index, discount, curves))]

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        assert self.fixed_rate is not None
        return [LinearLegs(index, (self._leg(index, discount, curves)._replace(rate=-self.fixed_rate),), "fra")]

    def _leg(self, index: Index, discount: Index, curves: Curves) -> Leg:
        """Of the floating rate alone."""
        usual = standard_rules(index)[1]
        if index.tenor is None or usual.rate is None:
            raise RatesmithError("invalid_terms", f"an FRA needs a term rate; book a swap on {index.name}", "/index")
        calendar = curves.conventions.calendar(self.calendar) if self.calendar else index.calendar
        adjustment = self.business_day_convention or usual.schedule.adjustment
        start = calendar.locate(self.start, calendar.spot(curves.today, index.terms.spot_lag))
        if self.end is None:
            start = int(calendar.adjust(start, adjustment))
        rule = usual.but(
            schedule=usual.schedule._replace(calendar=calendar, frequency=None, adjustment=adjustment),
            day_count=self.day_count or usual.day_count,
            payment_lag=0,
            rate=usual.rate if self.fixing_lag is None else usual.rate._replace(fixing_lag=self.fixing_lag),
            settlement="advance",
        )
        span = span_from(calendar, start, self.end or str(index.tenor), index.terms.end_of_month)
        return Leg(rule, span, discount.curve, SIGN[self.side] * self.notional, 0.0, 1.0)


def contract_months(future: Leg) -> int:
    """An exchange fixes the value of a tick by whole months, whatever the days."""
    return max(round((future.span.end - future.span.start) * 12 / 365.25), 1)


class RateFuture(Product):
    """Is worth its margin: notional x length in years x (price now - `price`) / 100, not discounted."""

    model_config = example({"type": "future", "index": "EUR-ESTR", "notional": 1e6, "start": "6M", "price": 97.9})

    type: Literal["future"]
    index: IndexName
    """A term or an overnight rate."""
    position: Position = "long"
    """A long position gains when rates fall."""
    notional: Notional
    """The contract's size times the number of contracts. Its length counts in whole months, so 3M is 0.25."""
    start: When
    """The first day of the contract's rate. A tenor leads to the next quarterly IMM date; or, for an averaged
    contract, to the first day of the calendar month in which it lands."""
    end: When | None = None
    """For an overnight rate. By default three months later (IMM date to IMM date), or one month if averaged."""
    averaging: Averaging = "compounded"
    """How an overnight contract combines its fixings."""
    price: FuturesPrice
    """The traded price, or the last settlement price."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        leg = future_leg(index, curves.today, self.start, self.end, self.averaging)
        years = contract_months(leg) / 12
        leg = leg._replace(notional=-SIGN[self.position] * self.notional * years, rate=self.price / 100 - 1)
        if last_trading_day(leg) < curves.today:
            return [LinearLegs(index, (leg._replace(from_day=leg.span.end),))]
        return [LinearLegs(index, (with_convexity(leg, curves.convexity(index), curves.view()),), "future")]
