from typing import Literal

EstimatedParameter = Literal[
    "alpha0",
    "alpha1",
    "eta",
    "gamma",
    "kappa",
    "kappa_v",
    "kappa_x",
    "kappa_xv",
    "long_rate",
    "rate_error",
    "rho",
    "sigma",
    "theta",
    "theta_v",
    "vol_error",
]

ESTIMATED_PARAMETER_VALUES: set[EstimatedParameter] = {
    "alpha0",
    "alpha1",
    "eta",
    "gamma",
    "kappa",
    "kappa_v",
    "kappa_x",
    "kappa_xv",
    "long_rate",
    "rate_error",
    "rho",
    "sigma",
    "theta",
    "theta_v",
    "vol_error",
}


def check_estimated_parameter(value: str) -> EstimatedParameter:
    if value in ESTIMATED_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ESTIMATED_PARAMETER_VALUES!r}")
