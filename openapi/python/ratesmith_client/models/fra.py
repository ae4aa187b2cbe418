from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.business_day_convention import BusinessDayConvention, check_business_day_convention
from ..models.fra_day_count import FraDayCount, check_fra_day_count
from ..models.side import Side, check_side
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


T = TypeVar("T", bound="Fra")


@_attrs_define(repr=False)
class Fra:
    """Settles notional x accrual x (rate - fixed_rate) / (1 + accrual x rate) on its start date.

    Attributes:
        type_ (Literal['fra']):  Default: 'fra'.
        index (str): A term rate.
        side (Side):
        notional (float): The amount that interest is computed on.
        id (str | Unset): Names the trade in the reply. By default its place in the list.
        discount_curve (str | Unset): The index whose curve discounts the trade. By default the market's choice for the
            currency.
        fees (list[Payment] | Unset): Upfront fees and premiums, which count toward `pv` until they are paid.
        strike_offset (float | Unset): In place of `fixed_rate`: what is added to the forward rate.
        fixed_rate (float | Unset): The agreed rate. It is required, unless `strike_offset` is given.
        start (str | Unset): A tenor counts from spot.
        end (str | Unset): By default the end of the index's tenor. A tenor counts from the unadjusted start.
        day_count (FraDayCount | Unset): Of the accrual. By default the index's, as are the next three.
        calendar (str | Unset): For the start and the end.
        business_day_convention (BusinessDayConvention | Unset):
        fixing_lag (int | Unset): Business days from the fixing to the start.
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        tags (Tags | Unset):
    """

    index: str
    side: Side
    notional: float
    fixed_rate: float | Unset = UNSET
    start: str | Unset = UNSET
    type_: Literal["fra"] = "fra"
    id: str | Unset = UNSET
    discount_curve: str | Unset = UNSET
    fees: list[Payment] | Unset = UNSET
    end: str | Unset = UNSET
    day_count: FraDayCount | Unset = UNSET
    calendar: str | Unset = UNSET
    business_day_convention: BusinessDayConvention | Unset = UNSET
    fixing_lag: int | Unset = UNSET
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
    strike_offset: float | Unset = UNSET
    tags: Tags | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        index = self.index

        side: str = self.side

        notional = self.notional

        id = self.id

        discount_curve = self.discount_curve

        fees: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.fees, Unset):
            fees = []
            for fees_item_data in self.fees:
                fees_item = fees_item_data.to_dict()
                fees.append(fees_item)

        strike_offset = self.strike_offset

        fixed_rate = self.fixed_rate

        start = self.start

        end = self.end

        day_count: str | Unset = UNSET
        if not isinstance(self.day_count, Unset):
            day_count = self.day_count

        calendar = self.calendar

        business_day_convention: str | Unset = UNSET
        if not isinstance(self.business_day_convention, Unset):
            business_day_convention = self.business_day_convention

        fixing_lag = self.fixing_lag

        model = write_union(self.model)

        method = write_union(self.method)

        tags: dict[str, Any] | Unset = UNSET
        if not isinstance(self.tags, Unset):
            tags = self.tags.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "index": index, "side": side, "notional": notional})
        if id is not UNSET:
            field_dict["id"] = id
        if discount_curve is not UNSET:
            field_dict["discount_curve"] = discount_curve
        if fees is not UNSET:
            field_dict["fees"] = fees
        if strike_offset is not UNSET:
            field_dict["strike_offset"] = strike_offset
        if fixed_rate is not UNSET:
            field_dict["fixed_rate"] = fixed_rate
        if start is not UNSET:
            field_dict["start"] = start
        if end is not UNSET:
            field_dict["end"] = end
        if day_count is not UNSET:
            field_dict["day_count"] = day_count
        if calendar is not UNSET:
            field_dict["calendar"] = calendar
        if business_day_convention is not UNSET:
            field_dict["business_day_convention"] = business_day_convention
        if fixing_lag is not UNSET:
            field_dict["fixing_lag"] = fixing_lag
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
        type_ = cast(Literal["fra"], d.pop("type"))
        if type_ != "fra":
            raise ValueError(f"type must match const 'fra', got '{type_}'")

        index = d.pop("index")

        side = check_side(d.pop("side"))

        notional = d.pop("notional")

        id = d.pop("id", UNSET)

        discount_curve = d.pop("discount_curve", UNSET)

        _fees = d.pop("fees", UNSET)
        fees: list[Payment] | Unset = UNSET
        if _fees is not UNSET:
            fees = []
            for fees_item_data in _fees:
                fees_item = Payment.from_dict(fees_item_data)

                fees.append(fees_item)

        strike_offset = d.pop("strike_offset", UNSET)

        fixed_rate = d.pop("fixed_rate", UNSET)

        start = d.pop("start", UNSET)

        end = d.pop("end", UNSET)

        _day_count = d.pop("day_count", UNSET)
        day_count: FraDayCount | Unset
        if isinstance(_day_count, Unset):
            day_count = UNSET
        else:
            day_count = check_fra_day_count(_day_count)

        calendar = d.pop("calendar", UNSET)

        _business_day_convention = d.pop("business_day_convention", UNSET)
        business_day_convention: BusinessDayConvention | Unset
        if isinstance(_business_day_convention, Unset):
            business_day_convention = UNSET
        else:
            business_day_convention = check_business_day_convention(_business_day_convention)

        fixing_lag = d.pop("fixing_lag", UNSET)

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

        fra = cls(
            type_=type_,
            index=index,
            side=side,
            notional=notional,
            id=id,
            discount_curve=discount_curve,
            fees=fees,
            strike_offset=strike_offset,
            fixed_rate=fixed_rate,
            start=start,
            end=end,
            day_count=day_count,
            calendar=calendar,
            business_day_convention=business_day_convention,
            fixing_lag=fixing_lag,
            model=model,
            method=method,
            tags=tags,
        )

        return fra

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
