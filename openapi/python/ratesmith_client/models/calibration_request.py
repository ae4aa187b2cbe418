from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.bachelier import Bachelier
    from ..models.barrier_cap import BarrierCap
    from ..models.barrier_floor import BarrierFloor
    from ..models.barrier_swaption import BarrierSwaption
    from ..models.basket_swaption import BasketSwaption
    from ..models.black import Black
    from ..models.bond_option import BondOption
    from ..models.cancellable_swap import CancellableSwap
    from ..models.cap import Cap
    from ..models.collar import Collar
    from ..models.digital_cap import DigitalCap
    from ..models.digital_floor import DigitalFloor
    from ..models.fixed_bond import FixedBond
    from ..models.floor import Floor
    from ..models.fra import Fra
    from ..models.future import Future
    from ..models.gaussian_factors import GaussianFactors
    from ..models.hull_white import HullWhite
    from ..models.legs import Legs
    from ..models.market_ref import MarketRef
    from ..models.market_vols import MarketVols
    from ..models.sabr import Sabr
    from ..models.swap import Swap
    from ..models.swaption import Swaption
    from ..models.vasicek import Vasicek
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="CalibrationRequest")


@_attrs_define
class CalibrationRequest:
    """A model to fit: to `calibrate_to`, else to the trade's own options, else to all swaptions at the money.

    Attributes:
        market (MarketRef): A stored market by its name and date, or an inline one by its date and snapshot.
        model (Bachelier | Black | GaussianFactors | HullWhite | MarketVols | Sabr | Vasicek):
        estimate_missing_fixings (bool | Unset): Lets yesterday's overnight fixing, if it is not yet published, repeat
            the one before, with a warning.
        trade (BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CancellableSwap | Cap |
            Collar | DigitalCap | DigitalFloor | FixedBond | Floor | Fra | Future | Legs | Swap | Swaption | Unset |
            ZeroCouponBond):
    """

    market: MarketRef
    model: Bachelier | Black | GaussianFactors | HullWhite | MarketVols | Sabr | Vasicek
    estimate_missing_fixings: bool | Unset = UNSET
    trade: (
        BarrierCap
        | BarrierFloor
        | BarrierSwaption
        | BasketSwaption
        | BondOption
        | CancellableSwap
        | Cap
        | Collar
        | DigitalCap
        | DigitalFloor
        | FixedBond
        | Floor
        | Fra
        | Future
        | Legs
        | Swap
        | Swaption
        | Unset
        | ZeroCouponBond
    ) = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        model = write_union(self.model)

        estimate_missing_fixings = self.estimate_missing_fixings

        trade = write_union(self.trade)

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market, "model": model})
        if estimate_missing_fixings is not UNSET:
            field_dict["estimate_missing_fixings"] = estimate_missing_fixings
        if trade is not UNSET:
            field_dict["trade"] = trade

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.bachelier import Bachelier
        from ..models.barrier_cap import BarrierCap
        from ..models.barrier_floor import BarrierFloor
        from ..models.barrier_swaption import BarrierSwaption
        from ..models.basket_swaption import BasketSwaption
        from ..models.black import Black
        from ..models.bond_option import BondOption
        from ..models.cancellable_swap import CancellableSwap
        from ..models.cap import Cap
        from ..models.collar import Collar
        from ..models.digital_cap import DigitalCap
        from ..models.digital_floor import DigitalFloor
        from ..models.fixed_bond import FixedBond
        from ..models.floor import Floor
        from ..models.fra import Fra
        from ..models.future import Future
        from ..models.gaussian_factors import GaussianFactors
        from ..models.hull_white import HullWhite
        from ..models.legs import Legs
        from ..models.market_ref import MarketRef
        from ..models.market_vols import MarketVols
        from ..models.sabr import Sabr
        from ..models.swap import Swap
        from ..models.swaption import Swaption
        from ..models.vasicek import Vasicek
        from ..models.zero_coupon_bond import ZeroCouponBond

        d = dict(src_dict)
        market = MarketRef.from_dict(d.pop("market"))

        model = read_union(d.pop("model"), MarketVols, Bachelier, Black, Sabr, HullWhite, GaussianFactors, Vasicek)

        estimate_missing_fixings = d.pop("estimate_missing_fixings", UNSET)

        trade = read_union(
            d.pop("trade", UNSET),
            Swap,
            Legs,
            Fra,
            Future,
            ZeroCouponBond,
            FixedBond,
            BondOption,
            Cap,
            Floor,
            Collar,
            DigitalCap,
            DigitalFloor,
            Swaption,
            CancellableSwap,
            BasketSwaption,
            BarrierCap,
            BarrierFloor,
            BarrierSwaption,
        )

        calibration_request = cls(
            market=market, model=model, estimate_missing_fixings=estimate_missing_fixings, trade=trade
        )

        return calibration_request
