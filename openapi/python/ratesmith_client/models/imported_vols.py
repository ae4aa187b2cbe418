from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.cap_vols import CapVols
    from ..models.file_report import FileReport
    from ..models.notice import Notice
    from ..models.swaption_vols import SwaptionVols


T = TypeVar("T", bound="ImportedVols")


@_attrs_define(repr=False)
class ImportedVols:
    """Vol quotes, as a snapshot or a tick holds them.

    Attributes:
        files (list[FileReport]): In the order sent.
        warnings (list[Notice]): Units that were inferred, and omissions that may matter.
        swaption_vols (list[SwaptionVols]): One entry per index.
        cap_vols (list[CapVols]): One entry per index.
        date (str | Unset): The market date, if the files or the options give it.
    """

    files: list[FileReport]
    warnings: list[Notice]
    swaption_vols: list[SwaptionVols]
    cap_vols: list[CapVols]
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

        swaption_vols = []
        for swaption_vols_item_data in self.swaption_vols:
            swaption_vols_item = swaption_vols_item_data.to_dict()
            swaption_vols.append(swaption_vols_item)

        cap_vols = []
        for cap_vols_item_data in self.cap_vols:
            cap_vols_item = cap_vols_item_data.to_dict()
            cap_vols.append(cap_vols_item)

        date = self.date

        field_dict: dict[str, Any] = {}

        field_dict.update({"files": files, "warnings": warnings, "swaption_vols": swaption_vols, "cap_vols": cap_vols})
        if date is not UNSET:
            field_dict["date"] = date

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.cap_vols import CapVols
        from ..models.file_report import FileReport
        from ..models.notice import Notice
        from ..models.swaption_vols import SwaptionVols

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

        swaption_vols = []
        _swaption_vols = d.pop("swaption_vols")
        for swaption_vols_item_data in _swaption_vols:
            swaption_vols_item = SwaptionVols.from_dict(swaption_vols_item_data)

            swaption_vols.append(swaption_vols_item)

        cap_vols = []
        _cap_vols = d.pop("cap_vols")
        for cap_vols_item_data in _cap_vols:
            cap_vols_item = CapVols.from_dict(cap_vols_item_data)

            cap_vols.append(cap_vols_item)

        date = d.pop("date", UNSET)

        imported_vols = cls(files=files, warnings=warnings, swaption_vols=swaption_vols, cap_vols=cap_vols, date=date)

        return imported_vols

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
