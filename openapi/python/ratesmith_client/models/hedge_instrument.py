from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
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
    from ..models.rate_future import RateFuture
    from ..models.structured_note import StructuredNote
    from ..models.structured_swap import StructuredSwap
    from ..models.swap import Swap
    from ..models.swaption import Swaption
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="HedgeInstrument")


@_attrs_define(repr=False)
class HedgeInstrument:
    """One instrument of a hedge.

    Attributes:
        id (str): Its quote's.
        notional (float): Positive to pay fixed, or to buy a future, a payer swaption or a cap.
        trade (BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption | ZeroCouponBond):
    """

    id: str
    notional: float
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

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        notional = self.notional

        trade = write_union(self.trade)

        field_dict: dict[str, Any] = {}

        field_dict.update({"id": id, "notional": notional, "trade": trade})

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
        from ..models.rate_future import RateFuture
        from ..models.structured_note import StructuredNote
        from ..models.structured_swap import StructuredSwap
        from ..models.swap import Swap
        from ..models.swaption import Swaption
        from ..models.zero_coupon_bond import ZeroCouponBond

        d = dict(src_dict)
        id = d.pop("id")

        notional = d.pop("notional")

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

        hedge_instrument = cls(id=id, notional=notional, trade=trade)

        return hedge_instrument

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
