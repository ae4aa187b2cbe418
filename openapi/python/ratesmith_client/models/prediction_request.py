from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="PredictionRequest")


@_attrs_define(repr=False)
class PredictionRequest:
    """Points to price.

    Attributes:
        inputs (list[list[float]]): A row for each point, in the order of the surrogate's `inputs`.
    """

    inputs: list[list[float]]

    def to_dict(self) -> dict[str, Any]:
        inputs = []
        for inputs_item_data in self.inputs:
            inputs_item = inputs_item_data

            inputs.append(inputs_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"inputs": inputs})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        inputs = []
        _inputs = d.pop("inputs")
        for inputs_item_data in _inputs:
            inputs_item = cast(list[float], inputs_item_data)

            inputs.append(inputs_item)

        prediction_request = cls(inputs=inputs)

        return prediction_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
