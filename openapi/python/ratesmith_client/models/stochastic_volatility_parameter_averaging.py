from typing import Literal

StochasticVolatilityParameterAveraging = Literal["piecewise", "whole_life"]

STOCHASTIC_VOLATILITY_PARAMETER_AVERAGING_VALUES: set[StochasticVolatilityParameterAveraging] = {
    "piecewise",
    "whole_life",
}


def check_stochastic_volatility_parameter_averaging(value: str) -> StochasticVolatilityParameterAveraging:
    if value in STOCHASTIC_VOLATILITY_PARAMETER_AVERAGING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {STOCHASTIC_VOLATILITY_PARAMETER_AVERAGING_VALUES!r}")
