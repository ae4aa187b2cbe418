from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.hedge_request import HedgeRequest


T = TypeVar("T", bound="HedgeJob")


@_attrs_define(repr=False)
class HedgeJob:
    """`POST /v1/hedges` in the background.

    Attributes:
        type_ (Literal['hedge']):  Default: 'hedge'.
        request (HedgeRequest): Buys the trades at the model's price, and hedges them until their last option is
            decided.
    """

    request: HedgeRequest
    type_: Literal["hedge"] = "hedge"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.hedge_request import HedgeRequest

        d = dict(src_dict)
        type_ = cast(Literal["hedge"], d.pop("type"))
        if type_ != "hedge":
            raise ValueError(f"type must match const 'hedge', got '{type_}'")

        request = HedgeRequest.from_dict(d.pop("request"))

        hedge_job = cls(type_=type_, request=request)

        return hedge_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
