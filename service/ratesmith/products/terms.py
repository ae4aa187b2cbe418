"""The terms of a confirmation that legs have in common, and how they override an index's conventions."""

from typing import Annotated, Any, Literal

from pydantic import Field

from ratesmith.cashflows.futures import Averaging
from ratesmith.cashflows.legs import Leg, LegRule, RateRule, Span, Steps, span_from
from ratesmith.conventions import dates
from ratesmith.conventions.calendars import Adjustment
from ratesmith.conventions.dates import MONTH, Tenor, When, is_tenor, parse_tenor, parse_when
from ratesmith.conventions.day_counts import DayCount
from ratesmith.conventions.indices import CalendarName, Conventions, Frequency, Index
from ratesmith.conventions.schedules import ANCHOR_DAY, IMM, MAX_PERIODS, MONTH_END, Stub
from ratesmith.errors import RatesmithError
from ratesmith.products.period_dates import ROLL_DAYS, PeriodDates, is_plain_roll_date, period_dates
from ratesmith.schema import BusinessDays, Count, Date, Flag, IndexName, Notional, Number, Rate, Schema, example

Side = Literal["payer", "receiver"]
Position = Literal["long", "short"]
SIGN = {"payer": 1.0, "receiver": -1.0, "long": 1.0, "short": -1.0}


class AmountStep(Schema):
    """An amount that applies from a date on."""

    model_config = example({"date": "2029-06-18", "value": 5e6})

    date: When
    """Applies to the periods that start on or after it, adjusted or not. A tenor counts from the trade's start."""
    value: Number = Field(ge=0, le=1e15)
    """In the trade's currency."""


class RateStep(Schema):
    """A rate that applies from a date on."""

    model_config = example({"date": "2029-06-18", "value": 0.03})

    date: When
    """Applies to the periods that start on or after it, adjusted or not. A tenor counts from the trade's start."""
    value: Rate
    """As a decimal."""


AmountSteps = Annotated[list[AmountStep], Field(max_length=MAX_PERIODS)]
RateSteps = Annotated[list[RateStep], Field(max_length=MAX_PERIODS)]


class ScheduleTerms(Schema):
    """Whatever is left out comes from the index."""

    frequency: Frequency | Literal["once"] | None = None
    """The length of a regular period, or `once` for a single period."""
    day_count: DayCount | None = None
    """Of the accruals."""
    calendar: CalendarName | None = None
    """For accrual and payment dates. Join several with `+`. Fixings stay on the index's calendar."""
    business_day_convention: Adjustment | None = None
    """How dates that fall on a closed day move."""
    adjust_accruals: Flag | None = None
    """Whether interest accrues on the adjusted dates, as by default, or on the unadjusted ones."""
    stub: Stub | None = None
    """Where an irregular period goes. By default `short_front`."""
    roll: Literal["month_end", "imm", "same_day"] | None = None
    """The day that periods roll on. By default month ends if `end` is a tenor from a month's last business day."""
    roll_day: Annotated[Count, Field(ge=1, le=31)] | None = None
    """A day of the month to roll on, in place of `roll`."""
    first_regular_date: Date | None = None
    """The unadjusted end of a front stub."""
    last_regular_date: Date | None = None
    """The unadjusted start of a back stub."""
    payment_lag: BusinessDays | None = None
    """Business days from the end of a period to its payment."""
    notional_steps: AmountSteps | None = None
    """Changes of the notional, for an amortising or accreting trade."""


class FixingTerms(Schema):
    fixing_lag: BusinessDays | None = None
    """Term rates: business days from the fixing to the period's start. By default the index's spot lag."""
    stub_indices: Annotated[list[IndexName], Field(min_length=2, max_length=2)] | None = None
    """Term rates: a shorter and a longer index, between which a stub's rate is interpolated by days."""
    lookback: BusinessDays | None = None
    """Overnight rates: each day uses the fixing of this many business days before."""
    observation_shift: Flag | None = None
    """Overnight rates: whether the days' weights move back with the lookback too."""
    lockout: BusinessDays | None = None
    """Overnight rates: this many last business days repeat the fixing before them."""
    averaging: Averaging | None = None
    """Overnight rates: `compounded` by default."""


class FixedLegTerms(ScheduleTerms):
    """Terms for the fixed leg alone."""

    model_config = example({"frequency": "6M", "day_count": "ACT/365F"})

    rate_steps: RateSteps | None = None
    """Changes of the fixed rate."""


class FloatLegTerms(FixingTerms, ScheduleTerms):
    """Terms for the floating leg alone. A coupon's rate is gearing x index + spread."""

    model_config = example({"spread": 0.001, "lookback": 5})

    spread: Rate = 0.0
    """Added after compounding."""
    spread_steps: RateSteps | None = None
    """Changes of the spread."""
    gearing: Number = Field(default=1.0, ge=-100, le=100)
    """Multiplies the index."""


class Dated(ScheduleTerms):
    """Something that accrues interest on a notional between two dates."""

    notional: Notional
    """The first period's."""
    start: When = "0D"
    """A tenor counts from spot, which is the default."""
    end: When
    """A tenor counts from the unadjusted start."""
    spot_lag: BusinessDays | None = None
    """Business days from the market date to spot. By default the index's."""


_SCHEDULE_FIELDS, _FIXING_FIELDS = frozenset(ScheduleTerms.model_fields), frozenset(FixingTerms.model_fields)
_OVERRIDES = _SCHEDULE_FIELDS | _FIXING_FIELDS
_TERM_ONLY = {"fixing_lag", "stub_indices"}


class LegMaker:
    """Makes the legs of one trade. A leg's own terms come first, then the trade's, then the index's."""

    def __init__(
        self,
        dated: Dated,
        index: Index,
        discount: Index,
        conventions: Conventions,
        today: int,
        fixes_ahead: bool = False,
    ) -> None:
        """`fixes_ahead` says that the trade may read another rate than `index` a spot lag before it starts."""
        self._dated, self._index, self._discount, self._conventions = dated, index, discount, conventions
        self._shared = _given(dated)
        self.calendar = conventions.calendar(dated.calendar) if dated.calendar else index.calendar
        self.spot_lag = index.terms.spot_lag if dated.spot_lag is None else dated.spot_lag
        self.today = today
        self._spot = self.calendar.spot(today, self.spot_lag, fixes_ahead or index.tenor is not None)
        self.start = self.calendar.locate(dated.start, self._spot)

    @property
    def starts_at_spot(self) -> bool:
        """Or sooner, from the market date on."""
        return self.today <= self.start <= self._spot

    def fixed(self, rule: LegRule, sign: float, rate: float, terms: FixedLegTerms | None) -> Leg:
        return self._leg(rule, sign, rate, 0.0, terms.rate_steps if terms else None, terms)

    def floating(self, rule: LegRule, sign: float, terms: FloatLegTerms | None) -> Leg:
        if terms is None:
            return self._leg(rule, sign, 0.0, 1.0, None, None)
        return self._leg(rule, sign, terms.spread, terms.gearing, terms.spread_steps, terms)

    def anniversary(self, when: str, periods: PeriodDates) -> int | None:
        """For a tenor from the market date, the period that starts that long after spot, if there is one."""
        if not is_tenor(when):
            return None
        return periods.anniversary(self.calendar.locate(when, self.today), self.calendar.locate(when, self._spot))

    def step_date(self, when: str, leg: Leg) -> int:
        """A date, or a tenor from the start, unadjusted."""
        day, tenor, frequency = self.calendar.locate(when, self.start), parse_when(when), leg.rule.schedule.frequency
        is_in_months = isinstance(tenor, Tenor) and tenor.months and not (frequency and frequency.weeks)
        if not is_in_months or is_plain_roll_date(leg, day):
            return day
        # Whole months from the start can land beside the roll date that they mean, as under IMM rolls.
        periods = period_dates(leg)
        rolled = periods.unadjusted[periods.nearest(day)]
        is_meant = abs(rolled - day) <= ROLL_DAYS or (leg.span.roll_day == IMM and MONTH[rolled] == MONTH[day])
        return rolled if is_meant else day

    def step_day(self, when: str, leg: Leg) -> int:
        """A step that names a period of the leg gives that period's earliest name."""
        day, schedule = self.step_date(when, leg), leg.rule.schedule
        if is_plain_roll_date(leg, day):
            return min(day, int(schedule.calendar.adjust(day, schedule.adjustment)))
        periods = period_dates(leg)
        place = periods.named_by(day)
        return day if place is None else periods.earliest[place]

    def dated_steps(self, steps: AmountSteps | RateSteps | None, leg: Leg) -> list[dict[str, Any]]:
        """As JSON, with dates for tenors."""
        return [{"date": dates.iso(self.step_date(step.date, leg)), "value": step.value} for step in steps or ()]

    def steps(self, steps: AmountSteps | RateSteps | None, leg: Leg, sign: float = 1.0) -> Steps:
        if not steps:
            return ()
        made = tuple((self.step_day(step.date, leg), sign * step.value) for step in steps)
        days = [day for day, _ in made]
        if days != sorted(days) or len({self.calendar.locate(step.date, self.start) for step in steps}) < len(steps):
            raise RatesmithError("invalid_dates", "list steps in order of their dates, each date once")
        return made

    def _leg(
        self,
        rule: LegRule,
        sign: float,
        rate: float,
        gearing: float,
        steps: RateSteps | None,
        own: ScheduleTerms | None,
    ) -> Leg:
        given = self._shared if own is None else self._shared | _given(own)
        notional, discount = sign * self._dated.notional, self._discount.curve
        if not given and not steps:
            span = span_from(self.calendar, self.start, self._dated.end, self._index.terms.end_of_month)
            return Leg(rule, span, discount, notional, rate, gearing)
        rule = self._overridden(rule, given)
        leg = Leg(rule, self._span(rule, given), discount, notional, rate, gearing)
        notional_steps = self.steps(given.get("notional_steps"), leg, sign)
        return leg._replace(notional_steps=notional_steps, rate_steps=self.steps(steps, leg))

    def _span(self, rule: LegRule, given: dict[str, Any]) -> Span:
        roll, roll_day, end = given.get("roll"), given.get("roll_day"), self._dated.end
        if roll and roll_day:
            raise RatesmithError("invalid_terms", "give roll or roll_day, not both")
        month_ends = roll == "month_end" or (self._index.terms.end_of_month and not roll and not roll_day)
        span = span_from(rule.schedule.calendar, self.start, end, month_ends)
        if roll == "imm":  # tenors then lead to the third Wednesday of their month
            start, last = (
                int(dates.third_wednesday(MONTH[day])) if is_tenor(when) else day
                for day, when in ((span.start, self._dated.start), (span.end, end))
            )
            if start < span.start:
                raise RatesmithError("invalid_dates", "give start as a date: that month's IMM date is already past")
            return Span(start, last, IMM)
        if roll or roll_day:
            return span._replace(roll_day=roll_day or (MONTH_END if roll == "month_end" else ANCHOR_DAY))
        regular = rule.schedule.first_regular or rule.schedule.last_regular
        return span._replace(roll_day=ANCHOR_DAY) if regular else span

    def _overridden(self, rule: LegRule, given: dict[str, Any]) -> LegRule:
        usual, first, last = rule.schedule, given.get("first_regular_date"), given.get("last_regular_date")
        frequency = given.get("frequency")
        schedule = usual._replace(
            calendar=self._conventions.calendar(given["calendar"]) if "calendar" in given else usual.calendar,
            frequency=usual.frequency if frequency is None else None if frequency == "once" else parse_tenor(frequency),
            adjustment=given.get("business_day_convention", usual.adjustment),
            adjust_accruals=given.get("adjust_accruals", usual.adjust_accruals),
            stub=given.get("stub", usual.stub),
            first_regular=first and dates.day_number(first),
            last_regular=last and dates.day_number(last),
        )
        return rule.but(
            schedule=schedule,
            day_count=given.get("day_count", rule.day_count),
            payment_lag=given.get("payment_lag", rule.payment_lag),
            rate=rule.rate and self._rate_rule(rule.rate, given),
        )

    def _rate_rule(self, usual: RateRule, given: dict[str, Any]) -> RateRule:
        index = usual.index
        if foreign := given.keys() & (_FIXING_FIELDS - _TERM_ONLY if index.tenor else _TERM_ONLY):
            kind = "a term" if index.tenor else "an overnight"
            raise RatesmithError("invalid_terms", f"{min(foreign)} does not apply to {index.name}, {kind} rate")
        stubs = sorted(map(self._conventions.index, given.get("stub_indices", ())), key=_length)
        if stubs and not (
            0 < _length(stubs[0]) < _length(stubs[1]) and {s.currency for s in stubs} == {index.currency}
        ):
            raise RatesmithError(
                "invalid_terms", f"stub_indices must be two {index.currency} term rates of different tenors"
            )
        return usual._replace(
            fixing_lag=given.get("fixing_lag", usual.fixing_lag),
            lookback=given.get("lookback", 0),
            observation_shift=given.get("observation_shift", False),
            lockout=given.get("lockout", 0),
            averaged=given.get("averaging") == "averaged",
            stub_indices=tuple(stubs),
        )


def _length(index: Index) -> float:
    return index.tenor.years if index.tenor else 0.0


def _given(terms: Schema) -> dict[str, Any]:
    if _OVERRIDES.isdisjoint(terms.model_fields_set):
        return {}
    return {name: value for name in terms.model_fields_set & _OVERRIDES if (value := getattr(terms, name)) is not None}
