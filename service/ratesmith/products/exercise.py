"""When an option may be exercised, from which period on, and for what fee."""

import bisect
import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ratesmith.conventions import schedules
from ratesmith.conventions.dates import LAST_DAY, TenorText, When, iso, parse_tenor
from ratesmith.errors import RatesmithError
from ratesmith.market.view import View
from ratesmith.numerics.arrays import ints
from ratesmith.products.parts import ExerciseDate, Right, Window
from ratesmith.products.terms import AmountSteps, LegMaker
from ratesmith.schema import BusinessDays, Number, Schema, example, refuse
from ratesmith.vanilla.coupons import Coupons, Terms
from ratesmith.vanilla.legs import Leg

MAX_EXERCISE_DATES = 512
AMERICAN_DATES_PER_YEAR = 52
TWIN_DAYS = 4  # the most by which two legs' dates differ when they mean the same day
ADJUSTMENT_DAYS = 8  # the most by which holidays and month lengths change a span


class Exercise(Schema):
    """Exercise delivers the periods that start on or after it, or after the notice if `notice_days` is given."""

    model_config = example({"style": "bermudan"})

    style: Literal["european", "bermudan", "american"] = "european"
    """American exercise also delivers the rest of the running period, from the end of the notice."""
    dates: list[When] | None = Field(default=None, min_length=1, max_length=MAX_EXERCISE_DATES)
    """Tenors count from the market date. By default the notice before the first fixed period, or before each."""
    first_date: When | None = None
    """No exercise before this date. A tenor counts from the market date."""
    last_date: When | None = None
    """No exercise after this date."""
    tenor: TenorText | None = None
    """Each date delivers a swap of this length, not all that is left. The underlying must reach the last one's end."""
    notice_days: BusinessDays | None = None
    """Business days from exercise to delivery. Without `dates`, the spot lag by default."""
    fee: Number = Field(default=0.0, ge=0, le=1e15)
    """An amount that the holder pays on exercising, at the end of the notice."""
    fee_steps: AmountSteps | None = None
    """Changes of the fee, by the date on which it is paid."""

    @model_validator(mode="after")
    def _dates_fit_style(self) -> Self:
        if self.style == "european" and (len(self.dates or ()) > 1 or self.first_date or self.last_date):
            raise refuse("invalid_terms", 'a European has one exercise date; for more, set the style to "bermudan"')
        if self.style != "bermudan" and self.tenor:
            raise refuse("invalid_terms", "only a Bermudan takes a tenor")
        if self.style == "american" and self.dates:
            raise refuse("invalid_terms", "an American has no list of dates; give first_date and last_date")
        return self

    def on(self, right: Right, maker: LegMaker, today: int) -> Right:
        """`right`, whose first leg is the fixed one, with these exercise terms."""
        calendar, notice = maker.calendar, maker.spot_lag if self.notice_days is None else self.notice_days
        edges, *others = (boundaries(leg, ends_only=self.style == "european" and not self.dates) for leg in right.legs)
        first = calendar.settle(self.first_date, today) if self.first_date else 0
        last = calendar.settle(self.last_date, today) if self.last_date else LAST_DAY
        starts = ints(edges[:-1])
        if self.dates:
            days = sorted({calendar.settle(when, today) for when in self.dates})
            settles = [int(calendar.advance(day, notice)) for day in days] if self.notice_days else days
            if days[-1] > edges[-1]:
                raise RatesmithError("invalid_dates", f"the exercise date {iso(days[-1])} is after the swap's end")
        else:
            days, settles = (calendar.advance(starts, -notice) if notice else starts).tolist(), starts.tolist()
        # A notice that ends on the Monday after a Saturday start is meant for that period.
        reached = calendar.adjust(starts, "following") if self.notice_days else starts

        def delivery(day: int) -> int:
            """Early enough for the next fixed period, and for its floating twin if that is adjusted differently."""
            start = edges[reached.searchsorted(day)]
            twins = (min(other[:-1], key=lambda edge: abs(edge - start)) for other in others)
            near = [twin for twin in twins if abs(twin - start) <= ADJUSTMENT_DAYS and start != edges[-1]]
            return min(day, start, *near)

        dates = tuple(ExerciseDate(day, delivery(on), on) for day, on in zip(days, settles) if first <= day <= last)
        if self.tenor:
            dates = self._of_fixed_tenor(dates, edges, self.tenor)
        window = Window(first or days[0], min(last, edges[-1]), notice) if self.style == "american" else None
        if not (window.first <= window.last if window else dates):
            raise RatesmithError("invalid_dates", "first_date and last_date leave no day to exercise on")
        if len(dates) > MAX_EXERCISE_DATES:
            raise RatesmithError(
                "limit_exceeded", f"{len(dates)} exercise dates exceed the limit of {MAX_EXERCISE_DATES}"
            )
        fees = ((0, self.fee), *maker.steps(self.fee_steps)) if self.fee or self.fee_steps else ()
        return right._replace(dates=dates, boundaries=edges, fees=fees, window=window)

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


def boundaries(leg: Leg, ends_only: bool = False) -> tuple[int, ...]:
    """The start of each period, and the end of the last."""
    rule = leg.rule.schedule
    if ends_only:
        return rule.accrual_day(leg.span.start), rule.accrual_day(leg.span.end)
    periods = schedules.generate(rule, *ints(leg.span)[:, None])
    return (*periods.start.tolist(), int(periods.end[-1]))


def live_dates(right: Right, today: int, per_year: int | None = None) -> list[ExerciseDate]:
    """The dates from today on. American exercise is sampled evenly within each period, and on the window's ends."""
    dates = {date.day: date for date in right.dates}
    if (window := right.window) is not None:
        calendar, edges = right.legs[0].rule.schedule.calendar, right.boundaries
        first = max(window.first, today)
        years = max(window.last - first, 1) / 365
        per_year = per_year or max(min(AMERICAN_DATES_PER_YEAR, int(MAX_EXERCISE_DATES / years)), 1)
        if per_year * years > 4 * MAX_EXERCISE_DATES:
            raise RatesmithError(
                "limit_exceeded", f"over {4 * MAX_EXERCISE_DATES} exercise dates; lower exercises_per_year"
            )
        days = [first, window.last]
        for start, end in itertools.pairwise(edges):
            inner = np.linspace(start, end, max(round((end - start) * per_year / 365), 1) + 1)[1:-1]
            days += calendar.advance(ints(inner), -window.notice).tolist()
        for day in days:
            delivery = int(calendar.advance(day, window.notice))
            if first <= day <= window.last and delivery < calendar.advance(edges[-1], -1):
                dates.setdefault(day, ExerciseDate(day, delivery, delivery, broken=True))
    return sorted(date for day, date in dates.items() if day >= today)


def all_periods(leg: Leg, view: View) -> Terms:
    """Of a leg that reads no index, with the periods that are already paid."""
    return Coupons([leg], ints([0]), replace(view, today=0)).terms


def fee_on(right: Right, date: ExerciseDate) -> float:
    return right.fees[bisect.bisect(right.fees, (date.settles, np.inf)) - 1][1] if right.fees else 0.0
