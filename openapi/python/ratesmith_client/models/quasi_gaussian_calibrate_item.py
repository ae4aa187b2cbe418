from typing import Literal

QuasiGaussianCalibrateItem = Literal[
    "mean_reversion",
    "skew",
    "skew_steps",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_steps",
]

QUASI_GAUSSIAN_CALIBRATE_ITEM_VALUES: set[QuasiGaussianCalibrateItem] = {
    "mean_reversion",
    "skew",
    "skew_steps",
    "variance_reversion",
    "vol_of_variance",
    "vol_of_variance_steps",
    "volatility",
    "volatility_steps",
}


def check_quasi_gaussian_calibrate_item(value: str) -> QuasiGaussianCalibrateItem:
    if value in QUASI_GAUSSIAN_CALIBRATE_ITEM_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {QUASI_GAUSSIAN_CALIBRATE_ITEM_VALUES!r}")
