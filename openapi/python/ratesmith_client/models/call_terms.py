from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..models.side import Side, check_side
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.amount_step import AmountStep


T = TypeVar("T", bound="CallTerms")


@_attrs_define(repr=False)
class CallTerms:
    """A fixed-rate bond or note is redeemed when the notice ends, on any day, with its accrued interest.

    Other trades end at a period's start: a listed date is that day or a notice for it, or else is refused.

        Attributes:
            by (Side | Unset):
            dates (list[str] | Unset): Tenors count from the market date, and come in time for a coupon date on that
                anniversary. By default the
                notice before each period but the first.
            first_date (str | Unset): No call before this date. A tenor counts from the market date. If a period starts on
                that anniversary, or on
                this very date, the call for it is kept.
            last_date (str | Unset): No call after this date. It keeps a period as `first_date` does.
            notice_days (int | Unset): Business days from the call to the day it takes effect. By default none, or without
                `dates` the spot lag.
            fee (float | Unset): An amount that the side that calls pays. An issuer's call at 102 on a million has a fee of
                20,000.
            fee_steps (list[AmountStep] | Unset): Changes of the fee, by the date on which it is paid, or by the coupon date
                that the call is for.
            effective_dates (list[str] | Unset): For fixed coupons: the day on which each of `dates` takes effect, if no one
                `notice_days` gives them all.
    """

    by: Side | Unset = UNSET
    dates: list[str] | Unset = UNSET
    first_date: str | Unset = UNSET
    last_date: str | Unset = UNSET
    notice_days: int | Unset = UNSET
    fee: float | Unset = UNSET
    fee_steps: list[AmountStep] | Unset = UNSET
    effective_dates: list[str] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        by: str | Unset = UNSET
        if not isinstance(self.by, Unset):
            by = self.by

        dates: list[str] | Unset = UNSET
        if not isinstance(self.dates, Unset):
            dates = self.dates

        first_date = self.first_date

        last_date = self.last_date

        notice_days = self.notice_days

        fee = self.fee

        fee_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.fee_steps, Unset):
            fee_steps = []
            for fee_steps_item_data in self.fee_steps:
                fee_steps_item = fee_steps_item_data.to_dict()
                fee_steps.append(fee_steps_item)

        effective_dates: list[str] | Unset = UNSET
        if not isinstance(self.effective_dates, Unset):
            effective_dates = self.effective_dates

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if by is not UNSET:
            field_dict["by"] = by
        if dates is not UNSET:
            field_dict["dates"] = dates
        if first_date is not UNSET:
            field_dict["first_date"] = first_date
        if last_date is not UNSET:
            field_dict["last_date"] = last_date
        if notice_days is not UNSET:
            field_dict["notice_days"] = notice_days
        if fee is not UNSET:
            field_dict["fee"] = fee
        if fee_steps is not UNSET:
            field_dict["fee_steps"] = fee_steps
        if effective_dates is not UNSET:
            field_dict["effective_dates"] = effective_dates

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.amount_step import AmountStep

        d = dict(src_dict)
        _by = d.pop("by", UNSET)
        by: Side | Unset
        if isinstance(_by, Unset):
            by = UNSET
        else:
            by = check_side(_by)

        dates = cast(list[str], d.pop("dates", UNSET))

        first_date = d.pop("first_date", UNSET)

        last_date = d.pop("last_date", UNSET)

        notice_days = d.pop("notice_days", UNSET)

        fee = d.pop("fee", UNSET)

        _fee_steps = d.pop("fee_steps", UNSET)
        fee_steps: list[AmountStep] | Unset = UNSET
        if _fee_steps is not UNSET:
            fee_steps = []
            for fee_steps_item_data in _fee_steps:
                fee_steps_item = AmountStep.from_dict(fee_steps_item_data)

                fee_steps.append(fee_steps_item)

        effective_dates = cast(list[str], d.pop("effective_dates", UNSET))

        call_terms = cls(
            by=by,
            dates=dates,
            first_date=first_date,
            last_date=last_date,
            notice_days=notice_days,
            fee=fee,
            fee_steps=fee_steps,
            effective_dates=effective_dates,
        )

        return call_terms

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
