from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="SurrogateInput")


@_attrs_define(repr=False)
class SurrogateInput:
    """One input of a surrogate.

    Attributes:
        name (str): A state of the model, or an observable.
        today (float): Its value on the market.
        lowest (float): Among the training states.
        highest (float): Among the training states.
    """

    name: str
    today: float
    lowest: float
    highest: float

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        today = self.today

        lowest = self.lowest

        highest = self.highest

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name, "today": today, "lowest": lowest, "highest": highest})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        today = d.pop("today")

        lowest = d.pop("lowest")

        highest = d.pop("highest")

        surrogate_input = cls(name=name, today=today, lowest=lowest, highest=highest)

        return surrogate_input

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
