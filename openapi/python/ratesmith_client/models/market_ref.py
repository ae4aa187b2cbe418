from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.snapshot import Snapshot


T = TypeVar("T", bound="MarketRef")


@_attrs_define
class MarketRef:
    """A stored market by its name and date, or an inline one by its date and snapshot.

    Attributes:
        date (str): The market date.
        name (str | Unset): Of a stored market.
        version (str | Unset): Of a stored market. By default the latest.
        snapshot (Snapshot | Unset): The quotes of one market date.
    """

    date: str
    name: str | Unset = UNSET
    version: str | Unset = UNSET
    snapshot: Snapshot | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        name = self.name

        version = self.version

        snapshot: dict[str, Any] | Unset = UNSET
        if not isinstance(self.snapshot, Unset):
            snapshot = self.snapshot.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"date": date})
        if name is not UNSET:
            field_dict["name"] = name
        if version is not UNSET:
            field_dict["version"] = version
        if snapshot is not UNSET:
            field_dict["snapshot"] = snapshot

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.snapshot import Snapshot

        d = dict(src_dict)
        date = d.pop("date")

        name = d.pop("name", UNSET)

        version = d.pop("version", UNSET)

        _snapshot = d.pop("snapshot", UNSET)
        snapshot: Snapshot | Unset
        if isinstance(_snapshot, Unset):
            snapshot = UNSET
        else:
            snapshot = Snapshot.from_dict(_snapshot)

        market_ref = cls(date=date, name=name, version=version, snapshot=snapshot)

        return market_ref
