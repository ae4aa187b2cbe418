from typing import Literal

MonteCarloRateScheme = Literal["log_euler", "predictor_corrector"]

MONTE_CARLO_RATE_SCHEME_VALUES: set[MonteCarloRateScheme] = {"log_euler", "predictor_corrector"}


def check_monte_carlo_rate_scheme(value: str) -> MonteCarloRateScheme:
    if value in MONTE_CARLO_RATE_SCHEME_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {MONTE_CARLO_RATE_SCHEME_VALUES!r}")
