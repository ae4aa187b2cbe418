from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.portfolio_version import PortfolioVersion


T = TypeVar("T", bound="PortfolioPage")


@_attrs_define(repr=False)
class PortfolioPage:
    """The latest version of each portfolio, by name.

    Attributes:
        portfolios (list[PortfolioVersion]): One page of them.
        next_cursor (str | Unset): Absent on the last page.
    """

    portfolios: list[PortfolioVersion]
    next_cursor: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        portfolios = []
        for portfolios_item_data in self.portfolios:
            portfolios_item = portfolios_item_data.to_dict()
            portfolios.append(portfolios_item)

        next_cursor = self.next_cursor

        field_dict: dict[str, Any] = {}

        field_dict.update({"portfolios": portfolios})
        if next_cursor is not UNSET:
            field_dict["next_cursor"] = next_cursor

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.portfolio_version import PortfolioVersion

        d = dict(src_dict)
        portfolios = []
        _portfolios = d.pop("portfolios")
        for portfolios_item_data in _portfolios:
            portfolios_item = PortfolioVersion.from_dict(portfolios_item_data)

            portfolios.append(portfolios_item)

        next_cursor = d.pop("next_cursor", UNSET)

        portfolio_page = cls(portfolios=portfolios, next_cursor=next_cursor)

        return portfolio_page

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
