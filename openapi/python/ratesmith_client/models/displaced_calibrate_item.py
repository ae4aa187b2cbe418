from typing import Literal

DisplacedCalibrateItem = Literal["skew", "skew_steps", "volatility", "volatility_steps"]

DISPLACED_CALIBRATE_ITEM_VALUES: set[DisplacedCalibrateItem] = {"skew", "skew_steps", "volatility", "volatility_steps"}


def check_displaced_calibrate_item(value: str) -> DisplacedCalibrateItem:
    if value in DISPLACED_CALIBRATE_ITEM_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {DISPLACED_CALIBRATE_ITEM_VALUES!r}")
