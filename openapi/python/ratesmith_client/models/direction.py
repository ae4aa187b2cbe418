from typing import Literal

Direction = Literal["down", "up"]

DIRECTION_VALUES: set[Direction] = {"down", "up"}


def check_direction(value: str) -> Direction:
    if value in DIRECTION_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {DIRECTION_VALUES!r}")
