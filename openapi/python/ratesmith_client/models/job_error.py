from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="JobError")


@_attrs_define(repr=False)
class JobError:
    """Why a job failed: what the direct call would have replied.

    Attributes:
        status (int): The HTTP status of the direct call.
        code (str): Stable name of the kind of error.
        detail (str): The cause and the remedy.
        pointer (str | Unset): JSON pointer into the job's `request`.
    """

    status: int
    code: str
    detail: str
    pointer: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        status = self.status

        code = self.code

        detail = self.detail

        pointer = self.pointer

        field_dict: dict[str, Any] = {}

        field_dict.update({"status": status, "code": code, "detail": detail})
        if pointer is not UNSET:
            field_dict["pointer"] = pointer

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        status = d.pop("status")

        code = d.pop("code")

        detail = d.pop("detail")

        pointer = d.pop("pointer", UNSET)

        job_error = cls(status=status, code=code, detail=detail, pointer=pointer)

        return job_error

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
