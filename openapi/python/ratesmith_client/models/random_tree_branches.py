from typing import Literal

RandomTreeBranches = Literal[4, 8, 16, 32, 64, 128, 256]

RANDOM_TREE_BRANCHES_VALUES: set[RandomTreeBranches] = {4, 8, 16, 32, 64, 128, 256}


def check_random_tree_branches(value: int) -> RandomTreeBranches:
    if value in RANDOM_TREE_BRANCHES_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {RANDOM_TREE_BRANCHES_VALUES!r}")
