from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.bond_option_option_type import BondOptionOptionType, check_bond_option_option_type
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
    from ..models.fixed_bond_terms import FixedBondTerms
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
    from ..models.zero_coupon_terms import ZeroCouponTerms


T = TypeVar("T", bound="BondOption")


@_attrs_define(repr=False)
class BondOption:
    """A European option on a bond's payments after the expiry.

    Attributes:
        type_ (Literal['bond_option']):  Default: 'bond_option'.
        option_type (BondOptionOptionType): The right to buy the bond, or to sell it.
        expiry (str): A tenor counts from the market date, modified following. The strike is paid on this day.
        strike (float): The whole amount paid, accrued interest included, per unit of the bond's first notional: 1.0 is
            par.
        underlying (FixedBondTerms | ZeroCouponTerms): The bond.
        id (str | Unset): Names the trade in the reply. By default its place in the list.
        discount_curve (str | Unset): The index whose curve discounts the trade. By default the market's choice for the
            currency.
        fees (list[Payment] | Unset): Upfront fees and premiums, which count toward `pv` until they are paid.
        exercised_on (str | Unset): The day of its exercise or call, or the day on which that took effect. From then on
            it is what it delivered.
            Without this, it is taken as held on each date that has passed.
        position (Position | Unset):
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        tags (Tags | Unset):
    """

    option_type: BondOptionOptionType
    expiry: str
    strike: float
    underlying: FixedBondTerms | ZeroCouponTerms
    type_: Literal["bond_option"] = "bond_option"
    id: str | Unset = UNSET
    discount_curve: str | Unset = UNSET
    fees: list[Payment] | Unset = UNSET
    position: Position | Unset = UNSET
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

        option_type: str = self.option_type

        expiry = self.expiry

        strike = self.strike

        underlying = write_union(self.underlying)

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

        model = write_union(self.model)

        method = write_union(self.method)

        tags: dict[str, Any] | Unset = UNSET
        if not isinstance(self.tags, Unset):
            tags = self.tags.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"type": type_, "option_type": option_type, "expiry": expiry, "strike": strike, "underlying": underlying}
        )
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
        from ..models.fixed_bond_terms import FixedBondTerms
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
        from ..models.zero_coupon_terms import ZeroCouponTerms

        d = dict(src_dict)
        type_ = cast(Literal["bond_option"], d.pop("type"))
        if type_ != "bond_option":
            raise ValueError(f"type must match const 'bond_option', got '{type_}'")

        option_type = check_bond_option_option_type(d.pop("option_type"))

        expiry = d.pop("expiry")

        strike = d.pop("strike")

        underlying = read_union(d.pop("underlying"), ZeroCouponTerms, FixedBondTerms)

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

        bond_option = cls(
            type_=type_,
            option_type=option_type,
            expiry=expiry,
            strike=strike,
            underlying=underlying,
            id=id,
            discount_curve=discount_curve,
            fees=fees,
            exercised_on=exercised_on,
            position=position,
            model=model,
            method=method,
            tags=tags,
        )

        return bond_option

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
