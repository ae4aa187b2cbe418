from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.volatility_step import VolatilityStep


T = TypeVar("T", bound="GaussianFactor")


@_attrs_define(repr=False)
class GaussianFactor:
    """One factor of the short rate.

    Attributes:
        mean_reversion (float | Unset): Per year. It may be zero or negative.
        volatility (float | Unset): Constant. It is a normal vol, but a lognormal one under `black_karasinski`.
        volatility_steps (list[VolatilityStep] | Unset): Piecewise constant, in place of `volatility`.
    """

    mean_reversion: float | Unset = UNSET
    volatility: float | Unset = UNSET
    volatility_steps: list[VolatilityStep] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        mean_reversion = self.mean_reversion

        volatility = self.volatility

        volatility_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.volatility_steps, Unset):
            volatility_steps = []
            for volatility_steps_item_data in self.volatility_steps:
                volatility_steps_item = volatility_steps_item_data.to_dict()
                volatility_steps.append(volatility_steps_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if mean_reversion is not UNSET:
            field_dict["mean_reversion"] = mean_reversion
        if volatility is not UNSET:
            field_dict["volatility"] = volatility
        if volatility_steps is not UNSET:
            field_dict["volatility_steps"] = volatility_steps

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.volatility_step import VolatilityStep

        d = dict(src_dict)
        mean_reversion = d.pop("mean_reversion", UNSET)

        volatility = d.pop("volatility", UNSET)

        _volatility_steps = d.pop("volatility_steps", UNSET)
        volatility_steps: list[VolatilityStep] | Unset = UNSET
        if _volatility_steps is not UNSET:
            volatility_steps = []
            for volatility_steps_item_data in _volatility_steps:
                volatility_steps_item = VolatilityStep.from_dict(volatility_steps_item_data)

                volatility_steps.append(volatility_steps_item)

        gaussian_factor = cls(mean_reversion=mean_reversion, volatility=volatility, volatility_steps=volatility_steps)

        return gaussian_factor

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
