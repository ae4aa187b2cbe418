from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="MarketVersion")


@_attrs_define(repr=False)
class MarketVersion:
    """A stored version of a market.

    Attributes:
        name (str): The market's name.
        date (str): The market date.
        version (str): A hash of the date and the snapshot.
        sequence (int): Counts the changes to this name and date, from 1.
        stored_at (str): In UTC.
    """

    name: str
    date: str
    version: str
    sequence: int
    stored_at: str

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        date = self.date

        version = self.version

        sequence = self.sequence

        stored_at = self.stored_at

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"name": name, "date": date, "version": version, "sequence": sequence, "stored_at": stored_at}
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        date = d.pop("date")

        version = d.pop("version")

        sequence = d.pop("sequence")

        stored_at = d.pop("stored_at")

        market_version = cls(name=name, date=date, version=version, sequence=sequence, stored_at=stored_at)

        return market_version

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
