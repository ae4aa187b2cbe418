from typing import Literal

BusinessDayConvention = Literal["following", "modified_following", "modified_preceding", "preceding", "unadjusted"]

BUSINESS_DAY_CONVENTION_VALUES: set[BusinessDayConvention] = {
    "following",
    "modified_following",
    "modified_preceding",
    "preceding",
    "unadjusted",
}


def check_business_day_convention(value: str) -> BusinessDayConvention:
    if value in BUSINESS_DAY_CONVENTION_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {BUSINESS_DAY_CONVENTION_VALUES!r}")
