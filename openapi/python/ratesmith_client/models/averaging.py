from typing import Literal

Averaging = Literal["averaged", "compounded"]

AVERAGING_VALUES: set[Averaging] = {"averaged", "compounded"}


def check_averaging(value: str) -> Averaging:
    if value in AVERAGING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {AVERAGING_VALUES!r}")
