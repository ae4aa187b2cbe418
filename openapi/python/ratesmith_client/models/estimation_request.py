from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.estimation_parameter import EstimationParameter, check_estimation_parameter
from ..models.estimation_request_coupons_per_year import (
    EstimationRequestCouponsPerYear,
    check_estimation_request_coupons_per_year,
)
from ..models.estimation_request_rate_type import EstimationRequestRateType, check_estimation_request_rate_type
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.history import History
    from ..models.real_world import RealWorld
    from ..models.trolle_schwartz import TrolleSchwartz


T = TypeVar("T", bound="EstimationRequest")


@_attrs_define(repr=False)
class EstimationRequest:
    """A history to filter. Parameters that the model leaves out are estimated, and so are those in `estimate`.

    Attributes:
        history (History): Series on common dates: the `dates` and `series` of an imported history.
        model (TrolleSchwartz): A Heath-Jarrow-Morton model with humped vols and unspanned stochastic volatility.

            What a factor leaves out is calibrated, by default to the smiles of 1, 2, 5 and 10 years in expiry and tenor.
        real_world (list[RealWorld] | Unset): One for each factor.
        rate_type (EstimationRequestRateType | Unset): Par yields or swap rates, which are simple rates if they have one
            period; or continuous zero rates.
        coupons_per_year (EstimationRequestCouponsPerYear | Unset): Of the par rates, and of the swaps under the vols.
        rate_error (float | Unset): The standard deviation of the noise in an observed rate.
        vol_error (float | Unset): The same in an observed vol.
        estimate (list[EstimationParameter] | Unset): More parameters to find by quasi-maximum likelihood, in every
            factor, starting from their given values.
    """

    history: History
    model: TrolleSchwartz
    real_world: list[RealWorld] | Unset = UNSET
    rate_type: EstimationRequestRateType | Unset = UNSET
    coupons_per_year: EstimationRequestCouponsPerYear | Unset = UNSET
    rate_error: float | Unset = UNSET
    vol_error: float | Unset = UNSET
    estimate: list[EstimationParameter] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        history = self.history.to_dict()

        model = self.model.to_dict()

        real_world: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.real_world, Unset):
            real_world = []
            for real_world_item_data in self.real_world:
                real_world_item = real_world_item_data.to_dict()
                real_world.append(real_world_item)

        rate_type: str | Unset = UNSET
        if not isinstance(self.rate_type, Unset):
            rate_type = self.rate_type

        coupons_per_year: int | Unset = UNSET
        if not isinstance(self.coupons_per_year, Unset):
            coupons_per_year = self.coupons_per_year

        rate_error = self.rate_error

        vol_error = self.vol_error

        estimate: list[str] | Unset = UNSET
        if not isinstance(self.estimate, Unset):
            estimate = []
            for estimate_item_data in self.estimate:
                estimate_item: str = estimate_item_data
                estimate.append(estimate_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"history": history, "model": model})
        if real_world is not UNSET:
            field_dict["real_world"] = real_world
        if rate_type is not UNSET:
            field_dict["rate_type"] = rate_type
        if coupons_per_year is not UNSET:
            field_dict["coupons_per_year"] = coupons_per_year
        if rate_error is not UNSET:
            field_dict["rate_error"] = rate_error
        if vol_error is not UNSET:
            field_dict["vol_error"] = vol_error
        if estimate is not UNSET:
            field_dict["estimate"] = estimate

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.history import History
        from ..models.real_world import RealWorld
        from ..models.trolle_schwartz import TrolleSchwartz

        d = dict(src_dict)
        history = History.from_dict(d.pop("history"))

        model = TrolleSchwartz.from_dict(d.pop("model"))

        _real_world = d.pop("real_world", UNSET)
        real_world: list[RealWorld] | Unset = UNSET
        if _real_world is not UNSET:
            real_world = []
            for real_world_item_data in _real_world:
                real_world_item = RealWorld.from_dict(real_world_item_data)

                real_world.append(real_world_item)

        _rate_type = d.pop("rate_type", UNSET)
        rate_type: EstimationRequestRateType | Unset
        if isinstance(_rate_type, Unset):
            rate_type = UNSET
        else:
            rate_type = check_estimation_request_rate_type(_rate_type)

        _coupons_per_year = d.pop("coupons_per_year", UNSET)
        coupons_per_year: EstimationRequestCouponsPerYear | Unset
        if isinstance(_coupons_per_year, Unset):
            coupons_per_year = UNSET
        else:
            coupons_per_year = check_estimation_request_coupons_per_year(_coupons_per_year)

        rate_error = d.pop("rate_error", UNSET)

        vol_error = d.pop("vol_error", UNSET)

        _estimate = d.pop("estimate", UNSET)
        estimate: list[EstimationParameter] | Unset = UNSET
        if _estimate is not UNSET:
            estimate = []
            for estimate_item_data in _estimate:
                estimate_item = check_estimation_parameter(estimate_item_data)

                estimate.append(estimate_item)

        estimation_request = cls(
            history=history,
            model=model,
            real_world=real_world,
            rate_type=rate_type,
            coupons_per_year=coupons_per_year,
            rate_error=rate_error,
            vol_error=vol_error,
            estimate=estimate,
        )

        return estimation_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
