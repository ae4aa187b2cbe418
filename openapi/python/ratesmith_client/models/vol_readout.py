from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.vol_unit import VolUnit, check_vol_unit
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.caplet_point import CapletPoint
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.swaption_point import SwaptionPoint


T = TypeVar("T", bound="VolReadout")


@_attrs_define(repr=False)
class VolReadout:
    """An index's swaption vols and stripped caplet vols.

    Attributes:
        market (MarketId): One version of a market.
        index (str): The floating rate of the underlying.
        swaptions (list[SwaptionPoint]): Every combination of the expiries, tenors and strike offsets.
        caplets (list[CapletPoint]): One entry per cap quote that could be stripped.
        warnings (list[Notice]): Extrapolation and poor fits.
        unit (VolUnit | Unset):
        shift (float | Unset): Of the swaption vols, if lognormal.
        caplet_unit (VolUnit | Unset):
        caplet_shift (float | Unset): Of the caplet vols, if lognormal.
    """

    market: MarketId
    index: str
    swaptions: list[SwaptionPoint]
    caplets: list[CapletPoint]
    warnings: list[Notice]
    unit: VolUnit | Unset = UNSET
    shift: float | Unset = UNSET
    caplet_unit: VolUnit | Unset = UNSET
    caplet_shift: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        index = self.index

        swaptions = []
        for swaptions_item_data in self.swaptions:
            swaptions_item = swaptions_item_data.to_dict()
            swaptions.append(swaptions_item)

        caplets = []
        for caplets_item_data in self.caplets:
            caplets_item = caplets_item_data.to_dict()
            caplets.append(caplets_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        unit: str | Unset = UNSET
        if not isinstance(self.unit, Unset):
            unit = self.unit

        shift = self.shift

        caplet_unit: str | Unset = UNSET
        if not isinstance(self.caplet_unit, Unset):
            caplet_unit = self.caplet_unit

        caplet_shift = self.caplet_shift

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"market": market, "index": index, "swaptions": swaptions, "caplets": caplets, "warnings": warnings}
        )
        if unit is not UNSET:
            field_dict["unit"] = unit
        if shift is not UNSET:
            field_dict["shift"] = shift
        if caplet_unit is not UNSET:
            field_dict["caplet_unit"] = caplet_unit
        if caplet_shift is not UNSET:
            field_dict["caplet_shift"] = caplet_shift

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.caplet_point import CapletPoint
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.swaption_point import SwaptionPoint

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        index = d.pop("index")

        swaptions = []
        _swaptions = d.pop("swaptions")
        for swaptions_item_data in _swaptions:
            swaptions_item = SwaptionPoint.from_dict(swaptions_item_data)

            swaptions.append(swaptions_item)

        caplets = []
        _caplets = d.pop("caplets")
        for caplets_item_data in _caplets:
            caplets_item = CapletPoint.from_dict(caplets_item_data)

            caplets.append(caplets_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        _unit = d.pop("unit", UNSET)
        unit: VolUnit | Unset
        if isinstance(_unit, Unset):
            unit = UNSET
        else:
            unit = check_vol_unit(_unit)

        shift = d.pop("shift", UNSET)

        _caplet_unit = d.pop("caplet_unit", UNSET)
        caplet_unit: VolUnit | Unset
        if isinstance(_caplet_unit, Unset):
            caplet_unit = UNSET
        else:
            caplet_unit = check_vol_unit(_caplet_unit)

        caplet_shift = d.pop("caplet_shift", UNSET)

        vol_readout = cls(
            market=market,
            index=index,
            swaptions=swaptions,
            caplets=caplets,
            warnings=warnings,
            unit=unit,
            shift=shift,
            caplet_unit=caplet_unit,
            caplet_shift=caplet_shift,
        )

        return vol_readout

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
