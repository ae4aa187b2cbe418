"""Swaps whose notional one side chooses, period by period, between agreed bounds."""

import itertools
from collections.abc import Iterator
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from ratesmith.arrays import Floats
from ratesmith.cashflows.legs import Steps
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.base import Product
from ratesmith.products.exercise import TWIN_DAYS, Exercise, all_periods
from ratesmith.products.parts import CapletStrip, Kind, LinearLegs, Optionlet, Part
from ratesmith.products.swaps import SWAP_EXAMPLE, SwapTerms
from ratesmith.products.swaptions import swap_right
from ratesmith.products.term_warnings import step_warnings
from ratesmith.products.terms import AmountSteps, LegMaker, Position
from ratesmith.schema import BusinessDays, Number, example

MAX_SLICES = 200


def _slices(lower: Floats, upper: Floats, freely: bool) -> Iterator[tuple[float, int, int]]:
    """Amounts that may each be given up once, from a first period until before a last (Evers and Jamshidian, 2005)."""
    if freely:
        yield from ((room, period, period + 1) for period, room in enumerate(upper - lower) if room)
        return
    for low, high in itertools.pairwise(np.unique([0, *lower, *upper]).tolist()):
        if (first := int((lower > low).sum())) < (last := int((upper > low).sum())):
            yield high - low, first, last


class FlexiSwap(SwapTerms, Product):
    """Before each fixed period its notional is chosen, from `minimum_notional` up to `notional`.

    Periods that have begun count as chosen at `notional`: for a running trade, step that down to what was chosen.
    """

    model_config = example({"type": "flexi_swap", **SWAP_EXAMPLE, "minimum_notional": 4e6})
    kinds: ClassVar[tuple[Kind, ...]] = ("callable",)

    type: Literal["flexi_swap"]
    position: Position = "long"
    """`long` if we choose, and `short` if the counterparty does."""
    minimum_notional: Number = Field(default=0.0, ge=0, le=1e15)
    """The first period's, as an amount."""
    minimum_notional_steps: AmountSteps | None = None
    """Changes of the minimum."""
    changes: Literal["down", "any"] = "down"
    """Whether a notional that was given up is gone for good, or may be taken again."""
    notice_days: BusinessDays | None = None
    """Business days from the choice to the period's start. By default the spot lag."""

    def _bounds(self, swap: LinearLegs, steps: Steps, curves: Curves) -> tuple[Floats, Floats]:
        if any(leg and leg.notional_steps for leg in (self.fixed_leg, self.float_leg)):
            raise RatesmithError("invalid_terms", "give notional_steps for both legs together")
        least = swap.legs[0]._replace(notional=self.minimum_notional, notional_steps=steps)
        lower, upper = (np.abs(all_periods(leg, curves.view()).notional) for leg in (least, swap.legs[0]))
        if (lower > upper).any():
            raise RatesmithError("invalid_terms", "the minimum is above the notional", "/minimum_notional")
        if self.changes == "down" and (np.diff([lower, upper]) > 0).any():
            raise RatesmithError("invalid_terms", 'a bound of the notional rises, which needs "changes": "any"')
        return lower, upper

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        exercise = Exercise(style="bermudan", notice_days=self.notice_days)
        right = swap_right(self, exercise, self.position, index, discount, curves)
        swap, flip = LinearLegs(index, right.legs, "swap"), -right.position
        maker = LegMaker(self, index, discount, curves.conventions, curves.today)
        steps = maker.steps(self.minimum_notional_steps, swap.legs[0])
        slices = list(_slices(*self._bounds(swap, steps, curves), freely=self.changes == "any"))
        if len(slices) > MAX_SLICES:
            raise RatesmithError("limit_exceeded", f"the trade holds {len(slices)} options; the limit is {MAX_SLICES}")

        caplets = CapletStrip(index, right.legs[1:], (Optionlet(right.legs[0].rate, 1.0, 1.0),))  # type: ignore[arg-type]
        whole = right._replace(sign=right.sign * flip, inner=caplets if self.changes == "any" else right)
        whole = whole._replace(warnings=tuple(step_warnings("minimum", steps, swap.legs[0], curves.today)))
        parts: list[Part] = [swap]
        for amount, first, last in slices:
            until = right.boundaries[last] - TWIN_DAYS  # also leaves out the floating period, however that is adjusted
            legs = (
                leg._replace(notional=flip * amount * np.sign(leg.notional), notional_steps=(), until=until)
                for leg in right.legs
            )
            parts.append(whole._replace(legs=tuple(legs), dates=right.dates[first:last]))
        return parts
