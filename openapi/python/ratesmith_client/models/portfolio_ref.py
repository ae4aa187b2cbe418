from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="PortfolioRef")


@_attrs_define(repr=False)
class PortfolioRef:
    """A stored portfolio.

    Attributes:
        name (str): As in `PUT /v1/portfolios/{name}`.
        version (str | Unset): By default the latest.
    """

    name: str
    version: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        version = self.version

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name})
        if version is not UNSET:
            field_dict["version"] = version

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        version = d.pop("version", UNSET)

        portfolio_ref = cls(name=name, version=version)

        return portfolio_ref

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
