from typing import Literal

EstimationParameter = Literal[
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

ESTIMATION_PARAMETER_VALUES: set[EstimationParameter] = {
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


def check_estimation_parameter(value: str) -> EstimationParameter:
    if value in ESTIMATION_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ESTIMATION_PARAMETER_VALUES!r}")
