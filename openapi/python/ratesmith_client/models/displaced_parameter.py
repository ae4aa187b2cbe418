from typing import Literal

DisplacedParameter = Literal["skew", "skew_steps", "volatility", "volatility_steps"]

DISPLACED_PARAMETER_VALUES: set[DisplacedParameter] = {"skew", "skew_steps", "volatility", "volatility_steps"}


def check_displaced_parameter(value: str) -> DisplacedParameter:
    if value in DISPLACED_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {DISPLACED_PARAMETER_VALUES!r}")
