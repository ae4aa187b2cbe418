from typing import Literal

MonteCarloSequence = Literal["pseudo_random", "sobol"]

MONTE_CARLO_SEQUENCE_VALUES: set[MonteCarloSequence] = {"pseudo_random", "sobol"}


def check_monte_carlo_sequence(value: str) -> MonteCarloSequence:
    if value in MONTE_CARLO_SEQUENCE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {MONTE_CARLO_SEQUENCE_VALUES!r}")
