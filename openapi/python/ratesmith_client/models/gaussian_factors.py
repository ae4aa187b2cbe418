from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.gaussian_parameter import GaussianParameter, check_gaussian_parameter
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.annealing import Annealing
    from ..models.gaussian_factor import GaussianFactor
    from ..models.gaussian_factors_bounds import GaussianFactorsBounds


T = TypeVar("T", bound="GaussianFactors")


@_attrs_define(repr=False)
class GaussianFactors:
    """The short rate as a sum of correlated Gaussian factors, fitted to the discount curve.

    Ho-Lee, G2++ and the two-factor Cheyette model are cases of it. What a factor leaves out is calibrated.

        Attributes:
            type_ (Literal['gaussian']):  Default: 'gaussian'.
            factors (list[GaussianFactor]): A vol that is left out is fitted as a constant; with `benchmark_tenors`, as one
                step per expiry.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            correlation (list[list[float]] | Unset): A row per factor. If left out, the factors are independent where all
                else is given; otherwise it is fitted.
            benchmark_tenors (list[str] | Unset): One per factor, rising. The vols and `correlation` are then those of the
                forward rates this far ahead.
            calibrate (list[GaussianParameter] | Unset): More parameters to fit, in every factor, starting from their given
                values.
            bounds (GaussianFactorsBounds | Unset): [lower, upper] for what is fitted. By default [-0.1, 3] for mean
                reversions, [0.00001, 1] for vols, and
                [-0.99, 0.99] for the correlation, whose bounds can be set for two factors only.
            annealing (Annealing | Unset): A random search for one more start. The fit goes on from whichever start leads
                lowest.
    """

    factors: list[GaussianFactor]
    type_: Literal["gaussian"] = "gaussian"
    calibrate_to: list[str] | Unset = UNSET
    correlation: list[list[float]] | Unset = UNSET
    benchmark_tenors: list[str] | Unset = UNSET
    calibrate: list[GaussianParameter] | Unset = UNSET
    bounds: GaussianFactorsBounds | Unset = UNSET
    annealing: Annealing | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        factors = []
        for factors_item_data in self.factors:
            factors_item = factors_item_data.to_dict()
            factors.append(factors_item)

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        correlation: list[list[float]] | Unset = UNSET
        if not isinstance(self.correlation, Unset):
            correlation = []
            for correlation_item_data in self.correlation:
                correlation_item = correlation_item_data

                correlation.append(correlation_item)

        benchmark_tenors: list[str] | Unset = UNSET
        if not isinstance(self.benchmark_tenors, Unset):
            benchmark_tenors = self.benchmark_tenors

        calibrate: list[str] | Unset = UNSET
        if not isinstance(self.calibrate, Unset):
            calibrate = []
            for calibrate_item_data in self.calibrate:
                calibrate_item: str = calibrate_item_data
                calibrate.append(calibrate_item)

        bounds: dict[str, Any] | Unset = UNSET
        if not isinstance(self.bounds, Unset):
            bounds = self.bounds.to_dict()

        annealing: dict[str, Any] | Unset = UNSET
        if not isinstance(self.annealing, Unset):
            annealing = self.annealing.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "factors": factors})
        if calibrate_to is not UNSET:
            field_dict["calibrate_to"] = calibrate_to
        if correlation is not UNSET:
            field_dict["correlation"] = correlation
        if benchmark_tenors is not UNSET:
            field_dict["benchmark_tenors"] = benchmark_tenors
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds
        if annealing is not UNSET:
            field_dict["annealing"] = annealing

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.annealing import Annealing
        from ..models.gaussian_factor import GaussianFactor
        from ..models.gaussian_factors_bounds import GaussianFactorsBounds

        d = dict(src_dict)
        type_ = cast(Literal["gaussian"], d.pop("type"))
        if type_ != "gaussian":
            raise ValueError(f"type must match const 'gaussian', got '{type_}'")

        factors = []
        _factors = d.pop("factors")
        for factors_item_data in _factors:
            factors_item = GaussianFactor.from_dict(factors_item_data)

            factors.append(factors_item)

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        _correlation = d.pop("correlation", UNSET)
        correlation: list[list[float]] | Unset = UNSET
        if _correlation is not UNSET:
            correlation = []
            for correlation_item_data in _correlation:
                correlation_item = cast(list[float], correlation_item_data)

                correlation.append(correlation_item)

        benchmark_tenors = cast(list[str], d.pop("benchmark_tenors", UNSET))

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[GaussianParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_gaussian_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: GaussianFactorsBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = GaussianFactorsBounds.from_dict(_bounds)

        _annealing = d.pop("annealing", UNSET)
        annealing: Annealing | Unset
        if isinstance(_annealing, Unset):
            annealing = UNSET
        else:
            annealing = Annealing.from_dict(_annealing)

        gaussian_factors = cls(
            type_=type_,
            factors=factors,
            calibrate_to=calibrate_to,
            correlation=correlation,
            benchmark_tenors=benchmark_tenors,
            calibrate=calibrate,
            bounds=bounds,
            annealing=annealing,
        )

        return gaussian_factors

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
