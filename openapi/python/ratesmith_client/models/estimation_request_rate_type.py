from typing import Literal

EstimationRequestRateType = Literal["par", "zero"]

ESTIMATION_REQUEST_RATE_TYPE_VALUES: set[EstimationRequestRateType] = {"par", "zero"}


def check_estimation_request_rate_type(value: str) -> EstimationRequestRateType:
    if value in ESTIMATION_REQUEST_RATE_TYPE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ESTIMATION_REQUEST_RATE_TYPE_VALUES!r}")
