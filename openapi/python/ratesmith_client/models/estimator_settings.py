from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.estimator_settings_type import EstimatorSettingsType, check_estimator_settings_type
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="EstimatorSettings")


@_attrs_define(repr=False)
class EstimatorSettings:
    """How a value is learned.

    Attributes:
        type_ (EstimatorSettingsType): A twin network of three softplus layers, or polynomials.
        differentials (bool | Unset): Whether it learns from the payoffs' pathwise derivatives too. Turn it off to see
            what they add.
        components (int | Unset): The directions of the inputs that are kept. By default enough for 99.99% of the
            differentials.
        degree (int | Unset): Of the polynomials. By default as high as the paths can bear: up to 17, or 7 for several
            components.
        steps (int | Unset): Of the network's optimiser, on 256 paths each.
    """

    type_: EstimatorSettingsType
    differentials: bool | Unset = UNSET
    components: int | Unset = UNSET
    degree: int | Unset = UNSET
    steps: int | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_: str = self.type_

        differentials = self.differentials

        components = self.components

        degree = self.degree

        steps = self.steps

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if differentials is not UNSET:
            field_dict["differentials"] = differentials
        if components is not UNSET:
            field_dict["components"] = components
        if degree is not UNSET:
            field_dict["degree"] = degree
        if steps is not UNSET:
            field_dict["steps"] = steps

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = check_estimator_settings_type(d.pop("type"))

        differentials = d.pop("differentials", UNSET)

        components = d.pop("components", UNSET)

        degree = d.pop("degree", UNSET)

        steps = d.pop("steps", UNSET)

        estimator_settings = cls(
            type_=type_, differentials=differentials, components=components, degree=degree, steps=steps
        )

        return estimator_settings

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
