from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.pnl_request import PnlRequest


T = TypeVar("T", bound="PnlJob")


@_attrs_define(repr=False)
class PnlJob:
    """`POST /v1/pnl` in the background.

    Attributes:
        type_ (Literal['pnl']):  Default: 'pnl'.
        request (PnlRequest): A stored portfolio, from one stored date to the date of `market`.
    """

    request: PnlRequest
    type_: Literal["pnl"] = "pnl"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.pnl_request import PnlRequest

        d = dict(src_dict)
        type_ = cast(Literal["pnl"], d.pop("type"))
        if type_ != "pnl":
            raise ValueError(f"type must match const 'pnl', got '{type_}'")

        request = PnlRequest.from_dict(d.pop("request"))

        pnl_job = cls(type_=type_, request=request)

        return pnl_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
