from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.snapshot_day_count import SnapshotDayCount, check_snapshot_day_count
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.calendar_definition import CalendarDefinition
    from ..models.cap_vols import CapVols
    from ..models.curve import Curve
    from ..models.fixings_by_index import FixingsByIndex
    from ..models.index_definition import IndexDefinition
    from ..models.snapshot_discounting import SnapshotDiscounting
    from ..models.spread_vols import SpreadVols
    from ..models.swaption_vols import SwaptionVols


T = TypeVar("T", bound="Snapshot")


@_attrs_define(repr=False)
class Snapshot:
    """The quotes of one market date.

    Attributes:
        curves (list[Curve]): One entry per index.
        swaption_vols (list[SwaptionVols] | Unset): One entry per index.
        cap_vols (list[CapVols] | Unset): One entry per index.
        spread_vols (list[SpreadVols] | Unset): One entry per index.
        fixings (FixingsByIndex | Unset):
        discounting (SnapshotDiscounting | Unset): The curve that discounts a currency. By default its main overnight
            curve, or its only curve.
        day_count (SnapshotDayCount | Unset): Turns dates into the times of curves, vols and models.
        indices (list[IndexDefinition] | Unset): Indices besides the built-in ones.
        calendars (list[CalendarDefinition] | Unset): Calendars besides the built-in ones.
    """

    curves: list[Curve]
    swaption_vols: list[SwaptionVols] | Unset = UNSET
    cap_vols: list[CapVols] | Unset = UNSET
    spread_vols: list[SpreadVols] | Unset = UNSET
    fixings: FixingsByIndex | Unset = UNSET
    discounting: SnapshotDiscounting | Unset = UNSET
    day_count: SnapshotDayCount | Unset = UNSET
    indices: list[IndexDefinition] | Unset = UNSET
    calendars: list[CalendarDefinition] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        curves = []
        for curves_item_data in self.curves:
            curves_item = curves_item_data.to_dict()
            curves.append(curves_item)

        swaption_vols: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.swaption_vols, Unset):
            swaption_vols = []
            for swaption_vols_item_data in self.swaption_vols:
                swaption_vols_item = swaption_vols_item_data.to_dict()
                swaption_vols.append(swaption_vols_item)

        cap_vols: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.cap_vols, Unset):
            cap_vols = []
            for cap_vols_item_data in self.cap_vols:
                cap_vols_item = cap_vols_item_data.to_dict()
                cap_vols.append(cap_vols_item)

        spread_vols: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.spread_vols, Unset):
            spread_vols = []
            for spread_vols_item_data in self.spread_vols:
                spread_vols_item = spread_vols_item_data.to_dict()
                spread_vols.append(spread_vols_item)

        fixings: dict[str, Any] | Unset = UNSET
        if not isinstance(self.fixings, Unset):
            fixings = self.fixings.to_dict()

        discounting: dict[str, Any] | Unset = UNSET
        if not isinstance(self.discounting, Unset):
            discounting = self.discounting.to_dict()

        day_count: str | Unset = UNSET
        if not isinstance(self.day_count, Unset):
            day_count = self.day_count

        indices: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.indices, Unset):
            indices = []
            for indices_item_data in self.indices:
                indices_item = indices_item_data.to_dict()
                indices.append(indices_item)

        calendars: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.calendars, Unset):
            calendars = []
            for calendars_item_data in self.calendars:
                calendars_item = calendars_item_data.to_dict()
                calendars.append(calendars_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"curves": curves})
        if swaption_vols is not UNSET:
            field_dict["swaption_vols"] = swaption_vols
        if cap_vols is not UNSET:
            field_dict["cap_vols"] = cap_vols
        if spread_vols is not UNSET:
            field_dict["spread_vols"] = spread_vols
        if fixings is not UNSET:
            field_dict["fixings"] = fixings
        if discounting is not UNSET:
            field_dict["discounting"] = discounting
        if day_count is not UNSET:
            field_dict["day_count"] = day_count
        if indices is not UNSET:
            field_dict["indices"] = indices
        if calendars is not UNSET:
            field_dict["calendars"] = calendars

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.calendar_definition import CalendarDefinition
        from ..models.cap_vols import CapVols
        from ..models.curve import Curve
        from ..models.fixings_by_index import FixingsByIndex
        from ..models.index_definition import IndexDefinition
        from ..models.snapshot_discounting import SnapshotDiscounting
        from ..models.spread_vols import SpreadVols
        from ..models.swaption_vols import SwaptionVols

        d = dict(src_dict)
        curves = []
        _curves = d.pop("curves")
        for curves_item_data in _curves:
            curves_item = Curve.from_dict(curves_item_data)

            curves.append(curves_item)

        _swaption_vols = d.pop("swaption_vols", UNSET)
        swaption_vols: list[SwaptionVols] | Unset = UNSET
        if _swaption_vols is not UNSET:
            swaption_vols = []
            for swaption_vols_item_data in _swaption_vols:
                swaption_vols_item = SwaptionVols.from_dict(swaption_vols_item_data)

                swaption_vols.append(swaption_vols_item)

        _cap_vols = d.pop("cap_vols", UNSET)
        cap_vols: list[CapVols] | Unset = UNSET
        if _cap_vols is not UNSET:
            cap_vols = []
            for cap_vols_item_data in _cap_vols:
                cap_vols_item = CapVols.from_dict(cap_vols_item_data)

                cap_vols.append(cap_vols_item)

        _spread_vols = d.pop("spread_vols", UNSET)
        spread_vols: list[SpreadVols] | Unset = UNSET
        if _spread_vols is not UNSET:
            spread_vols = []
            for spread_vols_item_data in _spread_vols:
                spread_vols_item = SpreadVols.from_dict(spread_vols_item_data)

                spread_vols.append(spread_vols_item)

        _fixings = d.pop("fixings", UNSET)
        fixings: FixingsByIndex | Unset
        if isinstance(_fixings, Unset):
            fixings = UNSET
        else:
            fixings = FixingsByIndex.from_dict(_fixings)

        _discounting = d.pop("discounting", UNSET)
        discounting: SnapshotDiscounting | Unset
        if isinstance(_discounting, Unset):
            discounting = UNSET
        else:
            discounting = SnapshotDiscounting.from_dict(_discounting)

        _day_count = d.pop("day_count", UNSET)
        day_count: SnapshotDayCount | Unset
        if isinstance(_day_count, Unset):
            day_count = UNSET
        else:
            day_count = check_snapshot_day_count(_day_count)

        _indices = d.pop("indices", UNSET)
        indices: list[IndexDefinition] | Unset = UNSET
        if _indices is not UNSET:
            indices = []
            for indices_item_data in _indices:
                indices_item = IndexDefinition.from_dict(indices_item_data)

                indices.append(indices_item)

        _calendars = d.pop("calendars", UNSET)
        calendars: list[CalendarDefinition] | Unset = UNSET
        if _calendars is not UNSET:
            calendars = []
            for calendars_item_data in _calendars:
                calendars_item = CalendarDefinition.from_dict(calendars_item_data)

                calendars.append(calendars_item)

        snapshot = cls(
            curves=curves,
            swaption_vols=swaption_vols,
            cap_vols=cap_vols,
            spread_vols=spread_vols,
            fixings=fixings,
            discounting=discounting,
            day_count=day_count,
            indices=indices,
            calendars=calendars,
        )

        return snapshot

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
