from typing import Literal

BondOptionOptionType = Literal["call", "put"]

BOND_OPTION_OPTION_TYPE_VALUES: set[BondOptionOptionType] = {"call", "put"}


def check_bond_option_option_type(value: str) -> BondOptionOptionType:
    if value in BOND_OPTION_OPTION_TYPE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {BOND_OPTION_OPTION_TYPE_VALUES!r}")
