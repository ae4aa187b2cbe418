from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.averaging import Averaging, check_averaging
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
    from ..models.tags import Tags
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="RateFuture")


@_attrs_define(repr=False)
class RateFuture:
    """Is worth its margin: notional x length in years x (price now - `price`) / 100, not discounted.

    Attributes:
        type_ (Literal['future']):  Default: 'future'.
        index (str): A term or an overnight rate.
        notional (float): The contract's size times the number of contracts. Its length counts in whole months, so 3M is
            0.25.
        start (str): The first day of the contract's rate. A tenor leads to the next quarterly IMM date; or, for an
            averaged
            contract, to the first day of the calendar month in which it lands.
        price (float): The traded price, or the last settlement price.
        id (str | Unset): Names the trade in the reply. By default its place in the list.
        discount_curve (str | Unset): The index whose curve discounts the trade. By default the market's choice for the
            currency.
        fees (list[Payment] | Unset): Upfront fees and premiums, which count toward `pv` until they are paid.
        position (Position | Unset):
        end (str | Unset): For an overnight rate. By default three months later (IMM date to IMM date), or one month if
            averaged.
        averaging (Averaging | Unset):
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        tags (Tags | Unset):
    """

    index: str
    notional: float
    start: str
    price: float
    type_: Literal["future"] = "future"
    id: str | Unset = UNSET
    discount_curve: str | Unset = UNSET
    fees: list[Payment] | Unset = UNSET
    position: Position | Unset = UNSET
    end: str | Unset = UNSET
    averaging: Averaging | Unset = UNSET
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

        index = self.index

        notional = self.notional

        start = self.start

        price = self.price

        id = self.id

        discount_curve = self.discount_curve

        fees: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.fees, Unset):
            fees = []
            for fees_item_data in self.fees:
                fees_item = fees_item_data.to_dict()
                fees.append(fees_item)

        position: str | Unset = UNSET
        if not isinstance(self.position, Unset):
            position = self.position

        end = self.end

        averaging: str | Unset = UNSET
        if not isinstance(self.averaging, Unset):
            averaging = self.averaging

        model = write_union(self.model)

        method = write_union(self.method)

        tags: dict[str, Any] | Unset = UNSET
        if not isinstance(self.tags, Unset):
            tags = self.tags.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "index": index, "notional": notional, "start": start, "price": price})
        if id is not UNSET:
            field_dict["id"] = id
        if discount_curve is not UNSET:
            field_dict["discount_curve"] = discount_curve
        if fees is not UNSET:
            field_dict["fees"] = fees
        if position is not UNSET:
            field_dict["position"] = position
        if end is not UNSET:
            field_dict["end"] = end
        if averaging is not UNSET:
            field_dict["averaging"] = averaging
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
        from ..models.tags import Tags
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        type_ = cast(Literal["future"], d.pop("type"))
        if type_ != "future":
            raise ValueError(f"type must match const 'future', got '{type_}'")

        index = d.pop("index")

        notional = d.pop("notional")

        start = d.pop("start")

        price = d.pop("price")

        id = d.pop("id", UNSET)

        discount_curve = d.pop("discount_curve", UNSET)

        _fees = d.pop("fees", UNSET)
        fees: list[Payment] | Unset = UNSET
        if _fees is not UNSET:
            fees = []
            for fees_item_data in _fees:
                fees_item = Payment.from_dict(fees_item_data)

                fees.append(fees_item)

        _position = d.pop("position", UNSET)
        position: Position | Unset
        if isinstance(_position, Unset):
            position = UNSET
        else:
            position = check_position(_position)

        end = d.pop("end", UNSET)

        _averaging = d.pop("averaging", UNSET)
        averaging: Averaging | Unset
        if isinstance(_averaging, Unset):
            averaging = UNSET
        else:
            averaging = check_averaging(_averaging)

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

        rate_future = cls(
            type_=type_,
            index=index,
            notional=notional,
            start=start,
            price=price,
            id=id,
            discount_curve=discount_curve,
            fees=fees,
            position=position,
            end=end,
            averaging=averaging,
            model=model,
            method=method,
            tags=tags,
        )

        return rate_future

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
