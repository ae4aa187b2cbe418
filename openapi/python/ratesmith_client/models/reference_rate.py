from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="ReferenceRate")


@_attrs_define(repr=False)
class ReferenceRate:
    """An index, or with a `tenor` the rate of its standard swap: a CMS rate.

    Attributes:
        index (str | Unset): By default the trade's.
        tenor (str | Unset): The swap's length, in months or years. Its past fixings are those of `<index>-CMS-<tenor>`.
    """

    index: str | Unset = UNSET
    tenor: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        index = self.index

        tenor = self.tenor

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if index is not UNSET:
            field_dict["index"] = index
        if tenor is not UNSET:
            field_dict["tenor"] = tenor

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        index = d.pop("index", UNSET)

        tenor = d.pop("tenor", UNSET)

        reference_rate = cls(index=index, tenor=tenor)

        return reference_rate

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
