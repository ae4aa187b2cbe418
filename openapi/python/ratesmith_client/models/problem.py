from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Problem")


@_attrs_define(repr=False)
class Problem:
    """What went wrong, and what to do about it.

    Attributes:
        type_ (str): Always `about:blank`: `code` tells the kinds apart.
        title (str): The HTTP status phrase.
        status (int): The HTTP status.
        code (str): Stable name of the kind of error.
        detail (str): Names the trade or the quote, and the remedy.
        pointer (str | Unset): JSON pointer into the request's body.
    """

    type_: str
    title: str
    status: int
    code: str
    detail: str
    pointer: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        title = self.title

        status = self.status

        code = self.code

        detail = self.detail

        pointer = self.pointer

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "title": title, "status": status, "code": code, "detail": detail})
        if pointer is not UNSET:
            field_dict["pointer"] = pointer

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = d.pop("type")

        title = d.pop("title")

        status = d.pop("status")

        code = d.pop("code")

        detail = d.pop("detail")

        pointer = d.pop("pointer", UNSET)

        problem = cls(type_=type_, title=title, status=status, code=code, detail=detail, pointer=pointer)

        return problem

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
