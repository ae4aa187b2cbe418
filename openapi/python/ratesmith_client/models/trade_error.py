from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="TradeError")


@_attrs_define(repr=False)
class TradeError:
    """Why a trade was skipped.

    Attributes:
        code (str): Stable name of the kind of error.
        detail (str): The cause and the remedy.
        pointer (str): JSON pointer into the request.
    """

    code: str
    detail: str
    pointer: str

    def to_dict(self) -> dict[str, Any]:
        code = self.code

        detail = self.detail

        pointer = self.pointer

        field_dict: dict[str, Any] = {}

        field_dict.update({"code": code, "detail": detail, "pointer": pointer})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        code = d.pop("code")

        detail = d.pop("detail")

        pointer = d.pop("pointer")

        trade_error = cls(code=code, detail=detail, pointer=pointer)

        return trade_error

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
