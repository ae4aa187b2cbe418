from typing import Literal

FraDayCount = Literal["30/360", "30E/360", "ACT/360", "ACT/365F", "ACT/ACT ISDA"]

FRA_DAY_COUNT_VALUES: set[FraDayCount] = {"30/360", "30E/360", "ACT/360", "ACT/365F", "ACT/ACT ISDA"}


def check_fra_day_count(value: str) -> FraDayCount:
    if value in FRA_DAY_COUNT_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {FRA_DAY_COUNT_VALUES!r}")
