from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.number_map import NumberMap


T = TypeVar("T", bound="SimulatedPoint")


@_attrs_define(repr=False)
class SimulatedPoint:
    """An observable's distribution on one date, under the simulation's measure.

    Attributes:
        date (str): The simulated date.
        mean (float): Over all paths.
        std_error (float): Of the mean.
        standard_deviation (float): Across paths.
        quantiles (list[float]): At the levels asked for.
        delta (NumberMap | Unset):
        vega (NumberMap | Unset):
        model_risk (NumberMap | Unset):
        delta_std_error (NumberMap | Unset):
        vega_std_error (NumberMap | Unset):
        model_risk_std_error (NumberMap | Unset):
    """

    date: str
    mean: float
    std_error: float
    standard_deviation: float
    quantiles: list[float]
    delta: NumberMap | Unset = UNSET
    vega: NumberMap | Unset = UNSET
    model_risk: NumberMap | Unset = UNSET
    delta_std_error: NumberMap | Unset = UNSET
    vega_std_error: NumberMap | Unset = UNSET
    model_risk_std_error: NumberMap | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        mean = self.mean

        std_error = self.std_error

        standard_deviation = self.standard_deviation

        quantiles = self.quantiles

        delta: dict[str, Any] | Unset = UNSET
        if not isinstance(self.delta, Unset):
            delta = self.delta.to_dict()

        vega: dict[str, Any] | Unset = UNSET
        if not isinstance(self.vega, Unset):
            vega = self.vega.to_dict()

        model_risk: dict[str, Any] | Unset = UNSET
        if not isinstance(self.model_risk, Unset):
            model_risk = self.model_risk.to_dict()

        delta_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.delta_std_error, Unset):
            delta_std_error = self.delta_std_error.to_dict()

        vega_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.vega_std_error, Unset):
            vega_std_error = self.vega_std_error.to_dict()

        model_risk_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.model_risk_std_error, Unset):
            model_risk_std_error = self.model_risk_std_error.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "date": date,
                "mean": mean,
                "std_error": std_error,
                "standard_deviation": standard_deviation,
                "quantiles": quantiles,
            }
        )
        if delta is not UNSET:
            field_dict["delta"] = delta
        if vega is not UNSET:
            field_dict["vega"] = vega
        if model_risk is not UNSET:
            field_dict["model_risk"] = model_risk
        if delta_std_error is not UNSET:
            field_dict["delta_std_error"] = delta_std_error
        if vega_std_error is not UNSET:
            field_dict["vega_std_error"] = vega_std_error
        if model_risk_std_error is not UNSET:
            field_dict["model_risk_std_error"] = model_risk_std_error

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.number_map import NumberMap

        d = dict(src_dict)
        date = d.pop("date")

        mean = d.pop("mean")

        std_error = d.pop("std_error")

        standard_deviation = d.pop("standard_deviation")

        quantiles = cast(list[float], d.pop("quantiles"))

        _delta = d.pop("delta", UNSET)
        delta: NumberMap | Unset
        if isinstance(_delta, Unset):
            delta = UNSET
        else:
            delta = NumberMap.from_dict(_delta)

        _vega = d.pop("vega", UNSET)
        vega: NumberMap | Unset
        if isinstance(_vega, Unset):
            vega = UNSET
        else:
            vega = NumberMap.from_dict(_vega)

        _model_risk = d.pop("model_risk", UNSET)
        model_risk: NumberMap | Unset
        if isinstance(_model_risk, Unset):
            model_risk = UNSET
        else:
            model_risk = NumberMap.from_dict(_model_risk)

        _delta_std_error = d.pop("delta_std_error", UNSET)
        delta_std_error: NumberMap | Unset
        if isinstance(_delta_std_error, Unset):
            delta_std_error = UNSET
        else:
            delta_std_error = NumberMap.from_dict(_delta_std_error)

        _vega_std_error = d.pop("vega_std_error", UNSET)
        vega_std_error: NumberMap | Unset
        if isinstance(_vega_std_error, Unset):
            vega_std_error = UNSET
        else:
            vega_std_error = NumberMap.from_dict(_vega_std_error)

        _model_risk_std_error = d.pop("model_risk_std_error", UNSET)
        model_risk_std_error: NumberMap | Unset
        if isinstance(_model_risk_std_error, Unset):
            model_risk_std_error = UNSET
        else:
            model_risk_std_error = NumberMap.from_dict(_model_risk_std_error)

        simulated_point = cls(
            date=date,
            mean=mean,
            std_error=std_error,
            standard_deviation=standard_deviation,
            quantiles=quantiles,
            delta=delta,
            vega=vega,
            model_risk=model_risk,
            delta_std_error=delta_std_error,
            vega_std_error=vega_std_error,
            model_risk_std_error=model_risk_std_error,
        )

        return simulated_point

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
