from typing import Literal

CurveInterpolation = Literal[
    "linear_forward",
    "linear_zero",
    "log_linear_discount",
    "meeting_steps",
    "monotone_convex",
    "natural_cubic_zero",
    "nelson_siegel",
    "svensson",
]

CURVE_INTERPOLATION_VALUES: set[CurveInterpolation] = {
    "linear_forward",
    "linear_zero",
    "log_linear_discount",
    "meeting_steps",
    "monotone_convex",
    "natural_cubic_zero",
    "nelson_siegel",
    "svensson",
}


def check_curve_interpolation(value: str) -> CurveInterpolation:
    if value in CURVE_INTERPOLATION_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CURVE_INTERPOLATION_VALUES!r}")
