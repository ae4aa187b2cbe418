from typing import Literal

VolUnit = Literal["lognormal", "normal"]

VOL_UNIT_VALUES: set[VolUnit] = {"lognormal", "normal"}


def check_vol_unit(value: str) -> VolUnit:
    if value in VOL_UNIT_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {VOL_UNIT_VALUES!r}")
