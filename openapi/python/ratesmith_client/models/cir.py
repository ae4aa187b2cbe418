from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.cir_parameter import CirParameter, check_cir_parameter
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.cir_bounds import CirBounds


T = TypeVar("T", bound="Cir")


@_attrs_define(repr=False)
class Cir:
    """The short rate is x plus a shift that fits the discount curve, and may be negative.
    dx = mean_reversion (long_term_rate - x) dt + volatility sqrt(x) dW. Without a volatility, it is calibrated.

        Attributes:
            type_ (Literal['cir']):  Default: 'cir'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            mean_reversion (float | Unset): Per year. By default 0.1.
            long_term_rate (float | Unset): The level that x reverts to. By default 0.04.
            volatility (float | Unset): Times sqrt(x), it is the normal vol.
            initial_rate (float | Unset): Today's x. By default 0.04.
            calibrate (list[CirParameter] | Unset): More parameters to fit, starting from their given values.
            bounds (CirBounds | Unset): [lower, upper] for what is fitted. The manual lists the defaults.
    """

    type_: Literal["cir"] = "cir"
    calibrate_to: list[str] | Unset = UNSET
    mean_reversion: float | Unset = UNSET
    long_term_rate: float | Unset = UNSET
    volatility: float | Unset = UNSET
    initial_rate: float | Unset = UNSET
    calibrate: list[CirParameter] | Unset = UNSET
    bounds: CirBounds | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        mean_reversion = self.mean_reversion

        long_term_rate = self.long_term_rate

        volatility = self.volatility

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
        if long_term_rate is not UNSET:
            field_dict["long_term_rate"] = long_term_rate
        if volatility is not UNSET:
            field_dict["volatility"] = volatility
        if initial_rate is not UNSET:
            field_dict["initial_rate"] = initial_rate
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.cir_bounds import CirBounds

        d = dict(src_dict)
        type_ = cast(Literal["cir"], d.pop("type"))
        if type_ != "cir":
            raise ValueError(f"type must match const 'cir', got '{type_}'")

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        mean_reversion = d.pop("mean_reversion", UNSET)

        long_term_rate = d.pop("long_term_rate", UNSET)

        volatility = d.pop("volatility", UNSET)

        initial_rate = d.pop("initial_rate", UNSET)

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[CirParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_cir_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: CirBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = CirBounds.from_dict(_bounds)

        cir = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            mean_reversion=mean_reversion,
            long_term_rate=long_term_rate,
            volatility=volatility,
            initial_rate=initial_rate,
            calibrate=calibrate,
            bounds=bounds,
        )

        return cir

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
