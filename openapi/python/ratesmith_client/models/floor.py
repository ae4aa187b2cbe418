from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.averaging import Averaging, check_averaging
from ..models.business_day_convention import BusinessDayConvention, check_business_day_convention
from ..models.day_count import DayCount, check_day_count
from ..models.position import Position, check_position
from ..models.roll import Roll, check_roll
from ..models.stub import Stub, check_stub
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.amount_step import AmountStep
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


T = TypeVar("T", bound="Floor")


@_attrs_define(repr=False)
class Floor:
    """Pays the excess of the strike over the rate.

    Attributes:
        notional (float): The first period's.
        end (str): A tenor counts from the unadjusted start.
        index (str): The floating rate. An overnight rate is compounded over each period, looking backward.
        type_ (Literal['floor']):  Default: 'floor'.
        id (str | Unset): Names the trade in the reply. By default its place in the list.
        discount_curve (str | Unset): The index whose curve discounts the trade. By default the market's choice for the
            currency.
        fees (list[Payment] | Unset): Upfront fees and premiums, which count toward `pv` until they are paid.
        frequency (Literal['once'] | str | Unset): The length of a regular period, or `once` for a single period.
        day_count (DayCount | Unset):
        calendar (str | Unset): For accrual and payment dates. Join several with `+`. Fixings stay on the index's
            calendar.
        business_day_convention (BusinessDayConvention | Unset):
        adjust_accruals (bool | Unset): Whether interest accrues on the adjusted dates, as by default, or on the
            unadjusted ones.
        stub (Stub | Unset):
        roll (Roll | Unset):
        roll_day (int | Unset): A day of the month to roll on, in place of `roll`.
        first_regular_date (str | Unset): The unadjusted end of a front stub.
        last_regular_date (str | Unset): The unadjusted start of a back stub.
        payment_lag (int | Unset): Business days from the end of a period to its payment.
        notional_steps (list[AmountStep] | Unset): Changes of the notional, for an amortising or accreting trade.
        start (str | Unset): A tenor counts from spot, which is the default.
        spot_lag (int | Unset): Business days from the market date to spot. By default the index's.
        fixing_lag (int | Unset): Term rates: business days from the fixing to the period's start. By default the
            index's spot lag.
        stub_indices (list[str] | Unset): Term rates: a shorter and a longer index, between which a stub's rate is
            interpolated by days.
        lookback (int | Unset): Overnight rates: each day uses the fixing of this many business days before.
        observation_shift (bool | Unset): Overnight rates: whether the days' weights move back with the lookback too.
        lockout (int | Unset): Overnight rates: this many last business days repeat the fixing before them.
        averaging (Averaging | Unset):
        position (Position | Unset):
        strike_offset (float | Unset): In place of `strike`: what is added to the rate at which a cap and a floor are
            worth the same.
        strike (float | Unset): The rate that each period's is compared with. It is required, unless `strike_offset` is
            given.
        model (Bachelier | Black | BlackKarasinski | CalibrationRef | Cev | Cir | Displaced | EstimationRef |
            GaussianFactors | HullWhite | LiborMarket | LocalVolatility | MarketVols | QuasiGaussian | Sabr |
            StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        tags (Tags | Unset):
    """

    notional: float
    end: str
    index: str
    strike: float | Unset = UNSET
    type_: Literal["floor"] = "floor"
    id: str | Unset = UNSET
    discount_curve: str | Unset = UNSET
    fees: list[Payment] | Unset = UNSET
    frequency: Literal["once"] | str | Unset = UNSET
    day_count: DayCount | Unset = UNSET
    calendar: str | Unset = UNSET
    business_day_convention: BusinessDayConvention | Unset = UNSET
    adjust_accruals: bool | Unset = UNSET
    stub: Stub | Unset = UNSET
    roll: Roll | Unset = UNSET
    roll_day: int | Unset = UNSET
    first_regular_date: str | Unset = UNSET
    last_regular_date: str | Unset = UNSET
    payment_lag: int | Unset = UNSET
    notional_steps: list[AmountStep] | Unset = UNSET
    start: str | Unset = UNSET
    spot_lag: int | Unset = UNSET
    fixing_lag: int | Unset = UNSET
    stub_indices: list[str] | Unset = UNSET
    lookback: int | Unset = UNSET
    observation_shift: bool | Unset = UNSET
    lockout: int | Unset = UNSET
    averaging: Averaging | Unset = UNSET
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
    strike_offset: float | Unset = UNSET
    tags: Tags | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        notional = self.notional

        end = self.end

        index = self.index

        type_ = self.type_

        id = self.id

        discount_curve = self.discount_curve

        fees: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.fees, Unset):
            fees = []
            for fees_item_data in self.fees:
                fees_item = fees_item_data.to_dict()
                fees.append(fees_item)

        frequency = self.frequency

        day_count: str | Unset = UNSET
        if not isinstance(self.day_count, Unset):
            day_count = self.day_count

        calendar = self.calendar

        business_day_convention: str | Unset = UNSET
        if not isinstance(self.business_day_convention, Unset):
            business_day_convention = self.business_day_convention

        adjust_accruals = self.adjust_accruals

        stub: str | Unset = UNSET
        if not isinstance(self.stub, Unset):
            stub = self.stub

        roll: str | Unset = UNSET
        if not isinstance(self.roll, Unset):
            roll = self.roll

        roll_day = self.roll_day

        first_regular_date = self.first_regular_date

        last_regular_date = self.last_regular_date

        payment_lag = self.payment_lag

        notional_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.notional_steps, Unset):
            notional_steps = []
            for notional_steps_item_data in self.notional_steps:
                notional_steps_item = notional_steps_item_data.to_dict()
                notional_steps.append(notional_steps_item)

        start = self.start

        spot_lag = self.spot_lag

        fixing_lag = self.fixing_lag

        stub_indices: list[str] | Unset = UNSET
        if not isinstance(self.stub_indices, Unset):
            stub_indices = self.stub_indices

        lookback = self.lookback

        observation_shift = self.observation_shift

        lockout = self.lockout

        averaging: str | Unset = UNSET
        if not isinstance(self.averaging, Unset):
            averaging = self.averaging

        position: str | Unset = UNSET
        if not isinstance(self.position, Unset):
            position = self.position

        strike_offset = self.strike_offset

        strike = self.strike

        model = write_union(self.model)

        method = write_union(self.method)

        tags: dict[str, Any] | Unset = UNSET
        if not isinstance(self.tags, Unset):
            tags = self.tags.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"notional": notional, "end": end, "index": index, "type": type_})
        if id is not UNSET:
            field_dict["id"] = id
        if discount_curve is not UNSET:
            field_dict["discount_curve"] = discount_curve
        if fees is not UNSET:
            field_dict["fees"] = fees
        if frequency is not UNSET:
            field_dict["frequency"] = frequency
        if day_count is not UNSET:
            field_dict["day_count"] = day_count
        if calendar is not UNSET:
            field_dict["calendar"] = calendar
        if business_day_convention is not UNSET:
            field_dict["business_day_convention"] = business_day_convention
        if adjust_accruals is not UNSET:
            field_dict["adjust_accruals"] = adjust_accruals
        if stub is not UNSET:
            field_dict["stub"] = stub
        if roll is not UNSET:
            field_dict["roll"] = roll
        if roll_day is not UNSET:
            field_dict["roll_day"] = roll_day
        if first_regular_date is not UNSET:
            field_dict["first_regular_date"] = first_regular_date
        if last_regular_date is not UNSET:
            field_dict["last_regular_date"] = last_regular_date
        if payment_lag is not UNSET:
            field_dict["payment_lag"] = payment_lag
        if notional_steps is not UNSET:
            field_dict["notional_steps"] = notional_steps
        if start is not UNSET:
            field_dict["start"] = start
        if spot_lag is not UNSET:
            field_dict["spot_lag"] = spot_lag
        if fixing_lag is not UNSET:
            field_dict["fixing_lag"] = fixing_lag
        if stub_indices is not UNSET:
            field_dict["stub_indices"] = stub_indices
        if lookback is not UNSET:
            field_dict["lookback"] = lookback
        if observation_shift is not UNSET:
            field_dict["observation_shift"] = observation_shift
        if lockout is not UNSET:
            field_dict["lockout"] = lockout
        if averaging is not UNSET:
            field_dict["averaging"] = averaging
        if position is not UNSET:
            field_dict["position"] = position
        if strike_offset is not UNSET:
            field_dict["strike_offset"] = strike_offset
        if strike is not UNSET:
            field_dict["strike"] = strike
        if model is not UNSET:
            field_dict["model"] = model
        if method is not UNSET:
            field_dict["method"] = method
        if tags is not UNSET:
            field_dict["tags"] = tags

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.amount_step import AmountStep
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
        notional = d.pop("notional")

        end = d.pop("end")

        index = d.pop("index")

        type_ = cast(Literal["floor"], d.pop("type"))
        if type_ != "floor":
            raise ValueError(f"type must match const 'floor', got '{type_}'")

        id = d.pop("id", UNSET)

        discount_curve = d.pop("discount_curve", UNSET)

        _fees = d.pop("fees", UNSET)
        fees: list[Payment] | Unset = UNSET
        if _fees is not UNSET:
            fees = []
            for fees_item_data in _fees:
                fees_item = Payment.from_dict(fees_item_data)

                fees.append(fees_item)

        frequency = d.pop("frequency", UNSET)

        _day_count = d.pop("day_count", UNSET)
        day_count: DayCount | Unset
        if isinstance(_day_count, Unset):
            day_count = UNSET
        else:
            day_count = check_day_count(_day_count)

        calendar = d.pop("calendar", UNSET)

        _business_day_convention = d.pop("business_day_convention", UNSET)
        business_day_convention: BusinessDayConvention | Unset
        if isinstance(_business_day_convention, Unset):
            business_day_convention = UNSET
        else:
            business_day_convention = check_business_day_convention(_business_day_convention)

        adjust_accruals = d.pop("adjust_accruals", UNSET)

        _stub = d.pop("stub", UNSET)
        stub: Stub | Unset
        if isinstance(_stub, Unset):
            stub = UNSET
        else:
            stub = check_stub(_stub)

        _roll = d.pop("roll", UNSET)
        roll: Roll | Unset
        if isinstance(_roll, Unset):
            roll = UNSET
        else:
            roll = check_roll(_roll)

        roll_day = d.pop("roll_day", UNSET)

        first_regular_date = d.pop("first_regular_date", UNSET)

        last_regular_date = d.pop("last_regular_date", UNSET)

        payment_lag = d.pop("payment_lag", UNSET)

        _notional_steps = d.pop("notional_steps", UNSET)
        notional_steps: list[AmountStep] | Unset = UNSET
        if _notional_steps is not UNSET:
            notional_steps = []
            for notional_steps_item_data in _notional_steps:
                notional_steps_item = AmountStep.from_dict(notional_steps_item_data)

                notional_steps.append(notional_steps_item)

        start = d.pop("start", UNSET)

        spot_lag = d.pop("spot_lag", UNSET)

        fixing_lag = d.pop("fixing_lag", UNSET)

        stub_indices = cast(list[str], d.pop("stub_indices", UNSET))

        lookback = d.pop("lookback", UNSET)

        observation_shift = d.pop("observation_shift", UNSET)

        lockout = d.pop("lockout", UNSET)

        _averaging = d.pop("averaging", UNSET)
        averaging: Averaging | Unset
        if isinstance(_averaging, Unset):
            averaging = UNSET
        else:
            averaging = check_averaging(_averaging)

        _position = d.pop("position", UNSET)
        position: Position | Unset
        if isinstance(_position, Unset):
            position = UNSET
        else:
            position = check_position(_position)

        strike_offset = d.pop("strike_offset", UNSET)

        strike = d.pop("strike", UNSET)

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

        floor = cls(
            notional=notional,
            end=end,
            index=index,
            type_=type_,
            id=id,
            discount_curve=discount_curve,
            fees=fees,
            frequency=frequency,
            day_count=day_count,
            calendar=calendar,
            business_day_convention=business_day_convention,
            adjust_accruals=adjust_accruals,
            stub=stub,
            roll=roll,
            roll_day=roll_day,
            first_regular_date=first_regular_date,
            last_regular_date=last_regular_date,
            payment_lag=payment_lag,
            notional_steps=notional_steps,
            start=start,
            spot_lag=spot_lag,
            fixing_lag=fixing_lag,
            stub_indices=stub_indices,
            lookback=lookback,
            observation_shift=observation_shift,
            lockout=lockout,
            averaging=averaging,
            position=position,
            strike_offset=strike_offset,
            strike=strike,
            model=model,
            method=method,
            tags=tags,
        )

        return floor

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
