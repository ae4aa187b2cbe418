from typing import Literal

AnalyticSwaptionFormula = Literal["quadrature", "swap_rate"]

ANALYTIC_SWAPTION_FORMULA_VALUES: set[AnalyticSwaptionFormula] = {"quadrature", "swap_rate"}


def check_analytic_swaption_formula(value: str) -> AnalyticSwaptionFormula:
    if value in ANALYTIC_SWAPTION_FORMULA_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ANALYTIC_SWAPTION_FORMULA_VALUES!r}")
