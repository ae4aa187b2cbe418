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
    from ..models.file_report import FileReport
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


T = TypeVar("T", bound="ImportedTrades")


@_attrs_define(repr=False)
class ImportedTrades:
    """Trades, as a price request holds them.

    Attributes:
        files (list[FileReport]): In the order sent.
        warnings (list[Notice]): Units that were inferred, and omissions that may matter.
        trades (list[BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption |
            ZeroCouponBond]): In the order of the rows.
    """

    files: list[FileReport]
    warnings: list[Notice]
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
        files = []
        for files_item_data in self.files:
            files_item = files_item_data.to_dict()
            files.append(files_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        trades = []
        for trades_item_data in self.trades:
            trades_item = write_union(trades_item_data)

            trades.append(trades_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"files": files, "warnings": warnings, "trades": trades})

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
        from ..models.file_report import FileReport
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
        files = []
        _files = d.pop("files")
        for files_item_data in _files:
            files_item = FileReport.from_dict(files_item_data)

            files.append(files_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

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

        imported_trades = cls(files=files, warnings=warnings, trades=trades)

        return imported_trades

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
