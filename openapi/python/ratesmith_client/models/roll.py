from typing import Literal

Roll = Literal["imm", "month_end", "same_day"]

ROLL_VALUES: set[Roll] = {"imm", "month_end", "same_day"}


def check_roll(value: str) -> Roll:
    if value in ROLL_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ROLL_VALUES!r}")
