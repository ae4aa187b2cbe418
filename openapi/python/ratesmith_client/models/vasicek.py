from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.vasicek_parameter import VasicekParameter, check_vasicek_parameter
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.vasicek_bounds import VasicekBounds


T = TypeVar("T", bound="Vasicek")


@_attrs_define(repr=False)
class Vasicek:
    """dr = mean_reversion (long_term_rate - r) dt + volatility dW. Its own curve discounts, in place of the market's.

    What is left out is calibrated: the two rates to the discount curve, the volatility to the vols, and the mean
    reversion with the volatility if that is fitted, or else to the curve.

        Attributes:
            type_ (Literal['vasicek']):  Default: 'vasicek'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            mean_reversion (float | Unset): Per year. It may be zero or negative.
            volatility (float | Unset): Of the short rate, as a normal vol.
            long_term_rate (float | Unset): The level that the short rate reverts to.
            initial_rate (float | Unset): Today's short rate, continuously compounded.
            calibrate (list[VasicekParameter] | Unset): More parameters to fit, starting from their given values.
            bounds (VasicekBounds | Unset): [lower, upper] for what is fitted. By default [0.01, 3] for the mean reversion,
                [0.00001, 1] for the vol and
                [-0.2, 0.5] for the rates.
    """

    type_: Literal["vasicek"] = "vasicek"
    calibrate_to: list[str] | Unset = UNSET
    mean_reversion: float | Unset = UNSET
    volatility: float | Unset = UNSET
    long_term_rate: float | Unset = UNSET
    initial_rate: float | Unset = UNSET
    calibrate: list[VasicekParameter] | Unset = UNSET
    bounds: VasicekBounds | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        mean_reversion = self.mean_reversion

        volatility = self.volatility

        long_term_rate = self.long_term_rate

        initial_rate = self.initial_rate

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
        if long_term_rate is not UNSET:
            field_dict["long_term_rate"] = long_term_rate
        if initial_rate is not UNSET:
            field_dict["initial_rate"] = initial_rate
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.vasicek_bounds import VasicekBounds

        d = dict(src_dict)
        type_ = cast(Literal["vasicek"], d.pop("type"))
        if type_ != "vasicek":
            raise ValueError(f"type must match const 'vasicek', got '{type_}'")

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        mean_reversion = d.pop("mean_reversion", UNSET)

        volatility = d.pop("volatility", UNSET)

        long_term_rate = d.pop("long_term_rate", UNSET)

        initial_rate = d.pop("initial_rate", UNSET)

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[VasicekParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_vasicek_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: VasicekBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = VasicekBounds.from_dict(_bounds)

        vasicek = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            mean_reversion=mean_reversion,
            volatility=volatility,
            long_term_rate=long_term_rate,
            initial_rate=initial_rate,
            calibrate=calibrate,
            bounds=bounds,
        )

        return vasicek

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
