from typing import Literal

EstimationRequestCouponsPerYear = Literal[1, 2, 4]

ESTIMATION_REQUEST_COUPONS_PER_YEAR_VALUES: set[EstimationRequestCouponsPerYear] = {1, 2, 4}


def check_estimation_request_coupons_per_year(value: int) -> EstimationRequestCouponsPerYear:
    if value in ESTIMATION_REQUEST_COUPONS_PER_YEAR_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ESTIMATION_REQUEST_COUPONS_PER_YEAR_VALUES!r}")
