from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.trolle_schwartz_parameter import TrolleSchwartzParameter, check_trolle_schwartz_parameter
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.trolle_schwartz_bounds import TrolleSchwartzBounds
    from ..models.trolle_schwartz_factor import TrolleSchwartzFactor


T = TypeVar("T", bound="TrolleSchwartz")


@_attrs_define(repr=False)
class TrolleSchwartz:
    """A Heath-Jarrow-Morton model with humped vols and unspanned stochastic volatility.

    What a factor leaves out is calibrated, by default to the smiles of 1, 2, 5 and 10 years in expiry and tenor.

        Attributes:
            type_ (Literal['trolle_schwartz']):  Default: 'trolle_schwartz'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            factors (list[TrolleSchwartzFactor] | Unset): Independent of each other. By default one, calibrated.
            long_rate (float | Unset): Chooses the time-homogeneous form: the model's own curve, from this flat continuous
                rate and the factors' `x`
                and `phi`, replaces the market's discount curve.
            calibrate (list[TrolleSchwartzParameter] | Unset): More parameters to fit, in every factor, starting from their
                given values.
            bounds (TrolleSchwartzBounds | Unset): [lower, upper] for what is fitted. The manual lists the defaults.
            keep_feller (bool | Unset): Whether a fit keeps 2 kappa theta at or above sigma^2. Simulated risk needs that.
    """

    type_: Literal["trolle_schwartz"] = "trolle_schwartz"
    calibrate_to: list[str] | Unset = UNSET
    factors: list[TrolleSchwartzFactor] | Unset = UNSET
    long_rate: float | Unset = UNSET
    calibrate: list[TrolleSchwartzParameter] | Unset = UNSET
    bounds: TrolleSchwartzBounds | Unset = UNSET
    keep_feller: bool | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        factors: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.factors, Unset):
            factors = []
            for factors_item_data in self.factors:
                factors_item = factors_item_data.to_dict()
                factors.append(factors_item)

        long_rate = self.long_rate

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
        if factors is not UNSET:
            field_dict["factors"] = factors
        if long_rate is not UNSET:
            field_dict["long_rate"] = long_rate
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds
        if keep_feller is not UNSET:
            field_dict["keep_feller"] = keep_feller

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.trolle_schwartz_bounds import TrolleSchwartzBounds
        from ..models.trolle_schwartz_factor import TrolleSchwartzFactor

        d = dict(src_dict)
        type_ = cast(Literal["trolle_schwartz"], d.pop("type"))
        if type_ != "trolle_schwartz":
            raise ValueError(f"type must match const 'trolle_schwartz', got '{type_}'")

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        _factors = d.pop("factors", UNSET)
        factors: list[TrolleSchwartzFactor] | Unset = UNSET
        if _factors is not UNSET:
            factors = []
            for factors_item_data in _factors:
                factors_item = TrolleSchwartzFactor.from_dict(factors_item_data)

                factors.append(factors_item)

        long_rate = d.pop("long_rate", UNSET)

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[TrolleSchwartzParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_trolle_schwartz_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: TrolleSchwartzBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = TrolleSchwartzBounds.from_dict(_bounds)

        keep_feller = d.pop("keep_feller", UNSET)

        trolle_schwartz = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            factors=factors,
            long_rate=long_rate,
            calibrate=calibrate,
            bounds=bounds,
            keep_feller=keep_feller,
        )

        return trolle_schwartz

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
