from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.file_report import FileReport
    from ..models.notice import Notice
    from ..models.snapshot import Snapshot


T = TypeVar("T", bound="ImportedQuotes")


@_attrs_define(repr=False)
class ImportedQuotes:
    """A market, ready to be stored or priced on.

    Attributes:
        files (list[FileReport]): In the order sent.
        warnings (list[Notice]): Units that were inferred, and omissions that may matter.
        snapshot (Snapshot): The quotes of one market date.
        date (str | Unset): The market date, if the files or the options give it.
    """

    files: list[FileReport]
    warnings: list[Notice]
    snapshot: Snapshot
    date: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        files = []
        for files_item_data in self.files:
            files_item = files_item_data.to_dict()
            files.append(files_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        snapshot = self.snapshot.to_dict()

        date = self.date

        field_dict: dict[str, Any] = {}

        field_dict.update({"files": files, "warnings": warnings, "snapshot": snapshot})
        if date is not UNSET:
            field_dict["date"] = date

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.file_report import FileReport
        from ..models.notice import Notice
        from ..models.snapshot import Snapshot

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

        snapshot = Snapshot.from_dict(d.pop("snapshot"))

        date = d.pop("date", UNSET)

        imported_quotes = cls(files=files, warnings=warnings, snapshot=snapshot, date=date)

        return imported_quotes

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
