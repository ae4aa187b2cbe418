from typing import Literal

Timing = Literal["advance", "arrears"]

TIMING_VALUES: set[Timing] = {"advance", "arrears"}


def check_timing(value: str) -> Timing:
    if value in TIMING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {TIMING_VALUES!r}")
