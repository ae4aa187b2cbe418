from typing import Literal

LiborMarketCalibrateItem = Literal[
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

LIBOR_MARKET_CALIBRATE_ITEM_VALUES: set[LiborMarketCalibrateItem] = {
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


def check_libor_market_calibrate_item(value: str) -> LiborMarketCalibrateItem:
    if value in LIBOR_MARKET_CALIBRATE_ITEM_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {LIBOR_MARKET_CALIBRATE_ITEM_VALUES!r}")
