from typing import Literal

SeriesKind = Literal["level", "rate", "swaption_vol"]

SERIES_KIND_VALUES: set[SeriesKind] = {"level", "rate", "swaption_vol"}


def check_series_kind(value: str) -> SeriesKind:
    if value in SERIES_KIND_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {SERIES_KIND_VALUES!r}")
