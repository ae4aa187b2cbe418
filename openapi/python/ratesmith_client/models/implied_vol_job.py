from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.implied_vol_request import ImpliedVolRequest


T = TypeVar("T", bound="ImpliedVolJob")


@_attrs_define(repr=False)
class ImpliedVolJob:
    """`POST /v1/vols/implied` in the background.

    Attributes:
        type_ (Literal['implied_vol']):  Default: 'implied_vol'.
        request (ImpliedVolRequest): A premium to turn into a vol.
    """

    request: ImpliedVolRequest
    type_: Literal["implied_vol"] = "implied_vol"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.implied_vol_request import ImpliedVolRequest

        d = dict(src_dict)
        type_ = cast(Literal["implied_vol"], d.pop("type"))
        if type_ != "implied_vol":
            raise ValueError(f"type must match const 'implied_vol', got '{type_}'")

        request = ImpliedVolRequest.from_dict(d.pop("request"))

        implied_vol_job = cls(type_=type_, request=request)

        return implied_vol_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
