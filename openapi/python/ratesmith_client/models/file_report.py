from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..models.date_order import DateOrder, check_date_order
from ..models.decimal_mark import DecimalMark, check_decimal_mark
from ..models.scale import Scale, check_scale
from ..models.separator import Separator, check_separator
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.skipped_lines import SkippedLines


T = TypeVar("T", bound="FileReport")


@_attrs_define(repr=False)
class FileReport:
    """How one file was read. Each row but the header is either used or skipped.

    Attributes:
        layout (str): What the file was recognised as, such as `ore_market`, `vol_grid` or `ny_fed`.
        scales (list[Scale]): The units that its rates and vols were in. The reply has decimals.
        used (int): The number of rows that went into the result.
        skipped (list[SkippedLines]): The other rows, by reason.
        blank_cells (int): The gaps in a grid or a series.
        ignored_columns (list[str]): The headings of the columns that hold something and were not read.
        name (str | Unset): As it was sent. Absent for a file that was the whole body.
        encoding (str | Unset): Of a text file. `unknown` if it is in a code page, but nothing that was used depends on
            which.
        separator (Separator | Unset):
        sheet (str | Unset): Of a workbook.
        decimal_mark (DecimalMark | Unset):
        date_order (DateOrder | Unset):
    """

    layout: str
    scales: list[Scale]
    used: int
    skipped: list[SkippedLines]
    blank_cells: int
    ignored_columns: list[str]
    name: str | Unset = UNSET
    encoding: str | Unset = UNSET
    separator: Separator | Unset = UNSET
    sheet: str | Unset = UNSET
    decimal_mark: DecimalMark | Unset = UNSET
    date_order: DateOrder | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        layout = self.layout

        scales = []
        for scales_item_data in self.scales:
            scales_item: str = scales_item_data
            scales.append(scales_item)

        used = self.used

        skipped = []
        for skipped_item_data in self.skipped:
            skipped_item = skipped_item_data.to_dict()
            skipped.append(skipped_item)

        blank_cells = self.blank_cells

        ignored_columns = self.ignored_columns

        name = self.name

        encoding = self.encoding

        separator: str | Unset = UNSET
        if not isinstance(self.separator, Unset):
            separator = self.separator

        sheet = self.sheet

        decimal_mark: str | Unset = UNSET
        if not isinstance(self.decimal_mark, Unset):
            decimal_mark = self.decimal_mark

        date_order: str | Unset = UNSET
        if not isinstance(self.date_order, Unset):
            date_order = self.date_order

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "layout": layout,
                "scales": scales,
                "used": used,
                "skipped": skipped,
                "blank_cells": blank_cells,
                "ignored_columns": ignored_columns,
            }
        )
        if name is not UNSET:
            field_dict["name"] = name
        if encoding is not UNSET:
            field_dict["encoding"] = encoding
        if separator is not UNSET:
            field_dict["separator"] = separator
        if sheet is not UNSET:
            field_dict["sheet"] = sheet
        if decimal_mark is not UNSET:
            field_dict["decimal_mark"] = decimal_mark
        if date_order is not UNSET:
            field_dict["date_order"] = date_order

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.skipped_lines import SkippedLines

        d = dict(src_dict)
        layout = d.pop("layout")

        scales = []
        _scales = d.pop("scales")
        for scales_item_data in _scales:
            scales_item = check_scale(scales_item_data)

            scales.append(scales_item)

        used = d.pop("used")

        skipped = []
        _skipped = d.pop("skipped")
        for skipped_item_data in _skipped:
            skipped_item = SkippedLines.from_dict(skipped_item_data)

            skipped.append(skipped_item)

        blank_cells = d.pop("blank_cells")

        ignored_columns = cast(list[str], d.pop("ignored_columns"))

        name = d.pop("name", UNSET)

        encoding = d.pop("encoding", UNSET)

        _separator = d.pop("separator", UNSET)
        separator: Separator | Unset
        if isinstance(_separator, Unset):
            separator = UNSET
        else:
            separator = check_separator(_separator)

        sheet = d.pop("sheet", UNSET)

        _decimal_mark = d.pop("decimal_mark", UNSET)
        decimal_mark: DecimalMark | Unset
        if isinstance(_decimal_mark, Unset):
            decimal_mark = UNSET
        else:
            decimal_mark = check_decimal_mark(_decimal_mark)

        _date_order = d.pop("date_order", UNSET)
        date_order: DateOrder | Unset
        if isinstance(_date_order, Unset):
            date_order = UNSET
        else:
            date_order = check_date_order(_date_order)

        file_report = cls(
            layout=layout,
            scales=scales,
            used=used,
            skipped=skipped,
            blank_cells=blank_cells,
            ignored_columns=ignored_columns,
            name=name,
            encoding=encoding,
            separator=separator,
            sheet=sheet,
            decimal_mark=decimal_mark,
            date_order=date_order,
        )

        return file_report

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
