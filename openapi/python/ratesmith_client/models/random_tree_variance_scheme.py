from typing import Literal

RandomTreeVarianceScheme = Literal["euler", "milstein", "qe"]

RANDOM_TREE_VARIANCE_SCHEME_VALUES: set[RandomTreeVarianceScheme] = {"euler", "milstein", "qe"}


def check_random_tree_variance_scheme(value: str) -> RandomTreeVarianceScheme:
    if value in RANDOM_TREE_VARIANCE_SCHEME_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {RANDOM_TREE_VARIANCE_SCHEME_VALUES!r}")
