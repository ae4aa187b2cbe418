from typing import Literal

DecimalMark = Literal["comma", "point"]

DECIMAL_MARK_VALUES: set[DecimalMark] = {"comma", "point"}


def check_decimal_mark(value: str) -> DecimalMark:
    if value in DECIMAL_MARK_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {DECIMAL_MARK_VALUES!r}")
