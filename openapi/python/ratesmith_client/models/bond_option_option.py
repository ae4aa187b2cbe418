from typing import Literal

BondOptionOption = Literal["call", "put"]

BOND_OPTION_OPTION_VALUES: set[BondOptionOption] = {"call", "put"}


def check_bond_option_option(value: str) -> BondOptionOption:
    if value in BOND_OPTION_OPTION_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {BOND_OPTION_OPTION_VALUES!r}")
