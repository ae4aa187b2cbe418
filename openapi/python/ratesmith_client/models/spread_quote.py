from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="SpreadQuote")


@_attrs_define(repr=False)
class SpreadQuote:
    """The normal vol of the difference of two swap rates, for an option that is paid when their swaps start.

    Id: `<index>/spread/<expiry>x<tenor>-<minus_tenor>`, with `/+50bp` away from the money.

        Attributes:
            expiry (str): Counted from the market date, modified following.
            tenor (str): Of the swap whose rate is added.
            minus_tenor (str): Of the swap whose rate is taken off.
            value (float): The whole vol.
            id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
            strike_offset (float | Unset): The strike less the expected spread, convexity included.
    """

    expiry: str
    tenor: str
    minus_tenor: str
    value: float
    id: str | Unset = UNSET
    strike_offset: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        expiry = self.expiry

        tenor = self.tenor

        minus_tenor = self.minus_tenor

        value = self.value

        id = self.id

        strike_offset = self.strike_offset

        field_dict: dict[str, Any] = {}

        field_dict.update({"expiry": expiry, "tenor": tenor, "minus_tenor": minus_tenor, "value": value})
        if id is not UNSET:
            field_dict["id"] = id
        if strike_offset is not UNSET:
            field_dict["strike_offset"] = strike_offset

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        expiry = d.pop("expiry")

        tenor = d.pop("tenor")

        minus_tenor = d.pop("minus_tenor")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        strike_offset = d.pop("strike_offset", UNSET)

        spread_quote = cls(
            expiry=expiry, tenor=tenor, minus_tenor=minus_tenor, value=value, id=id, strike_offset=strike_offset
        )

        return spread_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
