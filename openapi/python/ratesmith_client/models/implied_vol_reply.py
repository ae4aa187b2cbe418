from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.vol_unit import VolUnit, check_vol_unit
from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.market_id import MarketId
    from ..models.notice import Notice


T = TypeVar("T", bound="ImpliedVolReply")


@_attrs_define(repr=False)
class ImpliedVolReply:
    """The vol that gives a premium: flat, for a cap or a floor.

    Attributes:
        market (MarketId): One version of a market.
        vol (float): In `unit`.
        unit (VolUnit):
        shift (float): As asked for.
        warnings (list[Notice]): Approximations and extrapolations.
    """

    market: MarketId
    vol: float
    unit: VolUnit
    shift: float
    warnings: list[Notice]

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        vol = self.vol

        unit: str = self.unit

        shift = self.shift

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market, "vol": vol, "unit": unit, "shift": shift, "warnings": warnings})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.market_id import MarketId
        from ..models.notice import Notice

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        vol = d.pop("vol")

        unit = check_vol_unit(d.pop("unit"))

        shift = d.pop("shift")

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        implied_vol_reply = cls(market=market, vol=vol, unit=unit, shift=shift, warnings=warnings)

        return implied_vol_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
