from typing import Literal

TrolleSchwartzCalibrateItem = Literal["alpha0", "alpha1", "gamma", "kappa", "rho", "sigma", "theta", "v0"]

TROLLE_SCHWARTZ_CALIBRATE_ITEM_VALUES: set[TrolleSchwartzCalibrateItem] = {
    "alpha0",
    "alpha1",
    "gamma",
    "kappa",
    "rho",
    "sigma",
    "theta",
    "v0",
}


def check_trolle_schwartz_calibrate_item(value: str) -> TrolleSchwartzCalibrateItem:
    if value in TROLLE_SCHWARTZ_CALIBRATE_ITEM_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {TROLLE_SCHWARTZ_CALIBRATE_ITEM_VALUES!r}")
