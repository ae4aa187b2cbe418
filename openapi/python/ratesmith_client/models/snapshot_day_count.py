from typing import Literal

SnapshotDayCount = Literal["30/360", "30E/360", "ACT/360", "ACT/365F", "ACT/ACT ISDA"]

SNAPSHOT_DAY_COUNT_VALUES: set[SnapshotDayCount] = {"30/360", "30E/360", "ACT/360", "ACT/365F", "ACT/ACT ISDA"}


def check_snapshot_day_count(value: str) -> SnapshotDayCount:
    if value in SNAPSHOT_DAY_COUNT_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {SNAPSHOT_DAY_COUNT_VALUES!r}")
