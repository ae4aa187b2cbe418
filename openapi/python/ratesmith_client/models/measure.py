from typing import Literal

Measure = Literal["cashflows", "delta", "gamma", "model_risk", "parallel_gamma", "theta", "vega"]

MEASURE_VALUES: set[Measure] = {"cashflows", "delta", "gamma", "model_risk", "parallel_gamma", "theta", "vega"}


def check_measure(value: str) -> Measure:
    if value in MEASURE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {MEASURE_VALUES!r}")
