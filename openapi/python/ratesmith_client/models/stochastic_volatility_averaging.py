from typing import Literal

StochasticVolatilityAveraging = Literal["piecewise", "whole_life"]

STOCHASTIC_VOLATILITY_AVERAGING_VALUES: set[StochasticVolatilityAveraging] = {"piecewise", "whole_life"}


def check_stochastic_volatility_averaging(value: str) -> StochasticVolatilityAveraging:
    if value in STOCHASTIC_VOLATILITY_AVERAGING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {STOCHASTIC_VOLATILITY_AVERAGING_VALUES!r}")
