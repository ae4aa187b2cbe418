from typing import Literal

SwapTermsSide = Literal["payer", "receiver", "straddle"]

SWAP_TERMS_SIDE_VALUES: set[SwapTermsSide] = {"payer", "receiver", "straddle"}


def check_swap_terms_side(value: str) -> SwapTermsSide:
    if value in SWAP_TERMS_SIDE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {SWAP_TERMS_SIDE_VALUES!r}")
