from typing import Literal

QuasiGaussianParameter = Literal[
    "mean_reversion",
    "skew",
    "skew_steps",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_steps",
]

QUASI_GAUSSIAN_PARAMETER_VALUES: set[QuasiGaussianParameter] = {
    "mean_reversion",
    "skew",
    "skew_steps",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_steps",
}


def check_quasi_gaussian_parameter(value: str) -> QuasiGaussianParameter:
    if value in QUASI_GAUSSIAN_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {QUASI_GAUSSIAN_PARAMETER_VALUES!r}")
