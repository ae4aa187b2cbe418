from typing import Literal

FlexiSwapChanges = Literal["any", "down"]

FLEXI_SWAP_CHANGES_VALUES: set[FlexiSwapChanges] = {"any", "down"}


def check_flexi_swap_changes(value: str) -> FlexiSwapChanges:
    if value in FLEXI_SWAP_CHANGES_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {FLEXI_SWAP_CHANGES_VALUES!r}")
