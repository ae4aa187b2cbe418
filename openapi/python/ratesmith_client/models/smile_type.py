from typing import Literal

SmileType = Literal["linear", "sabr"]

SMILE_TYPE_VALUES: set[SmileType] = {"linear", "sabr"}


def check_smile_type(value: str) -> SmileType:
    if value in SMILE_TYPE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {SMILE_TYPE_VALUES!r}")
