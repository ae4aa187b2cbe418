from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.leg_conventions_type import LegConventionsType, check_leg_conventions_type
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="LegConventions")


@_attrs_define(repr=False)
class LegConventions:
    """The conventions that a leg was priced with, defaults included.

    Attributes:
        type_ (LegConventionsType): The kind of leg.
        frequency (str): The length of a regular period, or `once`.
        day_count (str): Of the accruals.
        calendar (str): For accrual and payment dates.
        business_day_convention (str): How dates that fall on a closed day move.
        adjust_accruals (bool): Whether interest accrues on the adjusted dates.
        stub (str): Where an irregular period goes.
        roll (str): `same_day`, `month_end`, `imm`, or a day of the month.
        payment_lag (int): In business days.
        index (str | Unset): The floating rate.
        fixing_lag (int | Unset): Of a term rate, in business days.
        averaging (str | Unset): Of an overnight rate.
        lookback (int | Unset): Of an overnight rate, in business days.
        observation_shift (bool | Unset): Of an overnight rate.
        lockout (int | Unset): Of an overnight rate, in business days.
    """

    type_: LegConventionsType
    frequency: str
    day_count: str
    calendar: str
    business_day_convention: str
    adjust_accruals: bool
    stub: str
    roll: str
    payment_lag: int
    index: str | Unset = UNSET
    fixing_lag: int | Unset = UNSET
    averaging: str | Unset = UNSET
    lookback: int | Unset = UNSET
    observation_shift: bool | Unset = UNSET
    lockout: int | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_: str = self.type_

        frequency = self.frequency

        day_count = self.day_count

        calendar = self.calendar

        business_day_convention = self.business_day_convention

        adjust_accruals = self.adjust_accruals

        stub = self.stub

        roll = self.roll

        payment_lag = self.payment_lag

        index = self.index

        fixing_lag = self.fixing_lag

        averaging = self.averaging

        lookback = self.lookback

        observation_shift = self.observation_shift

        lockout = self.lockout

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "type": type_,
                "frequency": frequency,
                "day_count": day_count,
                "calendar": calendar,
                "business_day_convention": business_day_convention,
                "adjust_accruals": adjust_accruals,
                "stub": stub,
                "roll": roll,
                "payment_lag": payment_lag,
            }
        )
        if index is not UNSET:
            field_dict["index"] = index
        if fixing_lag is not UNSET:
            field_dict["fixing_lag"] = fixing_lag
        if averaging is not UNSET:
            field_dict["averaging"] = averaging
        if lookback is not UNSET:
            field_dict["lookback"] = lookback
        if observation_shift is not UNSET:
            field_dict["observation_shift"] = observation_shift
        if lockout is not UNSET:
            field_dict["lockout"] = lockout

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = check_leg_conventions_type(d.pop("type"))

        frequency = d.pop("frequency")

        day_count = d.pop("day_count")

        calendar = d.pop("calendar")

        business_day_convention = d.pop("business_day_convention")

        adjust_accruals = d.pop("adjust_accruals")

        stub = d.pop("stub")

        roll = d.pop("roll")

        payment_lag = d.pop("payment_lag")

        index = d.pop("index", UNSET)

        fixing_lag = d.pop("fixing_lag", UNSET)

        averaging = d.pop("averaging", UNSET)

        lookback = d.pop("lookback", UNSET)

        observation_shift = d.pop("observation_shift", UNSET)

        lockout = d.pop("lockout", UNSET)

        leg_conventions = cls(
            type_=type_,
            frequency=frequency,
            day_count=day_count,
            calendar=calendar,
            business_day_convention=business_day_convention,
            adjust_accruals=adjust_accruals,
            stub=stub,
            roll=roll,
            payment_lag=payment_lag,
            index=index,
            fixing_lag=fixing_lag,
            averaging=averaging,
            lookback=lookback,
            observation_shift=observation_shift,
            lockout=lockout,
        )

        return leg_conventions

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
