"""When an option may be exercised, from which period on, and for what fee."""

import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from ratesmith.arrays import ints
from ratesmith.cashflows.coupons import Coupons, Terms
from ratesmith.cashflows.legs import Leg, Steps
from ratesmith.conventions.dates import LAST_DAY, TenorText, When, is_tenor, iso, parse_tenor
from ratesmith.errors import RatesmithError
from ratesmith.market.view import CurveView
from ratesmith.products.parts import ExerciseDate, ExerciseRight, TermWarning, Window
from ratesmith.products.parts.exercise_right import MAX_EXERCISE_DATES
from ratesmith.products.period_dates import PeriodDates, period_dates
from ratesmith.products.terms import AmountSteps, LegMaker
from ratesmith.schema import BusinessDays, Number, Schema, example, refuse

TWIN_DAYS = 4  # the most by which two legs' dates differ when they mean the same day
ADJUSTMENT_DAYS = 8  # the most by which holidays and month lengths change a span
_NEAR_SHARE = 1 / 12  # of a period: a tenor that misses its start by less was probably meant for it
LONGEST_NOTICE = 95  # days before a period's start within which a listed date may be its notice


class Exercise(Schema):
    """Exercise delivers the periods that start on or after it, or after the notice if `notice_days` is given."""

    model_config = example({"style": "bermudan"})

    style: Literal["european", "bermudan", "american"] = "european"
    """American exercise also delivers the rest of the running period, from the end of the notice."""
    dates: list[When] | None = Field(default=None, min_length=1, max_length=MAX_EXERCISE_DATES)
    """Tenors count from the market date, and keep the period that starts on that anniversary. By default the notice
    before the first fixed period, or before each."""
    first_date: When | None = None
    """No exercise before this date. A tenor counts from the market date. If a period starts on that anniversary, or
    on this very date, the exercise into it is kept."""
    last_date: When | None = None
    """No exercise after this date. It keeps a period as `first_date` does."""
    tenor: TenorText | None = None
    """Each date delivers a swap of this length, not all that is left. The underlying must reach the last one's end."""
    notice_days: BusinessDays | None = None
    """Business days from exercise to delivery. Without `dates`, the spot lag by default."""
    fee: Number = Field(default=0.0, ge=0, le=1e15)
    """An amount that the holder pays on exercising, at the end of the notice."""
    fee_steps: AmountSteps | None = None
    """Changes of the fee, by the date on which it is paid, or by the start of the period that the exercise is for."""

    @model_validator(mode="after")
    def _dates_fit_style(self) -> Self:
        if self.style == "european" and (len(self.dates or ()) > 1 or self.first_date or self.last_date):
            raise refuse("invalid_terms", 'a European has one exercise date; for more, set the style to "bermudan"')
        if self.style != "bermudan" and self.tenor:
            raise refuse("invalid_terms", "only a Bermudan takes a tenor")
        if self.style == "american" and self.dates:
            raise refuse("invalid_terms", "an American has no list of dates; give first_date and last_date")
        return self

    def on(self, right: ExerciseRight, maker: LegMaker) -> ExerciseRight:
        """`right`, whose first leg is the fixed one, with these exercise terms."""
        periods, offered, notices = self._offered(right.legs, maker)
        first, last = self._bounds(notices, periods, maker)
        dates = tuple(date for date in offered if first <= date.day <= last)
        if self.tenor:
            dates = self._of_fixed_tenor(dates, periods.accrual, self.tenor)
        window = None
        if self.style == "american":
            window = Window(first or offered[0].day, min(last, periods.accrual[-1]), self._notice(maker))
        if not (window.first <= window.last if window else dates):
            raise RatesmithError("invalid_dates", "first_date and last_date leave no day to exercise on")
        if len(dates) > MAX_EXERCISE_DATES:
            raise RatesmithError(
                "limit_exceeded", f"{len(dates)} exercise dates exceed the limit of {MAX_EXERCISE_DATES}"
            )
        fees = self._fees(right.legs[0], offered, notices, periods, maker)
        right = right._replace(dates=dates, boundaries=periods.accrual, fees=fees, window=window)
        warnings = self._warnings(right, offered, first, periods, maker)
        return right._replace(warnings=(*warnings, *self._tenor_warnings(right, periods, maker)))

    def in_dates(self, legs: Sequence[Leg], maker: LegMaker) -> dict[str, Any]:
        """The terms that may be tenors, as the dates that they stand for."""
        periods, _, notices = self._offered(legs, maker)
        first, last = self._bounds(notices, periods, maker)
        terms = {
            "dates": self.dates and [iso(self._listed(when, periods, maker)[0]) for when in self.dates],
            "first_date": iso(first) if is_tenor(self.first_date) else None,
            "last_date": iso(last) if is_tenor(self.last_date) else None,
            "fee_steps": maker.dated_steps(self.fee_steps, legs[0]),
        }
        return {name: value for name, value in terms.items() if value}

    def _offered(
        self, legs: Sequence[Leg], maker: LegMaker
    ) -> tuple[PeriodDates, list[ExerciseDate], dict[int, ExerciseDate]]:
        """The first leg's periods, the dates before any bound, and by period the last date that gives notice for it."""
        ends_only = self.style == "european" and not self.dates
        periods, *others = (period_dates(leg, ends_only) for leg in legs)
        offered = [_exercise_date(day, settles, periods, others) for day, settles in self._days(periods, maker)]
        notices = {periods.first_from(date.settles): date for date in offered if self._is_notice(date, periods, maker)}
        return periods, offered, notices

    def _notice(self, maker: LegMaker) -> int:
        return maker.spot_lag if self.notice_days is None else self.notice_days

    def _days(self, periods: PeriodDates, maker: LegMaker) -> list[tuple[int, int]]:
        """Each day of exercise, and the day on which its notice ends."""
        if not self.dates:
            notice, starts = self._notice(maker), periods.accrual[:-1]
            return list(zip(maker.calendar.advance(ints(starts), -notice).tolist() if notice else starts, starts))
        days = sorted(dict(self._listed(when, periods, maker) for when in self.dates).items())
        if (last := days[-1][0]) > periods.latest[-1]:
            detail = f"the exercise date {iso(last)} is after the trade's end, {iso(periods.accrual[-1])}"
            raise RatesmithError("invalid_dates", detail)
        return days

    def _listed(self, when: str, periods: PeriodDates, maker: LegMaker) -> tuple[int, int]:
        def moved(day: int, direction: int) -> int:
            return int(maker.calendar.advance(day, direction * self.notice_days)) if self.notice_days else day

        day, place = maker.calendar.settle(when, maker.today), maker.anniversary(when, periods)
        if place is not None and moved(day, 1) > periods.latest[place]:
            # The tenor means that period, but holidays or the notice have carried it past the start.
            day = moved(periods.accrual[place], -1)
        return day, moved(day, 1)

    def _is_notice(self, date: ExerciseDate, periods: PeriodDates, maker: LegMaker) -> bool:
        """Whether the date is meant for the start of the next period, and not for a day within the running one."""
        place = periods.first_from(date.settles)
        if place == 0 or periods.named_by(date.settles) is not None:
            return True
        if place > periods.period_count:
            return False
        ahead, behind = periods.accrual[place] - date.settles, date.settles - periods.accrual[place - 1]
        return ahead <= min(LONGEST_NOTICE, behind) or within_spot_lag(date.settles, periods.earliest[place], maker)

    def _bounds(self, notices: dict[int, ExerciseDate], periods: PeriodDates, maker: LegMaker) -> tuple[int, int]:
        """The first and the last day of exercise."""

        def days_meant(when: str) -> list[int]:
            day, place = maker.calendar.settle(when, maker.today), maker.anniversary(when, periods)
            if place is None and self.style != "american":
                place = periods.named_by(day)
            return [day, notices[place].day] if place in notices else [day]

        first = min(days_meant(self.first_date)) if self.first_date else 0
        last = max(days_meant(self.last_date)) if self.last_date else LAST_DAY
        return first, last

    def _fees(
        self,
        leg: Leg,
        offered: Sequence[ExerciseDate],
        notices: dict[int, ExerciseDate],
        periods: PeriodDates,
        maker: LegMaker,
    ) -> Steps:
        """A step between a notice and the start of its period applies to that notice.

        A fee that is due on a closed day is paid on the next business day, and a step on that day applies to it.
        """
        if not self.fee and not self.fee_steps:
            return ()
        fees = {0: self.fee}
        due_by_payment = {int(maker.calendar.adjust(date.settles, "following")): date.settles for date in offered[::-1]}
        for stated, fee in maker.steps(self.fee_steps, leg):
            day = due_by_payment.get(stated, stated)
            notice = notices.get(periods.first_from(day)) if self.style != "american" else None
            fees[min(day, notice.settles) if notice and notice.day <= day else day] = fee
        return tuple(sorted(fees.items()))

    def _warnings(
        self, right: ExerciseRight, offered: Sequence[ExerciseDate], first: int, periods: PeriodDates, maker: LegMaker
    ) -> Iterator[TermWarning]:
        if right.window is None:
            yield from _fee_warnings(right, maker.today)
        kept = {date.day for date in right.dates}
        for date in offered:
            if date.day < maker.today or right.window:
                continue
            if date.day in kept:
                yield from self._date_warnings(date, periods, maker) if self.dates else ()
            elif self.dates:
                yield TermWarning("unused_term", f"the listed date {iso(date.day)} is outside first_date and last_date")
            elif date.day < first <= date.settles:
                detail = (
                    f"first_date leaves out the period from {iso(date.settles)}, whose notice is on {iso(date.day)}; "
                    "give either of those days to keep it"
                )
                yield TermWarning("period_skipped", detail)

    def _tenor_warnings(self, right: ExerciseRight, periods: PeriodDates, maker: LegMaker) -> Iterator[TermWarning]:
        """Tenors of exercise count from the market date, which a trade that starts on another day may not expect."""
        bounds = {name: when for name in ("first_date", "last_date") if is_tenor(when := getattr(self, name))}
        has_tenors = bounds or any(map(is_tenor, self.dates or ()))
        if has_tenors and not maker.starts_at_spot and any(is_tenor(step.date) for step in self.fee_steps or ()):
            detail = (
                f"tenors count from the market date for exercise, but in fee_steps from the start, {iso(maker.start)};"
                " give dates to be sure"
            )
            yield TermWarning("ambiguous_tenor", detail)
        for name, when in bounds.items() if right.window is None and not self.dates else ():
            day = maker.calendar.settle(when, maker.today)
            place = min(periods.nearest(day), periods.period_count - 1)
            start, end = periods.accrual[place : place + 2]
            is_kept = any(periods.first_from(date.settles) == place for date in right.dates)
            if not is_kept and start > maker.today and abs(day - start) <= _NEAR_SHARE * (end - start):
                detail = (
                    f"{name} counts from the market date to {iso(day)}, which just leaves out the period from "
                    f"{iso(start)}; give that date to keep it"
                )
                yield TermWarning("ambiguous_tenor", detail)

    def _date_warnings(self, date: ExerciseDate, periods: PeriodDates, maker: LegMaker) -> Iterator[TermWarning]:
        """Of a listed date."""
        place = periods.first_from(date.settles)
        if place >= periods.period_count:
            yield TermWarning("unused_term", f"no fixed period starts after the exercise on {iso(date.day)}")
        elif not self._is_notice(date, periods, maker):
            missed, start = periods.accrual[place - 1 : place + 1]
            detail = f"exercise on {iso(date.day)} misses the period from {iso(missed)}, and delivers from {iso(start)}"
            yield TermWarning("period_skipped", detail)

    def _of_fixed_tenor(
        self, dates: Sequence[ExerciseDate], edges: Sequence[int], tenor: str
    ) -> tuple[ExerciseDate, ...]:
        """Of the default dates, those that leave room for the tenor."""
        length, kept = round(parse_tenor(tenor).years * 365.25), []
        for date in dates:
            start = edges[min(bisect.bisect_left(edges, date.delivery), len(edges) - 1)]
            end = min(edges, key=lambda edge: abs(edge - start - length))
            if end > start and abs(end - start - length) <= ADJUSTMENT_DAYS:
                kept.append(date._replace(until=end - ADJUSTMENT_DAYS // 2))
            elif self.dates:
                detail = (
                    f"the underlying has no whole periods that make up {tenor} from the exercise on {iso(date.day)}"
                )
                raise RatesmithError("invalid_dates", detail)
        if not kept:
            raise RatesmithError("invalid_dates", f"the underlying has no whole periods that make up {tenor}")
        return tuple(kept)


class Cancellation(Exercise):
    """When a swap may be cancelled. That removes the periods that an exercise would deliver."""

    style: Literal["european", "bermudan"] = "bermudan"
    """By default before every fixed period, the first included."""

    def _is_between_coupons(self, date: ExerciseDate, periods: PeriodDates, maker: LegMaker) -> bool:
        """A swap's notice may be of any length. But a date just after a period's start is meant for that one."""
        if self._is_notice(date, periods, maker):
            return False
        return date.settles - periods.accrual[periods.first_from(date.settles) - 1] <= ADJUSTMENT_DAYS

    def _date_warnings(self, date: ExerciseDate, periods: PeriodDates, maker: LegMaker) -> Iterator[TermWarning]:
        place = periods.first_from(date.settles)
        if self._is_between_coupons(date, periods, maker):
            starts = periods.accrual[:-1][max(place - 1, 0) : place + 1] or periods.accrual[-2:-1]
            notice = self.notice_days
            valid = [int(maker.calendar.advance(start, -notice)) if notice else start for start in starts]
            detail = (
                f"a call on {iso(date.day)} would end the trade between coupons, which is offered for fixed-rate "
                f"bonds and notes only; use {' or '.join(map(iso, valid))}, or give the notice as notice_days"
            )
            raise RatesmithError("invalid_dates", detail)
        if place >= periods.period_count:
            yield TermWarning("unused_term", f"no period starts after the call on {iso(date.day)}")
        elif not within_spot_lag(date.settles, periods.earliest[place], maker):
            detail = f"the call on {iso(date.day)} is read as the notice to end on {iso(periods.accrual[place])}"
            yield TermWarning("read_as_notice", detail)


def within_spot_lag(day: int, start: int, maker: LegMaker) -> bool:
    return bool(start <= maker.calendar.spot(day, maker.spot_lag))


def _exercise_date(day: int, settles: int, periods: PeriodDates, others: Sequence[PeriodDates]) -> ExerciseDate:
    """Its delivery is early enough for the next fixed period, and for a floating twin that is adjusted differently."""
    place = periods.first_from(settles)
    if place >= periods.period_count:
        return ExerciseDate(day, min(settles, periods.accrual[-1]), settles)
    start = periods.accrual[place]
    twins = (other.accrual[min(other.nearest(start), other.period_count - 1)] for other in others)
    near = [twin for twin in twins if abs(twin - start) <= ADJUSTMENT_DAYS]
    return ExerciseDate(day, min(settles, start, *near), settles)


def _fee_warnings(right: ExerciseRight, today: int) -> Iterator[TermWarning]:
    """Steps of the fee that fall on no exercise, and so take effect later or never."""
    settles = [date.settles for date in right.dates]
    for day, _ in right.fees[1:]:
        place = bisect.bisect_left(settles, day)
        if place == len(settles):
            yield TermWarning("unused_term", f"the fee's step on {iso(day)} is after the last exercise")
        elif place and right.dates[place].day >= today and day < right.dates[place].day:
            date = right.dates[place]
            if period_dates(right.legs[0]).named_by(day) is None:
                detail = f"the fee's step on {iso(day)} first applies to the exercise on {iso(date.day)}"
                yield TermWarning("step_within_period", detail)


def boundaries(leg: Leg) -> tuple[int, ...]:
    """The start of each period, and the end of the last."""
    return period_dates(leg).accrual


def all_periods(leg: Leg, view: CurveView) -> Terms:
    """Of a leg that reads no index, with the periods that are already paid."""
    return Coupons([leg], ints([0]), replace(view, today=0)).terms
