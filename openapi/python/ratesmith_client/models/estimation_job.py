from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.estimation_request import EstimationRequest


T = TypeVar("T", bound="EstimationJob")


@_attrs_define(repr=False)
class EstimationJob:
    """`POST /v1/estimations` in the background.

    Attributes:
        type_ (Literal['estimation']):  Default: 'estimation'.
        request (EstimationRequest): A history to filter. Parameters that the model leaves out are estimated, and so are
            those in `estimate`.
    """

    request: EstimationRequest
    type_: Literal["estimation"] = "estimation"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.estimation_request import EstimationRequest

        d = dict(src_dict)
        type_ = cast(Literal["estimation"], d.pop("type"))
        if type_ != "estimation":
            raise ValueError(f"type must match const 'estimation', got '{type_}'")

        request = EstimationRequest.from_dict(d.pop("request"))

        estimation_job = cls(type_=type_, request=request)

        return estimation_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
