from typing import Literal

RateScheme = Literal["log_euler", "predictor_corrector"]

RATE_SCHEME_VALUES: set[RateScheme] = {"log_euler", "predictor_corrector"}


def check_rate_scheme(value: str) -> RateScheme:
    if value in RATE_SCHEME_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {RATE_SCHEME_VALUES!r}")
