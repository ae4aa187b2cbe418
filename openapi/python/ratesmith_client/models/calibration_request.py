from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.bachelier import Bachelier
    from ..models.barrier_cap import BarrierCap
    from ..models.barrier_floor import BarrierFloor
    from ..models.barrier_swaption import BarrierSwaption
    from ..models.basket_swaption import BasketSwaption
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.bond_option import BondOption
    from ..models.callable_bond import CallableBond
    from ..models.cancellable_swap import CancellableSwap
    from ..models.cap import Cap
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.cms_cap import CmsCap
    from ..models.cms_floor import CmsFloor
    from ..models.collar import Collar
    from ..models.digital_cap import DigitalCap
    from ..models.digital_floor import DigitalFloor
    from ..models.displaced import Displaced
    from ..models.fixed_bond import FixedBond
    from ..models.flexi_swap import FlexiSwap
    from ..models.floor import Floor
    from ..models.forward_straddle import ForwardStraddle
    from ..models.fra import Fra
    from ..models.gaussian_factors import GaussianFactors
    from ..models.hull_white import HullWhite
    from ..models.legs import Legs
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_ref import MarketRef
    from ..models.market_vols import MarketVols
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.rate_future import RateFuture
    from ..models.sabr import Sabr
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.structured_note import StructuredNote
    from ..models.structured_swap import StructuredSwap
    from ..models.swap import Swap
    from ..models.swaption import Swaption
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek
    from ..models.zero_coupon_bond import ZeroCouponBond


T = TypeVar("T", bound="CalibrationRequest")


@_attrs_define(repr=False)
class CalibrationRequest:
    """A model to fit: to `calibrate_to`, else to the trade's own options, else to all swaptions at the money.

    Attributes:
        market (MarketRef): A stored market by its name, or an inline one by its date and snapshot.
        model (Bachelier | Black | BlackKarasinski | Cev | Cir | Displaced | GaussianFactors | HullWhite | LiborMarket |
            LocalVolatility | MarketVols | QuasiGaussian | Sabr | StochasticVolatility | TrolleSchwartz | Vasicek):
        estimate_missing_fixings (bool | Unset): Lets yesterday's overnight fixing, if it is not yet published, repeat
            the one before, with a warning.
        trade (BarrierCap | BarrierFloor | BarrierSwaption | BasketSwaption | BondOption | CallableBond |
            CancellableSwap | Cap | CmsCap | CmsFloor | Collar | DigitalCap | DigitalFloor | FixedBond | FlexiSwap | Floor |
            ForwardStraddle | Fra | Legs | RateFuture | StructuredNote | StructuredSwap | Swap | Swaption | Unset |
            ZeroCouponBond):
    """

    market: MarketRef
    model: (
        Bachelier
        | Black
        | BlackKarasinski
        | Cev
        | Cir
        | Displaced
        | GaussianFactors
        | HullWhite
        | LiborMarket
        | LocalVolatility
        | MarketVols
        | QuasiGaussian
        | Sabr
        | StochasticVolatility
        | TrolleSchwartz
        | Vasicek
    )
    estimate_missing_fixings: bool | Unset = UNSET
    trade: (
        BarrierCap
        | BarrierFloor
        | BarrierSwaption
        | BasketSwaption
        | BondOption
        | CallableBond
        | CancellableSwap
        | Cap
        | CmsCap
        | CmsFloor
        | Collar
        | DigitalCap
        | DigitalFloor
        | FixedBond
        | FlexiSwap
        | Floor
        | ForwardStraddle
        | Fra
        | Legs
        | RateFuture
        | StructuredNote
        | StructuredSwap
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
        from ..models.black_karasinski import BlackKarasinski
        from ..models.bond_option import BondOption
        from ..models.callable_bond import CallableBond
        from ..models.cancellable_swap import CancellableSwap
        from ..models.cap import Cap
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.cms_cap import CmsCap
        from ..models.cms_floor import CmsFloor
        from ..models.collar import Collar
        from ..models.digital_cap import DigitalCap
        from ..models.digital_floor import DigitalFloor
        from ..models.displaced import Displaced
        from ..models.fixed_bond import FixedBond
        from ..models.flexi_swap import FlexiSwap
        from ..models.floor import Floor
        from ..models.forward_straddle import ForwardStraddle
        from ..models.fra import Fra
        from ..models.gaussian_factors import GaussianFactors
        from ..models.hull_white import HullWhite
        from ..models.legs import Legs
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_ref import MarketRef
        from ..models.market_vols import MarketVols
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.rate_future import RateFuture
        from ..models.sabr import Sabr
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.structured_note import StructuredNote
        from ..models.structured_swap import StructuredSwap
        from ..models.swap import Swap
        from ..models.swaption import Swaption
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek
        from ..models.zero_coupon_bond import ZeroCouponBond

        d = dict(src_dict)
        market = MarketRef.from_dict(d.pop("market"))

        model = read_union(
            d.pop("model"),
            MarketVols,
            Bachelier,
            Black,
            Sabr,
            Cev,
            Displaced,
            StochasticVolatility,
            LocalVolatility,
            HullWhite,
            GaussianFactors,
            Vasicek,
            TrolleSchwartz,
            QuasiGaussian,
            LiborMarket,
            Cir,
            BlackKarasinski,
        )

        estimate_missing_fixings = d.pop("estimate_missing_fixings", UNSET)

        trade = read_union(
            d.pop("trade", UNSET),
            Swap,
            Legs,
            Fra,
            RateFuture,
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
            CallableBond,
            FlexiSwap,
            ForwardStraddle,
            StructuredSwap,
            StructuredNote,
            CmsCap,
            CmsFloor,
        )

        calibration_request = cls(
            market=market, model=model, estimate_missing_fixings=estimate_missing_fixings, trade=trade
        )

        return calibration_request

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
