from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.var_request import VarRequest


T = TypeVar("T", bound="VarJob")


@_attrs_define(repr=False)
class VarJob:
    """`POST /v1/var` in the background.

    Attributes:
        type_ (Literal['var']):  Default: 'var'.
        request (VarRequest): A book of one currency. Each past move is added to today's quotes, and no time passes.
    """

    request: VarRequest
    type_: Literal["var"] = "var"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.var_request import VarRequest

        d = dict(src_dict)
        type_ = cast(Literal["var"], d.pop("type"))
        if type_ != "var":
            raise ValueError(f"type must match const 'var', got '{type_}'")

        request = VarRequest.from_dict(d.pop("request"))

        var_job = cls(type_=type_, request=request)

        return var_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
