from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.vol_unit import VolUnit, check_vol_unit
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.barrier_cap import BarrierCap
    from ..models.barrier_floor import BarrierFloor
    from ..models.barrier_swaption import BarrierSwaption
    from ..models.basket_swaption import BasketSwaption
    from ..models.bond_option import BondOption
    from ..models.callable_bond import CallableBond
    from ..models.cancellable_swap import CancellableSwap
    from ..models.cap import Cap
    from ..models.cms_cap import CmsCap
    from ..models.cms_floor import CmsFloor
    from ..models.collar import Collar
    from ..models.digital_cap import DigitalCap
    from ..models.digital_floor import DigitalFloor
    from ..models.fixed_bond import FixedBond
    from ..models.flexi_swap import FlexiSwap
    from ..models.floor import Floor
    from ..models.forward_straddle import ForwardStraddle
    from ..models.fra import Fra
    from ..models.legs import Legs
    from ..models.market_ref import MarketRef
    from ..models.rate_future import RateFuture
    from ..models.structured_note import StructuredNote
    from ..models.structured_swap import StructuredSwap
    from ..models.swap import Swap
    from ..models.swaption import Swaption
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="ImpliedVolRequest")


@_attrs_define(repr=False)
class ImpliedVolRequest:
    """A premium to turn into a vol.

    Attributes:
        market (MarketRef): A stored market by its name, or an inline one by its date and snapshot.
        trade (BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption | ZeroCouponBond):
        premium (float): The option's present value to its holder.
        estimate_missing_fixings (bool | Unset): Lets yesterday's overnight fixing, if it is not yet published, repeat
            the one before, with a warning.
        unit (VolUnit | Unset):
        shift (float | Unset): Added to forward and strike, for lognormal vols.
    """

    market: MarketRef
    trade: (
        BarrierCap
        | BarrierFloor
        | BarrierSwaption
        | BasketSwaption
        | BondOption
        | CallableBond
        | CancellableSwap
        | Cap
        | CmsCap
        | CmsFloor
        | Collar
        | DigitalCap
        | DigitalFloor
        | FixedBond
        | FlexiSwap
        | Floor
        | ForwardStraddle
        | Fra
        | Legs
        | RateFuture
        | StructuredNote
        | StructuredSwap
        | Swap
        | Swaption
        | ZeroCouponBond
    )
    premium: float
    estimate_missing_fixings: bool | Unset = UNSET
    unit: VolUnit | Unset = UNSET
    shift: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        trade = write_union(self.trade)

        premium = self.premium

        estimate_missing_fixings = self.estimate_missing_fixings

        unit: str | Unset = UNSET
        if not isinstance(self.unit, Unset):
            unit = self.unit

        shift = self.shift

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market, "trade": trade, "premium": premium})
        if estimate_missing_fixings is not UNSET:
            field_dict["estimate_missing_fixings"] = estimate_missing_fixings
        if unit is not UNSET:
            field_dict["unit"] = unit
        if shift is not UNSET:
            field_dict["shift"] = shift

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.barrier_cap import BarrierCap
        from ..models.barrier_floor import BarrierFloor
        from ..models.barrier_swaption import BarrierSwaption
        from ..models.basket_swaption import BasketSwaption
        from ..models.bond_option import BondOption
        from ..models.callable_bond import CallableBond
        from ..models.cancellable_swap import CancellableSwap
        from ..models.cap import Cap
        from ..models.cms_cap import CmsCap
        from ..models.cms_floor import CmsFloor
        from ..models.collar import Collar
        from ..models.digital_cap import DigitalCap
        from ..models.digital_floor import DigitalFloor
        from ..models.fixed_bond import FixedBond
        from ..models.flexi_swap import FlexiSwap
        from ..models.floor import Floor
        from ..models.forward_straddle import ForwardStraddle
        from ..models.fra import Fra
        from ..models.legs import Legs
        from ..models.market_ref import MarketRef
        from ..models.rate_future import RateFuture
        from ..models.structured_note import StructuredNote
        from ..models.structured_swap import StructuredSwap
        from ..models.swap import Swap
        from ..models.swaption import Swaption
        from ..models.zero_coupon_bond import ZeroCouponBond

        d = dict(src_dict)
        market = MarketRef.from_dict(d.pop("market"))

        trade = read_union(
            d.pop("trade"),
            Swap,
            Legs,
            Fra,
            RateFuture,
            ZeroCouponBond,
            FixedBond,
            BondOption,
            Cap,
            Floor,
            Collar,
            DigitalCap,
            DigitalFloor,
            Swaption,
            CancellableSwap,
            BasketSwaption,
            BarrierCap,
            BarrierFloor,
            BarrierSwaption,
            CallableBond,
            FlexiSwap,
            ForwardStraddle,
            StructuredSwap,
            StructuredNote,
            CmsCap,
            CmsFloor,
        )

        premium = d.pop("premium")

        estimate_missing_fixings = d.pop("estimate_missing_fixings", UNSET)

        _unit = d.pop("unit", UNSET)
        unit: VolUnit | Unset
        if isinstance(_unit, Unset):
            unit = UNSET
        else:
            unit = check_vol_unit(_unit)

        shift = d.pop("shift", UNSET)

        implied_vol_request = cls(
            market=market,
            trade=trade,
            premium=premium,
            estimate_missing_fixings=estimate_missing_fixings,
            unit=unit,
            shift=shift,
        )

        return implied_vol_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
