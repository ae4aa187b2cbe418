from typing import Literal

TrolleSchwartzParameter = Literal["alpha0", "alpha1", "gamma", "kappa", "rho", "sigma", "theta", "v0"]

TROLLE_SCHWARTZ_PARAMETER_VALUES: set[TrolleSchwartzParameter] = {
    "alpha0",
    "alpha1",
    "gamma",
    "kappa",
    "rho",
    "sigma",
    "theta",
    "v0",
}


def check_trolle_schwartz_parameter(value: str) -> TrolleSchwartzParameter:
    if value in TROLLE_SCHWARTZ_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {TROLLE_SCHWARTZ_PARAMETER_VALUES!r}")
