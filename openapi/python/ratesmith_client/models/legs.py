from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.analytic import Analytic
    from ..models.bachelier import Bachelier
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.calibration_ref import CalibrationRef
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.displaced import Displaced
    from ..models.estimation_ref import EstimationRef
    from ..models.fixed_leg import FixedLeg
    from ..models.float_leg import FloatLeg
    from ..models.fourier import Fourier
    from ..models.gaussian_factors import GaussianFactors
    from ..models.grid import Grid
    from ..models.hull_white import HullWhite
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_vols import MarketVols
    from ..models.monte_carlo import MonteCarlo
    from ..models.payment import Payment
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.random_tree import RandomTree
    from ..models.replication import Replication
    from ..models.sabr import Sabr
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.tags import Tags
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="Legs")


@_attrs_define(repr=False)
class Legs:
    """Any legs of one currency, such as the two floating legs of a basis swap.

    Attributes:
        type_ (Literal['legs']):  Default: 'legs'.
        legs (list[FixedLeg | FloatLeg]): Each with its own dates and notional.
        id (str | Unset): Names the trade in the reply. By default its place in the list.
        discount_curve (str | Unset): The index whose curve discounts the trade. By default the market's choice for the
            currency.
        fees (list[Payment] | Unset): Upfront fees and premiums, which count toward `pv` until they are paid.
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        tags (Tags | Unset):
    """

    legs: list[FixedLeg | FloatLeg]
    type_: Literal["legs"] = "legs"
    id: str | Unset = UNSET
    discount_curve: str | Unset = UNSET
    fees: list[Payment] | Unset = UNSET
    model: (
        Bachelier
        | Black
        | BlackKarasinski
        | CalibrationRef
        | Cev
        | Cir
        | Displaced
        | EstimationRef
        | GaussianFactors
        | HullWhite
        | LiborMarket
        | LocalVolatility
        | MarketVols
        | QuasiGaussian
        | Sabr
        | StochasticVolatility
        | TrolleSchwartz
        | Unset
        | Vasicek
    ) = UNSET
    method: Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset = UNSET
    tags: Tags | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        legs = []
        for legs_item_data in self.legs:
            legs_item = write_union(legs_item_data)

            legs.append(legs_item)

        id = self.id

        discount_curve = self.discount_curve

        fees: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.fees, Unset):
            fees = []
            for fees_item_data in self.fees:
                fees_item = fees_item_data.to_dict()
                fees.append(fees_item)

        model = write_union(self.model)

        method = write_union(self.method)

        tags: dict[str, Any] | Unset = UNSET
        if not isinstance(self.tags, Unset):
            tags = self.tags.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "legs": legs})
        if id is not UNSET:
            field_dict["id"] = id
        if discount_curve is not UNSET:
            field_dict["discount_curve"] = discount_curve
        if fees is not UNSET:
            field_dict["fees"] = fees
        if model is not UNSET:
            field_dict["model"] = model
        if method is not UNSET:
            field_dict["method"] = method
        if tags is not UNSET:
            field_dict["tags"] = tags

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.analytic import Analytic
        from ..models.bachelier import Bachelier
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.calibration_ref import CalibrationRef
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.displaced import Displaced
        from ..models.estimation_ref import EstimationRef
        from ..models.fixed_leg import FixedLeg
        from ..models.float_leg import FloatLeg
        from ..models.fourier import Fourier
        from ..models.gaussian_factors import GaussianFactors
        from ..models.grid import Grid
        from ..models.hull_white import HullWhite
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_vols import MarketVols
        from ..models.monte_carlo import MonteCarlo
        from ..models.payment import Payment
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.random_tree import RandomTree
        from ..models.replication import Replication
        from ..models.sabr import Sabr
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.tags import Tags
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        type_ = cast(Literal["legs"], d.pop("type"))
        if type_ != "legs":
            raise ValueError(f"type must match const 'legs', got '{type_}'")

        legs = []
        _legs = d.pop("legs")
        for legs_item_data in _legs:
            legs_item = read_union(legs_item_data, FixedLeg, FloatLeg)

            legs.append(legs_item)

        id = d.pop("id", UNSET)

        discount_curve = d.pop("discount_curve", UNSET)

        _fees = d.pop("fees", UNSET)
        fees: list[Payment] | Unset = UNSET
        if _fees is not UNSET:
            fees = []
            for fees_item_data in _fees:
                fees_item = Payment.from_dict(fees_item_data)

                fees.append(fees_item)

        model = read_union(
            d.pop("model", UNSET),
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
            CalibrationRef,
            EstimationRef,
        )

        method = read_union(d.pop("method", UNSET), Analytic, Fourier, Grid, MonteCarlo, RandomTree, Replication)

        _tags = d.pop("tags", UNSET)
        tags: Tags | Unset
        if isinstance(_tags, Unset):
            tags = UNSET
        else:
            tags = Tags.from_dict(_tags)

        legs = cls(
            type_=type_,
            legs=legs,
            id=id,
            discount_curve=discount_curve,
            fees=fees,
            model=model,
            method=method,
            tags=tags,
        )

        return legs

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
