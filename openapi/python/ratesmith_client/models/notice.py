from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="Notice")


@_attrs_define(repr=False)
class Notice:
    """A warning about an approximation, an extrapolation or a poor fit.

    Attributes:
        code (str): Stable name of the kind of warning.
        detail (str): What happened, and to which quote or date.
    """

    code: str
    detail: str

    def to_dict(self) -> dict[str, Any]:
        code = self.code

        detail = self.detail

        field_dict: dict[str, Any] = {}

        field_dict.update({"code": code, "detail": detail})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        code = d.pop("code")

        detail = d.pop("detail")

        notice = cls(code=code, detail=detail)

        return notice

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
