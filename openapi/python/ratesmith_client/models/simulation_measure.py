from typing import Literal

SimulationMeasure = Literal["delta", "model_risk", "vega"]

SIMULATION_MEASURE_VALUES: set[SimulationMeasure] = {"delta", "model_risk", "vega"}


def check_simulation_measure(value: str) -> SimulationMeasure:
    if value in SIMULATION_MEASURE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {SIMULATION_MEASURE_VALUES!r}")
