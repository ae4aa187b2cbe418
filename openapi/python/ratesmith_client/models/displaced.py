from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.displaced_parameter import DisplacedParameter, check_displaced_parameter
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.displaced_bounds import DisplacedBounds
    from ..models.parameter_step import ParameterStep
    from ..models.volatility_step import VolatilityStep


T = TypeVar("T", bound="Displaced")


@_attrs_define(repr=False)
class Displaced:
    """dF = (volatility + skew (F - F(0))) dW. The forward may have either sign.

    What is left out is fitted to the market's smile at the trade's own expiry and tenor.

        Attributes:
            type_ (Literal['displaced']):  Default: 'displaced'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            volatility (float | Unset): The normal vol while the rate is at today's forward. If left out, one step for each
                expiry is fitted.
            volatility_steps (list[VolatilityStep] | Unset): Piecewise constant, in place of `volatility`.
            skew (float | Unset): The rise of that vol per unit rise of the rate: 0 is normal, and volatility / forward is
                lognormal. If left out,
                it is fitted in steps along with the vol, or else 0.
            skew_steps (list[ParameterStep] | Unset): Piecewise constant, in place of `skew`.
            calibrate (list[DisplacedParameter] | Unset): More parameters to fit, starting from their given values.
            bounds (DisplacedBounds | Unset): [lower, upper] for what is fitted. By default [0.00001, 0.2] for vols and [-1,
                1] for skews.
    """

    type_: Literal["displaced"] = "displaced"
    calibrate_to: list[str] | Unset = UNSET
    volatility: float | Unset = UNSET
    volatility_steps: list[VolatilityStep] | Unset = UNSET
    skew: float | Unset = UNSET
    skew_steps: list[ParameterStep] | Unset = UNSET
    calibrate: list[DisplacedParameter] | Unset = UNSET
    bounds: DisplacedBounds | Unset = UNSET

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
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.displaced_bounds import DisplacedBounds
        from ..models.parameter_step import ParameterStep
        from ..models.volatility_step import VolatilityStep

        d = dict(src_dict)
        type_ = cast(Literal["displaced"], d.pop("type"))
        if type_ != "displaced":
            raise ValueError(f"type must match const 'displaced', got '{type_}'")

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

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[DisplacedParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_displaced_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: DisplacedBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = DisplacedBounds.from_dict(_bounds)

        displaced = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            volatility=volatility,
            volatility_steps=volatility_steps,
            skew=skew,
            skew_steps=skew_steps,
            calibrate=calibrate,
            bounds=bounds,
        )

        return displaced

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
