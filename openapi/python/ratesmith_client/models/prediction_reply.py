from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="PredictionReply")


@_attrs_define(repr=False)
class PredictionReply:
    """A surrogate on some points.

    Attributes:
        pv (list[float]): The book's value at each.
        sensitivities (list[list[float]]): At each, the derivative to each input, per unit of it.
        outside (list[bool]): Whether each lies outside the training states. Its figures are then not to be trusted.
    """

    pv: list[float]
    sensitivities: list[list[float]]
    outside: list[bool]

    def to_dict(self) -> dict[str, Any]:
        pv = self.pv

        sensitivities = []
        for sensitivities_item_data in self.sensitivities:
            sensitivities_item = sensitivities_item_data

            sensitivities.append(sensitivities_item)

        outside = self.outside

        field_dict: dict[str, Any] = {}

        field_dict.update({"pv": pv, "sensitivities": sensitivities, "outside": outside})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        pv = cast(list[float], d.pop("pv"))

        sensitivities = []
        _sensitivities = d.pop("sensitivities")
        for sensitivities_item_data in _sensitivities:
            sensitivities_item = cast(list[float], sensitivities_item_data)

            sensitivities.append(sensitivities_item)

        outside = cast(list[bool], d.pop("outside"))

        prediction_reply = cls(pv=pv, sensitivities=sensitivities, outside=outside)

        return prediction_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
