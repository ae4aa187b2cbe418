from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.digital_direction import DigitalDirection, check_digital_direction
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Digital")


@_attrs_define(repr=False)
class Digital:
    """The coupon is its spread, plus `payout` if the rate is beyond the strike.

    Attributes:
        strike (float): A rate that equals it is not beyond it.
        payout (float): As a rate.
        direction (DigitalDirection | Unset): The side of the strike that pays.
    """

    strike: float
    payout: float
    direction: DigitalDirection | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        strike = self.strike

        payout = self.payout

        direction: str | Unset = UNSET
        if not isinstance(self.direction, Unset):
            direction = self.direction

        field_dict: dict[str, Any] = {}

        field_dict.update({"strike": strike, "payout": payout})
        if direction is not UNSET:
            field_dict["direction"] = direction

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        strike = d.pop("strike")

        payout = d.pop("payout")

        _direction = d.pop("direction", UNSET)
        direction: DigitalDirection | Unset
        if isinstance(_direction, Unset):
            direction = UNSET
        else:
            direction = check_digital_direction(_direction)

        digital = cls(strike=strike, payout=payout, direction=direction)

        return digital

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
