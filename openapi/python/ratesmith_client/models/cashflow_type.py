from typing import Literal

CashflowType = Literal["fixed", "float", "option", "payment", "principal", "structured"]

CASHFLOW_TYPE_VALUES: set[CashflowType] = {"fixed", "float", "option", "payment", "principal", "structured"}


def check_cashflow_type(value: str) -> CashflowType:
    if value in CASHFLOW_TYPE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CASHFLOW_TYPE_VALUES!r}")
