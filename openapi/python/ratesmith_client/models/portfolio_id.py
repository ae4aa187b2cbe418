from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="PortfolioId")


@_attrs_define(repr=False)
class PortfolioId:
    """A version of a stored portfolio.

    Attributes:
        name (str): The portfolio's name.
        version (str): A hash of its trades.
    """

    name: str
    version: str

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        version = self.version

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name, "version": version})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        version = d.pop("version")

        portfolio_id = cls(name=name, version=version)

        return portfolio_id

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
