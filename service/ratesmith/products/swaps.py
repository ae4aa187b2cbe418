"""Fixed-float swaps, and any other combination of legs."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from ratesmith.cashflows.legs import Leg, standard_rules, standard_span, standard_swap
from ratesmith.conventions.indices import Index
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.products.base import Product
from ratesmith.products.parts import LinearLegs, Part
from ratesmith.products.strikes import RelativeStrike, WithStrike
from ratesmith.products.terms import SIGN, Dated, FixedLegTerms, FloatLegTerms, LegMaker, Side
from ratesmith.schema import IndexName, Rate, added_field, example, required_unless

SWAP_EXAMPLE = {
    "index": "EUR-EURIBOR-6M",
    "side": "payer",
    "notional": 1e7,
    "fixed_rate": 0.025,
    "start": "1Y",
    "end": "10Y",
}


_PLAIN_FIELDS = {"type", "id", "tags", "strike_offset", *SWAP_EXAMPLE}


class SwapTerms(WithStrike, Dated):
    """A fixed leg against a floating one. Schedule terms given here apply to both."""

    model_config = example(SWAP_EXAMPLE)
    strike_field: ClassVar[str] = "fixed_rate"

    index: IndexName
    """The floating rate, which also sets the conventions."""
    side: Side
    """Of the fixed leg."""
    fixed_rate: Rate | None = required_unless("strike_offset")
    """The first period's. It is required, unless `strike_offset` is given."""
    fixed_leg: FixedLegTerms | None = None
    """Terms for the fixed leg alone."""
    float_leg: FloatLegTerms | None = None
    """Terms for the floating leg alone."""
    strike_offset: Rate | None = added_field()
    """In place of `fixed_rate`: what is added to the par rate. 0 is at the money, and 0.0025 is 25 bp above."""

    def legs(self, maker: LegMaker, index: Index) -> tuple[Leg, Leg]:
        assert self.fixed_rate is not None
        (fixed, floating), sign = standard_rules(index), SIGN[self.side]
        return maker.fixed(fixed, -sign, self.fixed_rate, self.fixed_leg), maker.floating(
            floating, sign, self.float_leg
        )

    def relative_strikes(self, index: Index, discount: Index, curves: Curves) -> list[RelativeStrike]:
        if self.strike_offset is None:
            return []
        if self.fixed_leg and self.fixed_leg.rate_steps:
            raise RatesmithError("invalid_terms", "a fixed rate with steps cannot be relative; give fixed_rate")
        maker = LegMaker(self, index, discount, curves.conventions, curves.today)
        fixed, floating = standard_rules(index)
        legs = maker.floating(floating, 1.0, self.float_leg), maker.fixed(fixed, 1.0, 1.0, self.fixed_leg)
        return [RelativeStrike(("fixed_rate",), self.strike_offset, *legs)]


class Swap(SwapTerms, Product):
    """A fixed-float swap on a term or an overnight rate, forward starting or running."""

    model_config = example({"type": "swap", **SWAP_EXAMPLE})

    type: Literal["swap"]

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        if not self.model_fields_set <= _PLAIN_FIELDS or self.fixed_rate is None:
            maker = LegMaker(self, index, discount, curves.conventions, curves.today)
            return [LinearLegs(index, self.legs(maker, index), "swap")]
        # Most of a large book overrides nothing, and its time goes into these few lines.
        start = index.calendar.locate(self.start, index.spot(curves.today))
        span, notional = standard_span(index, start, self.end), SIGN[self.side] * self.notional
        return [LinearLegs(index, standard_swap(index, span, discount.curve, notional, self.fixed_rate), "swap")]


class _Leg(Dated):
    index: IndexName
    """Sets the currency and the conventions."""
    side: Side
    """Whether this leg is paid or received."""


class FixedLeg(_Leg, FixedLegTerms):
    """A leg with the conventions of the fixed side of the index's swap."""

    model_config = example({"type": "fixed", **SWAP_EXAMPLE})

    type: Literal["fixed"]
    fixed_rate: Rate
    """The first period's."""

    def leg(self, maker: LegMaker, index: Index) -> Leg:
        return maker.fixed(standard_rules(index)[0], -SIGN[self.side], self.fixed_rate, self)


class FloatLeg(_Leg, FloatLegTerms):
    """A leg that pays gearing x index + spread."""

    model_config = example({"type": "float", "index": "EUR-ESTR", "side": "payer", "notional": 1e7, "end": "5Y"})

    type: Literal["float"]

    def leg(self, maker: LegMaker, index: Index) -> Leg:
        return maker.floating(standard_rules(index)[1], -SIGN[self.side], self)


class Legs(Product):
    """Any legs of one currency, such as the two floating legs of a basis swap."""

    model_config = example(
        {
            "type": "legs",
            "legs": [
                {"type": "float", "index": "EUR-EURIBOR-6M", "side": "receiver", "notional": 1e7, "end": "5Y"},
                {"type": "float", "index": "EUR-ESTR", "side": "payer", "notional": 1e7, "end": "5Y", "spread": 0.002},
            ],
        }
    )

    type: Literal["legs"]
    legs: list[Annotated[FixedLeg | FloatLeg, Field(discriminator="type")]] = Field(min_length=1, max_length=20)
    """Each with its own dates and notional."""

    def main_index(self, curves: Curves) -> Index:
        return curves.conventions.index(self.legs[0].index)

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        indices = []
        for place, terms in enumerate(self.legs):
            if (own := curves.conventions.index(terms.index)).currency != index.currency:
                detail = f"{own.name} is not in {index.currency}; book one trade per currency"
                raise RatesmithError("invalid_terms", detail, f"/legs/{place}/index")
            indices.append(own)
        has_term_rate = any(own.tenor for own in indices)  # then all the legs share its spot
        legs = [
            terms.leg(LegMaker(terms, own, discount, curves.conventions, curves.today, has_term_rate), own)
            for terms, own in zip(self.legs, indices)
        ]
        return [LinearLegs(index, tuple(legs))]
