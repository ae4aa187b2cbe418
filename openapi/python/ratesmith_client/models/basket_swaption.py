from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.position import Position, check_position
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
    from ..models.swap_terms import SwapTerms
    from ..models.tags import Tags
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="BasketSwaption")


@_attrs_define(repr=False)
class BasketSwaption:
    """The right to enter into all the swaps together, for a `fee`. Their notionals and sides are their weights.

    Attributes:
        type_ (Literal['basket_swaption']):  Default: 'basket_swaption'.
        underlyings (list[SwapTerms]): Swaps of one currency, as the holder would enter into them.
        id (str | Unset): Names the trade in the reply. By default its place in the list.
        discount_curve (str | Unset): The index whose curve discounts the trade. By default the market's choice for the
            currency.
        fees (list[Payment] | Unset): Upfront fees and premiums, which count toward `pv` until they are paid.
        exercised_on (str | Unset): The day of its exercise or call, or the day on which that took effect. From then on
            it is what it delivered.
            Without this, it is taken as held on each date that has passed.
        position (Position | Unset):
        expiry (str | Unset): Exercise delivers the periods that start on or after it. By default the spot lag before
            the first swap starts.
        fee (float | Unset): An amount that the holder pays on exercising: the option's strike. It may be negative.
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        tags (Tags | Unset):
    """

    underlyings: list[SwapTerms]
    type_: Literal["basket_swaption"] = "basket_swaption"
    id: str | Unset = UNSET
    discount_curve: str | Unset = UNSET
    fees: list[Payment] | Unset = UNSET
    position: Position | Unset = UNSET
    expiry: str | Unset = UNSET
    fee: float | Unset = UNSET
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
    exercised_on: str | Unset = UNSET
    tags: Tags | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        underlyings = []
        for underlyings_item_data in self.underlyings:
            underlyings_item = underlyings_item_data.to_dict()
            underlyings.append(underlyings_item)

        id = self.id

        discount_curve = self.discount_curve

        fees: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.fees, Unset):
            fees = []
            for fees_item_data in self.fees:
                fees_item = fees_item_data.to_dict()
                fees.append(fees_item)

        exercised_on = self.exercised_on

        position: str | Unset = UNSET
        if not isinstance(self.position, Unset):
            position = self.position

        expiry = self.expiry

        fee = self.fee

        model = write_union(self.model)

        method = write_union(self.method)

        tags: dict[str, Any] | Unset = UNSET
        if not isinstance(self.tags, Unset):
            tags = self.tags.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "underlyings": underlyings})
        if id is not UNSET:
            field_dict["id"] = id
        if discount_curve is not UNSET:
            field_dict["discount_curve"] = discount_curve
        if fees is not UNSET:
            field_dict["fees"] = fees
        if exercised_on is not UNSET:
            field_dict["exercised_on"] = exercised_on
        if position is not UNSET:
            field_dict["position"] = position
        if expiry is not UNSET:
            field_dict["expiry"] = expiry
        if fee is not UNSET:
            field_dict["fee"] = fee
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
        from ..models.swap_terms import SwapTerms
        from ..models.tags import Tags
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        type_ = cast(Literal["basket_swaption"], d.pop("type"))
        if type_ != "basket_swaption":
            raise ValueError(f"type must match const 'basket_swaption', got '{type_}'")

        underlyings = []
        _underlyings = d.pop("underlyings")
        for underlyings_item_data in _underlyings:
            underlyings_item = SwapTerms.from_dict(underlyings_item_data)

            underlyings.append(underlyings_item)

        id = d.pop("id", UNSET)

        discount_curve = d.pop("discount_curve", UNSET)

        _fees = d.pop("fees", UNSET)
        fees: list[Payment] | Unset = UNSET
        if _fees is not UNSET:
            fees = []
            for fees_item_data in _fees:
                fees_item = Payment.from_dict(fees_item_data)

                fees.append(fees_item)

        exercised_on = d.pop("exercised_on", UNSET)

        _position = d.pop("position", UNSET)
        position: Position | Unset
        if isinstance(_position, Unset):
            position = UNSET
        else:
            position = check_position(_position)

        expiry = d.pop("expiry", UNSET)

        fee = d.pop("fee", UNSET)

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

        basket_swaption = cls(
            type_=type_,
            underlyings=underlyings,
            id=id,
            discount_curve=discount_curve,
            fees=fees,
            exercised_on=exercised_on,
            position=position,
            expiry=expiry,
            fee=fee,
            model=model,
            method=method,
            tags=tags,
        )

        return basket_swaption

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
