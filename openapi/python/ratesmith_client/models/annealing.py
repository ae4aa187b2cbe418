from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Annealing")


@_attrs_define(repr=False)
class Annealing:
    """A random search for one more start. The fit goes on from whichever start leads lowest.

    Attributes:
        steps (int | Unset): Each prices all the instruments once.
        seed (int | Unset): The same seed gives the same fit.
    """

    steps: int | Unset = UNSET
    seed: int | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        steps = self.steps

        seed = self.seed

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if steps is not UNSET:
            field_dict["steps"] = steps
        if seed is not UNSET:
            field_dict["seed"] = seed

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        steps = d.pop("steps", UNSET)

        seed = d.pop("seed", UNSET)

        annealing = cls(steps=steps, seed=seed)

        return annealing

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
