"""European, Bermudan and American swaptions, and cancellable swaps."""

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.exercise import Cancellation, Exercise
from ratesmith.products.exercised import Exercisable
from ratesmith.products.parts import ExerciseRight, Kind, LinearLegs, Part
from ratesmith.products.strikes import RelativeStrike
from ratesmith.products.swaps import SWAP_EXAMPLE, SwapTerms
from ratesmith.products.terms import SIGN, LegMaker, Position
from ratesmith.schema import example, refuse


class SwaptionUnderlying(SwapTerms):
    """A swap, or for a straddle both sides of one. Schedule terms given here apply to both its legs."""

    side: Literal["payer", "receiver", "straddle"]  # type: ignore[assignment]
    """Of the fixed leg. A European may be a `straddle`: a payer and a receiver swaption."""

    def sides(self) -> list[SwapTerms]:
        sides = ("payer", "receiver") if self.side == "straddle" else (self.side,)
        return [self if side == self.side else self.model_copy(update={"side": side}) for side in sides]


def swap_right(
    terms: SwapTerms, exercise: Exercise, position: Position, index: Index, discount: Index, curves: Curves
) -> ExerciseRight:
    maker = LegMaker(terms, index, discount, curves.conventions, curves.today)
    right = ExerciseRight(index, terms.legs(maker, index), "callable", SIGN[terms.side], SIGN[position], ())
    kind: Kind = "european" if right.is_level else "nonstandard_european"
    return exercise.on(right._replace(kind=kind if exercise.style == "european" else "callable"), maker)


def underlying_strikes(
    terms: SwapTerms, exercise: Exercise, index: Index, discount: Index, curves: Curves
) -> list[RelativeStrike]:
    """At the money is the forward rate of the swap that the next exercise delivers."""
    any_rate = terms.model_copy(update={"fixed_rate": 0.0, "side": "payer"})
    dates = swap_right(any_rate, exercise, "long", index, discount, curves).exercise_dates(curves.today)
    delivery = (dates[0].delivery, dates[0].until) if dates else (0, 0)
    return [one.delivered(*delivery).within("underlying") for one in terms.relative_strikes(index, discount, curves)]


class Swaption(Exercisable):
    """The right to enter into a swap, or into what is left of it."""

    model_config = example({"type": "swaption", "exercise": {"style": "bermudan"}, "underlying": SWAP_EXAMPLE})

    kinds: ClassVar[tuple[Kind, ...]] = ("european", "cash_settled_european", "nonstandard_european", "callable")

    type: Literal["swaption"]
    position: Position = "long"
    """Whether the option is held or written."""
    exercise: Exercise = Exercise()
    """By default European, the spot lag before the swap starts."""
    settlement: Literal["physical", "cash", "collateralized_cash"] = "physical"
    """`cash` uses the annuity at the swap's own par yield. `collateralized_cash` is worth the same as `physical`."""
    underlying: SwaptionUnderlying
    """The swap, as the option's holder would enter into it."""

    @model_validator(mode="after")
    def _straddle_is_european(self) -> Self:
        if self.underlying.side == "straddle" and self.exercise.style != "european":
            detail = "only a European can be a straddle; book a payer and a receiver"
            raise refuse("invalid_terms", detail, "/underlying/side")
        return self

    def main_index(self, curves: Curves) -> Index:
        return curves.conventions.index(self.underlying.index)

    @property
    def has_strike_offset(self) -> bool:
        return self.underlying.has_strike_offset

    def relative_strikes(self, index: Index, discount: Index, curves: Curves) -> list[RelativeStrike]:
        return underlying_strikes(self.underlying, self.exercise, index, discount, curves)

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        swaps = self.underlying.sides()
        return [self._settled(swap_right(one, self.exercise, self.position, index, discount, curves)) for one in swaps]

    def _settled(self, right: ExerciseRight) -> ExerciseRight:
        right = right._replace(is_physical=self.settlement == "physical")
        if self.settlement != "cash":
            return right
        fixed, floating = right.legs
        irregular = (
            fixed.rate_steps or floating.rate or floating.rate_steps or right.fees or not fixed.rule.schedule.frequency
        )
        if right.kind != "european" or irregular:
            detail = "par-yield cash settlement needs a European into a plain swap; use collateralized_cash"
            raise RatesmithError("invalid_terms", detail, "/settlement")
        return right._replace(kind="cash_settled_european")


class CancellableSwap(SwapTerms, Exercisable):
    """A swap that one side may end early: the swap, plus an option into its opposite."""

    model_config = example(
        {"type": "cancellable_swap", **SWAP_EXAMPLE, "exercise": {"style": "bermudan", "first_date": "3Y"}}
    )

    kinds: ClassVar[tuple[Kind, ...]] = ("callable", "european", "nonstandard_european")

    type: Literal["cancellable_swap"]
    position: Position = "long"
    """`long` if we may cancel, and `short` if the counterparty may."""
    exercise: Cancellation = Cancellation()
    """The dates, the notice and the fee."""

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        right = swap_right(self, self.exercise, self.position, index, discount, curves)
        swap, flip = LinearLegs(index, right.legs, "swap"), -right.position
        return [swap, right._replace(legs=tuple(leg.scaled(flip) for leg in right.legs), sign=right.sign * flip)]
