from typing import Literal

CouponMeasure = Literal["change", "high_low", "level"]

COUPON_MEASURE_VALUES: set[CouponMeasure] = {"change", "high_low", "level"}


def check_coupon_measure(value: str) -> CouponMeasure:
    if value in COUPON_MEASURE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {COUPON_MEASURE_VALUES!r}")
