from typing import Literal

EarlierEstimationCurve = Literal["market", "own"]

EARLIER_ESTIMATION_CURVE_VALUES: set[EarlierEstimationCurve] = {"market", "own"}


def check_earlier_estimation_curve(value: str) -> EarlierEstimationCurve:
    if value in EARLIER_ESTIMATION_CURVE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {EARLIER_ESTIMATION_CURVE_VALUES!r}")
