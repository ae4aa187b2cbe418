from typing import Literal

BarrierDirection = Literal["down", "up"]

BARRIER_DIRECTION_VALUES: set[BarrierDirection] = {"down", "up"}


def check_barrier_direction(value: str) -> BarrierDirection:
    if value in BARRIER_DIRECTION_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {BARRIER_DIRECTION_VALUES!r}")
