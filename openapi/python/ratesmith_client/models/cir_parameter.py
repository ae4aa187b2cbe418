from typing import Literal

CirParameter = Literal["initial_rate", "long_term_rate", "mean_reversion", "volatility"]

CIR_PARAMETER_VALUES: set[CirParameter] = {"initial_rate", "long_term_rate", "mean_reversion", "volatility"}


def check_cir_parameter(value: str) -> CirParameter:
    if value in CIR_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {CIR_PARAMETER_VALUES!r}")
