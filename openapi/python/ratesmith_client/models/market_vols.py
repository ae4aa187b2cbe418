from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="MarketVols")


@_attrs_define(repr=False)
class MarketVols:
    """The snapshot's swaption cube and stripped caplet vols. The default for Europeans and caps.

    Attributes:
        type_ (Literal['market']):  Default: 'market'.
    """

    type_: Literal["market"] = "market"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["market"], d.pop("type"))
        if type_ != "market":
            raise ValueError(f"type must match const 'market', got '{type_}'")

        market_vols = cls(type_=type_)

        return market_vols

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
