from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.vol_unit import VolUnit, check_vol_unit
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.smile import Smile
    from ..models.swaption_quote import SwaptionQuote


T = TypeVar("T", bound="SwaptionVols")


@_attrs_define(repr=False)
class SwaptionVols:
    """Swaption quotes on one index.

    Attributes:
        index (str): The floating rate of the underlying.
        quotes (list[SwaptionQuote]): At least one must be at the money. The grid may have gaps.
        unit (VolUnit | Unset):
        shift (float | Unset): Added to forward and strike, for lognormal vols.
        smile (Smile | Unset): How swaption vols run across strikes.
    """

    index: str
    quotes: list[SwaptionQuote]
    unit: VolUnit | Unset = UNSET
    shift: float | Unset = UNSET
    smile: Smile | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        index = self.index

        quotes = []
        for quotes_item_data in self.quotes:
            quotes_item = quotes_item_data.to_dict()
            quotes.append(quotes_item)

        unit: str | Unset = UNSET
        if not isinstance(self.unit, Unset):
            unit = self.unit

        shift = self.shift

        smile: dict[str, Any] | Unset = UNSET
        if not isinstance(self.smile, Unset):
            smile = self.smile.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"index": index, "quotes": quotes})
        if unit is not UNSET:
            field_dict["unit"] = unit
        if shift is not UNSET:
            field_dict["shift"] = shift
        if smile is not UNSET:
            field_dict["smile"] = smile

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.smile import Smile
        from ..models.swaption_quote import SwaptionQuote

        d = dict(src_dict)
        index = d.pop("index")

        quotes = []
        _quotes = d.pop("quotes")
        for quotes_item_data in _quotes:
            quotes_item = SwaptionQuote.from_dict(quotes_item_data)

            quotes.append(quotes_item)

        _unit = d.pop("unit", UNSET)
        unit: VolUnit | Unset
        if isinstance(_unit, Unset):
            unit = UNSET
        else:
            unit = check_vol_unit(_unit)

        shift = d.pop("shift", UNSET)

        _smile = d.pop("smile", UNSET)
        smile: Smile | Unset
        if isinstance(_smile, Unset):
            smile = UNSET
        else:
            smile = Smile.from_dict(_smile)

        swaption_vols = cls(index=index, quotes=quotes, unit=unit, shift=shift, smile=smile)

        return swaption_vols

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
