from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..models.cancellation_style import CancellationStyle, check_cancellation_style
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.amount_step import AmountStep


T = TypeVar("T", bound="Cancellation")


@_attrs_define(repr=False)
class Cancellation:
    """When a swap may be cancelled. That removes the periods that an exercise would deliver.

    Attributes:
        style (CancellationStyle | Unset): By default before every fixed period, the first included.
        dates (list[str] | Unset): Tenors count from the market date, and keep the period that starts on that
            anniversary. By default the notice
            before the first fixed period, or before each.
        first_date (str | Unset): No exercise before this date. A tenor counts from the market date. If a period starts
            on that anniversary, or
            on this very date, the exercise into it is kept.
        last_date (str | Unset): No exercise after this date. It keeps a period as `first_date` does.
        tenor (str | Unset): Each date delivers a swap of this length, not all that is left. The underlying must reach
            the last one's end.
        notice_days (int | Unset): Business days from exercise to delivery. Without `dates`, the spot lag by default.
        fee (float | Unset): An amount that the holder pays on exercising, at the end of the notice.
        fee_steps (list[AmountStep] | Unset): Changes of the fee, by the date on which it is paid, or by the start of
            the period that the exercise is for.
    """

    style: CancellationStyle | Unset = UNSET
    dates: list[str] | Unset = UNSET
    first_date: str | Unset = UNSET
    last_date: str | Unset = UNSET
    tenor: str | Unset = UNSET
    notice_days: int | Unset = UNSET
    fee: float | Unset = UNSET
    fee_steps: list[AmountStep] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        style: str | Unset = UNSET
        if not isinstance(self.style, Unset):
            style = self.style

        dates: list[str] | Unset = UNSET
        if not isinstance(self.dates, Unset):
            dates = self.dates

        first_date = self.first_date

        last_date = self.last_date

        tenor = self.tenor

        notice_days = self.notice_days

        fee = self.fee

        fee_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.fee_steps, Unset):
            fee_steps = []
            for fee_steps_item_data in self.fee_steps:
                fee_steps_item = fee_steps_item_data.to_dict()
                fee_steps.append(fee_steps_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if style is not UNSET:
            field_dict["style"] = style
        if dates is not UNSET:
            field_dict["dates"] = dates
        if first_date is not UNSET:
            field_dict["first_date"] = first_date
        if last_date is not UNSET:
            field_dict["last_date"] = last_date
        if tenor is not UNSET:
            field_dict["tenor"] = tenor
        if notice_days is not UNSET:
            field_dict["notice_days"] = notice_days
        if fee is not UNSET:
            field_dict["fee"] = fee
        if fee_steps is not UNSET:
            field_dict["fee_steps"] = fee_steps

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.amount_step import AmountStep

        d = dict(src_dict)
        _style = d.pop("style", UNSET)
        style: CancellationStyle | Unset
        if isinstance(_style, Unset):
            style = UNSET
        else:
            style = check_cancellation_style(_style)

        dates = cast(list[str], d.pop("dates", UNSET))

        first_date = d.pop("first_date", UNSET)

        last_date = d.pop("last_date", UNSET)

        tenor = d.pop("tenor", UNSET)

        notice_days = d.pop("notice_days", UNSET)

        fee = d.pop("fee", UNSET)

        _fee_steps = d.pop("fee_steps", UNSET)
        fee_steps: list[AmountStep] | Unset = UNSET
        if _fee_steps is not UNSET:
            fee_steps = []
            for fee_steps_item_data in _fee_steps:
                fee_steps_item = AmountStep.from_dict(fee_steps_item_data)

                fee_steps.append(fee_steps_item)

        cancellation = cls(
            style=style,
            dates=dates,
            first_date=first_date,
            last_date=last_date,
            tenor=tenor,
            notice_days=notice_days,
            fee=fee,
            fee_steps=fee_steps,
        )

        return cancellation

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
