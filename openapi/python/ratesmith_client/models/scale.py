from typing import Literal

Scale = Literal["basis_points", "decimal", "percent"]

SCALE_VALUES: set[Scale] = {"basis_points", "decimal", "percent"}


def check_scale(value: str) -> Scale:
    if value in SCALE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {SCALE_VALUES!r}")
