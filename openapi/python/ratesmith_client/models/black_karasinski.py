from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.hull_white_parameter import HullWhiteParameter, check_hull_white_parameter
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.black_karasinski_bounds import BlackKarasinskiBounds
    from ..models.volatility_step import VolatilityStep


T = TypeVar("T", bound="BlackKarasinski")


@_attrs_define(repr=False)
class BlackKarasinski:
    """d log(r + shift) = (theta(t) - mean_reversion log(r + shift)) dt + volatility(t) dW, on the discount curve.

    Its vols are lognormal. The mean reversion is 0.1 unless given. Without a volatility, one step per expiry is
    calibrated.

        Attributes:
            type_ (Literal['black_karasinski']):  Default: 'black_karasinski'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            mean_reversion (float | Unset): Per year. It may be zero or negative.
            volatility (float | Unset): Constant. It is a normal vol, but a lognormal one under `black_karasinski`.
            volatility_steps (list[VolatilityStep] | Unset): Piecewise constant, in place of `volatility`.
            shift (float | Unset): Every forward rate plus it must be positive.
            calibrate (list[HullWhiteParameter] | Unset): More parameters to fit, starting from their given values.
                `volatility` fits a constant one.
            bounds (BlackKarasinskiBounds | Unset): [lower, upper] for what is fitted. By default [-0.1, 3] for the mean
                reversion and [0.00001, 1] for vols.
    """

    type_: Literal["black_karasinski"] = "black_karasinski"
    calibrate_to: list[str] | Unset = UNSET
    mean_reversion: float | Unset = UNSET
    volatility: float | Unset = UNSET
    volatility_steps: list[VolatilityStep] | Unset = UNSET
    shift: float | Unset = UNSET
    calibrate: list[HullWhiteParameter] | Unset = UNSET
    bounds: BlackKarasinskiBounds | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        mean_reversion = self.mean_reversion

        volatility = self.volatility

        volatility_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.volatility_steps, Unset):
            volatility_steps = []
            for volatility_steps_item_data in self.volatility_steps:
                volatility_steps_item = volatility_steps_item_data.to_dict()
                volatility_steps.append(volatility_steps_item)

        shift = self.shift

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
        if mean_reversion is not UNSET:
            field_dict["mean_reversion"] = mean_reversion
        if volatility is not UNSET:
            field_dict["volatility"] = volatility
        if volatility_steps is not UNSET:
            field_dict["volatility_steps"] = volatility_steps
        if shift is not UNSET:
            field_dict["shift"] = shift
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.black_karasinski_bounds import BlackKarasinskiBounds
        from ..models.volatility_step import VolatilityStep

        d = dict(src_dict)
        type_ = cast(Literal["black_karasinski"], d.pop("type"))
        if type_ != "black_karasinski":
            raise ValueError(f"type must match const 'black_karasinski', got '{type_}'")

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        mean_reversion = d.pop("mean_reversion", UNSET)

        volatility = d.pop("volatility", UNSET)

        _volatility_steps = d.pop("volatility_steps", UNSET)
        volatility_steps: list[VolatilityStep] | Unset = UNSET
        if _volatility_steps is not UNSET:
            volatility_steps = []
            for volatility_steps_item_data in _volatility_steps:
                volatility_steps_item = VolatilityStep.from_dict(volatility_steps_item_data)

                volatility_steps.append(volatility_steps_item)

        shift = d.pop("shift", UNSET)

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[HullWhiteParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_hull_white_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: BlackKarasinskiBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = BlackKarasinskiBounds.from_dict(_bounds)

        black_karasinski = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            mean_reversion=mean_reversion,
            volatility=volatility,
            volatility_steps=volatility_steps,
            shift=shift,
            calibrate=calibrate,
            bounds=bounds,
        )

        return black_karasinski

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
