from typing import Literal

PriceRequestOnError = Literal["fail", "skip"]

PRICE_REQUEST_ON_ERROR_VALUES: set[PriceRequestOnError] = {"fail", "skip"}


def check_price_request_on_error(value: str) -> PriceRequestOnError:
    if value in PRICE_REQUEST_ON_ERROR_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {PRICE_REQUEST_ON_ERROR_VALUES!r}")
