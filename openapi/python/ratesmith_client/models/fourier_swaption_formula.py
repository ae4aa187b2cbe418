from typing import Literal

FourierSwaptionFormula = Literal["frozen_weights", "normal_vol", "stochastic_duration"]

FOURIER_SWAPTION_FORMULA_VALUES: set[FourierSwaptionFormula] = {"frozen_weights", "normal_vol", "stochastic_duration"}


def check_fourier_swaption_formula(value: str) -> FourierSwaptionFormula:
    if value in FOURIER_SWAPTION_FORMULA_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {FOURIER_SWAPTION_FORMULA_VALUES!r}")
