from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="Bachelier")


@_attrs_define(repr=False)
class Bachelier:
    """One normal vol for every option.

    Attributes:
        type_ (Literal['bachelier']):  Default: 'bachelier'.
        volatility (float): 0.0075 is 75 basis points a year.
    """

    volatility: float
    type_: Literal["bachelier"] = "bachelier"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        volatility = self.volatility

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "volatility": volatility})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["bachelier"], d.pop("type"))
        if type_ != "bachelier":
            raise ValueError(f"type must match const 'bachelier', got '{type_}'")

        volatility = d.pop("volatility")

        bachelier = cls(type_=type_, volatility=volatility)

        return bachelier

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
