from typing import Literal

VasicekParameter = Literal["initial_rate", "long_term_rate", "mean_reversion", "volatility"]

VASICEK_PARAMETER_VALUES: set[VasicekParameter] = {"initial_rate", "long_term_rate", "mean_reversion", "volatility"}


def check_vasicek_parameter(value: str) -> VasicekParameter:
    if value in VASICEK_PARAMETER_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {VASICEK_PARAMETER_VALUES!r}")
