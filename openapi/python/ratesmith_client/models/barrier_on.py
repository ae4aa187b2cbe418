from typing import Literal

BarrierOn = Literal["rate", "value"]

BARRIER_ON_VALUES: set[BarrierOn] = {"rate", "value"}


def check_barrier_on(value: str) -> BarrierOn:
    if value in BARRIER_ON_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {BARRIER_ON_VALUES!r}")
