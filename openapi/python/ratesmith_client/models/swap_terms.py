from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from attrs import define as _attrs_define

from ..models.business_day_convention import BusinessDayConvention, check_business_day_convention
from ..models.day_count import DayCount, check_day_count
from ..models.roll import Roll, check_roll
from ..models.stub import Stub, check_stub
from ..models.swap_terms_side import SwapTermsSide, check_swap_terms_side
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.amount_step import AmountStep
    from ..models.fixed_leg_terms import FixedLegTerms
    from ..models.float_leg_terms import FloatLegTerms


T = TypeVar("T", bound="SwapTerms")


@_attrs_define(repr=False)
class SwapTerms:
    """A fixed leg against a floating one. Schedule terms given here apply to both.

    Attributes:
        notional (float): The first period's.
        end (str): A tenor counts from the unadjusted start.
        index (str): The floating rate, which also sets the conventions.
        side (SwapTermsSide): Of the fixed leg. A European may be a `straddle`: a payer and a receiver swaption.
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
        strike_offset (float | Unset): In place of `fixed_rate`: what is added to the par rate. 0 is at the money, and
            0.0025 is 25 bp above.
        fixed_rate (float | Unset): The first period's. It is required, unless `strike_offset` is given.
        fixed_leg (FixedLegTerms | Unset): Terms for the fixed leg alone.
        float_leg (FloatLegTerms | Unset): Terms for the floating leg alone. A coupon's rate is gearing x index +
            spread.
    """

    notional: float
    end: str
    index: str
    side: SwapTermsSide
    fixed_rate: float | Unset = UNSET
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
    fixed_leg: FixedLegTerms | Unset = UNSET
    float_leg: FloatLegTerms | Unset = UNSET
    strike_offset: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        notional = self.notional

        end = self.end

        index = self.index

        side: str = self.side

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

        strike_offset = self.strike_offset

        fixed_rate = self.fixed_rate

        fixed_leg: dict[str, Any] | Unset = UNSET
        if not isinstance(self.fixed_leg, Unset):
            fixed_leg = self.fixed_leg.to_dict()

        float_leg: dict[str, Any] | Unset = UNSET
        if not isinstance(self.float_leg, Unset):
            float_leg = self.float_leg.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"notional": notional, "end": end, "index": index, "side": side})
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
        if strike_offset is not UNSET:
            field_dict["strike_offset"] = strike_offset
        if fixed_rate is not UNSET:
            field_dict["fixed_rate"] = fixed_rate
        if fixed_leg is not UNSET:
            field_dict["fixed_leg"] = fixed_leg
        if float_leg is not UNSET:
            field_dict["float_leg"] = float_leg

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.amount_step import AmountStep
        from ..models.fixed_leg_terms import FixedLegTerms
        from ..models.float_leg_terms import FloatLegTerms

        d = dict(src_dict)
        notional = d.pop("notional")

        end = d.pop("end")

        index = d.pop("index")

        side = check_swap_terms_side(d.pop("side"))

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

        strike_offset = d.pop("strike_offset", UNSET)

        fixed_rate = d.pop("fixed_rate", UNSET)

        _fixed_leg = d.pop("fixed_leg", UNSET)
        fixed_leg: FixedLegTerms | Unset
        if isinstance(_fixed_leg, Unset):
            fixed_leg = UNSET
        else:
            fixed_leg = FixedLegTerms.from_dict(_fixed_leg)

        _float_leg = d.pop("float_leg", UNSET)
        float_leg: FloatLegTerms | Unset
        if isinstance(_float_leg, Unset):
            float_leg = UNSET
        else:
            float_leg = FloatLegTerms.from_dict(_float_leg)

        swap_terms = cls(
            notional=notional,
            end=end,
            index=index,
            side=side,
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
            strike_offset=strike_offset,
            fixed_rate=fixed_rate,
            fixed_leg=fixed_leg,
            float_leg=float_leg,
        )

        return swap_terms

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
