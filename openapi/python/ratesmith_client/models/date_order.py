from typing import Literal

DateOrder = Literal["day_first", "month_first"]

DATE_ORDER_VALUES: set[DateOrder] = {"day_first", "month_first"}


def check_date_order(value: str) -> DateOrder:
    if value in DATE_ORDER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {DATE_ORDER_VALUES!r}")
