"""What an option is once it has been exercised, and a callable trade once it has been called."""

from dataclasses import replace
from typing import Any

from ratesmith.cashflows.legs import Leg
from ratesmith.conventions.dates import day_number, iso
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.base import Product
from ratesmith.products.parts import ExerciseDate, LinearLegs, Part, TermWarning
from ratesmith.schema import Date, added_field


class Exercisable(Product):
    exercised_on: Date | None = added_field()
    """The day of its exercise or call, or the day on which that took effect. From then on it is what it delivered.
    Without this, it is taken as held on each date that has passed."""

    def when_exercised(self, option: Part) -> Part:
        """The option, less any condition that its exercise shows to be met."""
        return option

    def after_exercise(self, parts: list[Part], curves: Curves) -> list[Part]:
        if self.exercised_on is None:
            return parts
        *held, option = parts
        if any(part.kind != "linear" for part in held):
            raise _refusal("a straddle is exercised on one side; set the side to payer or receiver")
        date = _exercise_meant(option, day_number(self.exercised_on))
        if date.day > curves.today:
            detail = f"the exercise on {iso(date.day)} is after the market date, so it is still an option"
            return [*held, _with_warning(option, "unused_term", detail)]
        option = self.when_exercised(option)
        delivered = option.decided(replace(curves.view(), today=date.day), is_worth_exercising=True).left
        if not delivered:
            return [_settled_in_cash(option, date, curves.today)]
        delivered = [_paid_when_due(part) for part in delivered]
        return [_cancelled(held[0], delivered[0], date)] if held else delivered


def _refusal(detail: str) -> RatesmithError:
    return RatesmithError("invalid_terms", detail, "/exercised_on")


def _exercise_meant(option: Part, day: int) -> ExerciseDate:
    """The exercise on that day, or else the last one whose notice runs until it."""
    dates = [*option.exercise_dates(0), *option.exercise_dates(day)[:1]]  # an American offers the day that is asked
    if not dates:
        raise _refusal("the trade has no option to exercise; give its call")
    meant = [date for date in dates if date.day == day or (day in (date.settles, date.delivery) and date.day < day)]
    if not meant:
        near = sorted({date.day for date in dates}, key=lambda own: abs(own - day))[:2]
        raise _refusal(f"it cannot be exercised on {iso(day)}; the nearest: {', '.join(map(iso, sorted(near)))}")
    return max(meant, key=lambda date: date.day)


def _with_warning(option: Any, code: str, detail: str) -> Part:
    return option._replace(warnings=(*option.warnings, TermWarning(code, detail)))


def _settled_in_cash(right: Any, date: ExerciseDate, today: int) -> Part:
    """On the day itself it is worth its payoff. Later markets no longer tell what that was."""
    right, due = right._replace(dates=(date,), window=None), right.cash_day(date)
    if not date.day < today < due:
        return right
    detail = f"the cash due on {iso(due)} was fixed by the market of {iso(date.day)}, and counts as paid already"
    return _with_warning(right, "settlement_left_out", detail)


def _in_arrears(leg: Leg) -> Leg:
    return leg._replace(rule=leg.rule.but(settlement="arrears")) if leg.rule.kind == "payment" else leg


def _paid_when_due(part: Part) -> Part:
    """A decision keeps a fee that is due at once, for the day's P&L. A value leaves it out, as any payment made."""
    if part.kind != "linear":
        return part
    is_swap = [leg.rule.kind for leg in part.legs] == ["fixed", "float"]
    return LinearLegs(part.index, tuple(map(_in_arrears, part.legs)), "swap" if is_swap else None)


def _cancelled(held: Any, opposite: Part, date: ExerciseDate) -> Part:
    """The periods that a call leaves, and what it costs."""
    kept = [leg._replace(until=date.delivery) for leg in held.legs]
    return held._replace(legs=(*kept, *(leg for leg in opposite.legs if leg.rule.kind == "payment")))
