from typing import Literal

CouponTiming = Literal["advance", "arrears"]

COUPON_TIMING_VALUES: set[CouponTiming] = {"advance", "arrears"}


def check_coupon_timing(value: str) -> CouponTiming:
    if value in COUPON_TIMING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {COUPON_TIMING_VALUES!r}")
