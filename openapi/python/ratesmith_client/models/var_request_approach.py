from typing import Literal

VarRequestApproach = Literal["delta_gamma", "full", "parametric"]

VAR_REQUEST_APPROACH_VALUES: set[VarRequestApproach] = {"delta_gamma", "full", "parametric"}


def check_var_request_approach(value: str) -> VarRequestApproach:
    if value in VAR_REQUEST_APPROACH_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {VAR_REQUEST_APPROACH_VALUES!r}")
