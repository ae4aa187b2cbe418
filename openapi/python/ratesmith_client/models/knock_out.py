from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.direction import Direction, check_direction
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.reference_rate import ReferenceRate


T = TypeVar("T", bound="KnockOut")


@_attrs_define(repr=False)
class KnockOut:
    """The trade ends after the first period for whose end the rate fixes at or beyond the level.

    Attributes:
        direction (Direction):
        level (float): The rate that ends the trade.
        rate (ReferenceRate | Unset): An index, or with a `tenor` the rate of its standard swap: a CMS rate.
        minus (ReferenceRate | Unset): An index, or with a `tenor` the rate of its standard swap: a CMS rate.
        first_date (str | Unset): No period that ends before this day is watched. A tenor counts from the trade's start.
    """

    direction: Direction
    level: float
    rate: ReferenceRate | Unset = UNSET
    minus: ReferenceRate | Unset = UNSET
    first_date: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        direction: str = self.direction

        level = self.level

        rate: dict[str, Any] | Unset = UNSET
        if not isinstance(self.rate, Unset):
            rate = self.rate.to_dict()

        minus: dict[str, Any] | Unset = UNSET
        if not isinstance(self.minus, Unset):
            minus = self.minus.to_dict()

        first_date = self.first_date

        field_dict: dict[str, Any] = {}

        field_dict.update({"direction": direction, "level": level})
        if rate is not UNSET:
            field_dict["rate"] = rate
        if minus is not UNSET:
            field_dict["minus"] = minus
        if first_date is not UNSET:
            field_dict["first_date"] = first_date

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.reference_rate import ReferenceRate

        d = dict(src_dict)
        direction = check_direction(d.pop("direction"))

        level = d.pop("level")

        _rate = d.pop("rate", UNSET)
        rate: ReferenceRate | Unset
        if isinstance(_rate, Unset):
            rate = UNSET
        else:
            rate = ReferenceRate.from_dict(_rate)

        _minus = d.pop("minus", UNSET)
        minus: ReferenceRate | Unset
        if isinstance(_minus, Unset):
            minus = UNSET
        else:
            minus = ReferenceRate.from_dict(_minus)

        first_date = d.pop("first_date", UNSET)

        knock_out = cls(direction=direction, level=level, rate=rate, minus=minus, first_date=first_date)

        return knock_out

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
