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


T = TypeVar("T", bound="StoredPortfolio")


@_attrs_define(repr=False)
class StoredPortfolio:
    """A portfolio as it was stored.

    Attributes:
        name (str): The portfolio's name.
        version (str): A hash of its trades.
        trades (list[BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption |
            ZeroCouponBond]): With dates and rates in place of tenors and offsets, and with their defaults left out.
    """

    name: str
    version: str
    trades: list[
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
    ]

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        version = self.version

        trades = []
        for trades_item_data in self.trades:
            trades_item = write_union(trades_item_data)

            trades.append(trades_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name, "version": version, "trades": trades})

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
        name = d.pop("name")

        version = d.pop("version")

        trades = []
        _trades = d.pop("trades")
        for trades_item_data in _trades:
            trades_item = read_union(
                trades_item_data,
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

            trades.append(trades_item)

        stored_portfolio = cls(name=name, version=version, trades=trades)

        return stored_portfolio

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
