from typing import Literal

Numeraire = Literal["spot", "terminal"]

NUMERAIRE_VALUES: set[Numeraire] = {"spot", "terminal"}


def check_numeraire(value: str) -> Numeraire:
    if value in NUMERAIRE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {NUMERAIRE_VALUES!r}")
