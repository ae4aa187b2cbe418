"""Swaption straddles whose strike is set at the money on a later day."""

from typing import ClassVar, Literal, NamedTuple

from ratesmith.arrays import ints
from ratesmith.autodiff.ops import absolute
from ratesmith.autodiff.tape import Tracked
from ratesmith.cashflows.legs import Leg, standard_rules
from ratesmith.conventions.dates import When, iso
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.market.market import Market
from ratesmith.market.view import CurveView
from ratesmith.products.base import Product
from ratesmith.products.exercise import Exercise
from ratesmith.products.parts import ExerciseRight, Kind, Part
from ratesmith.products.parts.exercise_right import live_dates
from ratesmith.products.parts.protocol import (
    Decision,
    ExerciseDate,
    ExposureTerms,
    FittedPart,
    PassingDays,
    RateName,
    TermWarning,
)
from ratesmith.products.parts.workload import Workload
from ratesmith.products.payoffs.script import ObservationRequest, Observed, Script, script
from ratesmith.products.payoffs.vanilla import swap_rate
from ratesmith.products.terms import SIGN, Dated, LegMaker, Position
from ratesmith.products.underlyings import ExerciseUnderlyings, forward_rate
from ratesmith.schema import IndexName, Rate, example


class ForwardStartOption(NamedTuple):
    """A straddle on the swap of `payer`, whose fixed rate is zero. Its `strike` is set on `day`."""

    index: Index  # type: ignore[assignment]
    payer: ExerciseRight
    day: int
    strike: float | None = None

    @property
    def kind(self) -> Kind:
        return "forward_start"

    @property
    def legs(self) -> tuple[Leg, ...]:
        return self.payer.legs

    @property
    def warnings(self) -> tuple[TermWarning, ...]:
        return ()

    @property
    def reference_rates(self) -> tuple[RateName, ...]:
        return ()

    @property
    def last_fixing(self) -> int:
        return self.payer.dates[0].day

    def workload(self, today: int, exercises_per_year: int | None) -> Workload:
        return Workload.of_coupons(self.legs, today, is_followed=False)

    def fitted_part(self, market: Market) -> FittedPart | None:
        """It hangs on vols that start in the future, which no one swaption tells."""
        return None

    def exercise_dates(self, today: int, exercises_per_year: int | None = None) -> list[ExerciseDate]:
        return self.payer.exercise_dates(today)

    def look_days(self, view: CurveView, before: int) -> list[int]:
        return [self.day] if self.strike is None and self.day < before else []

    def rolled(self, days: PassingDays) -> Part:
        if self.strike is not None or self.day >= days.last_day:
            return self
        strike = forward_rate(self.payer, days.view(self.day))
        days.assume(self.day, f"its strike is taken as set at {strike:.4%} on {iso(self.day)}")
        return self._replace(strike=strike)

    def exposure_terms(self) -> ExposureTerms:
        return ExposureTerms(self, obstacle="path_dependent")

    def decided(self, view: CurveView, is_worth_exercising: bool) -> Decision:
        """As the one of its two swaptions that is in the money."""
        assert self.strike is not None
        fixed, floating = self.legs
        side = 1.0 if forward_rate(self.payer, view) > self.strike else -1.0
        legs = fixed._replace(rate=self.strike).scaled(side), floating.scaled(side)
        return self.payer._replace(legs=legs, sign=side).decided(view, is_worth_exercising)


@script.register
def _forward_start(part: ForwardStartOption, view: CurveView, owner: int) -> Script:
    rows = ExerciseUnderlyings([part.payer], [live_dates(part.payer, view.today)], view, owner)
    observations = ObservationRequest(view, owner)
    if not len(rows.days):
        raise RatesmithError("invalid_dates", "the swap has no period that starts on or after the expiry", "/expiry")
    forward = swap_rate(rows.swaps, observations, view.time(ints([part.day])).clip(0), ints([0]))
    floating = observations.values(rows.time, rows.swaps.terms(view))
    annuity = observations.values(rows.time, rows.swaps.annuity_terms(view))

    def swap(observed: Observed) -> Tracked:
        return observed.values[floating] - observed.values[annuity] * (
            forward(observed) if part.strike is None else part.strike
        )

    return Script(observations, lambda observed: absolute(swap(observed)), part.payer.position, days=rows.days)


class ForwardStraddle(Dated, Product):
    """A payer and a receiver swaption on the same swap, struck at its forward rate on `strike_date`."""

    model_config = example(
        {
            "type": "forward_straddle",
            "index": "EUR-EURIBOR-6M",
            "notional": 1e7,
            "strike_date": "1Y",
            "start": "2Y",
            "end": "5Y",
        }
    )
    kinds: ClassVar[tuple[Kind, ...]] = ("forward_start", "european", "nonstandard_european")

    type: Literal["forward_straddle"]
    index: IndexName
    """The floating rate, which also sets the conventions."""
    position: Position = "long"
    """Whether the options are held or written."""
    strike_date: When
    """A tenor counts from the market date."""
    expiry: When | None = None
    """A tenor counts from the market date. By default the spot lag before the swap starts."""
    strike: Rate | None = None
    """Once it has been set."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        maker, rules = LegMaker(self, index, discount, curves.conventions, curves.today), standard_rules(index)
        legs = maker.fixed(rules[0], -1, self.strike or 0.0, None), maker.floating(rules[1], 1, None)
        payer = ExerciseRight(index, legs, "european", 1.0, SIGN[self.position], ())
        payer = Exercise(dates=[self.expiry] if self.expiry else None).on(payer, maker)
        day = index.calendar.settle(self.strike_date, curves.today)
        if day >= payer.dates[0].day:
            detail = f"the strike must be set before the expiry, {iso(payer.dates[0].day)}"
            raise RatesmithError("invalid_dates", detail, "/strike_date")
        if curves.today != day and (self.strike is None) == (day < curves.today):
            detail = f"the strike is set on {iso(day)}; give it after that day, and not before"
            raise RatesmithError("invalid_terms", detail, "/strike")
        if self.strike is None:
            return [ForwardStartOption(index, payer, day)]
        payer = payer if payer.is_level else payer._replace(kind="nonstandard_european")
        return [payer, payer._replace(legs=tuple(leg.scaled(-1) for leg in legs), sign=-1.0)]
