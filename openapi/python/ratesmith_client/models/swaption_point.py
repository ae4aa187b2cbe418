from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="SwaptionPoint")


@_attrs_define(repr=False)
class SwaptionPoint:
    """The vol of one standard swaption.

    Attributes:
        expiry (str): As quoted or asked for.
        tenor (str): As quoted or asked for.
        strike_offset (float): The strike less the forward.
        forward (float): The forward swap rate.
        vol (float): In the unit of the read-out.
    """

    expiry: str
    tenor: str
    strike_offset: float
    forward: float
    vol: float

    def to_dict(self) -> dict[str, Any]:
        expiry = self.expiry

        tenor = self.tenor

        strike_offset = self.strike_offset

        forward = self.forward

        vol = self.vol

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"expiry": expiry, "tenor": tenor, "strike_offset": strike_offset, "forward": forward, "vol": vol}
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        expiry = d.pop("expiry")

        tenor = d.pop("tenor")

        strike_offset = d.pop("strike_offset")

        forward = d.pop("forward")

        vol = d.pop("vol")

        swaption_point = cls(expiry=expiry, tenor=tenor, strike_offset=strike_offset, forward=forward, vol=vol)

        return swaption_point

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
