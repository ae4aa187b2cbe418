from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.hedge_notionals_request import HedgeNotionalsRequest


T = TypeVar("T", bound="HedgeNotionalsJob")


@_attrs_define(repr=False)
class HedgeNotionalsJob:
    """`POST /v1/hedges/notionals` in the background.

    Attributes:
        type_ (Literal['hedge_notionals']):  Default: 'hedge_notionals'.
        request (HedgeNotionalsRequest): A book, and the quotes whose instruments may hedge it.
    """

    request: HedgeNotionalsRequest
    type_: Literal["hedge_notionals"] = "hedge_notionals"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.hedge_notionals_request import HedgeNotionalsRequest

        d = dict(src_dict)
        type_ = cast(Literal["hedge_notionals"], d.pop("type"))
        if type_ != "hedge_notionals":
            raise ValueError(f"type must match const 'hedge_notionals', got '{type_}'")

        request = HedgeNotionalsRequest.from_dict(d.pop("request"))

        hedge_notionals_job = cls(type_=type_, request=request)

        return hedge_notionals_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
