from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.surrogate_request import SurrogateRequest


T = TypeVar("T", bound="SurrogateJob")


@_attrs_define(repr=False)
class SurrogateJob:
    """`POST /v1/surrogates` in the background.

    Attributes:
        type_ (Literal['surrogate']):  Default: 'surrogate'.
        request (SurrogateRequest): A fast pricer to train: the book's value today, as a function of the model's state
            or of market rates.
    """

    request: SurrogateRequest
    type_: Literal["surrogate"] = "surrogate"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.surrogate_request import SurrogateRequest

        d = dict(src_dict)
        type_ = cast(Literal["surrogate"], d.pop("type"))
        if type_ != "surrogate":
            raise ValueError(f"type must match const 'surrogate', got '{type_}'")

        request = SurrogateRequest.from_dict(d.pop("request"))

        surrogate_job = cls(type_=type_, request=request)

        return surrogate_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
