from typing import Literal

CevParameter = Literal["alpha", "beta"]

CEV_PARAMETER_VALUES: set[CevParameter] = {"alpha", "beta"}


def check_cev_parameter(value: str) -> CevParameter:
    if value in CEV_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CEV_PARAMETER_VALUES!r}")
