from typing import Literal

LegConventionsType = Literal["fixed", "float", "structured"]

LEG_CONVENTIONS_TYPE_VALUES: set[LegConventionsType] = {"fixed", "float", "structured"}


def check_leg_conventions_type(value: str) -> LegConventionsType:
    if value in LEG_CONVENTIONS_TYPE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {LEG_CONVENTIONS_TYPE_VALUES!r}")
