from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="SurrogateTest")


@_attrs_define(repr=False)
class SurrogateTest:
    """The test states.

    Attributes:
        inputs (list[list[float]]): A row for each.
        pv (list[float]): By simulation.
        sensitivities (list[list[float]]): By simulation.
    """

    inputs: list[list[float]]
    pv: list[float]
    sensitivities: list[list[float]]

    def to_dict(self) -> dict[str, Any]:
        inputs = []
        for inputs_item_data in self.inputs:
            inputs_item = inputs_item_data

            inputs.append(inputs_item)

        pv = self.pv

        sensitivities = []
        for sensitivities_item_data in self.sensitivities:
            sensitivities_item = sensitivities_item_data

            sensitivities.append(sensitivities_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"inputs": inputs, "pv": pv, "sensitivities": sensitivities})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        inputs = []
        _inputs = d.pop("inputs")
        for inputs_item_data in _inputs:
            inputs_item = cast(list[float], inputs_item_data)

            inputs.append(inputs_item)

        pv = cast(list[float], d.pop("pv"))

        sensitivities = []
        _sensitivities = d.pop("sensitivities")
        for sensitivities_item_data in _sensitivities:
            sensitivities_item = cast(list[float], sensitivities_item_data)

            sensitivities.append(sensitivities_item)

        surrogate_test = cls(inputs=inputs, pv=pv, sensitivities=sensitivities)

        return surrogate_test

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
