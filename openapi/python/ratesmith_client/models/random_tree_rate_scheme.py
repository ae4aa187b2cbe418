from typing import Literal

RandomTreeRateScheme = Literal["log_euler", "predictor_corrector"]

RANDOM_TREE_RATE_SCHEME_VALUES: set[RandomTreeRateScheme] = {"log_euler", "predictor_corrector"}


def check_random_tree_rate_scheme(value: str) -> RandomTreeRateScheme:
    if value in RANDOM_TREE_RATE_SCHEME_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {RANDOM_TREE_RATE_SCHEME_VALUES!r}")
