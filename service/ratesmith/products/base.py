"""What every product has in common."""

from typing import ClassVar

from pydantic import Field

from ratesmith.cashflows.legs import Leg, payment
from ratesmith.conventions.dates import When
from ratesmith.conventions.indices import Index
from ratesmith.market.curves import Curves
from ratesmith.products.parts import Kind, Part
from ratesmith.products.strikes import RelativeStrike
from ratesmith.schema import Amount, IndexName, Label, Schema, example


class Payment(Schema):
    """A known amount on one date."""

    model_config = example({"date": "2026-06-17", "amount": -25000})

    date: When
    """A tenor counts from the market date. A closed day moves to the next business day."""
    amount: Amount
    """Positive if received, negative if paid."""

    def leg(self, index: Index, discount: Index, today: int) -> Leg:
        day = index.calendar.adjust(index.calendar.locate(self.date, today), "following")
        return payment(int(day), self.amount, discount.curve)


class Product(Schema):
    """A new product subclasses this, implements `parts`, and joins the list in `products/__init__.py`."""

    kinds: ClassVar[tuple[Kind, ...]] = ("linear",)  # what its terms can make it

    id: Label | None = None
    """Names the trade in the reply. By default its place in the list."""
    discount_curve: IndexName | None = None
    """The index whose curve discounts the trade. By default the market's choice for the currency."""
    fees: list[Payment] | None = Field(default=None, max_length=100)
    """Upfront fees and premiums, which count toward `pv` until they are paid."""

    def main_index(self, curves: Curves) -> Index:
        """The index that gives the trade its currency and conventions. By default the one in its field `index`."""
        return curves.conventions.index(self.index)  # type: ignore[attr-defined]

    @property
    def has_strike_offset(self) -> bool:
        return False

    def relative_strikes(self, index: Index, discount: Index, curves: Curves) -> list[RelativeStrike]:
        """One for each `strike_offset`. They are turned into rates before `parts` is called."""
        return []

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        raise NotImplementedError

    def after_exercise(self, parts: list[Part], curves: Curves) -> list[Part]:
        """What is left of its `parts` on the market date."""
        return parts
