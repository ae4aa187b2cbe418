from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.file_report import FileReport
    from ..models.fixings_by_index import FixingsByIndex
    from ..models.notice import Notice


T = TypeVar("T", bound="ImportedFixings")


@_attrs_define(repr=False)
class ImportedFixings:
    """Published rates, as a snapshot or a tick holds them.

    Attributes:
        files (list[FileReport]): In the order sent.
        warnings (list[Notice]): Units that were inferred, and omissions that may matter.
        fixings (FixingsByIndex):
    """

    files: list[FileReport]
    warnings: list[Notice]
    fixings: FixingsByIndex

    def to_dict(self) -> dict[str, Any]:
        files = []
        for files_item_data in self.files:
            files_item = files_item_data.to_dict()
            files.append(files_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        fixings = self.fixings.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"files": files, "warnings": warnings, "fixings": fixings})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.file_report import FileReport
        from ..models.fixings_by_index import FixingsByIndex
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

        fixings = FixingsByIndex.from_dict(d.pop("fixings"))

        imported_fixings = cls(files=files, warnings=warnings, fixings=fixings)

        return imported_fixings

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
