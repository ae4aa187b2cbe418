from typing import Literal

MonteCarloVarianceScheme = Literal["euler", "milstein", "qe"]

MONTE_CARLO_VARIANCE_SCHEME_VALUES: set[MonteCarloVarianceScheme] = {"euler", "milstein", "qe"}


def check_monte_carlo_variance_scheme(value: str) -> MonteCarloVarianceScheme:
    if value in MONTE_CARLO_VARIANCE_SCHEME_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {MONTE_CARLO_VARIANCE_SCHEME_VALUES!r}")
