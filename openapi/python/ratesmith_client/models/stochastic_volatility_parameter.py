from typing import Literal

StochasticVolatilityParameter = Literal[
    "rho",
    "skew",
    "skew_steps",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_steps",
]

STOCHASTIC_VOLATILITY_PARAMETER_VALUES: set[StochasticVolatilityParameter] = {
    "rho",
    "skew",
    "skew_steps",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_steps",
}


def check_stochastic_volatility_parameter(value: str) -> StochasticVolatilityParameter:
    if value in STOCHASTIC_VOLATILITY_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {STOCHASTIC_VOLATILITY_PARAMETER_VALUES!r}")
