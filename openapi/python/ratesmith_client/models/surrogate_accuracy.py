from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="SurrogateAccuracy")


@_attrs_define(repr=False)
class SurrogateAccuracy:
    """Against a separate simulation from each test state. Amounts are root mean squares.

    Attributes:
        pv (float): Of the residuals.
        worst_pv (float): The largest residual.
        reference (float): Of the simulations' own errors, which are part of the residuals.
        sensitivities (list[float]): Of the residuals, for each input.
    """

    pv: float
    worst_pv: float
    reference: float
    sensitivities: list[float]

    def to_dict(self) -> dict[str, Any]:
        pv = self.pv

        worst_pv = self.worst_pv

        reference = self.reference

        sensitivities = self.sensitivities

        field_dict: dict[str, Any] = {}

        field_dict.update({"pv": pv, "worst_pv": worst_pv, "reference": reference, "sensitivities": sensitivities})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        pv = d.pop("pv")

        worst_pv = d.pop("worst_pv")

        reference = d.pop("reference")

        sensitivities = cast(list[float], d.pop("sensitivities"))

        surrogate_accuracy = cls(pv=pv, worst_pv=worst_pv, reference=reference, sensitivities=sensitivities)

        return surrogate_accuracy

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
