from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.imported_series_kind import ImportedSeriesKind, check_imported_series_kind
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="ImportedSeries")


@_attrs_define(repr=False)
class ImportedSeries:
    """One column of a history.

    Attributes:
        name (str): Its heading.
        kind (ImportedSeriesKind): Rates and vols are decimals. Levels, such as a compounded index or a volume, are as
            published.
        values (list[float | None]): One for each date, and null where the file has none.
        tenor (str | Unset): Present if the heading is one, as `3 Mo` is; or names a swaption, as `1Yx10Y (bp)` does.
        expiry (str | Unset): Of a `swaption_vol`.
    """

    name: str
    kind: ImportedSeriesKind
    values: list[float | None]
    tenor: str | Unset = UNSET
    expiry: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        kind: str = self.kind

        values = []
        for values_item_data in self.values:
            values_item = values_item_data

            values.append(values_item)

        tenor = self.tenor

        expiry = self.expiry

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name, "kind": kind, "values": values})
        if tenor is not UNSET:
            field_dict["tenor"] = tenor
        if expiry is not UNSET:
            field_dict["expiry"] = expiry

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        kind = check_imported_series_kind(d.pop("kind"))

        values = []
        _values = d.pop("values")
        for values_item_data in _values:
            values_item = values_item_data

            values.append(values_item)

        tenor = d.pop("tenor", UNSET)

        expiry = d.pop("expiry", UNSET)

        imported_series = cls(name=name, kind=kind, values=values, tenor=tenor, expiry=expiry)

        return imported_series

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
