from typing import Literal

Separator = Literal["comma", "pipe", "semicolon", "space", "tab"]

SEPARATOR_VALUES: set[Separator] = {"comma", "pipe", "semicolon", "space", "tab"}


def check_separator(value: str) -> Separator:
    if value in SEPARATOR_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {SEPARATOR_VALUES!r}")
