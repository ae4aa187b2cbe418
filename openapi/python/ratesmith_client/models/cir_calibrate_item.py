from typing import Literal

CirCalibrateItem = Literal["initial_rate", "long_term_rate", "mean_reversion", "volatility"]

CIR_CALIBRATE_ITEM_VALUES: set[CirCalibrateItem] = {"initial_rate", "long_term_rate", "mean_reversion", "volatility"}


def check_cir_calibrate_item(value: str) -> CirCalibrateItem:
    if value in CIR_CALIBRATE_ITEM_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CIR_CALIBRATE_ITEM_VALUES!r}")
