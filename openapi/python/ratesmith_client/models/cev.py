from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.cev_parameter import CevParameter, check_cev_parameter
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.cev_bounds import CevBounds


T = TypeVar("T", bound="Cev")


@_attrs_define(repr=False)
class Cev:
    """dF = alpha (F + shift)^beta dW.

    What is left out is fitted to the market's smile at the trade's own expiry and tenor.

        Attributes:
            type_ (Literal['cev']):  Default: 'cev'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            alpha (float | Unset): The level of the vol.
            beta (float | Unset): The exponent: 1 is lognormal, and 0 is normal until the rate is absorbed.
            shift (float | Unset): Added to the forward, which must then be positive.
            calibrate (list[CevParameter] | Unset): More parameters to fit, starting from their given values.
            bounds (CevBounds | Unset): [lower, upper] for what is fitted. By default all that they may be.
    """

    type_: Literal["cev"] = "cev"
    calibrate_to: list[str] | Unset = UNSET
    alpha: float | Unset = UNSET
    beta: float | Unset = UNSET
    shift: float | Unset = UNSET
    calibrate: list[CevParameter] | Unset = UNSET
    bounds: CevBounds | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        alpha = self.alpha

        beta = self.beta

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
        if alpha is not UNSET:
            field_dict["alpha"] = alpha
        if beta is not UNSET:
            field_dict["beta"] = beta
        if shift is not UNSET:
            field_dict["shift"] = shift
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.cev_bounds import CevBounds

        d = dict(src_dict)
        type_ = cast(Literal["cev"], d.pop("type"))
        if type_ != "cev":
            raise ValueError(f"type must match const 'cev', got '{type_}'")

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        alpha = d.pop("alpha", UNSET)

        beta = d.pop("beta", UNSET)

        shift = d.pop("shift", UNSET)

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[CevParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_cev_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: CevBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = CevBounds.from_dict(_bounds)

        cev = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            alpha=alpha,
            beta=beta,
            shift=shift,
            calibrate=calibrate,
            bounds=bounds,
        )

        return cev

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
