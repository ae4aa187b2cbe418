"""An option on several swaps at once."""

from typing import ClassVar, Literal

from pydantic import Field

from ratesmith.conventions.dates import When
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.parts import ExerciseDate, Kind, Part, Product, Right
from ratesmith.products.swaps import SWAP_EXAMPLE, SwapTerms
from ratesmith.products.terms import SIGN, LegMaker, Position
from ratesmith.schema import Amount, example
from ratesmith.vanilla.legs import Leg


class BasketSwaption(Product):
    """The right to enter into all the swaps together, for a `fee`. Their notionals and sides are their weights."""

    model_config = example(
        {"type": "basket_swaption", "underlyings": [SWAP_EXAMPLE, {**SWAP_EXAMPLE, "side": "receiver", "end": "2Y"}]}
    )
    kinds: ClassVar[tuple[Kind, ...]] = ("basket",)

    type: Literal["basket_swaption"]
    position: Position = "long"
    """Whether the option is held or written."""
    expiry: When | None = None
    """Exercise delivers the periods that start on or after it. By default the spot lag before the first swap starts."""
    fee: Amount = 0.0
    """An amount that the holder pays on exercising: the option's strike. It may be negative."""
    underlyings: list[SwapTerms] = Field(min_length=1, max_length=50)
    """Swaps of one currency, as the holder would enter into them."""

    def main_index(self, curves: Curves) -> Index:
        return curves.conventions.index(self.underlyings[0].index)

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        legs: list[Leg] = []
        notices = []
        for place, terms in enumerate(self.underlyings):
            if (own := curves.conventions.index(terms.index)).currency != index.currency:
                detail = f"{own.name} is not in {index.currency}; a basket has one currency"
                raise RatesmithError("invalid_terms", detail, f"/underlyings/{place}/index")
            maker = LegMaker(terms, own, discount, curves.conventions, curves.today)
            legs += terms.legs(maker, own)
            start = min(leg.rule.schedule.accrual_day(leg.span.start) for leg in legs[-2:])
            notices.append(min(start, int(maker.calendar.advance(start, -maker.spot_lag))))
        day = index.calendar.settle(self.expiry, curves.today) if self.expiry else min(notices)
        date = ExerciseDate(day, day, day)
        return [Right(index, tuple(legs), "basket", 1.0, SIGN[self.position], (date,), fees=((0, self.fee),))]
