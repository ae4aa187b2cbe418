from typing import Literal

Position = Literal["long", "short"]

POSITION_VALUES: set[Position] = {"long", "short"}


def check_position(value: str) -> Position:
    if value in POSITION_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {POSITION_VALUES!r}")
