from typing import Literal

DigitalDirection = Literal["above", "below"]

DIGITAL_DIRECTION_VALUES: set[DigitalDirection] = {"above", "below"}


def check_digital_direction(value: str) -> DigitalDirection:
    if value in DIGITAL_DIRECTION_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {DIGITAL_DIRECTION_VALUES!r}")
