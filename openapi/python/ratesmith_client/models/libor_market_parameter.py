from typing import Literal

LiborMarketParameter = Literal[
    "correlation_decay",
    "long_correlation",
    "skew",
    "skew_grid",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_grid",
]

LIBOR_MARKET_PARAMETER_VALUES: set[LiborMarketParameter] = {
    "correlation_decay",
    "long_correlation",
    "skew",
    "skew_grid",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_grid",
}


def check_libor_market_parameter(value: str) -> LiborMarketParameter:
    if value in LIBOR_MARKET_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {LIBOR_MARKET_PARAMETER_VALUES!r}")
