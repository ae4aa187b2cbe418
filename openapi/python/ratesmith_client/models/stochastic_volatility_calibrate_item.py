from typing import Literal

StochasticVolatilityCalibrateItem = Literal[
    "rho",
    "skew",
    "skew_steps",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_steps",
]

STOCHASTIC_VOLATILITY_CALIBRATE_ITEM_VALUES: set[StochasticVolatilityCalibrateItem] = {
    "rho",
    "skew",
    "skew_steps",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_steps",
}


def check_stochastic_volatility_calibrate_item(value: str) -> StochasticVolatilityCalibrateItem:
    if value in STOCHASTIC_VOLATILITY_CALIBRATE_ITEM_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {STOCHASTIC_VOLATILITY_CALIBRATE_ITEM_VALUES!r}")
