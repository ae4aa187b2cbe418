from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.file_report import FileReport
    from ..models.imported_series import ImportedSeries
    from ..models.notice import Notice


T = TypeVar("T", bound="ImportedHistory")


@_attrs_define(repr=False)
class ImportedHistory:
    """Series of rates or levels on common dates.

    Attributes:
        files (list[FileReport]): In the order sent.
        warnings (list[Notice]): Units that were inferred, and omissions that may matter.
        dates (list[str]): The oldest first.
        series (list[ImportedSeries]): In the order of the columns.
    """

    files: list[FileReport]
    warnings: list[Notice]
    dates: list[str]
    series: list[ImportedSeries]

    def to_dict(self) -> dict[str, Any]:
        files = []
        for files_item_data in self.files:
            files_item = files_item_data.to_dict()
            files.append(files_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        dates = self.dates

        series = []
        for series_item_data in self.series:
            series_item = series_item_data.to_dict()
            series.append(series_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"files": files, "warnings": warnings, "dates": dates, "series": series})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.file_report import FileReport
        from ..models.imported_series import ImportedSeries
        from ..models.notice import Notice

        d = dict(src_dict)
        files = []
        _files = d.pop("files")
        for files_item_data in _files:
            files_item = FileReport.from_dict(files_item_data)

            files.append(files_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        dates = cast(list[str], d.pop("dates"))

        series = []
        _series = d.pop("series")
        for series_item_data in _series:
            series_item = ImportedSeries.from_dict(series_item_data)

            series.append(series_item)

        imported_history = cls(files=files, warnings=warnings, dates=dates, series=series)

        return imported_history

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
