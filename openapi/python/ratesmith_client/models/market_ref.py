from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.snapshot import Snapshot


T = TypeVar("T", bound="MarketRef")


@_attrs_define(repr=False)
class MarketRef:
    """A stored market by its name, or an inline one by its date and snapshot.

    Attributes:
        name (str | Unset): Of a stored market.
        date (str | Unset): The market date. By default a stored market's latest, or that of its `version`.
        version (str | Unset): Of a stored market. By default the latest.
        snapshot (Snapshot | Unset): The quotes of one market date.
    """

    date: str | Unset = UNSET
    name: str | Unset = UNSET
    version: str | Unset = UNSET
    snapshot: Snapshot | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        date = self.date

        version = self.version

        snapshot: dict[str, Any] | Unset = UNSET
        if not isinstance(self.snapshot, Unset):
            snapshot = self.snapshot.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if name is not UNSET:
            field_dict["name"] = name
        if date is not UNSET:
            field_dict["date"] = date
        if version is not UNSET:
            field_dict["version"] = version
        if snapshot is not UNSET:
            field_dict["snapshot"] = snapshot

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.snapshot import Snapshot

        d = dict(src_dict)
        name = d.pop("name", UNSET)

        date = d.pop("date", UNSET)

        version = d.pop("version", UNSET)

        _snapshot = d.pop("snapshot", UNSET)
        snapshot: Snapshot | Unset
        if isinstance(_snapshot, Unset):
            snapshot = UNSET
        else:
            snapshot = Snapshot.from_dict(_snapshot)

        market_ref = cls(name=name, date=date, version=version, snapshot=snapshot)

        return market_ref

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
