from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.price_request import PriceRequest


T = TypeVar("T", bound="PriceJob")


@_attrs_define(repr=False)
class PriceJob:
    """`POST /v1/price` in the background. Workers split it between them.

    Attributes:
        type_ (Literal['price']):  Default: 'price'.
        request (PriceRequest): Trades to price on one market.
    """

    request: PriceRequest
    type_: Literal["price"] = "price"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.price_request import PriceRequest

        d = dict(src_dict)
        type_ = cast(Literal["price"], d.pop("type"))
        if type_ != "price":
            raise ValueError(f"type must match const 'price', got '{type_}'")

        request = PriceRequest.from_dict(d.pop("request"))

        price_job = cls(type_=type_, request=request)

        return price_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
