from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.portfolio_version import PortfolioVersion


T = TypeVar("T", bound="PortfolioVersionPage")


@_attrs_define(repr=False)
class PortfolioVersionPage:
    """A portfolio's versions, the oldest first.

    Attributes:
        versions (list[PortfolioVersion]): One page of them.
        next_cursor (str | Unset): Absent on the last page.
    """

    versions: list[PortfolioVersion]
    next_cursor: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        versions = []
        for versions_item_data in self.versions:
            versions_item = versions_item_data.to_dict()
            versions.append(versions_item)

        next_cursor = self.next_cursor

        field_dict: dict[str, Any] = {}

        field_dict.update({"versions": versions})
        if next_cursor is not UNSET:
            field_dict["next_cursor"] = next_cursor

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.portfolio_version import PortfolioVersion

        d = dict(src_dict)
        versions = []
        _versions = d.pop("versions")
        for versions_item_data in _versions:
            versions_item = PortfolioVersion.from_dict(versions_item_data)

            versions.append(versions_item)

        next_cursor = d.pop("next_cursor", UNSET)

        portfolio_version_page = cls(versions=versions, next_cursor=next_cursor)

        return portfolio_version_page

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
