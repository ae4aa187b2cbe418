from typing import Literal

KnockOutDirection = Literal["down", "up"]

KNOCK_OUT_DIRECTION_VALUES: set[KnockOutDirection] = {"down", "up"}


def check_knock_out_direction(value: str) -> KnockOutDirection:
    if value in KNOCK_OUT_DIRECTION_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {KNOCK_OUT_DIRECTION_VALUES!r}")
