from typing import Literal

CmsCapTiming = Literal["advance", "arrears"]

CMS_CAP_TIMING_VALUES: set[CmsCapTiming] = {"advance", "arrears"}


def check_cms_cap_timing(value: str) -> CmsCapTiming:
    if value in CMS_CAP_TIMING_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CMS_CAP_TIMING_VALUES!r}")
