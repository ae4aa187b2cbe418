from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.vol_unit import VolUnit, check_vol_unit
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.cap_quote import CapQuote


T = TypeVar("T", bound="CapVols")


@_attrs_define(repr=False)
class CapVols:
    """Cap quotes on one index.

    Attributes:
        index (str): The floating rate of the underlying.
        quotes (list[CapQuote]): Each strike may have its own tenors.
        unit (VolUnit | Unset):
        shift (float | Unset): Added to forward and strike, for lognormal vols.
    """

    index: str
    quotes: list[CapQuote]
    unit: VolUnit | Unset = UNSET
    shift: float | Unset = UNSET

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

        field_dict: dict[str, Any] = {}

        field_dict.update({"index": index, "quotes": quotes})
        if unit is not UNSET:
            field_dict["unit"] = unit
        if shift is not UNSET:
            field_dict["shift"] = shift

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.cap_quote import CapQuote

        d = dict(src_dict)
        index = d.pop("index")

        quotes = []
        _quotes = d.pop("quotes")
        for quotes_item_data in _quotes:
            quotes_item = CapQuote.from_dict(quotes_item_data)

            quotes.append(quotes_item)

        _unit = d.pop("unit", UNSET)
        unit: VolUnit | Unset
        if isinstance(_unit, Unset):
            unit = UNSET
        else:
            unit = check_vol_unit(_unit)

        shift = d.pop("shift", UNSET)

        cap_vols = cls(index=index, quotes=quotes, unit=unit, shift=shift)

        return cap_vols

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
