from typing import Literal

CancellationStyle = Literal["bermudan", "european"]

CANCELLATION_STYLE_VALUES: set[CancellationStyle] = {"bermudan", "european"}


def check_cancellation_style(value: str) -> CancellationStyle:
    if value in CANCELLATION_STYLE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CANCELLATION_STYLE_VALUES!r}")
