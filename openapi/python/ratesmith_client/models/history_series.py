from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.history_series_kind import HistorySeriesKind, check_history_series_kind
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="HistorySeries")


@_attrs_define(repr=False)
class HistorySeries:
    """One rate or vol through time.

    Attributes:
        values (list[float | None]): Decimals, one for each date, and null where there is none.
        name (str | Unset): Names it in the reply. By default its expiry and tenor.
        kind (HistorySeriesKind | Unset): A `swaption_vol` is normal and at the money; with one period, it is a
            caplet's. A `level` is not used.
        tenor (str | Unset): The rate's maturity, or the swap's length.
        expiry (str | Unset): Of a `swaption_vol`.
    """

    values: list[float | None]
    name: str | Unset = UNSET
    kind: HistorySeriesKind | Unset = UNSET
    tenor: str | Unset = UNSET
    expiry: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        values = []
        for values_item_data in self.values:
            values_item = values_item_data

            values.append(values_item)

        name = self.name

        kind: str | Unset = UNSET
        if not isinstance(self.kind, Unset):
            kind = self.kind

        tenor = self.tenor

        expiry = self.expiry

        field_dict: dict[str, Any] = {}

        field_dict.update({"values": values})
        if name is not UNSET:
            field_dict["name"] = name
        if kind is not UNSET:
            field_dict["kind"] = kind
        if tenor is not UNSET:
            field_dict["tenor"] = tenor
        if expiry is not UNSET:
            field_dict["expiry"] = expiry

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        values = []
        _values = d.pop("values")
        for values_item_data in _values:
            values_item = values_item_data

            values.append(values_item)

        name = d.pop("name", UNSET)

        _kind = d.pop("kind", UNSET)
        kind: HistorySeriesKind | Unset
        if isinstance(_kind, Unset):
            kind = UNSET
        else:
            kind = check_history_series_kind(_kind)

        tenor = d.pop("tenor", UNSET)

        expiry = d.pop("expiry", UNSET)

        history_series = cls(values=values, name=name, kind=kind, tenor=tenor, expiry=expiry)

        return history_series

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
