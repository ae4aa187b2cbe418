from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.gamma import Gamma
    from ..models.number_map import NumberMap


T = TypeVar("T", bound="Totals")


@_attrs_define(repr=False)
class Totals:
    """The trades of one currency. If they use several types of model, `model_risk` names start with the type.

    Attributes:
        pv (float): The sum of the values.
        delta (NumberMap | Unset):
        vega (NumberMap | Unset):
        model_risk (NumberMap | Unset):
        std_error (float | Unset): Of a simulated `pv`. The true value lies within 1.96 of these 95% of the time.
        delta_std_error (NumberMap | Unset):
        vega_std_error (NumberMap | Unset):
        model_risk_std_error (NumberMap | Unset):
        gamma_std_error (float | Unset): Of a simulated parallel `gamma`.
        theta_std_error (float | Unset): Of a simulated `theta`.
        gamma (Gamma | Unset): Second derivatives to the curves' quotes, times one basis point squared.
        theta (float | Unset): The change to the next business day with quotes held, plus the cash paid meanwhile.
        parallel_gamma (float | Unset): The second derivative to a move of all rates together, times one basis point
            squared.
        parallel_gamma_std_error (float | Unset): Of a simulated `parallel_gamma`.
        excluded (list[str] | Unset): The ids of the trades that were skipped.
    """

    pv: float
    delta: NumberMap | Unset = UNSET
    vega: NumberMap | Unset = UNSET
    model_risk: NumberMap | Unset = UNSET
    std_error: float | Unset = UNSET
    delta_std_error: NumberMap | Unset = UNSET
    vega_std_error: NumberMap | Unset = UNSET
    model_risk_std_error: NumberMap | Unset = UNSET
    gamma_std_error: float | Unset = UNSET
    theta_std_error: float | Unset = UNSET
    gamma: Gamma | Unset = UNSET
    theta: float | Unset = UNSET
    excluded: list[str] | Unset = UNSET
    parallel_gamma: float | Unset = UNSET
    parallel_gamma_std_error: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        pv = self.pv

        delta: dict[str, Any] | Unset = UNSET
        if not isinstance(self.delta, Unset):
            delta = self.delta.to_dict()

        vega: dict[str, Any] | Unset = UNSET
        if not isinstance(self.vega, Unset):
            vega = self.vega.to_dict()

        model_risk: dict[str, Any] | Unset = UNSET
        if not isinstance(self.model_risk, Unset):
            model_risk = self.model_risk.to_dict()

        std_error = self.std_error

        delta_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.delta_std_error, Unset):
            delta_std_error = self.delta_std_error.to_dict()

        vega_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.vega_std_error, Unset):
            vega_std_error = self.vega_std_error.to_dict()

        model_risk_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.model_risk_std_error, Unset):
            model_risk_std_error = self.model_risk_std_error.to_dict()

        gamma_std_error = self.gamma_std_error

        theta_std_error = self.theta_std_error

        gamma: dict[str, Any] | Unset = UNSET
        if not isinstance(self.gamma, Unset):
            gamma = self.gamma.to_dict()

        theta = self.theta

        parallel_gamma = self.parallel_gamma

        parallel_gamma_std_error = self.parallel_gamma_std_error

        excluded: list[str] | Unset = UNSET
        if not isinstance(self.excluded, Unset):
            excluded = self.excluded

        field_dict: dict[str, Any] = {}

        field_dict.update({"pv": pv})
        if delta is not UNSET:
            field_dict["delta"] = delta
        if vega is not UNSET:
            field_dict["vega"] = vega
        if model_risk is not UNSET:
            field_dict["model_risk"] = model_risk
        if std_error is not UNSET:
            field_dict["std_error"] = std_error
        if delta_std_error is not UNSET:
            field_dict["delta_std_error"] = delta_std_error
        if vega_std_error is not UNSET:
            field_dict["vega_std_error"] = vega_std_error
        if model_risk_std_error is not UNSET:
            field_dict["model_risk_std_error"] = model_risk_std_error
        if gamma_std_error is not UNSET:
            field_dict["gamma_std_error"] = gamma_std_error
        if theta_std_error is not UNSET:
            field_dict["theta_std_error"] = theta_std_error
        if gamma is not UNSET:
            field_dict["gamma"] = gamma
        if theta is not UNSET:
            field_dict["theta"] = theta
        if parallel_gamma is not UNSET:
            field_dict["parallel_gamma"] = parallel_gamma
        if parallel_gamma_std_error is not UNSET:
            field_dict["parallel_gamma_std_error"] = parallel_gamma_std_error
        if excluded is not UNSET:
            field_dict["excluded"] = excluded

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.gamma import Gamma
        from ..models.number_map import NumberMap

        d = dict(src_dict)
        pv = d.pop("pv")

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

        std_error = d.pop("std_error", UNSET)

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

        gamma_std_error = d.pop("gamma_std_error", UNSET)

        theta_std_error = d.pop("theta_std_error", UNSET)

        _gamma = d.pop("gamma", UNSET)
        gamma: Gamma | Unset
        if isinstance(_gamma, Unset):
            gamma = UNSET
        else:
            gamma = Gamma.from_dict(_gamma)

        theta = d.pop("theta", UNSET)

        parallel_gamma = d.pop("parallel_gamma", UNSET)

        parallel_gamma_std_error = d.pop("parallel_gamma_std_error", UNSET)

        excluded = cast(list[str], d.pop("excluded", UNSET))

        totals = cls(
            pv=pv,
            delta=delta,
            vega=vega,
            model_risk=model_risk,
            std_error=std_error,
            delta_std_error=delta_std_error,
            vega_std_error=vega_std_error,
            model_risk_std_error=model_risk_std_error,
            gamma_std_error=gamma_std_error,
            theta_std_error=theta_std_error,
            gamma=gamma,
            theta=theta,
            parallel_gamma=parallel_gamma,
            parallel_gamma_std_error=parallel_gamma_std_error,
            excluded=excluded,
        )

        return totals

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
