from typing import Literal

CouponStatistic = Literal["change", "high_low", "level"]

COUPON_STATISTIC_VALUES: set[CouponStatistic] = {"change", "high_low", "level"}


def check_coupon_statistic(value: str) -> CouponStatistic:
    if value in COUPON_STATISTIC_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {COUPON_STATISTIC_VALUES!r}")
