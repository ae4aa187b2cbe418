from typing import Literal

ImportedSeriesKind = Literal["level", "rate", "swaption_vol"]

IMPORTED_SERIES_KIND_VALUES: set[ImportedSeriesKind] = {"level", "rate", "swaption_vol"}


def check_imported_series_kind(value: str) -> ImportedSeriesKind:
    if value in IMPORTED_SERIES_KIND_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {IMPORTED_SERIES_KIND_VALUES!r}")
