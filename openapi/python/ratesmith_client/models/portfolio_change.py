from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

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


T = TypeVar("T", bound="PortfolioChange")


@_attrs_define(repr=False)
class PortfolioChange:
    """Changes to a stored portfolio, which are made all or none.

    Attributes:
        market (MarketRef | Unset): A stored market by its name, or an inline one by its date and snapshot.
        upsert (list[BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption | ZeroCouponBond]
            | Unset): Each replaces the whole trade that has its `id`, or else is added at the end.
        remove (list[str] | Unset): Ids.
    """

    market: MarketRef | Unset = UNSET
    upsert: (
        list[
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
        | Unset
    ) = UNSET
    remove: list[str] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market: dict[str, Any] | Unset = UNSET
        if not isinstance(self.market, Unset):
            market = self.market.to_dict()

        upsert: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.upsert, Unset):
            upsert = []
            for upsert_item_data in self.upsert:
                upsert_item = write_union(upsert_item_data)

                upsert.append(upsert_item)

        remove: list[str] | Unset = UNSET
        if not isinstance(self.remove, Unset):
            remove = self.remove

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if market is not UNSET:
            field_dict["market"] = market
        if upsert is not UNSET:
            field_dict["upsert"] = upsert
        if remove is not UNSET:
            field_dict["remove"] = remove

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
        _market = d.pop("market", UNSET)
        market: MarketRef | Unset
        if isinstance(_market, Unset):
            market = UNSET
        else:
            market = MarketRef.from_dict(_market)

        _upsert = d.pop("upsert", UNSET)
        upsert: (
            list[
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
            | Unset
        ) = UNSET
        if _upsert is not UNSET:
            upsert = []
            for upsert_item_data in _upsert:
                upsert_item = read_union(
                    upsert_item_data,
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

                upsert.append(upsert_item)

        remove = cast(list[str], d.pop("remove", UNSET))

        portfolio_change = cls(market=market, upsert=upsert, remove=remove)

        return portfolio_change

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
