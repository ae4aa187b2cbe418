from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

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
    from ..models.notice import Notice
    from ..models.rate_future import RateFuture
    from ..models.structured_note import StructuredNote
    from ..models.structured_swap import StructuredSwap
    from ..models.swap import Swap
    from ..models.swaption import Swaption
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="BookingReply")


@_attrs_define(repr=False)
class BookingReply:
    """The portfolio's latest version.

    Attributes:
        name (str): The portfolio's name.
        version (str): A hash of its trades.
        sequence (int): Counts the changes to this name, from 1.
        stored_at (str): In UTC.
        trade_count (int): How many trades it holds.
        booked (list[BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption |
            ZeroCouponBond]): The trades that had tenors or strike offsets, as they are stored.
        warnings (list[Notice]): About how the new trades' terms were read: one of each kind, if a market was given.
        market_date (str | Unset): Of the market that the change was booked on, if it named one.
    """

    name: str
    version: str
    sequence: int
    stored_at: str
    trade_count: int
    booked: list[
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
    warnings: list[Notice]
    market_date: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        version = self.version

        sequence = self.sequence

        stored_at = self.stored_at

        trade_count = self.trade_count

        booked = []
        for booked_item_data in self.booked:
            booked_item = write_union(booked_item_data)

            booked.append(booked_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        market_date = self.market_date

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "name": name,
                "version": version,
                "sequence": sequence,
                "stored_at": stored_at,
                "trade_count": trade_count,
                "booked": booked,
                "warnings": warnings,
            }
        )
        if market_date is not UNSET:
            field_dict["market_date"] = market_date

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
        from ..models.notice import Notice
        from ..models.rate_future import RateFuture
        from ..models.structured_note import StructuredNote
        from ..models.structured_swap import StructuredSwap
        from ..models.swap import Swap
        from ..models.swaption import Swaption
        from ..models.zero_coupon_bond import ZeroCouponBond

        d = dict(src_dict)
        name = d.pop("name")

        version = d.pop("version")

        sequence = d.pop("sequence")

        stored_at = d.pop("stored_at")

        trade_count = d.pop("trade_count")

        booked = []
        _booked = d.pop("booked")
        for booked_item_data in _booked:
            booked_item = read_union(
                booked_item_data,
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

            booked.append(booked_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        market_date = d.pop("market_date", UNSET)

        booking_reply = cls(
            name=name,
            version=version,
            sequence=sequence,
            stored_at=stored_at,
            trade_count=trade_count,
            booked=booked,
            warnings=warnings,
            market_date=market_date,
        )

        return booking_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
