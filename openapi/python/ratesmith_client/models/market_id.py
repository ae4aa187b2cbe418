from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="MarketId")


@_attrs_define(repr=False)
class MarketId:
    """One version of a market.

    Attributes:
        date (str): The market date.
        version (str): A hash of the date and the snapshot.
        name (str | Unset): Absent for an inline market.
    """

    date: str
    version: str
    name: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        version = self.version

        name = self.name

        field_dict: dict[str, Any] = {}

        field_dict.update({"date": date, "version": version})
        if name is not UNSET:
            field_dict["name"] = name

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        date = d.pop("date")

        version = d.pop("version")

        name = d.pop("name", UNSET)

        market_id = cls(date=date, version=version, name=name)

        return market_id

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
