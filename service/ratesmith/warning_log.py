"""Warnings, and the log that a computation keeps of them."""

from collections.abc import Callable, Iterable

import numpy as np
from typing_extensions import TypedDict

from ratesmith.arrays import Ints, Mask
from ratesmith.schema import reply


# Generated clients know a warning by this class's name, so it stays.
@reply
class Notice(TypedDict):
    """A warning about an approximation, an extrapolation or a poor fit."""

    code: str
    """Stable name of the kind of warning."""
    detail: str
    """What happened, and to which quote or date."""


def one_of_each(warnings: Iterable[Notice]) -> list[Notice]:
    """A warning for each code. Which one is kept does not hang on their order."""
    in_order = sorted(warnings, key=lambda warning: (warning["code"], warning["detail"]))
    return list({warning["code"]: warning for warning in reversed(in_order)}.values())[::-1]


class WarningLog:
    """Warnings by owner. Each is given once, however many coupons raise it."""

    def __init__(self) -> None:
        self.by_owner: dict[int, list[Notice]] = {}

    def add(self, owner: int, code: str, detail: str) -> None:
        warnings = self.by_owner.setdefault(owner, [])
        if (notice := Notice(code=code, detail=detail)) not in warnings:
            warnings.append(notice)

    def add_where(self, mask: Mask, owner: Ints, code: str, detail: str | Callable[[int], str]) -> None:
        """Warns the owners of the masked elements. A callable `detail` gets the place of an owner's first one."""
        if mask.any():
            places = np.flatnonzero(mask)
            for who, first in zip(*np.unique(owner[places], return_index=True)):
                self.add(int(who), code, detail if isinstance(detail, str) else detail(int(places[first])))

    def merged(self) -> list[Notice]:
        """One warning of each kind, for a result that stands on all the owners together."""
        return one_of_each(notice for warnings in self.by_owner.values() for notice in warnings)
