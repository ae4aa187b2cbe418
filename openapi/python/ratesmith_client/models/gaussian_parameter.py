from typing import Literal

GaussianParameter = Literal["correlation", "mean_reversion", "volatility", "volatility_steps"]

GAUSSIAN_PARAMETER_VALUES: set[GaussianParameter] = {"correlation", "mean_reversion", "volatility", "volatility_steps"}


def check_gaussian_parameter(value: str) -> GaussianParameter:
    if value in GAUSSIAN_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {GAUSSIAN_PARAMETER_VALUES!r}")
