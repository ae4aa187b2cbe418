from typing import Literal

CmsFloorTiming = Literal["advance", "arrears"]

CMS_FLOOR_TIMING_VALUES: set[CmsFloorTiming] = {"advance", "arrears"}


def check_cms_floor_timing(value: str) -> CmsFloorTiming:
    if value in CMS_FLOOR_TIMING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CMS_FLOOR_TIMING_VALUES!r}")
