from typing import Literal

TargetLastCoupon = Literal["capped", "full", "none"]

TARGET_LAST_COUPON_VALUES: set[TargetLastCoupon] = {"capped", "full", "none"}


def check_target_last_coupon(value: str) -> TargetLastCoupon:
    if value in TARGET_LAST_COUPON_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {TARGET_LAST_COUPON_VALUES!r}")
