from typing import Literal

HullWhiteParameter = Literal["mean_reversion", "volatility", "volatility_steps"]

HULL_WHITE_PARAMETER_VALUES: set[HullWhiteParameter] = {"mean_reversion", "volatility", "volatility_steps"}


def check_hull_white_parameter(value: str) -> HullWhiteParameter:
    if value in HULL_WHITE_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {HULL_WHITE_PARAMETER_VALUES!r}")
