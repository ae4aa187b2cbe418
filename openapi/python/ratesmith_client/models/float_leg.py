from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.averaging import Averaging, check_averaging
from ..models.business_day_convention import BusinessDayConvention, check_business_day_convention
from ..models.day_count import DayCount, check_day_count
from ..models.roll import Roll, check_roll
from ..models.side import Side, check_side
from ..models.stub import Stub, check_stub
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.amount_step import AmountStep
    from ..models.rate_step import RateStep


T = TypeVar("T", bound="FloatLeg")


@_attrs_define(repr=False)
class FloatLeg:
    """A leg that pays gearing x index + spread.

    Attributes:
        notional (float): The first period's.
        end (str): A tenor counts from the unadjusted start.
        index (str): Sets the currency and the conventions.
        side (Side):
        type_ (Literal['float']):  Default: 'float'.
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
        fixing_lag (int | Unset): Term rates: business days from the fixing to the period's start. By default the
            index's spot lag.
        stub_indices (list[str] | Unset): Term rates: a shorter and a longer index, between which a stub's rate is
            interpolated by days.
        lookback (int | Unset): Overnight rates: each day uses the fixing of this many business days before.
        observation_shift (bool | Unset): Overnight rates: whether the days' weights move back with the lookback too.
        lockout (int | Unset): Overnight rates: this many last business days repeat the fixing before them.
        averaging (Averaging | Unset):
        spread (float | Unset): Added after compounding.
        spread_steps (list[RateStep] | Unset): Changes of the spread.
        gearing (float | Unset): Multiplies the index.
        start (str | Unset): A tenor counts from spot, which is the default.
        spot_lag (int | Unset): Business days from the market date to spot. By default the index's.
    """

    notional: float
    end: str
    index: str
    side: Side
    type_: Literal["float"] = "float"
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
    fixing_lag: int | Unset = UNSET
    stub_indices: list[str] | Unset = UNSET
    lookback: int | Unset = UNSET
    observation_shift: bool | Unset = UNSET
    lockout: int | Unset = UNSET
    averaging: Averaging | Unset = UNSET
    spread: float | Unset = UNSET
    spread_steps: list[RateStep] | Unset = UNSET
    gearing: float | Unset = UNSET
    start: str | Unset = UNSET
    spot_lag: int | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        notional = self.notional

        end = self.end

        index = self.index

        side: str = self.side

        type_ = self.type_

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

        spread = self.spread

        spread_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.spread_steps, Unset):
            spread_steps = []
            for spread_steps_item_data in self.spread_steps:
                spread_steps_item = spread_steps_item_data.to_dict()
                spread_steps.append(spread_steps_item)

        gearing = self.gearing

        start = self.start

        spot_lag = self.spot_lag

        field_dict: dict[str, Any] = {}

        field_dict.update({"notional": notional, "end": end, "index": index, "side": side, "type": type_})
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
        if spread is not UNSET:
            field_dict["spread"] = spread
        if spread_steps is not UNSET:
            field_dict["spread_steps"] = spread_steps
        if gearing is not UNSET:
            field_dict["gearing"] = gearing
        if start is not UNSET:
            field_dict["start"] = start
        if spot_lag is not UNSET:
            field_dict["spot_lag"] = spot_lag

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.amount_step import AmountStep
        from ..models.rate_step import RateStep

        d = dict(src_dict)
        notional = d.pop("notional")

        end = d.pop("end")

        index = d.pop("index")

        side = check_side(d.pop("side"))

        type_ = cast(Literal["float"], d.pop("type"))
        if type_ != "float":
            raise ValueError(f"type must match const 'float', got '{type_}'")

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

        spread = d.pop("spread", UNSET)

        _spread_steps = d.pop("spread_steps", UNSET)
        spread_steps: list[RateStep] | Unset = UNSET
        if _spread_steps is not UNSET:
            spread_steps = []
            for spread_steps_item_data in _spread_steps:
                spread_steps_item = RateStep.from_dict(spread_steps_item_data)

                spread_steps.append(spread_steps_item)

        gearing = d.pop("gearing", UNSET)

        start = d.pop("start", UNSET)

        spot_lag = d.pop("spot_lag", UNSET)

        float_leg = cls(
            notional=notional,
            end=end,
            index=index,
            side=side,
            type_=type_,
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
            fixing_lag=fixing_lag,
            stub_indices=stub_indices,
            lookback=lookback,
            observation_shift=observation_shift,
            lockout=lockout,
            averaging=averaging,
            spread=spread,
            spread_steps=spread_steps,
            gearing=gearing,
            start=start,
            spot_lag=spot_lag,
        )

        return float_leg

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
