from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.reference_rate import ReferenceRate


T = TypeVar("T", bound="AccrualRange")


@_attrs_define(repr=False)
class AccrualRange:
    """The coupon is scaled by the share of the period's days on which the rate is in this range, ends included.

    Attributes:
        rate (ReferenceRate | Unset): An index, or with a `tenor` the rate of its standard swap: a CMS rate.
        minus (ReferenceRate | Unset): An index, or with a `tenor` the rate of its standard swap: a CMS rate.
        lower (float | Unset): By default there is none.
        upper (float | Unset): By default there is none.
    """

    rate: ReferenceRate | Unset = UNSET
    minus: ReferenceRate | Unset = UNSET
    lower: float | Unset = UNSET
    upper: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        rate: dict[str, Any] | Unset = UNSET
        if not isinstance(self.rate, Unset):
            rate = self.rate.to_dict()

        minus: dict[str, Any] | Unset = UNSET
        if not isinstance(self.minus, Unset):
            minus = self.minus.to_dict()

        lower = self.lower

        upper = self.upper

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if rate is not UNSET:
            field_dict["rate"] = rate
        if minus is not UNSET:
            field_dict["minus"] = minus
        if lower is not UNSET:
            field_dict["lower"] = lower
        if upper is not UNSET:
            field_dict["upper"] = upper

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.reference_rate import ReferenceRate

        d = dict(src_dict)
        _rate = d.pop("rate", UNSET)
        rate: ReferenceRate | Unset
        if isinstance(_rate, Unset):
            rate = UNSET
        else:
            rate = ReferenceRate.from_dict(_rate)

        _minus = d.pop("minus", UNSET)
        minus: ReferenceRate | Unset
        if isinstance(_minus, Unset):
            minus = UNSET
        else:
            minus = ReferenceRate.from_dict(_minus)

        lower = d.pop("lower", UNSET)

        upper = d.pop("upper", UNSET)

        accrual_range = cls(rate=rate, minus=minus, lower=lower, upper=upper)

        return accrual_range

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
