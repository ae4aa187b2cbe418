from typing import Literal

VarianceScheme = Literal["euler", "milstein", "qe"]

VARIANCE_SCHEME_VALUES: set[VarianceScheme] = {"euler", "milstein", "qe"}


def check_variance_scheme(value: str) -> VarianceScheme:
    if value in VARIANCE_SCHEME_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {VARIANCE_SCHEME_VALUES!r}")
