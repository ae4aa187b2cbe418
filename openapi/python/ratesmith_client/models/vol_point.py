from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="VolPoint")


@_attrs_define(repr=False)
class VolPoint:
    """One option's vol.

    Attributes:
        forward (float): The forward rate.
        strike (float): The strike.
        time (float): Years to expiry.
        value (float): The vol, quoted as `source` says.
    """

    forward: float
    strike: float
    time: float
    value: float

    def to_dict(self) -> dict[str, Any]:
        forward = self.forward

        strike = self.strike

        time = self.time

        value = self.value

        field_dict: dict[str, Any] = {}

        field_dict.update({"forward": forward, "strike": strike, "time": time, "value": value})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        forward = d.pop("forward")

        strike = d.pop("strike")

        time = d.pop("time")

        value = d.pop("value")

        vol_point = cls(forward=forward, strike=strike, time=time, value=value)

        return vol_point

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
