from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.snapshot import Snapshot


T = TypeVar("T", bound="StoredMarket")


@_attrs_define(repr=False)
class StoredMarket:
    """A market as it was stored.

    Attributes:
        date (str): The market date.
        version (str): A hash of the date and the snapshot.
        snapshot (Snapshot): The quotes of one market date.
        name (str | Unset): Absent for an inline market.
    """

    date: str
    version: str
    snapshot: Snapshot
    name: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        version = self.version

        snapshot = self.snapshot.to_dict()

        name = self.name

        field_dict: dict[str, Any] = {}

        field_dict.update({"date": date, "version": version, "snapshot": snapshot})
        if name is not UNSET:
            field_dict["name"] = name

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.snapshot import Snapshot

        d = dict(src_dict)
        date = d.pop("date")

        version = d.pop("version")

        snapshot = Snapshot.from_dict(d.pop("snapshot"))

        name = d.pop("name", UNSET)

        stored_market = cls(date=date, version=version, snapshot=snapshot, name=name)

        return stored_market

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
