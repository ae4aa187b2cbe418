from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="VolConversionReply")


@_attrs_define(repr=False)
class VolConversionReply:
    """The converted vols.

    Attributes:
        vols (list[float]): In the order of the request.
    """

    vols: list[float]

    def to_dict(self) -> dict[str, Any]:
        vols = self.vols

        field_dict: dict[str, Any] = {}

        field_dict.update({"vols": vols})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        vols = cast(list[float], d.pop("vols"))

        vol_conversion_reply = cls(vols=vols)

        return vol_conversion_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
