from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.business_day_convention import BusinessDayConvention, check_business_day_convention
from ..models.day_count import DayCount, check_day_count
from ..models.index_definition_day_count import IndexDefinitionDayCount, check_index_definition_day_count
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="IndexDefinition")


@_attrs_define(repr=False)
class IndexDefinition:
    """A floating rate, with the conventions of the standard swap on it.

    Attributes:
        name (str): How curves, fixings and trades refer to it.
        currency (str): ISO code.
        calendar (str): Days on which the rate fixes and swaps settle. Join several with `+`.
        tenor (str | Unset): The length of a term rate. Left out for an overnight rate.
        day_count (IndexDefinitionDayCount | Unset): Of the rate and of the floating leg.
        spot_lag (int | Unset): Business days from trading to the start of a swap, and from a term rate's fixing to its
            value date.
        payment_lag (int | Unset): Business days from the end of a period to its payment.
        fixed_frequency (str | Unset): Of the standard swap's fixed leg, and of its floating leg too on an overnight
            rate.
        fixed_day_count (DayCount | Unset):
        business_day_convention (BusinessDayConvention | Unset):
        end_of_month (bool | Unset): Whether a tenor counted from a month's last business day ends on a month end.
    """

    name: str
    currency: str
    calendar: str
    tenor: str | Unset = UNSET
    day_count: IndexDefinitionDayCount | Unset = UNSET
    spot_lag: int | Unset = UNSET
    payment_lag: int | Unset = UNSET
    fixed_frequency: str | Unset = UNSET
    fixed_day_count: DayCount | Unset = UNSET
    business_day_convention: BusinessDayConvention | Unset = UNSET
    end_of_month: bool | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        currency = self.currency

        calendar = self.calendar

        tenor = self.tenor

        day_count: str | Unset = UNSET
        if not isinstance(self.day_count, Unset):
            day_count = self.day_count

        spot_lag = self.spot_lag

        payment_lag = self.payment_lag

        fixed_frequency = self.fixed_frequency

        fixed_day_count: str | Unset = UNSET
        if not isinstance(self.fixed_day_count, Unset):
            fixed_day_count = self.fixed_day_count

        business_day_convention: str | Unset = UNSET
        if not isinstance(self.business_day_convention, Unset):
            business_day_convention = self.business_day_convention

        end_of_month = self.end_of_month

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name, "currency": currency, "calendar": calendar})
        if tenor is not UNSET:
            field_dict["tenor"] = tenor
        if day_count is not UNSET:
            field_dict["day_count"] = day_count
        if spot_lag is not UNSET:
            field_dict["spot_lag"] = spot_lag
        if payment_lag is not UNSET:
            field_dict["payment_lag"] = payment_lag
        if fixed_frequency is not UNSET:
            field_dict["fixed_frequency"] = fixed_frequency
        if fixed_day_count is not UNSET:
            field_dict["fixed_day_count"] = fixed_day_count
        if business_day_convention is not UNSET:
            field_dict["business_day_convention"] = business_day_convention
        if end_of_month is not UNSET:
            field_dict["end_of_month"] = end_of_month

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        currency = d.pop("currency")

        calendar = d.pop("calendar")

        tenor = d.pop("tenor", UNSET)

        _day_count = d.pop("day_count", UNSET)
        day_count: IndexDefinitionDayCount | Unset
        if isinstance(_day_count, Unset):
            day_count = UNSET
        else:
            day_count = check_index_definition_day_count(_day_count)

        spot_lag = d.pop("spot_lag", UNSET)

        payment_lag = d.pop("payment_lag", UNSET)

        fixed_frequency = d.pop("fixed_frequency", UNSET)

        _fixed_day_count = d.pop("fixed_day_count", UNSET)
        fixed_day_count: DayCount | Unset
        if isinstance(_fixed_day_count, Unset):
            fixed_day_count = UNSET
        else:
            fixed_day_count = check_day_count(_fixed_day_count)

        _business_day_convention = d.pop("business_day_convention", UNSET)
        business_day_convention: BusinessDayConvention | Unset
        if isinstance(_business_day_convention, Unset):
            business_day_convention = UNSET
        else:
            business_day_convention = check_business_day_convention(_business_day_convention)

        end_of_month = d.pop("end_of_month", UNSET)

        index_definition = cls(
            name=name,
            currency=currency,
            calendar=calendar,
            tenor=tenor,
            day_count=day_count,
            spot_lag=spot_lag,
            payment_lag=payment_lag,
            fixed_frequency=fixed_frequency,
            fixed_day_count=fixed_day_count,
            business_day_convention=business_day_convention,
            end_of_month=end_of_month,
        )

        return index_definition

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
