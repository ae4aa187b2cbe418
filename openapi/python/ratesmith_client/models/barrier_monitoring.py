from typing import Literal

BarrierMonitoring = Literal["continuous", "dates", "expiry"]

BARRIER_MONITORING_VALUES: set[BarrierMonitoring] = {"continuous", "dates", "expiry"}


def check_barrier_monitoring(value: str) -> BarrierMonitoring:
    if value in BARRIER_MONITORING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {BARRIER_MONITORING_VALUES!r}")
