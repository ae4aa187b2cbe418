from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.estimation_ref_curve import EstimationRefCurve, check_estimation_ref_curve
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="EstimationRef")


@_attrs_define(repr=False)
class EstimationRef:
    """A result of `/v1/estimations`, with its last date's states. Its parameters are held, so there is no vega.

    Attributes:
        type_ (Literal['estimation']):  Default: 'estimation'.
        id (str): From the reply to the estimation.
        curve (EstimationRefCurve | Unset): The market's discount curve, or the one that the filtered states imply.
    """

    id: str
    type_: Literal["estimation"] = "estimation"
    curve: EstimationRefCurve | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        id = self.id

        curve: str | Unset = UNSET
        if not isinstance(self.curve, Unset):
            curve = self.curve

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "id": id})
        if curve is not UNSET:
            field_dict["curve"] = curve

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["estimation"], d.pop("type"))
        if type_ != "estimation":
            raise ValueError(f"type must match const 'estimation', got '{type_}'")

        id = d.pop("id")

        _curve = d.pop("curve", UNSET)
        curve: EstimationRefCurve | Unset
        if isinstance(_curve, Unset):
            curve = UNSET
        else:
            curve = check_estimation_ref_curve(_curve)

        estimation_ref = cls(type_=type_, id=id, curve=curve)

        return estimation_ref

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
