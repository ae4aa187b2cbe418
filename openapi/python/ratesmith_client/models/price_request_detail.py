from typing import Literal

PriceRequestDetail = Literal["total", "trade"]

PRICE_REQUEST_DETAIL_VALUES: set[PriceRequestDetail] = {"total", "trade"}


def check_price_request_detail(value: str) -> PriceRequestDetail:
    if value in PRICE_REQUEST_DETAIL_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {PRICE_REQUEST_DETAIL_VALUES!r}")
