from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.stochastic_volatility_parameter import (
    StochasticVolatilityParameter,
    check_stochastic_volatility_parameter,
)
from ..models.stochastic_volatility_parameter_averaging import (
    StochasticVolatilityParameterAveraging,
    check_stochastic_volatility_parameter_averaging,
)
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.parameter_step import ParameterStep
    from ..models.stochastic_volatility_bounds import StochasticVolatilityBounds
    from ..models.volatility_step import VolatilityStep


T = TypeVar("T", bound="StochasticVolatility")


@_attrs_define(repr=False)
class StochasticVolatility:
    """dF = (volatility + skew (F - F(0))) sqrt(z) dW, with a square-root variance z. Heston's model is a case of it.

    What is left out is fitted to the market's smile at the trade's own expiry and tenor.

        Attributes:
            type_ (Literal['stochastic_volatility']):  Default: 'stochastic_volatility'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            volatility (float | Unset): The normal vol while the rate is at today's forward. If left out, one step for each
                expiry is fitted.
            volatility_steps (list[VolatilityStep] | Unset): Piecewise constant, in place of `volatility`.
            skew (float | Unset): The rise of that vol per unit rise of the rate: 0 is normal, and volatility / forward is
                lognormal. If left out,
                it is fitted in steps along with the vol, or else 0.
            skew_steps (list[ParameterStep] | Unset): Piecewise constant, in place of `skew`.
            vol_of_variance (float | Unset): Vols are scaled by sqrt(z), where dz = variance_reversion (1 - z) dt +
                vol_of_variance sqrt(z) dZ from z = 1.
            vol_of_variance_steps (list[ParameterStep] | Unset): Piecewise constant, in place of `vol_of_variance`.
            variance_reversion (float | Unset): Per year. By default 0.3; a term-structure model fits it along with the vol
                of variance.
            rho (float | Unset): The correlation of W and Z. It tilts the smile much as `skew` does.
            parameter_averaging (StochasticVolatilityParameterAveraging | Unset): Steps in the skew are averaged over the
                option's life. Those in the vol and the vol of variance are followed
                by the Fourier integral; or, with `whole_life`, averaged too by Piterbarg's formulas.
            calibrate (list[StochasticVolatilityParameter] | Unset): More parameters to fit, starting from their given
                values.
            bounds (StochasticVolatilityBounds | Unset): [lower, upper] for what is fitted. The manual lists the defaults.
    """

    type_: Literal["stochastic_volatility"] = "stochastic_volatility"
    calibrate_to: list[str] | Unset = UNSET
    volatility: float | Unset = UNSET
    volatility_steps: list[VolatilityStep] | Unset = UNSET
    skew: float | Unset = UNSET
    skew_steps: list[ParameterStep] | Unset = UNSET
    vol_of_variance: float | Unset = UNSET
    vol_of_variance_steps: list[ParameterStep] | Unset = UNSET
    variance_reversion: float | Unset = UNSET
    rho: float | Unset = UNSET
    parameter_averaging: StochasticVolatilityParameterAveraging | Unset = UNSET
    calibrate: list[StochasticVolatilityParameter] | Unset = UNSET
    bounds: StochasticVolatilityBounds | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        volatility = self.volatility

        volatility_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.volatility_steps, Unset):
            volatility_steps = []
            for volatility_steps_item_data in self.volatility_steps:
                volatility_steps_item = volatility_steps_item_data.to_dict()
                volatility_steps.append(volatility_steps_item)

        skew = self.skew

        skew_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.skew_steps, Unset):
            skew_steps = []
            for skew_steps_item_data in self.skew_steps:
                skew_steps_item = skew_steps_item_data.to_dict()
                skew_steps.append(skew_steps_item)

        vol_of_variance = self.vol_of_variance

        vol_of_variance_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.vol_of_variance_steps, Unset):
            vol_of_variance_steps = []
            for vol_of_variance_steps_item_data in self.vol_of_variance_steps:
                vol_of_variance_steps_item = vol_of_variance_steps_item_data.to_dict()
                vol_of_variance_steps.append(vol_of_variance_steps_item)

        variance_reversion = self.variance_reversion

        rho = self.rho

        parameter_averaging: str | Unset = UNSET
        if not isinstance(self.parameter_averaging, Unset):
            parameter_averaging = self.parameter_averaging

        calibrate: list[str] | Unset = UNSET
        if not isinstance(self.calibrate, Unset):
            calibrate = []
            for calibrate_item_data in self.calibrate:
                calibrate_item: str = calibrate_item_data
                calibrate.append(calibrate_item)

        bounds: dict[str, Any] | Unset = UNSET
        if not isinstance(self.bounds, Unset):
            bounds = self.bounds.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if calibrate_to is not UNSET:
            field_dict["calibrate_to"] = calibrate_to
        if volatility is not UNSET:
            field_dict["volatility"] = volatility
        if volatility_steps is not UNSET:
            field_dict["volatility_steps"] = volatility_steps
        if skew is not UNSET:
            field_dict["skew"] = skew
        if skew_steps is not UNSET:
            field_dict["skew_steps"] = skew_steps
        if vol_of_variance is not UNSET:
            field_dict["vol_of_variance"] = vol_of_variance
        if vol_of_variance_steps is not UNSET:
            field_dict["vol_of_variance_steps"] = vol_of_variance_steps
        if variance_reversion is not UNSET:
            field_dict["variance_reversion"] = variance_reversion
        if rho is not UNSET:
            field_dict["rho"] = rho
        if parameter_averaging is not UNSET:
            field_dict["parameter_averaging"] = parameter_averaging
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.parameter_step import ParameterStep
        from ..models.stochastic_volatility_bounds import StochasticVolatilityBounds
        from ..models.volatility_step import VolatilityStep

        d = dict(src_dict)
        type_ = cast(Literal["stochastic_volatility"], d.pop("type"))
        if type_ != "stochastic_volatility":
            raise ValueError(f"type must match const 'stochastic_volatility', got '{type_}'")

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        volatility = d.pop("volatility", UNSET)

        _volatility_steps = d.pop("volatility_steps", UNSET)
        volatility_steps: list[VolatilityStep] | Unset = UNSET
        if _volatility_steps is not UNSET:
            volatility_steps = []
            for volatility_steps_item_data in _volatility_steps:
                volatility_steps_item = VolatilityStep.from_dict(volatility_steps_item_data)

                volatility_steps.append(volatility_steps_item)

        skew = d.pop("skew", UNSET)

        _skew_steps = d.pop("skew_steps", UNSET)
        skew_steps: list[ParameterStep] | Unset = UNSET
        if _skew_steps is not UNSET:
            skew_steps = []
            for skew_steps_item_data in _skew_steps:
                skew_steps_item = ParameterStep.from_dict(skew_steps_item_data)

                skew_steps.append(skew_steps_item)

        vol_of_variance = d.pop("vol_of_variance", UNSET)

        _vol_of_variance_steps = d.pop("vol_of_variance_steps", UNSET)
        vol_of_variance_steps: list[ParameterStep] | Unset = UNSET
        if _vol_of_variance_steps is not UNSET:
            vol_of_variance_steps = []
            for vol_of_variance_steps_item_data in _vol_of_variance_steps:
                vol_of_variance_steps_item = ParameterStep.from_dict(vol_of_variance_steps_item_data)

                vol_of_variance_steps.append(vol_of_variance_steps_item)

        variance_reversion = d.pop("variance_reversion", UNSET)

        rho = d.pop("rho", UNSET)

        _parameter_averaging = d.pop("parameter_averaging", UNSET)
        parameter_averaging: StochasticVolatilityParameterAveraging | Unset
        if isinstance(_parameter_averaging, Unset):
            parameter_averaging = UNSET
        else:
            parameter_averaging = check_stochastic_volatility_parameter_averaging(_parameter_averaging)

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[StochasticVolatilityParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_stochastic_volatility_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: StochasticVolatilityBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = StochasticVolatilityBounds.from_dict(_bounds)

        stochastic_volatility = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            volatility=volatility,
            volatility_steps=volatility_steps,
            skew=skew,
            skew_steps=skew_steps,
            vol_of_variance=vol_of_variance,
            vol_of_variance_steps=vol_of_variance_steps,
            variance_reversion=variance_reversion,
            rho=rho,
            parameter_averaging=parameter_averaging,
            calibrate=calibrate,
            bounds=bounds,
        )

        return stochastic_volatility

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
