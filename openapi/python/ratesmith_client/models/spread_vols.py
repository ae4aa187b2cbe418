from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.spread_quote import SpreadQuote


T = TypeVar("T", bound="SpreadVols")


@_attrs_define(repr=False)
class SpreadVols:
    """Quotes of options on the spread between two swap rates of one index.

    Attributes:
        index (str): The floating rate of the underlying.
        quotes (list[SpreadQuote]): Of any pairs of tenors.
        unit (Literal['normal'] | Unset): A spread may have either sign, so its vol is Bachelier's. Default: 'normal'.
    """

    index: str
    quotes: list[SpreadQuote]
    unit: Literal["normal"] | Unset = "normal"

    def to_dict(self) -> dict[str, Any]:
        index = self.index

        quotes = []
        for quotes_item_data in self.quotes:
            quotes_item = quotes_item_data.to_dict()
            quotes.append(quotes_item)

        unit = self.unit

        field_dict: dict[str, Any] = {}

        field_dict.update({"index": index, "quotes": quotes})
        if unit is not UNSET:
            field_dict["unit"] = unit

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.spread_quote import SpreadQuote

        d = dict(src_dict)
        index = d.pop("index")

        quotes = []
        _quotes = d.pop("quotes")
        for quotes_item_data in _quotes:
            quotes_item = SpreadQuote.from_dict(quotes_item_data)

            quotes.append(quotes_item)

        unit = cast(Literal["normal"] | Unset, d.pop("unit", UNSET))
        if unit != "normal" and not isinstance(unit, Unset):
            raise ValueError(f"unit must match const 'normal', got '{unit}'")

        spread_vols = cls(index=index, quotes=quotes, unit=unit)

        return spread_vols

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
