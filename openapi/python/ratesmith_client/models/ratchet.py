from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Ratchet")


@_attrs_define(repr=False)
class Ratchet:
    """Limits on the change from one coupon to the next.

    Attributes:
        max_rise (float | Unset): By default there is no limit.
        max_fall (float | Unset): By default there is no limit. With 0, the coupon never falls.
    """

    max_rise: float | Unset = UNSET
    max_fall: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        max_rise = self.max_rise

        max_fall = self.max_fall

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if max_rise is not UNSET:
            field_dict["max_rise"] = max_rise
        if max_fall is not UNSET:
            field_dict["max_fall"] = max_fall

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        max_rise = d.pop("max_rise", UNSET)

        max_fall = d.pop("max_fall", UNSET)

        ratchet = cls(max_rise=max_rise, max_fall=max_fall)

        return ratchet

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
