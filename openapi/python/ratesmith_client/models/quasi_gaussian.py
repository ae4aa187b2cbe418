from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.quasi_gaussian_parameter import QuasiGaussianParameter, check_quasi_gaussian_parameter
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.parameter_step import ParameterStep
    from ..models.quasi_gaussian_bounds import QuasiGaussianBounds
    from ..models.volatility_step import VolatilityStep


T = TypeVar("T", bound="QuasiGaussian")


@_attrs_define(repr=False)
class QuasiGaussian:
    """Hull-White with a smile: the short rate's vol is (volatility + skew x) sqrt(z), where x is the short rate's
    distance from today's forward.

    Without a volatility, it is fitted with the skew and the vol of variance to the trade's co-terminal smiles.

        Attributes:
            type_ (Literal['quasi_gaussian']):  Default: 'quasi_gaussian'.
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
            mean_reversion (float | Unset): Per year. Naming it in `calibrate` adds a strip of one-year swaptions to the
                trade's own.
            calibrate (list[QuasiGaussianParameter] | Unset): More parameters to fit, starting from their given values.
            bounds (QuasiGaussianBounds | Unset): [lower, upper] for what is fitted. The manual lists the defaults.
            keep_feller (bool | Unset): Whether a fit keeps 2 variance_reversion at or above vol_of_variance^2. Simulated
                risk needs that.
    """

    type_: Literal["quasi_gaussian"] = "quasi_gaussian"
    calibrate_to: list[str] | Unset = UNSET
    volatility: float | Unset = UNSET
    volatility_steps: list[VolatilityStep] | Unset = UNSET
    skew: float | Unset = UNSET
    skew_steps: list[ParameterStep] | Unset = UNSET
    vol_of_variance: float | Unset = UNSET
    vol_of_variance_steps: list[ParameterStep] | Unset = UNSET
    variance_reversion: float | Unset = UNSET
    mean_reversion: float | Unset = UNSET
    calibrate: list[QuasiGaussianParameter] | Unset = UNSET
    bounds: QuasiGaussianBounds | Unset = UNSET
    keep_feller: bool | Unset = UNSET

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

        mean_reversion = self.mean_reversion

        calibrate: list[str] | Unset = UNSET
        if not isinstance(self.calibrate, Unset):
            calibrate = []
            for calibrate_item_data in self.calibrate:
                calibrate_item: str = calibrate_item_data
                calibrate.append(calibrate_item)

        bounds: dict[str, Any] | Unset = UNSET
        if not isinstance(self.bounds, Unset):
            bounds = self.bounds.to_dict()

        keep_feller = self.keep_feller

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
        if mean_reversion is not UNSET:
            field_dict["mean_reversion"] = mean_reversion
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds
        if keep_feller is not UNSET:
            field_dict["keep_feller"] = keep_feller

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.parameter_step import ParameterStep
        from ..models.quasi_gaussian_bounds import QuasiGaussianBounds
        from ..models.volatility_step import VolatilityStep

        d = dict(src_dict)
        type_ = cast(Literal["quasi_gaussian"], d.pop("type"))
        if type_ != "quasi_gaussian":
            raise ValueError(f"type must match const 'quasi_gaussian', got '{type_}'")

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

        mean_reversion = d.pop("mean_reversion", UNSET)

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[QuasiGaussianParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_quasi_gaussian_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: QuasiGaussianBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = QuasiGaussianBounds.from_dict(_bounds)

        keep_feller = d.pop("keep_feller", UNSET)

        quasi_gaussian = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            volatility=volatility,
            volatility_steps=volatility_steps,
            skew=skew,
            skew_steps=skew_steps,
            vol_of_variance=vol_of_variance,
            vol_of_variance_steps=vol_of_variance_steps,
            variance_reversion=variance_reversion,
            mean_reversion=mean_reversion,
            calibrate=calibrate,
            bounds=bounds,
            keep_feller=keep_feller,
        )

        return quasi_gaussian

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
