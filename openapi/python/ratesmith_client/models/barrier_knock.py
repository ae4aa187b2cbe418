from typing import Literal

BarrierKnock = Literal["in", "out"]

BARRIER_KNOCK_VALUES: set[BarrierKnock] = {"in", "out"}


def check_barrier_knock(value: str) -> BarrierKnock:
    if value in BARRIER_KNOCK_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {BARRIER_KNOCK_VALUES!r}")
