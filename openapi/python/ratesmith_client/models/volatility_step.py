from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="VolatilityStep")


@_attrs_define(repr=False)
class VolatilityStep:
    """A vol that holds from the previous step's end. The last one also holds after its own.

    Attributes:
        until (str): A tenor counts from the market date.
        value (float): In the unit of the model's `volatility`.
    """

    until: str
    value: float

    def to_dict(self) -> dict[str, Any]:
        until = self.until

        value = self.value

        field_dict: dict[str, Any] = {}

        field_dict.update({"until": until, "value": value})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        until = d.pop("until")

        value = d.pop("value")

        volatility_step = cls(until=until, value=value)

        return volatility_step

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
