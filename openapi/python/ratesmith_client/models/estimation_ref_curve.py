from typing import Literal

EstimationRefCurve = Literal["market", "own"]

ESTIMATION_REF_CURVE_VALUES: set[EstimationRefCurve] = {"market", "own"}


def check_estimation_ref_curve(value: str) -> EstimationRefCurve:
    if value in ESTIMATION_REF_CURVE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ESTIMATION_REF_CURVE_VALUES!r}")
