from typing import Literal

EstimationRequestEstimateItem = Literal[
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

ESTIMATION_REQUEST_ESTIMATE_ITEM_VALUES: set[EstimationRequestEstimateItem] = {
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


def check_estimation_request_estimate_item(value: str) -> EstimationRequestEstimateItem:
    if value in ESTIMATION_REQUEST_ESTIMATE_ITEM_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ESTIMATION_REQUEST_ESTIMATE_ITEM_VALUES!r}")
