from typing import Literal

HistorySeriesKind = Literal["level", "rate", "swaption_vol"]

HISTORY_SERIES_KIND_VALUES: set[HistorySeriesKind] = {"level", "rate", "swaption_vol"}


def check_history_series_kind(value: str) -> HistorySeriesKind:
    if value in HISTORY_SERIES_KIND_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {HISTORY_SERIES_KIND_VALUES!r}")
