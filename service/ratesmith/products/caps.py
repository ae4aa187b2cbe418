"""Caps, floors, collars and their digital forms."""

from typing import ClassVar, Literal

from ratesmith.cashflows.legs import Leg, standard_rules
from ratesmith.conventions.indices import Index
from ratesmith.market.curves import Curves
from ratesmith.market.vols.caps import cap_rule
from ratesmith.products.base import Product
from ratesmith.products.parts import CapletStrip, Kind, Optionlet, Part
from ratesmith.products.strikes import RelativeStrike, WithStrike
from ratesmith.products.terms import SIGN, Dated, FixingTerms, LegMaker, Position
from ratesmith.schema import IndexName, Rate, added_field, example, required_unless

CAP_EXAMPLE = {"index": "EUR-EURIBOR-6M", "notional": 1e7, "start": "6M", "end": "5Y"}


class OnRate(FixingTerms, Dated, Product):
    """Options on every period between two dates: of the index's tenor, or quarterly on an overnight rate."""

    kinds: ClassVar[tuple[Kind, ...]] = ("cap",)

    index: IndexName
    """The floating rate. An overnight rate is compounded over each period, looking backward."""
    position: Position = "long"
    """Whether the options are held or written."""

    def options(self) -> tuple[Optionlet, ...]:
        raise NotImplementedError

    def leg(self, index: Index, discount: Index, curves: Curves) -> Leg:
        maker = LegMaker(self, index, discount, curves.conventions, curves.today)
        return maker.floating(cap_rule(standard_rules(index)[1]), SIGN[self.position], None)

    def strip(self, index: Index, discount: Index, curves: Curves) -> CapletStrip:
        return CapletStrip(index, (self.leg(index, discount, curves),), self.options())

    def parts(self, index: Index, discount: Index, curves: Curves) -> list[Part]:
        return [self.strip(index, discount, curves)]


class Struck(WithStrike, OnRate):
    strike_field: ClassVar[str] = "strike"

    strike: Rate | None = required_unless("strike_offset")
    """The rate that each period's is compared with. It is required, unless `strike_offset` is given."""
    strike_offset: Rate | None = added_field()
    """In place of `strike`: what is added to the rate at which a cap and a floor are worth the same."""

    @property
    def level(self) -> float:
        """The strike, once it is a rate."""
        assert self.strike is not None
        return self.strike

    def relative_strikes(self, index: Index, discount: Index, curves: Curves) -> list[RelativeStrike]:
        if self.strike_offset is None:
            return []
        return [RelativeStrike.on_own_periods(("strike",), self.strike_offset, self.leg(index, discount, curves))]


class Cap(Struck):
    """Pays the excess of the rate over the strike."""

    model_config = example({"type": "cap", **CAP_EXAMPLE, "strike": 0.03})

    type: Literal["cap"]

    def options(self) -> tuple[Optionlet, ...]:
        return (Optionlet(self.level, 1.0, 1.0),)


class Floor(Struck):
    """Pays the excess of the strike over the rate."""

    model_config = example({"type": "floor", **CAP_EXAMPLE, "strike": 0.015})

    type: Literal["floor"]

    def options(self) -> tuple[Optionlet, ...]:
        return (Optionlet(self.level, -1.0, 1.0),)


class Collar(OnRate):
    """A long position holds the cap and has written the floor."""

    model_config = example({"type": "collar", **CAP_EXAMPLE, "cap_strike": 0.03, "floor_strike": 0.015})

    type: Literal["collar"]
    cap_strike: Rate
    """The cap's strike."""
    floor_strike: Rate
    """The floor's strike."""

    def options(self) -> tuple[Optionlet, ...]:
        return Optionlet(self.cap_strike, 1.0, 1.0), Optionlet(self.floor_strike, -1.0, -1.0)


class _Digital(Struck):
    payout: Rate
    """The rate paid, on the notional and for the period's accrual."""


class DigitalCap(_Digital):
    """Pays `payout` for each period whose rate is above the strike."""

    model_config = example({"type": "digital_cap", **CAP_EXAMPLE, "strike": 0.03, "payout": 0.01})

    type: Literal["digital_cap"]

    def options(self) -> tuple[Optionlet, ...]:
        return (Optionlet(self.level, 1.0, self.payout, digital=True),)


class DigitalFloor(_Digital):
    """Pays `payout` for each period whose rate is below the strike."""

    model_config = example({"type": "digital_floor", **CAP_EXAMPLE, "strike": 0.015, "payout": 0.01})

    type: Literal["digital_floor"]

    def options(self) -> tuple[Optionlet, ...]:
        return (Optionlet(self.level, -1.0, self.payout, digital=True),)
