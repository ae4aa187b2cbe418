from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.surrogate_summary import SurrogateSummary


T = TypeVar("T", bound="SurrogatePage")


@_attrs_define(repr=False)
class SurrogatePage:
    """Surrogates by id.

    Attributes:
        surrogates (list[SurrogateSummary]): One page of them.
        next_cursor (str | Unset): Absent on the last page.
    """

    surrogates: list[SurrogateSummary]
    next_cursor: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        surrogates = []
        for surrogates_item_data in self.surrogates:
            surrogates_item = surrogates_item_data.to_dict()
            surrogates.append(surrogates_item)

        next_cursor = self.next_cursor

        field_dict: dict[str, Any] = {}

        field_dict.update({"surrogates": surrogates})
        if next_cursor is not UNSET:
            field_dict["next_cursor"] = next_cursor

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.surrogate_summary import SurrogateSummary

        d = dict(src_dict)
        surrogates = []
        _surrogates = d.pop("surrogates")
        for surrogates_item_data in _surrogates:
            surrogates_item = SurrogateSummary.from_dict(surrogates_item_data)

            surrogates.append(surrogates_item)

        next_cursor = d.pop("next_cursor", UNSET)

        surrogate_page = cls(surrogates=surrogates, next_cursor=next_cursor)

        return surrogate_page

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
