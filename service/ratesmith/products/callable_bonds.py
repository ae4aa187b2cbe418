"""The right to end a stream of coupons early, and the fixed bond that has it."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from ratesmith.arrays import ints
from ratesmith.cashflows.accrued import accrued_share
from ratesmith.cashflows.coupons import Terms
from ratesmith.cashflows.legs import Leg, LegRule, standard_rules
from ratesmith.conventions.dates import When, day_number, iso
from ratesmith.conventions.indices import Index
from ratesmith.conventions.schedules import ScheduleRule
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.bonds import FixedBond
from ratesmith.products.exercise import Cancellation, all_periods, within_spot_lag
from ratesmith.products.exercised import Exercisable
from ratesmith.products.parts import ExerciseDate, ExerciseRight, Kind, Part, TermWarning
from ratesmith.products.parts.exercise_right import MAX_EXERCISE_DATES, fee_on
from ratesmith.products.period_dates import PeriodDates, period_dates
from ratesmith.products.terms import AmountSteps, LegMaker
from ratesmith.schema import BusinessDays, Date, Number, Schema, added_field, example, refuse

# With `redeems_with_accrued` the coupons pay their leg's own rate, so that a call between them has a known cost.
CallEffect = Literal["cancels", "redeems", "redeems_with_accrued"]


class _FloatingRedemption(Cancellation):
    """The call of a note with floating coupons. What they have earned between their dates is not known."""

    def _is_between_coupons(self, date: ExerciseDate, periods: PeriodDates, maker: LegMaker) -> bool:
        is_in_last_period = periods.first_from(date.settles) == periods.period_count
        if is_in_last_period:  # maturity needs no notice
            return not within_spot_lag(date.settles, periods.earliest[-1], maker)
        return not self._is_notice(date, periods, maker)


class _Redemption(Cancellation):
    """The call of fixed coupons, which takes effect on the very day that its notice ends."""

    effective_dates: list[Date] | None = None

    def _is_notice(self, date: ExerciseDate, periods: PeriodDates, maker: LegMaker) -> bool:
        return periods.first_from(date.settles) == 0 or periods.named_by(date.settles) is not None

    def _listed(self, when: str, periods: PeriodDates, maker: LegMaker) -> tuple[int, int]:
        """A tenor that leads to a coupon date means the call for that date, though it lands a spot lag before."""
        day, settles = super()._listed(when, periods, maker)
        if self.dates and self.effective_dates:
            if (settles := day_number(self.effective_dates[self.dates.index(when)])) < day:
                raise RatesmithError("invalid_dates", f"the call on {iso(day)} cannot take effect before that day")
            return day, settles
        place = maker.anniversary(when, periods)
        return day, settles if place is None or periods.named_by(settles) == place else periods.accrual[place]

    def in_dates(self, legs: Sequence[Leg], maker: LegMaker) -> dict[str, Any]:
        terms, periods = super().in_dates(legs, maker), period_dates(legs[0])
        if self.effective_dates or not self.dates:
            return terms
        effective = [self._listed(when, periods, maker)[1] for when in self.dates]
        if effective != [self._listed(date, periods, maker)[1] for date in terms["dates"]]:
            terms["effective_dates"] = list(map(iso, effective))
        return terms

    def _date_warnings(self, date: ExerciseDate, periods: PeriodDates, maker: LegMaker) -> Iterator[TermWarning]:
        if date.settles >= periods.earliest[-1]:
            yield TermWarning("unused_term", f"the call on {iso(date.day)} would take effect at maturity or later")
        elif date.settles < periods.earliest[0]:
            detail = f"the call on {iso(date.day)} is read as the notice to end on {iso(periods.accrual[0])}, the start"
            yield TermWarning("read_as_notice", detail)


class CallTerms(Schema):
    """A fixed-rate bond or note is redeemed when the notice ends, on any day, with its accrued interest.

    Other trades end at a period's start: a listed date is that day or a notice for it, or else is refused.
    """

    model_config = example({"first_date": "2Y"})

    by: Literal["payer", "receiver"] = "payer"
    """Who has the right: the payer of the coupons, as an issuer is, or their receiver."""
    dates: list[When] | None = Field(default=None, min_length=1, max_length=MAX_EXERCISE_DATES)
    """Tenors count from the market date, and come in time for a coupon date on that anniversary. By default the
    notice before each period but the first."""
    first_date: When | None = None
    """No call before this date. A tenor counts from the market date. If a period starts on that anniversary, or on
    this very date, the call for it is kept."""
    last_date: When | None = None
    """No call after this date. It keeps a period as `first_date` does."""
    notice_days: BusinessDays | None = None
    """Business days from the call to the day it takes effect. By default none, or without `dates` the spot lag."""
    fee: Number = Field(default=0.0, ge=0, le=1e15)
    """An amount that the side that calls pays. An issuer's call at 102 on a million has a fee of 20,000."""
    fee_steps: AmountSteps | None = None
    """Changes of the fee, by the date on which it is paid, or by the coupon date that the call is for."""
    effective_dates: list[Date] | None = added_field(min_length=1, max_length=MAX_EXERCISE_DATES)
    """For fixed coupons: the day on which each of `dates` takes effect, if no one `notice_days` gives them all."""

    @model_validator(mode="after")
    def _one_for_each_date(self) -> Self:
        if self.effective_dates and len(self.effective_dates) != len(self.dates or ()):
            raise refuse("invalid_terms", "give one of effective_dates for each of dates")
        return self

    def exercise(self, effect: CallEffect) -> Cancellation:
        if self.effective_dates and effect != "redeems_with_accrued":
            detail = "only a bond or a note with fixed coupons takes effective_dates; give notice_days"
            raise RatesmithError("invalid_terms", detail, "/call/effective_dates")
        kind = {"cancels": Cancellation, "redeems": _FloatingRedemption, "redeems_with_accrued": _Redemption}[effect]
        return kind(**{name: value for name, value in self if name in kind.model_fields})

    def right(
        self, index: Index, legs: tuple[Leg, ...], maker: LegMaker, curves: Curves, effect: CallEffect
    ) -> ExerciseRight:
        """`legs` are ours, with the coupons first. The right is to their opposite, and its fees hold the redemption."""
        receives = 1.0 if legs[0].notional > 0 else -1.0
        position = receives if self.by == "receiver" else -receives
        held = tuple(leg.scaled(-position) for leg in legs)
        redeems, accrues = effect != "cancels", effect == "redeems_with_accrued"
        right = self.exercise(effect).on(
            ExerciseRight(index, held, "callable", position * receives, position, ()), maker
        )
        periods, coupons = period_dates(held[0]), all_periods(held[0], curves.view())
        dates, fees = [], {}
        for date in right.dates:
            place = periods.first_from(date.settles)
            running = _running_period(date, periods, bool(self.notice_days)) if accrues else None
            if running is not None:
                place = running
                call = _between_coupons(date, held[0], coupons, place)
            # A call before the first period would undo the whole trade, so it must be asked for.
            elif place < periods.period_count and (place or self.dates or self.first_date):
                paid = periods.adjusted[place]
                call = date._replace(day=min(date.day, paid), settles=paid)
            else:
                continue
            dates.append(call)
            fees[call.settles] = fee_on(right, date) + redeems * float(coupons.notional[place])
        if not dates:
            raise RatesmithError("invalid_dates", "no call date comes before a period that it could remove", "/call")
        distinct = {call.day: call for call in dates}
        return right._replace(dates=tuple(distinct.values()), fees=tuple(sorted(fees.items())))


def _running_period(date: ExerciseDate, periods: PeriodDates, has_notice: bool) -> int | None:
    """The period that has accrued interest when the call takes effect, if any has."""
    place = periods.named_by(date.settles)
    if place is None:
        place = periods.first_from(date.settles) - 1
    # A notice cannot end on a closed coupon date, so the next business day stands for that.
    elif has_notice or date.settles <= max(periods.accrual[place], periods.unadjusted[place]):
        return None
    return place if 0 <= place < periods.period_count else None


def _between_coupons(date: ExerciseDate, leg: Leg, coupons: Terms, running: int) -> ExerciseDate:
    """The call removes the running coupon, and pays what that has earned. Money moves on a business day."""
    start, end = coupons.start[running], coupons.end[running]
    coupon = coupons.notional[running] * coupons.accrual[running] * coupons.spread[running]
    (share,) = accrued_share(leg, ints([start]), ints([end]), date.settles)
    paid = leg.rule.schedule.calendar.adjust(date.settles, "following")
    return ExerciseDate(date.day, int(start), int(paid), accrued=float(coupon * share))


def _floating_rule(index: Index, coupons: ScheduleRule) -> LegRule:
    """The index's own, but with a period from every coupon date, so that a call delivers two legs of one length."""
    usual = standard_rules(index)[1]
    assert usual.rate is not None and usual.schedule.frequency is not None
    if coupons.frequency is None:
        return usual
    regular = {name: getattr(coupons, name) for name in ("stub", "first_regular", "last_regular")}
    schedule, months = usual.schedule._replace(**regular), usual.schedule.frequency.months
    if months and coupons.frequency.months and coupons.frequency.months % months == 0:
        return usual.but(schedule=schedule)
    rate = usual.rate._replace(own_period=index.tenor is not None)
    return usual.but(schedule=schedule._replace(frequency=coupons.frequency), rate=rate)


def into_swap(call: ExerciseRight) -> ExerciseRight:
    """The same dates, into the first leg at its fixed rate against the index."""
    fixed = call.legs[0]._replace(rule=call.legs[0].rule.but(kind="fixed"))
    rule = _floating_rule(call.index, fixed.rule.schedule)
    floating = fixed.scaled(-1)._replace(rule=rule, rate=0.0, rate_steps=(), gearing=1.0)
    periods = period_dates(fixed)

    def into_rest(date: ExerciseDate) -> ExerciseDate:
        """A call between coupons is like a swap for the rest of the running period too, from spot at the earliest."""
        if periods.named_by(date.settles) == periods.first_from(date.delivery):
            return date._replace(accrued=0.0)
        start = max(date.settles, call.index.spot(date.day))
        return ExerciseDate(date.day, start, start, broken=True)

    dates = tuple(map(into_rest, call.dates))
    return call._replace(legs=(fixed, floating), kind="bond_option", dates=dates, fees=(), warnings=())


class CallableBond(FixedBond, Exercisable):
    """A fixed-rate bond that its issuer may call, or its holder put, at par with accrued interest."""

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
        right = self.call.right(index, bond.legs, maker, curves, "redeems_with_accrued")
        return [bond, right._replace(inner=into_swap(right))]
