from typing import Literal

SwaptionSettlement = Literal["cash", "collateralized_cash", "physical"]

SWAPTION_SETTLEMENT_VALUES: set[SwaptionSettlement] = {"cash", "collateralized_cash", "physical"}


def check_swaption_settlement(value: str) -> SwaptionSettlement:
    if value in SWAPTION_SETTLEMENT_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {SWAPTION_SETTLEMENT_VALUES!r}")
