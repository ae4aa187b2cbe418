from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.target_last_coupon import TargetLastCoupon, check_target_last_coupon
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Target")


@_attrs_define(repr=False)
class Target:
    """The trade ends once its coupons, each times its accrual, add up to the `total`.

    Attributes:
        total (float): As a share of the notional: 0.12 is 12%.
        last_coupon (TargetLastCoupon | Unset): The coupon that reaches the total is cut to it, paid in full, or not
            paid.
        guaranteed (bool | Unset): Whether the last period makes up for a total that was not reached.
    """

    total: float
    last_coupon: TargetLastCoupon | Unset = UNSET
    guaranteed: bool | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        total = self.total

        last_coupon: str | Unset = UNSET
        if not isinstance(self.last_coupon, Unset):
            last_coupon = self.last_coupon

        guaranteed = self.guaranteed

        field_dict: dict[str, Any] = {}

        field_dict.update({"total": total})
        if last_coupon is not UNSET:
            field_dict["last_coupon"] = last_coupon
        if guaranteed is not UNSET:
            field_dict["guaranteed"] = guaranteed

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        total = d.pop("total")

        _last_coupon = d.pop("last_coupon", UNSET)
        last_coupon: TargetLastCoupon | Unset
        if isinstance(_last_coupon, Unset):
            last_coupon = UNSET
        else:
            last_coupon = check_target_last_coupon(_last_coupon)

        guaranteed = d.pop("guaranteed", UNSET)

        target = cls(total=total, last_coupon=last_coupon, guaranteed=guaranteed)

        return target

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
