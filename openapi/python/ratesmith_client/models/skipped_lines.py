from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="SkippedLines")


@_attrs_define(repr=False)
class SkippedLines:
    """Lines that were left out for one reason.

    Attributes:
        code (str): Stable name of the reason.
        detail (str): The reason, as it applies to the first of them.
        count (int): How many there are.
        lines (list[int]): The numbers of the first 20, counted from 1.
    """

    code: str
    detail: str
    count: int
    lines: list[int]

    def to_dict(self) -> dict[str, Any]:
        code = self.code

        detail = self.detail

        count = self.count

        lines = self.lines

        field_dict: dict[str, Any] = {}

        field_dict.update({"code": code, "detail": detail, "count": count, "lines": lines})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        code = d.pop("code")

        detail = d.pop("detail")

        count = d.pop("count")

        lines = cast(list[int], d.pop("lines"))

        skipped_lines = cls(code=code, detail=detail, count=count, lines=lines)

        return skipped_lines

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
