from typing import Literal

LiborMarketPeriod = Literal["1Y", "3M", "6M"]

LIBOR_MARKET_PERIOD_VALUES: set[LiborMarketPeriod] = {"1Y", "3M", "6M"}


def check_libor_market_period(value: str) -> LiborMarketPeriod:
    if value in LIBOR_MARKET_PERIOD_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {LIBOR_MARKET_PERIOD_VALUES!r}")
