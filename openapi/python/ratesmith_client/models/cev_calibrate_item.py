from typing import Literal

CevCalibrateItem = Literal["alpha", "beta"]

CEV_CALIBRATE_ITEM_VALUES: set[CevCalibrateItem] = {"alpha", "beta"}


def check_cev_calibrate_item(value: str) -> CevCalibrateItem:
    if value in CEV_CALIBRATE_ITEM_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CEV_CALIBRATE_ITEM_VALUES!r}")
