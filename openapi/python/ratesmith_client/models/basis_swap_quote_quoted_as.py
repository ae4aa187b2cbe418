from typing import Literal

BasisSwapQuoteQuotedAs = Literal["leg_spread", "swap_rate_difference"]

BASIS_SWAP_QUOTE_QUOTED_AS_VALUES: set[BasisSwapQuoteQuotedAs] = {"leg_spread", "swap_rate_difference"}


def check_basis_swap_quote_quoted_as(value: str) -> BasisSwapQuoteQuotedAs:
    if value in BASIS_SWAP_QUOTE_QUOTED_AS_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {BASIS_SWAP_QUOTE_QUOTED_AS_VALUES!r}")
