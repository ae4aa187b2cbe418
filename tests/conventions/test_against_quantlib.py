"""Calendars, day counts and schedules. The property tests are seeded."""

import datetime
import random

import numpy as np
import pytest
import QuantLib as ql

from ratesmith.conventions import dates, schedules
from ratesmith.conventions.calendars import built_in
from ratesmith.conventions.day_counts import year_fraction
from ratesmith.conventions.indices import CalendarDefinition, Conventions
from ratesmith.errors import RatesmithError

CALENDARS = {
    "TARGET": ql.TARGET(),
    "US-SOFR": ql.UnitedStates(ql.UnitedStates.SOFR),
    "NEW-YORK": ql.UnitedStates(ql.UnitedStates.FederalReserve),
    "LONDON": ql.UnitedKingdom(),
    "TOKYO": ql.Japan(),
    "ZURICH": ql.Switzerland(),
    "TARGET+LONDON": ql.JointCalendar(ql.TARGET(), ql.UnitedKingdom()),
}
ADJUSTMENTS = {
    "modified_following": ql.ModifiedFollowing,
    "following": ql.Following,
    "preceding": ql.Preceding,
    "modified_preceding": ql.ModifiedPreceding,
    "unadjusted": ql.Unadjusted,
}
FIRST, LAST = dates.day_number(datetime.date(2010, 1, 1)), dates.day_number(datetime.date(2089, 12, 31))
OFFSET = ql.Date(1, 1, 2010).serialNumber() - FIRST


def theirs(day):
    return ql.Date(int(day) + OFFSET)


def ours(date):
    return date.serialNumber() - OFFSET


def one(value):
    return np.array([value])


@pytest.mark.parametrize("name", CALENDARS)
def test_business_days(name):
    calendar = Conventions().calendar(name)
    assert [
        dates.iso(day)
        for day in range(FIRST, LAST)
        if calendar.is_open[day] != CALENDARS[name].isBusinessDay(theirs(day))
    ] == []


def test_holidays_carry_on_past_2100():
    assert not built_in("TARGET").is_open[dates.day_number(datetime.date(2150, 12, 25))]


def test_a_custom_calendar_adds_to_its_base():
    definition = CalendarDefinition(name="DESK", base="TARGET", weekend=["friday"], holidays=["2026-06-16"])
    calendar = Conventions(own=[definition]).calendar("DESK")
    monday = dates.day_number(datetime.date(2026, 6, 15))
    assert calendar.is_open[monday : monday + 7].tolist() == [True, False, True, True, False, False, False]


def test_adjusting_and_advancing():
    draw, calendar, reference = random.Random(1), built_in("TARGET"), ql.TARGET()
    for _ in range(3000):
        day, rule, count = draw.randint(FIRST, LAST), draw.choice(list(ADJUSTMENTS)), draw.randint(-7, 7)
        assert calendar.adjust(day, rule) == ours(reference.adjust(theirs(day), ADJUSTMENTS[rule]))
        assert calendar.advance(day, count) == ours(reference.advance(theirs(day), count, ql.Days))
        months = draw.randint(1, 24)
        later = calendar.adjust(calendar.add(day, dates.Tenor(months), month_ends=True))
        assert later == ours(reference.advance(theirs(day), months, ql.Months, ql.ModifiedFollowing, True))


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("ACT/360", lambda _: ql.Actual360()),
        ("ACT/365F", lambda _: ql.Actual365Fixed()),
        ("ACT/ACT ISDA", lambda _: ql.ActualActual(ql.ActualActual.ISDA)),
        ("30/360", lambda _: ql.Thirty360(ql.Thirty360.BondBasis)),
        ("30E/360", lambda _: ql.Thirty360(ql.Thirty360.European)),
        ("30E/360 ISDA", lambda maturity: ql.Thirty360(ql.Thirty360.ISDA, maturity)),
    ],
)
def test_day_counts(name, make):
    draw = random.Random(2)
    for _ in range(2000):
        start = draw.randint(FIRST, LAST - 1000)
        end, is_maturity = start + draw.randint(40, 900), draw.random() < 0.5
        start, end = (day if draw.random() < 0.4 else dates.month_end(day) - draw.randint(0, 2) for day in (start, end))
        expected = make(theirs(end + (not is_maturity))).yearFraction(theirs(start), theirs(end))
        assert year_fraction(name, one(start), one(end), one(is_maturity))[0] == pytest.approx(expected, abs=1e-14)


def boundaries(rule, start, end, roll_day=0):
    periods = schedules.generate(rule, one(start), one(end), one(roll_day))
    assert (periods.start[1:] == periods.end[:-1]).all()
    return [*periods.start.tolist(), periods.end[-1]]


def reference_schedule(start, end, tenor, rule, generation, month_ends=False, first=None, last=None):
    stubs = (theirs(day) if day else ql.Date() for day in (first, last))
    convention = ADJUSTMENTS[rule]
    return ql.Schedule(
        theirs(start),
        theirs(end),
        ql.Period(tenor),
        ql.TARGET(),
        convention,
        convention,
        generation,
        month_ends,
        *stubs,
    )


@pytest.mark.parametrize("stub", ["short_front", "short_back", "long_front", "long_back"])
def test_schedules(stub):
    draw, front = random.Random(3), stub.endswith("front")
    generation = ql.DateGeneration.Backward if front else ql.DateGeneration.Forward
    for _ in range(1000):
        start, tenor, rule = (
            draw.randint(FIRST, LAST - 4000),
            draw.choice(["2W", "1M", "3M", "6M", "1Y"]),
            draw.choice(list(ADJUSTMENTS)),
        )
        end = (
            start + draw.randint(10, 3000)
            if draw.random() < 0.7
            else int(dates.add_months(start, 12 * draw.randint(1, 8)))
        )
        plain = reference_schedule(start, end, tenor, "unadjusted", generation)
        days = [ours(date) for date in plain]
        if stub.startswith("long") and len(days) > 2 and not plain.isRegular(1 if front else len(days) - 1):
            del days[1 if front else -2]
        expected = sorted({ours(ql.TARGET().adjust(theirs(day), ADJUSTMENTS[rule])) for day in days})
        if stub.startswith("short"):
            assert expected == [ours(date) for date in reference_schedule(start, end, tenor, rule, generation)]
        assert (
            boundaries(
                schedules.ScheduleRule(built_in("TARGET"), dates.parse_tenor(tenor), rule, True, stub), start, end
            )
            == expected
        )


def test_month_end_imm_and_two_stub_schedules():
    draw, backward, rule = random.Random(4), ql.DateGeneration.Backward, "modified_following"
    quarterly = schedules.ScheduleRule(built_in("TARGET"), dates.Tenor(3))
    for _ in range(500):
        day, months = draw.randint(FIRST + 200, LAST - 4000), 3 * draw.randint(1, 30)
        start, end = dates.month_end(day), dates.month_end(dates.add_months(day, months))
        expected = reference_schedule(start, end, "3M", rule, backward, month_ends=True)
        assert boundaries(quarterly, start, end, schedules.MONTH_END) == [ours(date) for date in expected]

        start, end = dates.third_wednesday(dates.MONTH[day]), dates.third_wednesday(dates.MONTH[day] + months)
        expected = reference_schedule(start, end, "3M", rule, ql.DateGeneration.ThirdWednesday)
        assert boundaries(quarterly, start, end, schedules.IMM) == [ours(date) for date in expected]

        first = day - max(dates.DAY_OF_MONTH[day] - 28, 0)
        last = dates.add_months(first, months)
        start, end = first - draw.randint(6, 150), last + draw.randint(6, 150)
        expected = reference_schedule(start, end, "3M", rule, backward, first=first, last=last)
        assert boundaries(quarterly._replace(first_regular=first, last_regular=last), start, end) == [
            ours(date) for date in expected
        ]


@pytest.mark.parametrize("stub", ["short_front", "short_back", "long_front", "long_back"])
def test_icma_accruals(stub):
    draw, front = random.Random(5), stub.endswith("front")
    rule = schedules.ScheduleRule(built_in("TARGET"), dates.Tenor(6), "unadjusted", stub=stub)
    for _ in range(300):
        month = dates.MONTH[draw.randint(FIRST, LAST - 4000)]
        start, end = (dates.day_in_month(month + later, draw.randint(1, 27)) for later in (0, draw.randint(20, 60)))
        periods = schedules.generate(rule, one(start), one(end), one(0))
        regular = {"first": periods.end[0]} if front else {"last": periods.start[-1]}
        generation = ql.DateGeneration.Backward if front else ql.DateGeneration.Forward
        reference = ql.ActualActual(
            ql.ActualActual.ISMA, reference_schedule(start, end, "6M", "unadjusted", generation, **regular)
        )
        expected = [reference.yearFraction(theirs(a), theirs(b)) for a, b in zip(periods.start, periods.end)]
        assert schedules.accruals("ACT/ACT ICMA", rule.frequency, periods, 0 * periods.leg) == pytest.approx(
            expected, abs=1e-14
        )


def test_many_legs_at_once_equal_each_alone():
    draw, rule = np.random.default_rng(6), schedules.ScheduleRule(built_in("LONDON"), dates.Tenor(6), stub="long_front")
    start = draw.integers(FIRST, LAST - 9000, 300)
    end = start + draw.integers(10, 8000, 300)
    together = schedules.generate(rule, start, end, 0 * start)
    for leg in range(300):
        assert together.start[together.leg == leg].tolist() == boundaries(rule, start[leg], end[leg])[:-1]


def test_a_roll_that_misses_the_end_is_refused():
    start = dates.day_number(datetime.date(2026, 8, 3))
    with pytest.raises(RatesmithError, match="last_regular_date"):
        boundaries(schedules.ScheduleRule(built_in("TARGET"), dates.Tenor(3)), start, start + 365, schedules.MONTH_END)
