from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="Health")


@_attrs_define(repr=False)
class Health:
    """The probe passed.

    Attributes:
        status (Literal['ok']): A probe that fails replies with a problem instead. Default: 'ok'.
    """

    status: Literal["ok"] = "ok"

    def to_dict(self) -> dict[str, Any]:
        status = self.status

        field_dict: dict[str, Any] = {}

        field_dict.update({"status": status})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        status = cast(Literal["ok"], d.pop("status"))
        if status != "ok":
            raise ValueError(f"status must match const 'ok', got '{status}'")

        health = cls(status=status)

        return health

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
