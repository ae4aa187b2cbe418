from typing import Literal

MonteCarloSmoothing = Literal["linear", "none", "sigmoid"]

MONTE_CARLO_SMOOTHING_VALUES: set[MonteCarloSmoothing] = {"linear", "none", "sigmoid"}


def check_monte_carlo_smoothing(value: str) -> MonteCarloSmoothing:
    if value in MONTE_CARLO_SMOOTHING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {MONTE_CARLO_SMOOTHING_VALUES!r}")
