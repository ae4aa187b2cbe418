from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="LocalVolatility")


@_attrs_define(repr=False)
class LocalVolatility:
    """dF = volatility(t, F - F(0)) dW. The vol is linear between `strike_offsets`, and flat beyond them.

    Without `volatilities`, one row is fitted to the market's smile at the trade's own expiry and tenor.

        Attributes:
            type_ (Literal['local_volatility']):  Default: 'local_volatility'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            strike_offsets (list[float] | Unset): Distances from today's forward, rising.
            until (list[str] | Unset): The end of each row of `volatilities`, if there are several. The last row also holds
                after its end.
            volatilities (list[list[float]] | Unset): Normal local vols, with a column for each of `strike_offsets`.
    """

    type_: Literal["local_volatility"] = "local_volatility"
    calibrate_to: list[str] | Unset = UNSET
    strike_offsets: list[float] | Unset = UNSET
    until: list[str] | Unset = UNSET
    volatilities: list[list[float]] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        strike_offsets: list[float] | Unset = UNSET
        if not isinstance(self.strike_offsets, Unset):
            strike_offsets = self.strike_offsets

        until: list[str] | Unset = UNSET
        if not isinstance(self.until, Unset):
            until = self.until

        volatilities: list[list[float]] | Unset = UNSET
        if not isinstance(self.volatilities, Unset):
            volatilities = []
            for volatilities_item_data in self.volatilities:
                volatilities_item = volatilities_item_data

                volatilities.append(volatilities_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if calibrate_to is not UNSET:
            field_dict["calibrate_to"] = calibrate_to
        if strike_offsets is not UNSET:
            field_dict["strike_offsets"] = strike_offsets
        if until is not UNSET:
            field_dict["until"] = until
        if volatilities is not UNSET:
            field_dict["volatilities"] = volatilities

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["local_volatility"], d.pop("type"))
        if type_ != "local_volatility":
            raise ValueError(f"type must match const 'local_volatility', got '{type_}'")

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        strike_offsets = cast(list[float], d.pop("strike_offsets", UNSET))

        until = cast(list[str], d.pop("until", UNSET))

        _volatilities = d.pop("volatilities", UNSET)
        volatilities: list[list[float]] | Unset = UNSET
        if _volatilities is not UNSET:
            volatilities = []
            for volatilities_item_data in _volatilities:
                volatilities_item = cast(list[float], volatilities_item_data)

                volatilities.append(volatilities_item)

        local_volatility = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            strike_offsets=strike_offsets,
            until=until,
            volatilities=volatilities,
        )

        return local_volatility

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
