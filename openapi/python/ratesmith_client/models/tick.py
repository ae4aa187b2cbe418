from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.cap_vols import CapVols
    from ..models.curve import Curve
    from ..models.fixings_by_index import FixingsByIndex
    from ..models.number_map import NumberMap
    from ..models.spread_vols import SpreadVols
    from ..models.swaption_vols import SwaptionVols


T = TypeVar("T", bound="Tick")


@_attrs_define(repr=False)
class Tick:
    """Changes to a stored snapshot. Quotes listed in full are added, or replace those with the same id.

    Attributes:
        swaption_vols (list[SwaptionVols] | Unset): One entry per index.
        cap_vols (list[CapVols] | Unset): One entry per index.
        spread_vols (list[SpreadVols] | Unset): One entry per index.
        fixings (FixingsByIndex | Unset):
        quotes (NumberMap | Unset):
        curves (list[Curve] | Unset): Quotes to add to a curve, or a new curve. Settings that are left out stay as they
            are.
    """

    swaption_vols: list[SwaptionVols] | Unset = UNSET
    cap_vols: list[CapVols] | Unset = UNSET
    spread_vols: list[SpreadVols] | Unset = UNSET
    fixings: FixingsByIndex | Unset = UNSET
    quotes: NumberMap | Unset = UNSET
    curves: list[Curve] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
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

        quotes: dict[str, Any] | Unset = UNSET
        if not isinstance(self.quotes, Unset):
            quotes = self.quotes.to_dict()

        curves: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.curves, Unset):
            curves = []
            for curves_item_data in self.curves:
                curves_item = curves_item_data.to_dict()
                curves.append(curves_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if swaption_vols is not UNSET:
            field_dict["swaption_vols"] = swaption_vols
        if cap_vols is not UNSET:
            field_dict["cap_vols"] = cap_vols
        if spread_vols is not UNSET:
            field_dict["spread_vols"] = spread_vols
        if fixings is not UNSET:
            field_dict["fixings"] = fixings
        if quotes is not UNSET:
            field_dict["quotes"] = quotes
        if curves is not UNSET:
            field_dict["curves"] = curves

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.cap_vols import CapVols
        from ..models.curve import Curve
        from ..models.fixings_by_index import FixingsByIndex
        from ..models.number_map import NumberMap
        from ..models.spread_vols import SpreadVols
        from ..models.swaption_vols import SwaptionVols

        d = dict(src_dict)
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

        _quotes = d.pop("quotes", UNSET)
        quotes: NumberMap | Unset
        if isinstance(_quotes, Unset):
            quotes = UNSET
        else:
            quotes = NumberMap.from_dict(_quotes)

        _curves = d.pop("curves", UNSET)
        curves: list[Curve] | Unset = UNSET
        if _curves is not UNSET:
            curves = []
            for curves_item_data in _curves:
                curves_item = Curve.from_dict(curves_item_data)

                curves.append(curves_item)

        tick = cls(
            swaption_vols=swaption_vols,
            cap_vols=cap_vols,
            spread_vols=spread_vols,
            fixings=fixings,
            quotes=quotes,
            curves=curves,
        )

        return tick

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
