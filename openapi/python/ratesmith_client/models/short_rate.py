from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="ShortRate")


@_attrs_define(repr=False)
class ShortRate:
    """The continuously compounded rate for the next day, on the discount curve.

    Attributes:
        type_ (Literal['short_rate']):  Default: 'short_rate'.
    """

    type_: Literal["short_rate"] = "short_rate"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["short_rate"], d.pop("type"))
        if type_ != "short_rate":
            raise ValueError(f"type must match const 'short_rate', got '{type_}'")

        short_rate = cls(type_=type_)

        return short_rate

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
